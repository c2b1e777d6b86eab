//! The state, shown: when to draw, and in which colours.

mod controls;
mod data_panel;
mod lab;
mod map;
mod panels;
mod status;
mod steps;

use std::rc::Weak;

use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Element, HtmlCanvasElement};

use super::app::App;
use super::dom;
use super::figure::{Figure, Frame, Theme};
use super::gestures::Gesture;
use crate::analysis::{Data, Tab};

/// Drawing competes with the workers for the cores. So the coarsest picture is replaced soon, and later ones seldom.
const PROGRESS_GAPS_MS: [f64; 2] = [60.0, 180.0];
const THEME_KEY: &str = "scope-theme";

pub struct View {
    theme: Theme,
    /// The user's own choice of dark or light, if any.
    prefers_dark: Option<bool>,
    pub controls_are_stale: bool,
    /// Whether the map has been drawn since the next frame was last asked for.
    is_map_fresh: bool,
    is_frame_requested: bool,
    is_progress_scheduled: bool,
    next_progress_ms: f64,
    /// Where the heatmap's plot is on its canvas.
    pub map_frame: Option<Frame>,
    pub gesture: Gesture,
    pub last_pasted: Option<JsValue>,
    /// The button just pressed by a key. If that hides it, the focus needs a new place.
    pub pressed: Option<Element>,
    charted_data: Weak<Data>,
    countdown: status::Countdown,
}

impl View {
    pub fn new() -> Self {
        let stored =
            dom::window().local_storage().ok().flatten().and_then(|storage| storage.get_item(THEME_KEY).ok()?);
        controls::build();
        let mut view = Self {
            theme: Theme::LIGHT,
            prefers_dark: stored.map(|theme| theme == "dark"),
            controls_are_stale: true,
            is_map_fresh: false,
            is_frame_requested: false,
            is_progress_scheduled: false,
            next_progress_ms: 0.0,
            map_frame: None,
            gesture: Gesture::default(),
            last_pasted: None,
            pressed: None,
            charted_data: Weak::new(),
            countdown: status::Countdown::default(),
        };
        view.read_style();
        view
    }

    fn is_dark(&self) -> bool {
        let system = || {
            dom::window()
                .match_media("(prefers-color-scheme: dark)")
                .ok()
                .flatten()
                .is_some_and(|query| query.matches())
        };
        self.prefers_dark.unwrap_or_else(system)
    }

    pub fn switch_theme(&mut self) {
        self.prefers_dark = Some(!self.is_dark());
        if let Ok(Some(storage)) = dom::window().local_storage() {
            _ = storage.set_item(THEME_KEY, if self.is_dark() { "dark" } else { "light" });
        }
        self.read_style();
    }

    fn read_style(&mut self) {
        let (name, theme) = if self.is_dark() { ("dark", Theme::DARK) } else { ("light", Theme::LIGHT) };
        dom::set_attribute(&dom::root(), "data-theme", name);
        let style = dom::window().get_computed_style(&dom::root()).ok().flatten();
        let size =
            style.and_then(|style| style.get_property_value("font-size").ok()?.trim_end_matches("px").parse().ok());
        self.theme = Theme { font: 0.9 * size.unwrap_or(16.0), ..theme };
        (self.charted_data, self.is_map_fresh) = (Weak::new(), false);
    }

    /// Draws on a canvas at the screen's own density, unless it is hidden. `scale` sets its type size.
    fn draw<T>(&self, id: &str, scale: f64, draw: impl FnOnce(&mut Figure) -> T) -> Option<T> {
        let canvas: HtmlCanvasElement = dom::by_id(id).unchecked_into();
        let size = [canvas.client_width(), canvas.client_height()].map(f64::from);
        let theme = Theme { font: (scale * self.theme.font).min(size[0] / 24.0).min(size[1] / 10.5), ..self.theme };
        (size[0] > 0.0 && size[1] > 0.0)
            .then(|| Figure::on_canvas(&canvas, size, dom::window().device_pixel_ratio(), theme, draw))?
    }
}

impl App {
    /// The status changes at once, so that it is never behind the controls. The rest waits for the next frame.
    pub fn repaint(&mut self) {
        self.view.is_map_fresh = false;
        self.show_status();
        if !std::mem::replace(&mut self.view.is_frame_requested, true) {
            dom::next_frame(|app| {
                app.view.is_frame_requested = false;
                app.paint();
            });
        }
    }

    pub fn repaint_progress(&mut self) {
        if dom::now() >= self.view.next_progress_ms && !self.view.is_frame_requested {
            self.repaint();
        } else if !std::mem::replace(&mut self.view.is_progress_scheduled, true) {
            dom::after(PROGRESS_GAPS_MS[1], |app| {
                app.view.is_progress_scheduled = false;
                app.repaint_progress();
            });
        }
    }

    /// Does not wait for a frame, which may be most of the time that the whole field takes.
    pub fn paint_first_picture(&mut self) {
        self.view.next_progress_ms = dom::now() + PROGRESS_GAPS_MS[0];
        match self.settings.tab {
            Tab::Lab => self.repaint(),
            _ => self.draw_map(),
        }
        self.show_status();
    }

    pub fn restyle(&mut self) {
        self.view.read_style();
        self.repaint();
    }

    fn paint(&mut self) {
        let has_changed = std::mem::take(&mut self.view.controls_are_stale);
        self.view.next_progress_ms = dom::now() + PROGRESS_GAPS_MS[usize::from(!has_changed)];
        if has_changed {
            self.show_controls();
        }
        if !self.view.is_map_fresh && self.settings.tab != Tab::Lab {
            self.draw_map();
        }
        match self.settings.tab {
            Tab::Lab => self.show_lab(),
            Tab::Steps => self.show_steps(),
            Tab::Map => {
                self.show_rivals();
                if has_changed {
                    self.show_data();
                    self.show_panels();
                }
            }
        }
    }
}
