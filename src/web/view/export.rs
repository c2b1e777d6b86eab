//! The map as a PNG, which only the browser can draw.

use web_sys::HtmlCanvasElement;

use crate::page::State;
use crate::present::figure::heatmap::{self, Extras};
use crate::present::report::{FIGURE_SIZE, FIGURE_THEME};
use crate::web::canvas::{draw_on, new_canvas};

const DENSITY: f64 = 3.0;

pub fn png(state: &State, title: &[String]) -> HtmlCanvasElement {
    let (canvas, extras) = (new_canvas(), Extras { title, ..Extras::default() });
    if let Some(scene) = state.map.scene() {
        draw_on(&canvas, FIGURE_SIZE, DENSITY, FIGURE_THEME, |figure| heatmap::draw(figure, scene, &extras));
    }
    canvas
}
