//! Drawing in CSS pixels, on a canvas or in an SVG file.

use plotters::style::{Color, RGBAColor, RGBColor};

use super::frame::Frame;
use super::theme::{Stroke, Theme, translucent};
use crate::field::Point;

/// What a figure is drawn on. All lengths are in CSS pixels, and later strokes cover earlier ones.
pub trait Surface {
    fn path(&mut self, points: &[Point], colour: RGBColor, width: f64);
    fn polygon(&mut self, points: &[Point], colour: RGBAColor);
    fn disc(&mut self, centre: Point, radius: f64, colour: RGBColor);
    /// `at` is halfway up the line.
    fn text(&mut self, text: &str, at: Point, align: Align, colour: RGBColor, size: f64);
    /// Stretches RGBA rows, top first, over a frame without blurring them.
    fn image(&mut self, frame: Frame, width: usize, pixels: &[[u8; 4]]);
}

pub struct Figure<'a> {
    surface: &'a mut dyn Surface,
    pub size: [f64; 2],
    pub theme: Theme,
}

#[derive(Clone, Copy)]
pub enum Align {
    Left,
    Centre,
    Right,
    /// Centred, reading upwards.
    Upright,
}

impl<'a> Figure<'a> {
    /// Blank, in the theme's paper.
    pub fn new(surface: &'a mut dyn Surface, size: [f64; 2], theme: Theme) -> Self {
        let mut figure = Self { surface, size, theme };
        figure.fill_frame(figure.whole().inset([-1.0; 4]), theme.paper.to_rgba());
        figure
    }

    /// So many ems, in pixels.
    pub fn em(&self, count: f64) -> f64 {
        count * self.theme.font
    }

    pub fn whole(&self) -> Frame {
        Frame { corner: [0.0; 2], size: self.size }
    }

    /// An estimate: plotters measures text by a layout, with an inline style that the CSP forbids.
    pub fn text_width(&self, text: &str) -> f64 {
        let width = |c: char| {
            if " .,:il1()\u{a0}".contains(c) {
                0.38
            } else if c.is_uppercase() || "%+=ωmw".contains(c) {
                0.8
            } else {
                0.6
            }
        };
        self.em(text.chars().map(width).sum())
    }

    pub fn text(&mut self, text: &str, at: Point, align: Align, colour: RGBColor) {
        self.text_within(text, at, align, colour, f64::INFINITY);
    }

    /// In smaller type, if it would otherwise be longer than `room`.
    pub fn text_within(&mut self, text: &str, at: Point, align: Align, colour: RGBColor, room: f64) {
        if !text.is_empty() {
            self.surface.text(text, at, align, colour, self.em((room / self.text_width(text)).min(1.0)));
        }
    }

    /// Level text on its own patch of paper, so that it can be read over anything.
    pub fn label(&mut self, text: &str, at: Point, align: Align, colour: RGBColor) {
        let size = [self.text_width(text), self.em(1.2)];
        let left = at[0]
            - size[0]
                * match align {
                    Align::Left => 0.0,
                    Align::Right => 1.0,
                    _ => 0.5,
                };
        let patch =
            Frame { corner: [left, at[1] - size[1] / 2.0], size }.inset([self.em(-0.2), 0.0, self.em(-0.2), 0.0]);
        self.fill_frame(patch, translucent(self.theme.paper, 0.85));
        self.text(text, at, align, colour);
    }

    pub fn line(&mut self, points: &[Point], stroke: Stroke) {
        let pattern: Vec<f64> = stroke.dashes.iter().map(|&length| self.em(length)).collect();
        for dash in dashes(points, &pattern).iter().filter(|dash| dash.len() > 1) {
            self.surface.path(dash, stroke.colour, self.em(stroke.width));
        }
    }

    pub fn fill(&mut self, points: &[Point], colour: RGBAColor) {
        self.surface.polygon(points, colour);
    }

    pub fn fill_frame(&mut self, frame: Frame, colour: RGBAColor) {
        self.fill(&frame.outline(), colour);
    }

    /// `radius` is in ems.
    pub fn disc(&mut self, centre: Point, radius: f64, colour: RGBColor) {
        self.surface.disc(centre, self.em(radius), colour);
    }

    pub fn image(&mut self, frame: Frame, width: usize, pixels: &[[u8; 4]]) {
        self.surface.image(frame, width, pixels);
    }
}

pub fn length(from: Point, to: Point) -> f64 {
    let (across, up) = (to[0] - from[0], to[1] - from[1]);
    (across * across + up * up).sqrt()
}

/// Cuts a path into the dashes of a pattern of (dash, gap, …) lengths.
fn dashes(points: &[Point], pattern: &[f64]) -> Vec<Vec<Point>> {
    let (Some(&first), Some(&(mut left))) = (points.first(), pattern.first()) else { return vec![points.to_vec()] };
    let mut pieces = vec![vec![first]];
    for pair in points.windows(2) {
        let (mut at, to) = (pair[0], pair[1]);
        while let distance = length(at, to)
            && (left..1e5).contains(&distance)
        {
            at = [0, 1].map(|i| at[i] + (to[i] - at[i]) * left / distance);
            pieces.last_mut().into_iter().for_each(|piece| piece.push(at));
            left = pattern[pieces.len() % pattern.len()];
            pieces.push(vec![at]);
        }
        left = (left - length(at, to)).max(1e-6);
        pieces.last_mut().into_iter().for_each(|piece| piece.push(to));
    }
    pieces.into_iter().step_by(2).collect()
}
