//! One tested point of a plane.

use bytemuck::{Pod, Zeroable};

use super::plane::Plane;
use super::window::Point;
use crate::garch::Params;
use crate::inference::Outcome;

#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Cell {
    pub omega: f64,
    /// In a GJR map: the third coordinate, at which this rank was found.
    pub third: f32,
    pub excess: f32,
    pub scale_error: f32,
    /// Zero outside the model.
    pub rank: u32,
}

impl Cell {
    pub const OUTSIDE: Self = Self { omega: 0.0, third: 0.0, excess: f32::MAX, scale_error: 0.0, rank: 0 };

    pub fn new(Outcome { rank, excess, scale_error }: Outcome, omega: f64, third: f32) -> Self {
        Self { omega, third, excess, scale_error, rank: rank.into() }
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
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Tested {
    pub point: Point,
    pub size: [f64; 2],
    pub cell: Cell,
}

impl Tested {
    /// None outside the model, and in the drift plane.
    pub fn theta(&self, plane: &Plane) -> Option<Params> {
        plane.theta(self.point, self.cell.third.into(), self.cell.omega).filter(|_| self.cell.rank > 0)
    }
}

/// A point to test.
#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Site {
    pub point: Point,
    /// In a GJR map: where two neighbours found their third coordinates. NaN where there are none.
    pub hints: [f32; 2],
}

impl Site {
    pub fn new(point: Point) -> Self {
        Self { point, hints: [f32::NAN; 2] }
    }
}

/// Where the cells of some sites belong.
pub struct Batch {
    pub(super) part: Part,
    pub(super) slots: Vec<usize>,
}

/// A part of a survey.
#[derive(Clone, Copy)]
pub(super) enum Part {
    /// By the logarithm of the pass's stride.
    Raster(usize),
    /// By depth, from 0.
    Level(usize),
    /// The line α = 0.
    Edge,
}
