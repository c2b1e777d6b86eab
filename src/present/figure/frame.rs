//! A rectangle of a figure.

use crate::field::Point;

/// A rectangle in CSS pixels, from its top left.
#[derive(Clone, Copy)]
pub struct Frame {
    pub corner: Point,
    pub size: [f64; 2],
}

impl Frame {
    /// The pixel at these shares of the width and the height, from the bottom left.
    pub fn at(&self, [x, y]: Point) -> Point {
        [self.corner[0] + x * self.size[0], self.corner[1] + (1.0 - y) * self.size[1]]
    }

    pub fn shares(&self, [x, y]: Point) -> Point {
        [(x - self.corner[0]) / self.size[0], 1.0 - (y - self.corner[1]) / self.size[1]]
    }

    pub fn inset(&self, [left, top, right, bottom]: [f64; 4]) -> Self {
        let size = [self.size[0] - left - right, self.size[1] - top - bottom].map(|length| length.max(1.0));
        Self { corner: [self.corner[0] + left, self.corner[1] + top], size }
    }

    /// The part between two corners given as shares.
    pub fn part(&self, low: Point, high: Point) -> Self {
        Self { corner: self.at([low[0], high[1]]), size: [0, 1].map(|i| (high[i] - low[i]) * self.size[i]) }
    }

    pub fn outline(&self) -> [Point; 5] {
        [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.0, 0.0]].map(|shares| self.at(shares))
    }
}
