//! A window of values in a frame of pixels, with its axes.

use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;
use plotters::style::{RGBAColor, RGBColor};

use super::frame::Frame;
use super::surface::{Align, Figure};
use super::theme::Stroke;
use crate::field::{Point, Window};

pub type Ticks = Vec<(f64, String)>;

/// At most `most` round values in a range, with no more decimals than tell them apart.
pub fn ticks([low, high]: [f64; 2], most: usize) -> Ticks {
    if !(1e-150..1e150).contains(&(high - low)) || high - low < 1e-12 * low.abs() {
        return Vec::new();
    }
    let values = RangedCoordf64::from(low..high).key_points(most.max(3));
    let step = if let [a, b, ..] = values[..] { b - a } else { (high - low) / 2.0 };
    let label = |value: f64| match value.abs() < step * 1e-6 {
        true => "0".into(),
        false if !(1e-4..1e6).contains(&low.abs().max(high.abs())) => format!("{value:.1e}").replace('-', "−"),
        false => format!("{value:.0$}", (-(step * 1.001).log10().floor()).max(0.0) as usize).replace('-', "−"),
    };
    values.into_iter().map(|value| (value, label(value))).collect()
}

/// The range of the finite values, a little wider.
pub fn span(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    let (low, high) = values
        .into_iter()
        .filter(|value| value.is_finite())
        .fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
    let margin = if low < high { 0.05 * (high - low) } else { 1.0 };
    if low <= high { [low - margin, high + margin] } else { [0.0, 1.0] }
}

#[derive(Clone, Copy)]
pub struct Plot {
    pub frame: Frame,
    pub window: Window,
}

/// One axis of a chart. Without ticks of its own it gets round ones.
pub struct Axis<'a> {
    pub range: [f64; 2],
    pub label: &'a str,
    pub ticks: Option<Ticks>,
}

impl<'a> Axis<'a> {
    pub fn new(range: [f64; 2], label: &'a str) -> Self {
        Self { range, label, ticks: None }
    }
}

impl Plot {
    /// Draws the axes of a chart that fills `area`, margins included.
    pub fn chart(figure: &mut Figure, area: Frame, x: Axis, y: Axis) -> Self {
        let y_ticks = y.ticks.unwrap_or_else(|| ticks(y.range, (area.size[1] / figure.em(2.6)) as usize));
        let widest = y_ticks.iter().map(|(_, label)| figure.text_width(label)).fold(figure.em(2.3), f64::max);
        let has_x_ticks = x.ticks.as_ref().is_none_or(|ticks| !ticks.is_empty());
        let below = 0.4 + 1.3 * f64::from(u8::from(has_x_ticks) + u8::from(!x.label.is_empty()));
        let frame = area.inset([widest + figure.em(2.0), figure.em(0.5), figure.em(1.2), figure.em(below)]);
        let plot = Self { frame, window: Window { low: [x.range[0], y.range[0]], high: [x.range[1], y.range[1]] } };
        let x_ticks = x.ticks.unwrap_or_else(|| ticks(x.range, (frame.size[0] / figure.em(4.5)) as usize));
        for &(value, _) in &y_ticks {
            plot.line(figure, &[[x.range[0], value], [x.range[1], value]], Stroke::solid(figure.theme.faint, 0.06));
        }
        plot.axes(figure, [&x_ticks, &y_ticks], [x.label, ""]);
        let middle = frame.at([0.5; 2])[1];
        let room = 2.0 * (middle - area.corner[1]).min(area.at([0.0; 2])[1] - middle);
        figure.text_within(y.label, [area.corner[0] + figure.em(0.7), middle], Align::Upright, figure.theme.ink, room);
        plot
    }

    /// A plot in `area` that shares this one's vertical axis.
    pub fn beside(&self, figure: &mut Figure, area: Frame, x: Axis) -> Self {
        let frame = Frame {
            corner: [area.corner[0], self.frame.corner[1]],
            size: [(area.size[0] - figure.em(1.2)).max(1.0), self.frame.size[1]],
        };
        let window = Window { low: [x.range[0], self.window.low[1]], high: [x.range[1], self.window.high[1]] };
        let plot = Self { frame, window };
        plot.axes(figure, [&x.ticks.unwrap_or_default(), &Vec::new()], [x.label, ""]);
        plot
    }

