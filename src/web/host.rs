//! What `www/host.js` does for the page.

use std::rc::Rc;

use wasm_bindgen::prelude::*;
use web_sys::{Blob, HtmlCanvasElement, Worker};

use crate::page::action::OwnData;
use crate::page::message::Form;
use crate::page::task::Contents;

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
    pub(crate) fn keep(host: &Host, name: &str, form: &str, mark: f64, blob: &JsValue);
    #[wasm_bindgen(method)]
    pub(crate) fn recall(host: &Host) -> Option<Kept>;
    #[wasm_bindgen(method)]
    pub(crate) fn forget(host: &Host);
    #[wasm_bindgen(method, js_name = fillPasteBox)]
    pub(crate) fn fill_paste_box(host: &Host, blob: &JsValue);
    #[wasm_bindgen(method, js_name = bringIntoView)]
    pub(crate) fn bring_into_view(host: &Host, selector: &str, block: &str);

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

impl Kept {
    pub(crate) fn own_data(&self) -> OwnData {
        let form = self.form().parse().unwrap_or(Form::File);
        OwnData { name: self.name(), form, contents: contents_of(self.blob()), mark: Some(self.mark()) }
    }
}

pub fn text_blob(text: &JsValue) -> Option<Blob> {
    Blob::new_with_str_sequence(&js_sys::Array::of1(text)).ok()
}

pub fn contents_of(blob: Blob) -> Contents {
    Contents::Opaque { size: blob.size() as u64, handle: Rc::new(blob) }
}

/// A Blob, or a sample's name, as `www/worker.js` takes them.
pub fn file_of(contents: &Contents) -> JsValue {
    match contents {
        Contents::Sample(id) => (*id).into(),
        Contents::Text(text) => text_blob(&JsValue::from_str(text)).into(),
        Contents::Opaque { handle, .. } => handle.downcast_ref::<Blob>().cloned().into(),
    }
}
