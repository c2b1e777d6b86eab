//! The address bar and the history, kept in step with the settings.

use wasm_bindgen::JsValue;

use crate::analysis::data::Stored;
use crate::analysis::link::{self, Link};
use crate::analysis::{Source, Tab};
use crate::web::app::App;
use crate::web::dom;

/// Browsers refuse more frequent history changes.
const WRITE_GAP_MS: f64 = 350.0;
/// Writing the address takes the browser as long as a coarse picture, so it waits this long for the field to finish.
const YIELD_MS: f64 = 600.0;
/// Changes of one setting that follow each other this closely are one step for the back button.
const GESTURE_MS: f64 = 1000.0;

const LINK: &str = "link";

#[derive(Default)]
pub struct Address {
    /// Whether the user asked for their own series to be in the link.
    pub embeds_data: bool,
    pub is_stale: bool,
    starts_new_step: bool,
    last_change: (String, f64),
    last_write: f64,
    /// When the oldest change that is not yet written was made.
    changed_at: f64,
    is_waiting: bool,
    /// The fragment as last read or written here.
    known: String,
}

fn current_fragment() -> String {
    dom::window().location().hash().unwrap_or_default()
}

impl App {
    /// Takes the settings from the address. A bad link is left there, to be mended.
    pub fn follow_address(&mut self) {
        self.refusals.clear();
        self.address.known = current_fragment();
        match Link::parse(&self.address.known) {
            Ok(Link { settings, data }) => {
                (self.draft, self.address.embeds_data) = (settings, data.is_some());
                self.recall_own_data();
                let mark = dom::window().history().ok().and_then(|history| history.state().ok()?.as_f64());
                if let Some(packed) = data.filter(|_| mark.is_none() || mark != self.input.mark()) {
                    self.hold_packed(&packed);
                }
                (self.address.is_stale, self.address.changed_at) = (true, dom::now());
            }
            Err(error) => {
                self.refusals.push((LINK.into(), error.message));
                self.address.is_stale = false;
            }
        }
        (self.address.starts_new_step, self.address.last_change) = (false, Default::default());
        self.update();
    }

    /// To be called once the user has changed the draft's `key`.
    pub fn changed(&mut self, key: &str) {
        // These changes can hide the control that a refusal is about.
        let changes_controls = ["sample", "tab", "plane", "like-mine"].contains(&key);
        self.refusals.retain(|(refused, _)| !changes_controls && refused != LINK && refused != key);
        let (address, now) = (&mut self.address, dom::now());
        let (last_key, last_time) = std::mem::replace(&mut address.last_change, (key.into(), now));
        address.starts_new_step |= last_key != key || now - last_time > GESTURE_MS;
        if !std::mem::replace(&mut address.is_stale, true) {
            address.changed_at = now;
        }
        self.update();
    }

    fn link(&self) -> Link {
        let wants_data = self.address.embeds_data && self.settings.source == Source::Own;
        let data = self.input.current().filter(|_| wants_data).map(|data| link::pack(&Stored::of(data)));
        Link { settings: self.settings.clone(), data }
    }

    pub fn write_address(&mut self) {
        let awaits_data = self.address.embeds_data && self.input.current().is_none();
        if !self.address.is_stale || awaits_data {
            return;
        }
        let is_computing = self.main.scene.as_ref().is_some_and(|scene| scene.is_working());
        let wait = match self.address.starts_new_step {
            _ if is_computing && self.settings.tab != Tab::Lab => self.address.changed_at + YIELD_MS,
            true => 0.0,
            false => self.address.last_write + WRITE_GAP_MS,
        } - dom::now();
        if wait > 0.0 {
            if !std::mem::replace(&mut self.address.is_waiting, true) {
                dom::after(wait, |app| {
                    app.address.is_waiting = false;
                    app.write_address();
                });
            }
            return;
        }
        self.flush_address();
    }

    pub fn flush_address(&mut self) {
        // The user has just gone to another address, and the event that says so is on its way.
        if current_fragment() != self.address.known {
            return;
        }
        let mut link = self.link();
        let fragment = link.fragment().or_else(|error| {
            dom::set_text("share-note", &error.message);
            (link.data, self.address.embeds_data, self.view.controls_are_stale) = (None, false, true);
            link.fragment()
        });
        let (Ok(fragment), Ok(history)) = (fragment.map(|fragment| format!("#{fragment}")), dom::window().history())
        else {
            return;
        };
        if self.address.known != fragment {
            let mark = JsValue::from(self.input.mark());
            _ = match self.address.starts_new_step {
                true => history.push_state_with_url(&mark, "", Some(&fragment)),
                false => history.replace_state_with_url(&mark, "", Some(&fragment)),
            };
            (self.address.starts_new_step, self.address.last_write) = (false, dom::now());
            self.address.known = current_fragment();
        }
        self.address.is_stale = false;
    }
}
