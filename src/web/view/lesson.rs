//! The lesson's bar.

use crate::page::lesson::{self, STEPS};
use crate::web::dom;

pub fn show(number: Option<usize>) {
    let current = number.and_then(|number| Some((number, lesson::step(number)?)));
    _ = dom::root().toggle_attribute_with_force("data-lesson", current.is_some());
    dom::set_flag(&dom::by_id("lesson-switch"), "aria-pressed", current.is_some());
    dom::show("lesson", current.is_some());
    let Some((number, step)) = current else { return };
    dom::set_text("lesson-title", &format!("{number}/{} {}", STEPS.len(), step.title));
    dom::set_text("lesson-text", step.text);
    dom::set_flag(&dom::by_id("lesson-back"), "aria-disabled", number == 1);
    dom::set_flag(&dom::by_id("lesson-next"), "aria-disabled", number == STEPS.len());
}
