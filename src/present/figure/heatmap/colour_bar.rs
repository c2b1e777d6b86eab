//! The scale of ranks beside the map.

use crate::inference::Method;
use crate::present::figure::frame::Frame;
use crate::present::figure::surface::{Align, Figure};
use crate::present::figure::theme::{Stroke, method_stroke};
use crate::present::scene::Scene;

/// The width that it needs.
pub fn room(figure: &Figure, scene: &Scene) -> f64 {
    figure.em(2.9) + figure.text_width(&scene.problem().m.to_string()).max(figure.em(2.3))
}

/// To the right of the `plot`.
pub fn draw(figure: &mut Figure, plot: Frame, scene: &Scene) {
    let (m, cut, theme, em) = (scene.problem().m, scene.cut(), figure.theme, figure.em(1.0));
    let frame = Frame { corner: [plot.at([1.0; 2])[0] + 1.1 * em, plot.corner[1]], size: [0.9 * em, plot.size[1]] };
    let ([left, bottom], [right, top]) = (frame.at([0.0; 2]), frame.at([1.0; 2]));
    let steps = m.min(256);
    let colours = (0..steps).rev().map(|step| theme.rank_colour(1 + step * (m - 1) / (steps - 1), m, cut));
    figure.image(frame, 1, &colours.collect::<Vec<_>>());
    figure.line(&frame.outline(), Stroke::solid(theme.muted, 0.05));
    let room = room(figure, scene) - 1.1 * em;
    figure.text_within("rejected", [left, top - 0.9 * em], Align::Left, theme.ink, room);
    figure.text_within("fits well", [left, bottom + em], Align::Left, theme.ink, room);

    let (cut_y, stroke) = (frame.at([1.0, cut as f64 / m as f64])[1], method_stroke(Method::Scope));
    for stroke in [theme.halo(stroke), stroke] {
        figure.line(&[[left - 0.3 * em, cut_y], [right + 0.3 * em, cut_y]], stroke);
    }
    let label_y = cut_y.clamp(top + 0.4 * em, (bottom - 1.5 * em).max(top + 0.4 * em));
    figure.text(&cut.to_string(), [right + 0.45 * em, label_y], Align::Left, theme.ink);
    figure.text("m−r", [right + 0.3 * em, label_y + 1.1 * em], Align::Left, theme.muted);
    for (rank, y) in [(1, bottom - 0.4 * em), (m, top + 0.4 * em)] {
        if !(-1.1 * em..2.2 * em).contains(&(y - label_y)) {
            figure.text(&rank.to_string(), [right + 0.45 * em, y], Align::Left, theme.muted);
        }
    }
    // In the longer of the two parts.
    let middle = if 2 * cut > m { (label_y + em + bottom) / 2.0 } else { (top + label_y) / 2.0 };
    figure.text("rank", [right + 0.9 * em, middle], Align::Upright, theme.muted);
}
