//! One tested point of a plane.

use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};

use super::plane::Plane;
use super::window::{Point, Window};
use crate::garch::Params;
use crate::inference::Outcome;

#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable, Serialize, Deserialize)]
#[repr(C)]
pub struct Cell {
    pub omega: f64,
    /// In a profiled map: the value of the hidden coordinate at which this rank was found.
    pub hidden: f32,
    /// As in [`Outcome`].
    pub excess: f32,
    pub scale_error: f32,
    /// Zero outside the model.
    pub rank: u16,
    /// How many θ were ranked to find it. Only in a profiled map can that be more than one.
    pub tests: u16,
}

impl Cell {
    pub const OUTSIDE: Self = Self { omega: 0.0, hidden: 0.0, excess: f32::MAX, scale_error: 0.0, rank: 0, tests: 1 };

    pub fn new(Outcome { rank, excess, scale_error }: Outcome, omega: f64, hidden: f32) -> Self {
        Self { omega, hidden, excess, scale_error, rank, tests: 1 }
    }

    /// Orders cells from the most plausible. Those outside the model come last.
    pub fn merit(&self, other: &Self) -> std::cmp::Ordering {
        self.rank.wrapping_sub(1).cmp(&other.rank.wrapping_sub(1)).then(self.excess.total_cmp(&other.excess))
    }

    /// `cut` is m − r.
    pub fn is_inside(&self, cut: usize) -> bool {
        (1..=cut).contains(&(self.rank as usize))
    }
}

/// As [`Cell::is_inside`], for a rank alone.
#[inline(always)]
pub fn is_inside(rank: u16, cut: usize) -> bool {
    usize::from(rank.wrapping_sub(1)) < cut
}

/// A cell with its place.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct TestedCell {
    pub point: Point,
    pub size: [f64; 2],
    pub cell: Cell,
}

impl TestedCell {
    /// A θ that was tested on its own, and stands for no area.
    pub fn point(point: Point, cell: Cell) -> Self {
        Self { point, size: [0.0; 2], cell }
    }

    /// The rectangle that it stands for.
    pub fn extent(&self) -> Window {
        Window::around(self.point, self.size)
    }

    /// None outside the model, and in the drift plane.
    pub fn theta(&self, plane: &Plane) -> Option<Params> {
        plane.theta(self.point, self.cell.hidden.into(), self.cell.omega).filter(|_| self.cell.rank > 0)
    }
}

/// The least rectangle that holds all these cells.
pub fn box_around(cells: &[TestedCell]) -> Option<Window> {
    cells.iter().map(TestedCell::extent).reduce(|all, one| all.union(&one))
}

/// A point to test.
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable, Serialize, Deserialize)]
#[repr(C)]
pub struct Site {
    pub point: Point,
    /// In a profiled map: the values of the hidden coordinate to try first, from two neighbours. NaN where there are none.
    pub hints: [f32; 2],
}

impl Site {
    pub fn new(point: Point) -> Self {
        Self { point, hints: [f32::NAN; 2] }
    }
}
