//! The page's listeners, which turn events into actions. Controls say in `data-` attributes what they are for.

use wasm_bindgen::prelude::*;
use web_sys::{ClipboardEvent, DragEvent, Element, Event, File, HtmlInputElement, HtmlTextAreaElement, ResizeObserver};

use super::bus::{self, Signal};
use super::{dom, host};
use crate::page::action::{Novelty, Panel};
use crate::page::message::Form;
use crate::page::{Action, is_edit, replaces_the_box};

/// Listens for the life of the page, and passes on the action that `translate` makes of each event.
pub fn on<E: JsCast + 'static>(target: &web_sys::EventTarget, event: &str, translate: fn(E) -> Option<Action>) {
    dom::listen(target, event, move |event| translate(event.unchecked_into()).into_iter().for_each(bus::act));
}

pub fn listen() {
    let (window, document) = (dom::window(), dom::document());
    on(&document, "input", on_input);
    on(&document, "change", on_input);
    on(&document, "click", on_click);
    on(&dom::by_id("paste"), "beforeinput", on_insertion);
    on(&dom::by_id("paste"), "paste", on_clipboard);
    on(&document, "dragover", on_drag);
    on(&document, "drop", on_drop);
    Panel::ALL.iter().for_each(|panel| on(&dom::by_id(&panel.to_string()), "toggle", on_toggle));
    dom::listen(&window, "hashchange", |_| bus::send(Signal::AddressChanged));
    dom::listen(&window, "popstate", |_| bus::send(Signal::HistoryMoved));

    if let Ok(Some(scheme)) = window.match_media("(prefers-color-scheme: dark)") {
        dom::listen(&scheme, "change", |_| bus::send(Signal::Restyled));
    }
    // A move to a screen of another density resizes the window but no canvas.
    dom::listen(&window, "resize", |_| bus::send(Signal::Restyled));
    let on_resize = Closure::<dyn Fn()>::new(|| bus::send(Signal::Restyled)).into_js_value();
    if let Ok(observer) = ResizeObserver::new(on_resize.unchecked_ref()) {
        dom::all("canvas").iter().for_each(|canvas| observer.observe(canvas));
    }
}

fn target(event: &Event) -> Option<Element> {
    event.target()?.dyn_into().ok()
}

fn is_checked(element: &Element) -> bool {
    dom::property(element, "checked").is_truthy()
}

fn offer_file(file: File) -> Action {
    let name = file.name();
    Action::Offer { name, form: Form::File, contents: host::contents_of(file.into()), novelty: Novelty::New }
}

fn on_drag(event: DragEvent) -> Option<Action> {
    if event.data_transfer()?.types().includes(&"Files".into(), 0) {
        event.prevent_default();
    }
    None
}

fn on_drop(event: DragEvent) -> Option<Action> {
    let file = event.data_transfer()?.files()?.get(0)?;
    event.prevent_default();
    Some(offer_file(file))
}

fn on_toggle(event: Event) -> Option<Action> {
    let panel = target(&event)?;
    Some(Action::Unfold(panel.id().parse().ok()?, panel.has_attribute("open")))
}

fn on_input(event: Event) -> Option<Action> {
    let control = target(&event)?;
    match control.id().as_str() {
        "paste" => on_paste(&control),
        "file" if event.type_() == "change" => {
            let file = control.unchecked_ref::<HtmlInputElement>().files()?.get(0)?;
            // Or else choosing the same file again, once it is corrected, would be no change.
            dom::set_property(&control, "value", "");
            Some(offer_file(file))
        }
        "level" => dom::value(&control).parse().ok().map(Action::SetLevel),
        "embed" => Some(Action::EmbedData(is_checked(&control))),
        _ => on_setting(&control),
    }
}

fn on_clipboard(event: ClipboardEvent) -> Option<Action> {
    replace_if_series(&event.clipboard_data()?.get_data("text").ok()?.into())
}

/// A phone's keyboard pastes without a clipboard event.
fn on_insertion(event: Event) -> Option<Action> {
    replace_if_series(&dom::property(&event, "data"))
}

/// Selects the box's text, so that the browser replaces it and its own undo works too.
fn replace_if_series(text: &JsValue) -> Option<Action> {
    let beginning = String::from(text.dyn_ref::<js_sys::JsString>()?.slice(0, 20_000));
    let area: HtmlTextAreaElement = dom::by_id("paste").unchecked_into();
    let [from, to] =
        ["selectionStart", "selectionEnd"].map(|end| dom::property(&area, end).as_f64().unwrap_or(0.0) as u32);
    let before =
        dom::property(&area, "value").unchecked_into::<js_sys::JsString>().slice(from.saturating_sub(1000), from);
    replaces_the_box(&beginning, &String::from(before), from < to).then(|| {
        area.select();
        Action::SeriesPasted
    })
}

fn on_paste(area: &Element) -> Option<Action> {
    let text = dom::property(area, "value");
    let novelty = novelty(&dom::property(area, "lastOffered"), &text);
    dom::set_property(area, "lastOffered", &text);
    if text.unchecked_ref::<js_sys::JsString>().trim().length() == 0 {
        return Some(Action::PasteBoxEmptied);
    }
    let contents = host::contents_of(host::text_blob(&text)?);
    Some(Action::Offer { name: "Pasted data".into(), form: Form::Pasted, contents, novelty })
}

/// Only the ends of the texts are compared, as they can be long.
fn novelty(old: &JsValue, new: &JsValue) -> Novelty {
    const LENGTH: u32 = 2000;
    let ends = |text: &js_sys::JsString| {
        [text.slice(0, LENGTH), text.slice(text.length().saturating_sub(LENGTH), text.length())].map(String::from)
    };
    match [old, new].map(|text| text.dyn_ref().map(ends)) {
        _ if old == new => Novelty::Same,
        [Some([old_head, old_tail]), Some([head, tail])] if is_edit([&old_head, &old_tail], [&head, &tail]) => {
            Novelty::Edited
        }
        _ => Novelty::New,
    }
}

fn on_setting(control: &Element) -> Option<Action> {
    let text = dom::value(control);
    if let Some(index) = control.get_attribute("data-held") {
        return Some(Action::Hold { index: index.parse().ok()?, value: text.parse().ok()? });
    }
    let key = control.get_attribute("data-key")?;
    if control.get_attribute("type").as_deref() == Some("checkbox") {
        // Several boxes with one key make a list.
        let boxes = dom::all(&format!("[data-key={key}]"));
        let ticked: Vec<String> = boxes.iter().filter(|&other| is_checked(other)).map(dom::value).collect();
        let text = if ticked.is_empty() && boxes.len() == 1 { "0".into() } else { ticked.join(",") };
        Some(Action::Set { key, text })
    } else if key == "sample" && text.contains('=') {
        Some(Action::Apply(text))
    } else {
        Some(Action::Set { key, text })
    }
}

fn on_click(event: Event) -> Option<Action> {
    let button = target(&event)?.closest("[data-action], [data-set], [data-export], [data-table]").ok()??;
    if dom::property(&event, "detail") == 0 {
        // Pressed by a key. If that hides the button, the view finds the focus a new place.
        dom::set_attribute(&button, "data-pressed", "");
    }
    if let Some(format) = button.get_attribute("data-export") {
        return format.parse().ok().map(Action::Export);
    }
    if let Some(style) = button.get_attribute("data-table") {
        return style.parse().ok().map(Action::CopyTable);
    }
    let command = || button.get_attribute("data-action")?.parse().ok().map(Action::Press);
    button.get_attribute("data-set").map(Action::Apply).or_else(command)
}
