//! The page's listeners. Controls say in `data-` attributes what they are for.

use wasm_bindgen::prelude::*;
use web_sys::{DragEvent, Element, Event, File, HtmlInputElement, KeyboardEvent, ResizeObserver};

use super::app::{App, with_app};
use super::jobs::Form;
use super::{dom, gestures};
use crate::analysis::Tab;

pub fn listen() {
    let (window, document) = (dom::window(), dom::document());
    dom::listen(&document, "input", on_input);
    dom::listen(&document, "change", on_input);
    dom::listen(&document, "click", on_click);
    dom::listen(&document, "keydown", on_key);
    dom::listen(&window, "hashchange", |app, _: Event| app.follow_address());
    dom::listen(&document, "dragover", |_, event: DragEvent| {
        if event.data_transfer().is_some_and(|transfer| transfer.types().includes(&"Files".into(), 0)) {
            event.prevent_default();
        }
    });
    dom::listen(&document, "drop", |app, event: DragEvent| {
        if let Some(file) = event.data_transfer().and_then(|transfer| transfer.files()?.get(0)) {
            event.prevent_default();
            dom::set_property(&dom::by_id("file"), "value", "");
            offer_file(app, file);
        }
    });
    dom::all("details").iter().for_each(|panel| dom::listen(panel, "toggle", |app, _: Event| app.update()));
    if let Ok(Some(scheme)) = window.match_media("(prefers-color-scheme: dark)") {
        dom::listen(&scheme, "change", |app, _: Event| app.restyle());
    }
    // A move to a screen of another density resizes the window but no canvas.
    dom::listen(&window, "resize", |app, _: Event| app.restyle());
    let on_resize = Closure::<dyn Fn()>::new(|| with_app(App::restyle)).into_js_value();
    if let Ok(observer) = ResizeObserver::new(on_resize.unchecked_ref()) {
        dom::all("canvas").iter().for_each(|canvas| observer.observe(canvas));
    }
    gestures::listen();
}

fn target(event: &Event) -> Option<Element> {
    event.target()?.dyn_into().ok()
}

fn offer_file(app: &mut App, file: File) {
    app.offer(file.name(), Form::File, file.into());
}

fn is_checked(element: &Element) -> bool {
    dom::property(element, "checked").is_truthy()
}

fn on_input(app: &mut App, event: Event) {
    let Some(control) = target(&event) else { return };
    match control.id().as_str() {
        "paste" => on_paste(app, &control),
        "file" => {
            let file = control.unchecked_ref::<HtmlInputElement>().files().and_then(|files| files.get(0));
            file.into_iter().filter(|_| event.type_() == "change").for_each(|file| offer_file(app, file));
        }
        "level" => dom::value(&control).parse().into_iter().for_each(|one_in| app.set_level(one_in)),
        "embed" => {
            app.address.embeds_data = is_checked(&control);
            app.keep_linked_data();
            dom::set_text("share-note", "");
            app.changed("data");
        }
        _ => on_setting(app, &control),
    }
}

fn on_paste(app: &mut App, area: &Element) {
    let text = dom::property(area, "value");
    // Leaving the box fires `change` for the text that `input` has already brought.
    if app.view.last_pasted.replace(text.clone()).as_ref() == Some(&text)
        && app.input.own.as_ref().is_some_and(|own| own.form == Form::Pasted)
        && app.draft.source == crate::analysis::Source::Own
    {
        return;
    }
    if text.unchecked_ref::<js_sys::JsString>().trim().length() > 0 {
        dom::set_property(&dom::by_id("file"), "value", "");
        app.paste(&text);
    } else if app.input.own.as_ref().is_some_and(|own| own.form == Form::Pasted) {
        app.forget_own_data();
    }
}

fn on_setting(app: &mut App, control: &Element) {
    let text = dom::value(control);
    if let Some((index, value)) =
        control.get_attribute("data-held").and_then(|index| index.parse().ok().zip(text.parse().ok()))
    {
        return app.hold_parameter(index, value);
    }
    let Some(key) = control.get_attribute("data-key") else { return };
    if control.get_attribute("type").as_deref() == Some("checkbox") {
        // Several boxes with one key make a list.
        let boxes = dom::all(&format!("[data-key={key}]"));
        let ticked: Vec<String> = boxes.iter().filter(|&other| is_checked(other)).map(dom::value).collect();
        app.set(&key, &if ticked.is_empty() && boxes.len() == 1 { "0".into() } else { ticked.join(",") });
    } else if key == "sample" && text.contains('=') {
        app.apply(&text);
    } else {
        app.set(&key, &text);
    }
}

fn on_click(app: &mut App, event: Event) {
    let Some(button) = target(&event).and_then(|element| element.closest("[data-action], [data-set]").ok()?) else {
        return;
    };
    app.view.pressed = (dom::property(&event, "detail") == 0).then(|| button.clone());
    match button.get_attribute("data-set") {
        Some(patch) => app.apply(&patch),
        None => app.act(&button.get_attribute("data-action").unwrap_or_default(), Some(&button)),
    }
}

fn on_key(app: &mut App, event: KeyboardEvent) {
    let is_typing = target(&event)
        .is_some_and(|element| element.matches("input:not([type=checkbox]), select, textarea").unwrap_or(false));
    if app.settings.tab != Tab::Lab || is_typing || event.ctrl_key() || event.meta_key() || event.alt_key() {
        return;
    }
    let action = match event.key().to_lowercase().as_str() {
        "s" | "arrowright" => "lab-step",
        "p" => "lab-play",
        "f" => "lab-fast",
        "r" => "lab-reset",
        _ => return,
    };
    event.prevent_default();
    app.act(action, None);
}
