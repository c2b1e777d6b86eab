//! The colours and type size in force, and drawing on the page's canvases with them.

use wasm_bindgen::JsCast;
use web_sys::HtmlCanvasElement;

use crate::present::figure::{Figure, Theme};
use crate::web::{canvas, dom};

const THEME_KEY: &str = "scope-theme";

pub struct Screen {
    theme: Theme,
    /// The user's own choice of dark or light, if any.
    prefers_dark: Option<bool>,
}

fn storage() -> Option<web_sys::Storage> {
    dom::window().local_storage().ok().flatten()
}

impl Screen {
    pub fn new() -> Self {
        let stored = storage().and_then(|storage| storage.get_item(THEME_KEY).ok()?);
        let mut screen = Self { theme: Theme::LIGHT, prefers_dark: stored.map(|theme| theme == "dark") };
        screen.read_style();
        screen
    }

    fn is_dark(&self) -> bool {
        let query = || dom::window().match_media("(prefers-color-scheme: dark)").ok().flatten();
        self.prefers_dark.unwrap_or_else(|| query().is_some_and(|query| query.matches()))
    }

    pub fn switch_theme(&mut self) {
        self.prefers_dark = Some(!self.is_dark());
        if let Some(storage) = storage() {
            _ = storage.set_item(THEME_KEY, if self.is_dark() { "dark" } else { "light" });
        }
    }

    pub fn read_style(&mut self) {
        let (name, theme) = if self.is_dark() { ("dark", Theme::DARK) } else { ("light", Theme::LIGHT) };
        dom::set_attribute(&dom::root(), "data-theme", name);
        let style = dom::window().get_computed_style(&dom::root()).ok().flatten();
        let size = style.and_then(|style| style.get_property_value("font-size").ok());
        let pixels = size.and_then(|size| size.trim_end_matches("px").parse().ok());
        self.theme = Theme { font: 0.9 * pixels.unwrap_or(16.0), ..theme };
    }

    /// Draws on a canvas at the screen's own density, unless it is hidden. `scale` sets its type size.
    pub fn draw<T>(&self, id: &str, scale: f64, draw: impl FnOnce(&mut Figure) -> T) -> Option<T> {
        let canvas: HtmlCanvasElement = dom::by_id(id).unchecked_into();
        let size = [canvas.client_width(), canvas.client_height()].map(f64::from);
        let theme = Theme { font: (scale * self.theme.font).min(size[0] / 24.0).min(size[1] / 10.5), ..self.theme };
        (size[0] > 0.0 && size[1] > 0.0)
            .then(|| canvas::draw_on(&canvas, size, dom::window().device_pixel_ratio(), theme, draw))?
    }
}
