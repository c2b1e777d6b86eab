//! The map as a file.

use web_sys::HtmlCanvasElement;

use crate::page::State;
use crate::web::figure::{Figure, Theme, heatmap};

/// In CSS pixels. At 3.4 inches, a column of a paper, its type is 7 points.
const SIZE: [f64; 2] = [680.0, 680.0];
const THEME: Theme = Theme { font: 20.0, ..Theme::LIGHT };
const PNG_DENSITY: f64 = 3.0;

fn draw(figure: &mut Figure, state: &State, title: &str) {
    if let Some(scene) = state.map.scene() {
        heatmap::draw(figure, scene, None, Some(title));
    }
}

pub fn png(state: &State, title: &str) -> HtmlCanvasElement {
    let canvas = Figure::new_canvas();
    Figure::on_canvas(&canvas, SIZE, PNG_DENSITY, THEME, |figure| draw(figure, state, title));
    canvas
}

pub fn svg(state: &State, title: &str) -> String {
    Figure::as_svg(SIZE, THEME, |figure| draw(figure, state, title))
}
