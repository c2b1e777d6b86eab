//! The rank field, with its regions, marks and labels.

mod colour_bar;
mod labels;
mod layers;

use super::frame::Frame;
use super::legend::{Legend, Symbol};
use super::plot::{Plot, ticks};
use super::surface::{Align, Figure};
use super::theme::{GREY, Stroke, translucent};
use crate::field::{Plane, Point};
use crate::present::scene::Scene;

pub use layers::Layers;

/// A region that spans less than this share of the view is also shown magnified.
const SMALL_REGION: f64 = 0.15;
/// The plot may be this much wider than high, or higher than wide.
const MOST_STRETCH: f64 = 1.4;
/// In a figure of fewer ems than this, labels would hide too much, and a legend takes their place.
const ROOM_FOR_LABELS: [f64; 2] = [30.0, 23.0];

/// What a picture shows besides its scene.
#[derive(Default)]
pub struct Extras<'a> {
    pub cursor: Option<Point>,
    /// Its lines, of which the first is the heading.
    pub title: &'a [String],
    /// So that a room can guess where the truth is.
    pub hides_truth: bool,
}

/// Gives the frame of the plot itself.
pub fn draw(figure: &mut Figure, scene: &Scene, &Extras { cursor, title, hides_truth }: &Extras) -> Frame {
    let (window, em) = (scene.window(), figure.em(1.0));
    let layers = Layers::new(scene, window, figure.theme, hides_truth);
    let has_room = (0..2).all(|axis| figure.size[axis] >= ROOM_FOR_LABELS[axis] * em);
    let legend = Legend::new(figure, if has_room { Vec::new() } else { layers.keys() });

    let axis_ticks = |axis: usize, spacing: f64| {
        ticks([window.low[axis], window.high[axis]], (figure.size[axis] / (spacing * em)).min(11.0) as usize)
    };
    let (x_ticks, y_ticks) = (axis_ticks(0, if window != scene.space().whole { 6.0 } else { 4.0 }), axis_ticks(1, 4.0));
    let widest = y_ticks.iter().map(|(_, label)| figure.text_width(label)).fold(0.0, f64::max);
    let top = (1.7 + 1.4 * title.len() as f64) * em;
    let margins = [widest + 2.3 * em, top, colour_bar::room(figure, scene), 3.1 * em + legend.height(figure)];
    let room = figure.whole().inset(margins);
    let size = [0, 1].map(|i| room.size[i].min(MOST_STRETCH * room.size[1 - i]).floor());
    let frame = Frame { corner: [0, 1].map(|i| (room.corner[i] + (room.size[i] - size[i]) / 2.0).round()), size };
    let plot = Plot { frame, window };

    layers.draw(figure, plot);
    let inset = magnify(figure, plot, scene, hides_truth);
    labels::draw(figure, plot, &layers, inset, has_room);
    if let Some(point) = cursor.filter(|&point| window.contains(point)) {
        Symbol::Cursor.draw(figure, plot.pixel(point));
    }

    let [x, y] = scene.space().plane.symbols();
    let x = if scene.space().plane == Plane::Drift { format!("constant {x}") } else { x };
    plot.axes(figure, [&x_ticks, &y_ticks], [&x, &y]);
    colour_bar::draw(figure, frame, scene);
    legend.draw(figure, frame.at([0.0; 2])[1] + 3.0 * em);
    draw_title(figure, title, frame.corner[1] - top);
    frame
}

fn draw_title(figure: &mut Figure, lines: &[String], top: f64) {
    let (theme, width) = (figure.theme, figure.size[0]);
    for (index, line) in lines.iter().enumerate() {
        let at = [width / 2.0, top + figure.em(0.9 + 1.3 * index as f64)];
        let (colour, room) =
            if index == 0 { (theme.ink, width) } else { (theme.muted, 0.85 * figure.text_width(line)) };
        figure.text_within(line, at, Align::Centre, colour, room.min(0.97 * width));
    }
}

/// Boxes a small region, and shows the box enlarged in the corner furthest from it. Gives the frame of that.
fn magnify(figure: &mut Figure, plot: Plot, scene: &Scene, hides_truth: bool) -> Option<Frame> {
    let bounds = scene.summary()?.bounds.filter(|_| scene.window() == scene.space().whole)?;
    if (0..2).any(|i| bounds.size()[i] > SMALL_REGION * plot.window.size()[i]) {
        return None;
    }
    let (window, [x, y]) = (bounds.padded().within(&plot.window), plot.window.shares(bounds.at([0.5; 2])));
    let low = if x > 0.5 && y > 0.5 { [0.1; 2] } else { [0.6; 2] };
    let inset = Plot { frame: plot.frame.part(low, low.map(|share| share + 0.38)), window };
    figure.fill_frame(inset.frame, translucent(figure.theme.paper, 1.0));
    Layers::new(scene, window, figure.theme, hides_truth).draw(figure, inset);

    let marked =
        plot.frame.part(plot.window.shares(window.low), plot.window.shares(window.high)).inset([figure.em(-0.5); 4]);
    let rule = Stroke::solid(GREY, 0.08);
    [marked, inset.frame].iter().for_each(|frame| figure.line(&frame.outline(), rule));
    figure.line(&[marked.at([1.0, 1.0]), inset.frame.at([0.0, 1.0])], rule);
    if scene.space().plane.admits_rivals() && !scene.space().beyond && inset.frame.size[0] > figure.em(10.0) {
        let [x_ticks, y_ticks] = [0, 1].map(|i| ticks([window.low[i], window.high[i]], 3));
        inset.axes(figure, [&x_ticks, &y_ticks], ["", ""]);
    }
    Some(inset.frame)
}
