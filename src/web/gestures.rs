//! The heatmap's listeners.

use wasm_bindgen::JsCast;
use web_sys::{Element, Event, MouseEvent, PointerEvent, WheelEvent};

use super::dom;
use super::events::on;
use crate::field::{Point, Window};
use crate::page::Action;
use crate::page::action::{MapEvent, Pointer};
use crate::present::figure::Frame;
use crate::support::text::numbers;

pub fn listen() {
    for canvas in ["field", "steps-field"].map(dom::by_id) {
        on(&canvas, "pointerdown", on_down);
        on(&canvas, "pointermove", |event| Some(Action::OnMap(MapEvent::Move(pointer(&event)?))));
        on(&canvas, "pointerup", |event| Some(Action::OnMap(pointer(&event).map_or(MapEvent::Cancel, MapEvent::Up))));
        on(&canvas, "pointercancel", |_: Event| Some(Action::OnMap(MapEvent::Cancel)));
        // A menu that opens takes the release of the button with it.
        on(&canvas, "contextmenu", |_: Event| Some(Action::OnMap(MapEvent::Cancel)));
        on(&canvas, "pointerleave", |_: Event| Some(Action::OnMap(MapEvent::Leave)));
        on(&canvas, "wheel", on_wheel);
    }
}

fn canvas(event: &Event) -> Option<Element> {
    event.current_target().map(JsCast::unchecked_into)
}

/// The event's pixel on its canvas, and its shares of the plot that was last drawn there.
fn locate(event: &MouseEvent) -> Option<(Point, Point)> {
    let canvas = canvas(event)?;
    let [left, top, width, height] = numbers("", &canvas.get_attribute("data-plot")?).ok()?[..] else { return None };
    let (bounds, coordinate) = (canvas.get_bounding_client_rect(), |name| dom::property(event, name).as_f64());
    let pixel = [coordinate("clientX")? - bounds.left(), coordinate("clientY")? - bounds.top()];
    Some((pixel, Frame { corner: [left, top], size: [width, height] }.shares(pixel)))
}

fn pointer(event: &PointerEvent) -> Option<Pointer> {
    let (pixel, shares) = locate(event)?;
    Some(Pointer { id: event.pointer_id(), pixel, shares })
}

fn on_down(event: PointerEvent) -> Option<Action> {
    if event.button() != 0 {
        return None;
    }
    _ = canvas(&event)?.set_pointer_capture(event.pointer_id());
    Some(Action::OnMap(MapEvent::Down(pointer(&event)?)))
}

fn on_wheel(event: WheelEvent) -> Option<Action> {
    let (_, shares) = locate(&event).filter(|&(_, shares)| Window::UNIT.contains(shares))?;
    let pixels = event.delta_y() * if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 30.0 };
    // With nothing left to zoom out of, the wheel scrolls the page.
    if pixels >= 0.0 && canvas(&event)?.get_attribute("data-zoomed").as_deref() != Some("true") {
        return None;
    }
    event.prevent_default();
    let per_pixel = if event.ctrl_key() { 0.01 } else { 0.002 };
    Some(Action::OnMap(MapEvent::Wheel { factor: libm::exp(pixels.clamp(-300.0, 300.0) * per_pixel), shares }))
}
