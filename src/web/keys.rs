//! The keyboard, and a presenter's clicker.

use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent};

use super::dom;
use super::events::on;
use crate::page::Action;
use crate::page::action::{Command, MapEvent};

pub fn listen() {
    on(&dom::document(), "keydown", on_key);
}

fn on_key(event: KeyboardEvent) -> Option<Action> {
    if event.ctrl_key() || event.meta_key() || event.alt_key() {
        return None;
    }
    let (target, root, key) =
        (event.target()?.dyn_into::<Element>().ok()?, dom::root(), event.key().to_ascii_lowercase());
    let is = |selector: &str| target.matches(selector).unwrap_or(false);
    let (is_typing, is_on_map) = (is("input:not([type=checkbox]), select, textarea"), is("#field, #steps-field"));
    let tab = root.get_attribute("data-tab").unwrap_or_default();

    let of_lesson = lesson_command(&key, is_typing || is_on_map).filter(|_| root.has_attribute("data-lesson"));
    let action = match (of_lesson, tab.as_str()) {
        (Some(command), _) => Action::Press(command),
        _ if is_typing => return None,
        (_, "lab") => Action::Press(lab_command(&key)?),
        // There the map is the only control, so it needs no focus.
        (_, "steps") => map_action(&key, event.shift_key())?,
        _ => map_action(&key, event.shift_key()).filter(|_| is_on_map)?,
    };
    event.prevent_default();
    Some(action)
}

/// Clickers send either the page keys or the arrows.
fn lesson_command(key: &str, are_arrows_taken: bool) -> Option<Command> {
    match key {
        "pagedown" => Some(Command::LessonNext),
        "pageup" => Some(Command::LessonBack),
        _ if are_arrows_taken => None,
        "arrowright" | "arrowdown" => Some(Command::LessonNext),
        "arrowleft" | "arrowup" => Some(Command::LessonBack),
        _ => None,
    }
}

fn lab_command(key: &str) -> Option<Command> {
    match key {
        "s" | "arrowright" => Some(Command::LabStep),
        "p" => Some(Command::LabPlay),
        "f" => Some(Command::LabFast),
        "r" => Some(Command::LabReset),
        _ => None,
    }
}

fn map_action(key: &str, is_fine: bool) -> Option<Action> {
    let arrow = |direction| Action::OnMap(MapEvent::Arrow { direction, is_fine });
    Some(match key {
        "arrowleft" => arrow([-1.0, 0.0]),
        "arrowright" => arrow([1.0, 0.0]),
        "arrowdown" => arrow([0.0, -1.0]),
        "arrowup" => arrow([0.0, 1.0]),
        "+" | "=" => Action::Press(Command::ZoomIn),
        "-" => Action::Press(Command::ZoomOut),
        "f" => Action::Press(Command::FitRegion),
        "0" => Action::Apply("view=".into()),
        _ => return None,
    })
}
