//! Pointer, touch and keys on the heatmap: reading a cell, zooming and panning.

use wasm_bindgen::JsCast;
use web_sys::{Element, Event, KeyboardEvent, MouseEvent, PointerEvent, WheelEvent};

use super::app::App;
use super::dom;
use crate::field::{Point, Window};

/// A press that moves less than this is a tap.
const TAP_PIXELS: f64 = 6.0;
/// Arrow keys cross the view in at most this many steps.
const KEY_STEPS: usize = 64;

#[derive(Default)]
pub struct Gesture {
    /// The pointers that are down, in canvas pixels.
    pointers: Vec<(i32, Point)>,
    travelled: f64,
    /// The point of the plane under a mouse.
    pub hover: Option<Point>,
}

pub fn listen() {
    for canvas in ["field", "steps-field"].map(dom::by_id) {
        dom::listen(&canvas, "pointerdown", on_down);
        dom::listen(&canvas, "pointermove", on_move);
        dom::listen(&canvas, "pointerup", on_up);
        dom::listen(&canvas, "pointercancel", |app, _: Event| app.view.gesture = Gesture::default());
        dom::listen(&canvas, "pointerleave", |app, _: Event| hover(app, None));
        dom::listen(&canvas, "wheel", on_wheel);
        dom::listen(&canvas, "keydown", on_key);
    }
}

fn canvas(event: &Event) -> Option<Element> {
    event.current_target().map(JsCast::unchecked_into)
}

fn pixel(event: &MouseEvent) -> Point {
    let corner = canvas(event)
        .map(|canvas| canvas.get_bounding_client_rect())
        .map_or([0.0; 2], |rect| [rect.left(), rect.top()]);
    let coordinate = |name| dom::property(event, name).as_f64().unwrap_or(0.0);
    [coordinate("clientX") - corner[0], coordinate("clientY") - corner[1]]
}

/// The current view, and the point of it at a pixel.
fn locate(app: &App, pixel: Point) -> Option<(Window, Point)> {
    let window = app.main.scene.as_ref()?.window();
    Some((window, window.at(app.view.map_frame?.shares(pixel))))
}

fn hover(app: &mut App, point: Option<Point>) {
    app.view.gesture.hover = point;
    app.show_readout();
}

fn on_down(app: &mut App, event: PointerEvent) {
    canvas(&event).into_iter().for_each(|canvas| _ = canvas.set_pointer_capture(event.pointer_id()));
    let gesture = &mut app.view.gesture;
    gesture.travelled = if gesture.pointers.is_empty() { 0.0 } else { TAP_PIXELS };
    gesture.pointers.push((event.pointer_id(), pixel(&event)));
}

fn on_move(app: &mut App, event: PointerEvent) {
    let (to, pointers) = (pixel(&event), &mut app.view.gesture.pointers);
    let other = pointers.iter().find(|(id, _)| *id != event.pointer_id()).map(|&(_, at)| at);
    let from = pointers.iter_mut().find(|(id, _)| *id == event.pointer_id()).map(|(_, at)| std::mem::replace(at, to));
    let Some((window, point)) = locate(app, to) else { return };
    let Some(from) = from else { return hover(app, window.contains(point).then_some(point)) };
    let distance = |a: Point, b: Point| (a[0] - b[0]).hypot(a[1] - b[1]);
    app.view.gesture.travelled += distance(from, to);
    if let Some(other) = other {
        let anchor = locate(app, other).map(|(_, anchor)| anchor);
        app.zoom(distance(from, other).max(1.0) / distance(to, other).max(1.0), anchor);
    } else if !app.main.scene.as_ref().is_some_and(|scene| scene.is_zoomed()) {
        hover(app, window.contains(point).then_some(point));
    } else if let Some((_, grabbed)) = locate(app, from).filter(|_| app.view.gesture.travelled >= TAP_PIXELS) {
        app.set_view(window.shifted([grabbed[0] - point[0], grabbed[1] - point[1]]));
    }
}

fn on_up(app: &mut App, event: PointerEvent) {
    let gesture = &mut app.view.gesture;
    gesture.pointers.retain(|(id, _)| *id != event.pointer_id());
    if gesture.travelled < TAP_PIXELS
        && let Some((window, point)) = locate(app, pixel(&event))
        && window.contains(point)
    {
        app.pick(rounded(point, &window));
    }
}

/// To a hundred-thousandth of the view, which keeps links short.
fn rounded(point: Point, window: &Window) -> Point {
    [0, 1].map(|i| {
        format!("{:.*}", (5.0 - window.size()[i].log10()).max(0.0) as usize, point[i]).parse().unwrap_or(point[i])
    })
}

fn on_wheel(app: &mut App, event: WheelEvent) {
    let pixels = event.delta_y() * if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 30.0 };
    let is_zoomed = app.main.scene.as_ref().is_some_and(|scene| scene.is_zoomed());
    // With nothing left to zoom out of, the wheel scrolls the page.
    if let Some((window, point)) = locate(app, pixel(&event))
        && window.contains(point)
        && (is_zoomed || pixels < 0.0)
    {
        event.prevent_default();
        app.zoom((pixels.clamp(-300.0, 300.0) * if event.ctrl_key() { 0.01 } else { 0.002 }).exp(), Some(point));
    }
}

fn on_key(app: &mut App, event: KeyboardEvent) {
    if event.ctrl_key() || event.meta_key() || event.alt_key() {
        return;
    }
    match event.key().as_str() {
        "ArrowLeft" => move_cell(app, [-1.0, 0.0], event.shift_key()),
        "ArrowRight" => move_cell(app, [1.0, 0.0], event.shift_key()),
        "ArrowDown" => move_cell(app, [0.0, -1.0], event.shift_key()),
        "ArrowUp" => move_cell(app, [0.0, 1.0], event.shift_key()),
        "+" | "=" => app.act("zoom-in", None),
        "-" => app.act("zoom-out", None),
        "f" => app.act("fit-region", None),
        "0" => app.set("view", ""),
        _ => return,
    }
    event.prevent_default();
}

/// Moves the picked cell, by a single cell if `fine`. At the view's edge the view follows.
fn move_cell(app: &mut App, direction: [f64; 2], fine: bool) {
    let Some(scene) = &app.main.scene else { return };
    let (window, side) = (scene.window(), scene.survey.base.side);
    let start = [app.settings.cell, scene.estimate].into_iter().flatten().find_map(|point| window.cell_of(side, point));
    let from = window.cell_centre(side, start.unwrap_or([side / 4; 2]));
    let cells = if fine { 1 } else { side.div_ceil(KEY_STEPS) } as f64;
    let step = [0, 1].map(|i| direction[i] * cells * window.cell_size(side)[i]);
    let to = [from[0] + step[0], from[1] + step[1]];
    if scene.problem.space.whole.contains(to) {
        app.view.gesture.hover = None;
        if !window.contains(to) {
            app.draft.view = Some(window.shifted(step));
        }
        app.pick(rounded(to, &window));
    }
}
