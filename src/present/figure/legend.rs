//! Markers, and the rows of keys under a figure.

use super::surface::{Align, Figure};
use super::theme::{BLACK, Stroke, WHITE};
use crate::field::Point;
use plotters::style::{Color, RGBAColor, RGBColor};

const SYMBOL_EMS: f64 = 2.2;
const TRUTH: RGBColor = RGBColor(90, 235, 225);
const ROW_EMS: f64 = 1.45;

#[derive(Clone, Copy)]
pub enum Symbol {
    Estimate,
    /// The QMLE, beside an estimate that suits the region better.
    LesserEstimate,
    Truth,
    /// The truth, with α as it showed in this sample.
    InSample,
    /// One of the user's own fits, by its letter.
    Fit(char),
    Cursor,
    Line(Stroke),
    Patch(RGBAColor),
    Dot(RGBColor),
    /// A line with an edge of paper, which shows on every colour of a heatmap.
    Outline(Stroke),
}

impl Symbol {
    pub fn draw(self, figure: &mut Figure, [x, y]: Point) {
        let em = figure.em(1.0);
        let star = |corners: usize, radius: &dyn Fn(usize) -> f64| -> Vec<Point> {
            let angle = |k: usize| k as f64 * std::f64::consts::TAU / corners as f64;
            (0..=corners + 1)
                .map(|k| [x + radius(k) * em * libm::sincos(angle(k)).0, y - radius(k) * em * libm::sincos(angle(k)).1])
                .collect()
        };
        let across = [[x - 0.95 * em, y], [x + 0.95 * em, y]];
        let (path, stroke) = match self {
            Self::Estimate => {
                return [(0.45, BLACK), (0.35, WHITE)]
                    .into_iter()
                    .for_each(|(radius, colour)| figure.disc([x, y], radius, colour));
            }
            Self::LesserEstimate => {
                let points = star(4, &|_| 0.33);
                figure.fill(&points, WHITE.to_rgba());
                return figure.line(&points, Stroke::solid(BLACK, 0.07));
            }
            Self::Truth => {
                let points = star(10, &|k| if k % 2 == 0 { 0.8 } else { 0.34 });
                figure.fill(&points, TRUTH.to_rgba());
                return figure.line(&points, Stroke::solid(BLACK, 0.08));
            }
            Self::InSample => {
                figure.disc([x, y], 0.36, BLACK);
                return figure.disc([x, y], 0.26, TRUTH);
            }
            Self::Fit(letter) => {
                figure.disc([x, y], 0.7, BLACK);
                figure.disc([x, y], 0.6, WHITE);
                return figure.text(&letter.to_string(), [x, y + 0.05 * em], Align::Centre, BLACK);
            }
            Self::Line(stroke) => return figure.line(&across, stroke),
            Self::Dot(colour) => return figure.disc([x, y], 0.25, colour),
            Self::Patch(colour) => {
                let corners = [[-0.6, -0.4], [0.6, -0.4], [0.6, 0.4], [-0.6, 0.4]];
                return figure.fill(&corners.map(|[right, down]| [x + right * em, y + down * em]), colour);
            }
            Self::Cursor => (star(4, &|_| 0.65), Stroke::solid(figure.theme.ink, 0.1)),
            Self::Outline(stroke) => (across.to_vec(), stroke),
        };
        [figure.theme.halo(stroke), stroke].into_iter().for_each(|stroke| figure.line(&path, stroke));
    }
}

/// Keys in centred rows, as many to a row as fit.
pub struct Legend {
    rows: Vec<Vec<(Symbol, String, f64)>>,
}

impl Legend {
    pub fn new(figure: &Figure, keys: Vec<(Symbol, String)>) -> Self {
        let (mut rows, mut room) = (Vec::<Vec<_>>::new(), 0.0);
        for (symbol, label) in keys {
            let width = figure.text_width(&label) + figure.em(SYMBOL_EMS + 0.7);
            if width > room {
                rows.push(Vec::new());
                room = figure.size[0];
            }
            room -= width;
            rows.last_mut().into_iter().zip([label]).for_each(|(row, label)| row.push((symbol, label, width)));
        }
        Self { rows }
    }

    pub fn height(&self, figure: &Figure) -> f64 {
        figure.em(ROW_EMS * self.rows.len() as f64)
    }

    pub fn draw(&self, figure: &mut Figure, top: f64) {
        for (index, row) in self.rows.iter().enumerate() {
            let y = top + figure.em(ROW_EMS * (index as f64 + 0.5));
            let mut x = ((figure.size[0] - row.iter().map(|key| key.2).sum::<f64>()) / 2.0).max(0.0);
            for (symbol, label, width) in row {
                let is_line = matches!(symbol, Symbol::Line(_) | Symbol::Outline(_));
                symbol.draw(figure, [x + figure.em(if is_line { 1.0 } else { 1.3 }), y]);
                figure.text(label, [x + figure.em(SYMBOL_EMS), y], Align::Left, figure.theme.ink);
                x += width;
            }
        }
    }
}
