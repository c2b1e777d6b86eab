//! The browser's address and history.

use wasm_bindgen::JsValue;

use super::dom;

#[derive(Default)]
pub struct AddressBar {
    /// The fragment as last read or written here.
    known: String,
}

fn current_fragment() -> String {
    dom::window().location().hash().unwrap_or_default()
}

impl AddressBar {
    /// The fragment, and the mark of its history entry.
    pub fn read(&mut self) -> (String, Option<f64>) {
        self.known = current_fragment();
        (self.known.clone(), dom::window().history().ok().and_then(|history| history.state().ok()?.as_f64()))
    }

    pub fn write(&mut self, fragment: &str, is_new_step: bool, mark: Option<f64>) {
        let (url, mark) = (format!("#{fragment}"), JsValue::from(mark));
        // The user may just have gone to another address, with the event that says so still on its way.
        let is_needed = current_fragment() == self.known && url != self.known;
        let Some(history) = dom::window().history().ok().filter(|_| is_needed) else { return };
        _ = match is_new_step {
            true => history.push_state_with_url(&mark, "", Some(&url)),
            false => history.replace_state_with_url(&mark, "", Some(&url)),
        };
        self.known = current_fragment();
    }
}
