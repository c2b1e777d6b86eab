//! When the address bar is written, and which changes are one step for the back button.

use super::action::Alarm;
use super::effect::{Effect, Outbox};

/// Browsers refuse more frequent history changes.
const WRITE_GAP_MS: f64 = 350.0;
/// Writing the address takes the browser as long as a coarse picture, so it waits this long for the field to finish.
const YIELD_MS: f64 = 600.0;
/// Changes of one setting that follow each other this closely are one step for the back button.
const GESTURE_MS: f64 = 1000.0;

#[derive(Default)]
pub struct History {
    /// Whether the user asked for their own series to be in the link.
    pub embeds_data: bool,
    /// When the oldest change that is not yet written was made.
    stale_since: Option<f64>,
    starts_new_step: bool,
    /// The setting that the user changed last.
    pub last_key: String,
    last_change: f64,
    last_write: f64,
    has_alarm: bool,
}

impl History {
    /// The user has come to an address. A good one is written out in full; a bad one is left there, to be mended.
    pub fn arrive(&mut self, is_good: bool, now: f64) {
        self.stale_since = is_good.then_some(now);
        (self.starts_new_step, self.last_key) = (false, String::new());
    }

    /// The settings have changed by themselves, which is no step.
    pub fn amend(&mut self, now: f64) {
        self.stale_since.get_or_insert(now);
    }

    /// The user has changed the setting `key`.
    pub fn change(&mut self, key: &str, now: f64) {
        self.starts_new_step |= self.last_key != key || now - self.last_change > GESTURE_MS;
        (self.last_key, self.last_change) = (key.into(), now);
        self.amend(now);
    }

    pub fn wake(&mut self) {
        self.has_alarm = false;
    }

    /// Whether to write now. If it is too early, sets an alarm.
    pub fn is_due(&mut self, is_computing: bool, now: f64, outbox: &mut Outbox) -> bool {
        let Some(stale_since) = self.stale_since else { return false };
        let due = match (is_computing, self.starts_new_step) {
            (true, _) => stale_since + YIELD_MS,
            (false, true) => now,
            (false, false) => self.last_write + WRITE_GAP_MS,
        };
        if due > now && !std::mem::replace(&mut self.has_alarm, true) {
            outbox.perform(Effect::Wake { alarm: Alarm::WriteAddress, after_ms: due - now });
        }
        due <= now
    }

    pub fn write(&mut self, fragment: String, mark: Option<f64>, now: f64, outbox: &mut Outbox) {
        outbox.perform(Effect::WriteAddress { fragment, is_new_step: self.starts_new_step, mark });
        (self.stale_since, self.starts_new_step, self.last_write) = (None, false, now);
    }
}
