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
    pub excess: f32,
    /// Zero outside the model.
    pub rank: u32,
}

impl Cell {
    pub const OUTSIDE: Self = Self { omega: 0.0, excess: f32::MAX, rank: 0 };

    pub fn new(outcome: Outcome, omega: f64) -> Self {
        Self { omega, excess: outcome.excess, rank: outcome.rank.into() }
    }

    /// Orders cells from the most plausible.
    pub fn merit(&self, other: &Self) -> std::cmp::Ordering {
        self.rank.cmp(&other.rank).then(self.excess.total_cmp(&other.excess))
    }

    /// `cut` is m − r.
    pub fn is_inside(&self, cut: usize) -> bool {
        (1..=cut).contains(&(self.rank as usize))
    }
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
        plane.theta(self.point, self.cell.omega).filter(|_| self.cell.rank > 0)
    }
}

/// Where the cells of some points belong.
pub struct Batch {
    pub(super) part: Part,
    pub(super) slots: Vec<usize>,
}

/// A part of a survey.
#[derive(Clone, Copy)]
pub(super) enum Part {
    Raster,
    /// By depth, from 0.
    Level(usize),
    /// The line α = 0.
    Edge,
}
