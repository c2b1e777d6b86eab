//! The wasm module that the page and its workers share.

use scope_garch::entry;
use wasm_bindgen::prelude::*;

/// Runs the page.
#[wasm_bindgen(js_name = startPage)]
pub fn start_page(host: entry::Host) {
    entry::start(host);
}

/// Answers one request in a worker, or gives null if its file needs the `reader` module.
#[wasm_bindgen]
pub fn serve(request: JsValue, file: &[u8]) -> JsValue {
    entry::serve(request, file)
}

fn main() {}
