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

fn current_mark() -> Option<f64> {
    dom::window().history().ok()?.state().ok()?.as_f64()
}

impl AddressBar {
    pub fn is_as_known(&self) -> bool {
        current_fragment() == self.known
    }

    /// The fragment, and the mark of its history entry.
    pub fn read(&mut self) -> (String, Option<f64>) {
        self.known = current_fragment();
        (self.known.clone(), current_mark())
    }

    pub fn write(&mut self, fragment: &str, is_new_step: bool, mark: Option<f64>) {
        let url = format!("#{fragment}");
        // Two series can have the same address, and only the mark then tells their entries apart.
        let has_changed = url != self.known || mark != current_mark();
        // The user may just have gone to another address, with the event that says so still on its way.
        let (is_needed, mark) = (self.is_as_known() && has_changed, JsValue::from(mark));
        let Some(history) = dom::window().history().ok().filter(|_| is_needed) else { return };
        _ = match is_new_step {
            true => history.push_state_with_url(&mark, "", Some(&url)),
            false => history.replace_state_with_url(&mark, "", Some(&url)),
        };
        self.known = current_fragment();
    }
}
