//! The status, and what goes with it.

use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

use super::checks;
use crate::analysis::Diagnosis;
use crate::page::State;
use crate::page::condition::Condition;
use crate::page::map::Shown;
use crate::page::status::{MOST_ANSWER_BUTTONS, Status};
use crate::present::wording;
use crate::series::Topic;
use crate::support::text::{joined, shortened};
use crate::web::dom;

pub fn show(state: &State, status: &Status) {
    hold_controls_still();
    let (shown, main) = (state.map.shown.as_ref(), dom::by_id("status"));
    let (n, cells) = shown.map_or((0, 0), |shown| (shown.data.returns.len(), shown.scene.tested_count()));
    dom::set_attribute(&main, "data-n", &n.to_string());
    dom::set_attribute(&main, "data-cells", &cells.to_string());
    let is_fault = matches!(status.condition, Condition::Error | Condition::Question);
    for id in ["status", "risk-status", "steps-status", "lab-status"] {
        let is_said = is_fault || id == "status" || id == "lab-status";
        dom::set_text(id, if is_said { &status.message } else { "" });
        dom::set_flag(&dom::by_id(id), "aria-busy", status.condition == Condition::Running);
        dom::set_attribute(&dom::by_id(id), "data-state", &status.condition.to_string());
    }
    dom::show("stop", status.can_stop);
    dom::set_text("stop", if shown.is_some_and(|shown| shown.scene.is_stopped) { "Resume" } else { "Stop" });
    dom::set_text("last-answer", status.still_showing.as_deref().unwrap_or(""));
    let left_over = state.note_on_left_over();
    dom::set_text("risk-left-over", left_over.as_deref().unwrap_or(""));
    dom::set_text("share-note", &joined([state.exports.note.as_str()].into_iter().chain(left_over.as_deref()), " "));
    dom::show("copied", !state.exports.copied.is_empty());
    dom::set_text("copied", &state.exports.copied);

    checks::show_lines(state);
    dom::set_text("promise", &shown.map_or_else(String::new, promise));
    let asked = status.question.as_ref().map(|(topic, answers)| format!("{topic}\n{}", answers.join("\n")));
    dom::rebuild(&dom::by_id("answers"), &asked.unwrap_or_default(), |parent| {
        let Some((topic, answers)) = &status.question else { return };
        if answers.len() > MOST_ANSWER_BUTTONS {
            return offer_list(parent, *topic, answers);
        }
        for answer in answers {
            let patch = form_urlencoded::Serializer::new(String::new()).append_pair(topic.name(), answer).finish();
            dom::append(parent, "button", &shortened(answer, 30), &[("data-set", &patch)]);
        }
        dom::unfold("reading-panel");
    });
    // Last, as the texts above move the controls.
    show_beside_controls(&status.beside_controls);
}

fn offer_list(parent: &Element, topic: Topic, answers: &[String]) {
    let attributes = [("id", "answer-list"), ("data-key", topic.name()), ("aria-labelledby", "status")];
    let options = answers.iter().map(|answer| (answer.clone(), shortened(answer, 60)));
    let prompt = (String::new(), format!("Choose a {topic}…"));
    dom::set_options(&dom::append(parent, "select", "", &attributes), [prompt].into_iter().chain(options));
}

fn promise(Shown { settings, scene, data, checks, .. }: &Shown) -> String {
    let has_failed_check = checks.value().and_then(Diagnosis::first_failure).is_some();
    wording::in_doubt_if(
        has_failed_check,
        wording::promise_so_far(&settings.options, scene.space(), data, scene.summary()),
    )
}

/// m and r lie under the answer. While they are in use it does not shrink, so that they stay under the pointer.
fn hold_controls_still() {
    let answer: HtmlElement = dom::by_id("answer").unchecked_into();
    let is_in_use = dom::by_id("test-controls").matches(":hover").unwrap_or(false);
    let least = if is_in_use { format!("{}px", answer.get_bounding_client_rect().height()) } else { String::new() };
    dom::set_property(&answer.style(), "minHeight", least);
}

/// The status may be far off the screen. m, r and the risk tab's controls are next to it anyway.
fn show_beside_controls(faults: &[(String, String)]) {
    let (root, content) = (dom::root(), joined(faults.iter().map(|(key, message)| format!("{key} {message}")), "\n"));
    if dom::property(&root, "faultsShown").as_string().as_ref() == Some(&content) {
        return;
    }
    dom::set_property(&root, "faultsShown", content);
    dom::all(".beside").iter().for_each(Element::remove);
    for (key, message) in faults {
        let selector =
            if key == "sample" { "#paste".into() } else { format!("[data-key='{key}']:not(.level *, #risk *)") };
        if let Some(mut row) = dom::all(&selector).into_iter().next() {
            for outer in ["label", ".row", ".fields"] {
                row = row.closest(outer).ok().flatten().unwrap_or(row);
            }
            let note = dom::append(&root, "p", message, &[("class", "beside")]);
            _ = row.after_with_node_1(&note);
            let is_in_use = row.matches(":focus-within").unwrap_or(false);
            if is_in_use && note.get_bounding_client_rect().bottom() > root.client_height().into() {
                note.scroll_into_view_with_bool(false);
            }
        }
    }
}
