//! What `www/host.js` does for the page.

use wasm_bindgen::prelude::*;
use web_sys::{Blob, HtmlCanvasElement, Worker};

#[wasm_bindgen]
extern "C" {
    /// The browser's services that need a URL or a promise.
    pub type Host;

    #[wasm_bindgen(method)]
    pub(crate) fn spawn(host: &Host) -> Worker;
    #[wasm_bindgen(method)]
    pub(crate) fn download(host: &Host, name: &str, media_type: &str, text: &str);
    #[wasm_bindgen(method, js_name = downloadCanvas)]
    pub(crate) fn download_canvas(host: &Host, name: &str, canvas: &HtmlCanvasElement);
    #[wasm_bindgen(method)]
    pub(crate) fn copy(host: &Host, text: &str, done: &JsValue);
    #[wasm_bindgen(method)]
    pub(crate) fn keep(host: &Host, name: &str, form: &str, mark: f64, blob: &Blob);
    #[wasm_bindgen(method)]
    pub(crate) fn recall(host: &Host) -> Option<Kept>;
    #[wasm_bindgen(method)]
    pub(crate) fn forget(host: &Host);

    /// The user's data, kept across a reload of this tab.
    pub(crate) type Kept;

    #[wasm_bindgen(method, getter)]
    pub(crate) fn name(kept: &Kept) -> String;
    #[wasm_bindgen(method, getter)]
    pub(crate) fn form(kept: &Kept) -> String;
    #[wasm_bindgen(method, getter)]
    pub(crate) fn mark(kept: &Kept) -> f64;
    #[wasm_bindgen(method, getter)]
    pub(crate) fn blob(kept: &Kept) -> Blob;
    #[wasm_bindgen(method, getter)]
    pub(crate) fn text(kept: &Kept) -> JsValue;
}
