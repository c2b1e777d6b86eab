//! A rectangle of a plane.

use serde::{Deserialize, Serialize};

pub type Point = [f64; 2];
/// A cell's column and row, from the bottom left.
pub type Place = [usize; 2];

/// A least and a greatest value.
pub type Span = [f64; 2];

/// The least span that holds both.
pub fn widened(span: Option<Span>, [low, high]: Span) -> Span {
    span.map_or([low, high], |span| [span[0].min(low), span[1].max(high)])
}

/// How far in a view can zoom, as a share of the whole plane.
const NARROWEST: f64 = 1e-5;
/// A padded window has a fifth of its size to spare on each side.
const PADDING: f64 = 1.4;

/// As `[0, 1].map`, which the page's build makes a loop of calls.
#[inline(always)]
pub fn on_axes(value: impl Fn(usize) -> f64) -> [f64; 2] {
    [value(0), value(1)]
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Window {
    pub low: Point,
    pub high: Point,
}

impl Window {
    /// Left, right, bottom and top.
    pub fn sides(&self) -> [f64; 4] {
        [self.low[0], self.high[0], self.low[1], self.high[1]]
    }

    pub const UNIT: Self = Self { low: [0.0; 2], high: [1.0; 2] };

    pub fn around(centre: Point, size: [f64; 2]) -> Self {
        Self { low: on_axes(|i| centre[i] - size[i] / 2.0), high: on_axes(|i| centre[i] + size[i] / 2.0) }
    }

    pub fn size(&self) -> [f64; 2] {
        on_axes(|i| self.high[i] - self.low[i])
    }

    /// The point at these shares of the width and height.
    pub fn at(&self, shares: Point) -> Point {
        on_axes(|i| self.low[i] + shares[i] * (self.high[i] - self.low[i]))
    }

    pub fn shares(&self, point: Point) -> Point {
        on_axes(|i| (point[i] - self.low[i]) / (self.high[i] - self.low[i]))
    }

    pub fn contains(&self, point: Point) -> bool {
        self.shares(point).iter().all(|share| (0.0..=1.0).contains(share))
    }

    pub fn cell_centre(&self, side: usize, cell: [usize; 2]) -> Point {
        self.at(on_axes(|i| (cell[i] as f64 + 0.5) / side as f64))
    }

    pub fn cell_size(&self, side: usize) -> [f64; 2] {
        on_axes(|i| (self.high[i] - self.low[i]) / side as f64)
    }

    pub fn cell_of(&self, side: usize, point: Point) -> Option<[usize; 2]> {
        self.contains(point).then(|| self.shares(point).map(|share| ((share * side as f64) as usize).min(side - 1)))
    }

    pub fn union(&self, other: &Self) -> Self {
        Self { low: on_axes(|i| self.low[i].min(other.low[i])), high: on_axes(|i| self.high[i].max(other.high[i])) }
    }

    /// Scaled about `anchor`, which stays where it is.
    pub fn zoomed(&self, factor: f64, anchor: Point) -> Self {
        let scale = |corner: Point| on_axes(|i| anchor[i] + (corner[i] - anchor[i]) * factor);
        Self { low: scale(self.low), high: scale(self.high) }
    }

    pub fn shifted(&self, by: [f64; 2]) -> Self {
        Self { low: on_axes(|i| self.low[i] + by[i]), high: on_axes(|i| self.high[i] + by[i]) }
    }

    /// With a margin, for showing what it bounds.
    pub fn padded(&self) -> Self {
        self.zoomed(PADDING, self.at([0.5; 2]))
    }

    /// Moved, and if need be resized, to lie within `whole`.
    pub fn within(&self, whole: &Self) -> Self {
        let mut fitted = *whole;
        for i in (0..2).filter(|&i| self.size()[i] < whole.size()[i]) {
            let length = self.size()[i].max(NARROWEST * whole.size()[i]);
            fitted.low[i] = self.low[i].min(whole.high[i] - length).max(whole.low[i]);
            fitted.high[i] = fitted.low[i] + length;
        }
        fitted
    }
}