    /// The left and bottom edges with their ticks. A y label of a single symbol stands level.
    pub fn axes(&self, figure: &mut Figure, [x_ticks, y_ticks]: [&Ticks; 2], [x_label, y_label]: [&str; 2]) {
        let (theme, em, [left, bottom]) = (figure.theme, figure.em(1.0), self.frame.at([0.0; 2]));
        let rule = Stroke::solid(theme.muted, 0.07);
        figure.line(&[[0.0, 1.0], [0.0, 0.0], [1.0, 0.0]].map(|shares| self.frame.at(shares)), rule);
        for (value, label) in x_ticks {
            let [x, _] = self.pixel([*value, 0.0]);
            figure.line(&[[x, bottom], [x, bottom + 0.3 * em]], rule);
            let half = figure.text_width(label) / 2.0;
            figure.text(label, [x.min(figure.size[0] - half), bottom + em], Align::Centre, theme.muted);
        }
        let mut widest: f64 = 0.0;
        for (value, label) in y_ticks {
            let [_, y] = self.pixel([0.0, *value]);
            figure.line(&[[left - 0.3 * em, y], [left, y]], rule);
            figure.text(label, [left - 0.5 * em, y], Align::Right, theme.muted);
            widest = widest.max(figure.text_width(label));
        }
        let [middle_x, middle_y] = self.frame.at([0.5; 2]);
        figure.text(x_label, [middle_x, bottom + 2.25 * em], Align::Centre, theme.ink);
        let (indent, align) = if y_label.chars().count() > 2 { (1.4, Align::Upright) } else { (1.0, Align::Right) };
        figure.text(y_label, [left - widest - indent * em, middle_y], align, theme.ink);
    }

    pub fn pixel(&self, point: Point) -> Point {
        self.frame.at(self.window.shares(point))
    }

    /// Draws the parts of a path that are in the window.
    pub fn line(&self, figure: &mut Figure, points: &[Point], stroke: Stroke) {
        let mut piece: Vec<Point> = Vec::new();
        for pair in points.windows(2) {
            let Some([from, to]) = clipped([pair[0], pair[1]].map(|point| self.window.shares(point))) else { continue };
            let [from, to] = [from, to].map(|shares| self.frame.at(shares));
            if piece.last().is_none_or(|last| (last[0] - from[0]).abs() + (last[1] - from[1]).abs() > 1e-3) {
                figure.line(&std::mem::replace(&mut piece, vec![from]), stroke);
            }
            piece.push(to);
        }
        figure.line(&piece, stroke);
    }

    /// Values at x = first, first + 1, …: at most two for each column of pixels, the least and the greatest.
    pub fn series(&self, figure: &mut Figure, first: usize, values: &[f64], colour: RGBColor) {
        let stride = self.stride(values.len());
        let extremes = |(index, run): (usize, &[f64])| {
            [f64::min, f64::max].map(|pick| [(first + index * stride) as f64, run.iter().copied().fold(f64::NAN, pick)])
        };
        let mut points: Vec<Point> = values.chunks(stride).enumerate().flat_map(extremes).collect();
        points.dedup();
        self.line(figure, &points, Stroke::solid(colour, 0.085));
    }

    pub fn stride(&self, count: usize) -> usize {
        (count as f64 / self.frame.size[0]).ceil().max(1.0) as usize
    }

    /// Fills between a lower and an upper curve, given as (x, [low, high]).
    pub fn band(&self, figure: &mut Figure, spans: &[(f64, [f64; 2])], colour: RGBAColor) {
        let edge = |side: usize| {
            spans.iter().map(move |&(x, span)| {
                self.frame.at(self.window.shares([x, span[side]]).map(|share| share.clamp(0.0, 1.0)))
            })
        };
        figure.fill(&edge(0).chain(edge(1).rev()).collect::<Vec<_>>(), colour);
    }

    pub fn bar(&self, figure: &mut Figure, [left, right]: [f64; 2], heights: [f64; 2], colour: RGBAColor) {
        self.band(figure, &[(left, heights), (right, heights)], colour);
    }

    /// A line across the plot on which `axis` has this value.
    pub fn rule(&self, figure: &mut Figure, axis: usize, value: f64, stroke: Stroke) {
        let mut ends = [self.window.low, self.window.high];
        (ends[0][axis], ends[1][axis]) = (value, value);
        self.line(figure, &ends, stroke);
    }
}

/// The part of a segment in the unit square (Liang–Barsky).
fn clipped([from, to]: [Point; 2]) -> Option<[Point; 2]> {
    const SLACK: f64 = 1e-9;
    let (mut enter, mut leave) = (0.0f64, 1.0f64);
    for i in 0..2 {
        let change = to[i] - from[i];
        if !change.is_finite() {
            return None;
        }
        let (a, b) = ((-SLACK - from[i]) / change, (1.0 + SLACK - from[i]) / change);
        (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
    }
    (enter <= leave).then(|| [enter, leave].map(|share| [0, 1].map(|i| from[i] + share * (to[i] - from[i]))))
}
