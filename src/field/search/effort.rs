//! How hard a survey works, and where.
//!
//! No theory fixes these constants. The test `skipping_far_cells_gives_the_verdicts_and_ranges_of_the_full_grid` and the
//! tests of thin regions show whether a change to them loses anything.

use serde::{Deserialize, Serialize};

use crate::field::space::cell::Cell;
use crate::field::space::problem::Problem;
use crate::inference::method::Procedure;
use crate::inference::{Method, StoppingRule};

/// Cells along α = 0, to see whether "no clustering" is ruled out.
const EDGE_CELLS: usize = 64;
const COSTLY_EDGE_CELLS: usize = 16;
/// A region shrinks as 1/√n. So the finest cells may be this many a side for each unit of √n.
const FINEST_SIDE_PER_ROOT_N: usize = 64;
/// Cheap cells measure a thin region with this many of them.
const ENOUGH_CHEAP_CELLS: usize = 256;
/// The likelihood-ratio bootstrap takes m fits a cell, so it gets a coarser grid and stops splitting sooner.
const FRUGAL_GRID: usize = 32;
const FRUGAL_FINEST_SIDE_PER_ROOT_N: usize = 8;
const ENOUGH_FRUGAL_CELLS: usize = 16;
/// A rejected cell is a near miss if its statistic is under this multiple of the largest permuted one.
const NEAR_MISS_EXCESS: f32 = 2.0;
/// The same where cells are costly, and fewer can be followed.
const SELECTIVE_NEAR_MISS_EXCESS: f32 = 1.25;
/// On degenerate data, such as a peg, ranks can be noise at every scale, and splitting cells would never end. Ordinary
/// series stay far within these budgets. A profiled map's tests are the dearest, but cheap ones can have more.
const BUDGET: usize = 100_000;
const PROFILED_BUDGET: usize = 15_000;
const PROFILED_BUDGET_PER_CELL: usize = 60;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Effort {
    pub m: usize,
    /// Stop once a subgrid has this many cells of low rank. It also sets how many cells a subgrid may have.
    pub enough: usize,
    pub finest_side: usize,
    pub edge_cells: usize,
    /// Whether only near misses are split, and not a fixed number of the best cells.
    pub is_selective: bool,
    /// Whether cells far from every near miss go untested, and far ones are not tested to the end.
    pub skips_far_cells: bool,
    /// If it is set, a subgrid keeps to the cells of at most this rank and their neighbours, and not to all near misses.
    pub closest_rank: Option<usize>,
    /// How many θ all the subgrids together may rank. It counts tests and not time, so that every machine agrees.
    pub budget: usize,
}

impl Effort {
    /// How many of the best cells count as near misses, however far they are. A region thinner than a cell shows
    /// at first only as a line of cells that are rejected less strongly than their neighbours.
    pub const BEST_FEW: usize = 10;

    /// The default number of cells a side for this problem and method, and the effort.
    pub fn suited_to(problem: &Problem, method: Method, has_grid: bool) -> (usize, Self) {
        let (m, n) = (problem.m, problem.returns.len());
        match method.procedure() {
            Procedure::OwnTest if problem.has_costly_cells() => {
                (problem.selective_grid(), Self::selective(m, n, problem.cells_enough(), !has_grid))
            }
            Procedure::OwnTest | Procedure::Formula(_) | Procedure::Refits => (problem.usual_grid(), Self::usual(m, n)),
            Procedure::LikelihoodRatio => (FRUGAL_GRID, Self::frugal(m, n)),
        }
    }

    pub fn usual(m: usize, n: usize) -> Self {
        let (enough, finest_side) = (ENOUGH_CHEAP_CELLS, FINEST_SIDE_PER_ROOT_N * n.isqrt());
        Self {
            m,
            enough,
            finest_side,
            edge_cells: EDGE_CELLS,
            is_selective: false,
            skips_far_cells: false,
            closest_rank: None,
            budget: BUDGET,
        }
    }

    /// For a method that takes m fits a cell.
    fn frugal(m: usize, n: usize) -> Self {
        let finest_side = FRUGAL_FINEST_SIDE_PER_ROOT_N * n.isqrt();
        Self { enough: ENOUGH_FRUGAL_CELLS, finest_side, edge_cells: 0, ..Self::usual(m, n) }
    }

    /// For cells that cost several of the paper's.
    fn selective(m: usize, n: usize, enough: usize, skips_far_cells: bool) -> Self {
        Self { enough, edge_cells: COSTLY_EDGE_CELLS, is_selective: true, skips_far_cells, ..Self::usual(m, n) }
    }

    /// The raster and nothing more.
    pub fn sketch(m: usize) -> Self {
        Self { finest_side: 0, edge_cells: 0, ..Self::selective(m, 0, 0, true) }
    }

    /// The ranks that count as low: those of a 90 % region. It is not m − r, so that changing r tests nothing anew.
    pub fn low_rank(&self) -> usize {
        (self.m * 9 / 10).max(1)
    }

    /// Whether a cell is accepted at some r, or its statistic is within a small factor of that.
    pub fn is_near_miss(&self, cell: &Cell) -> bool {
        if self.is_selective {
            cell.is_inside(self.m - 1) || cell.excess < SELECTIVE_NEAR_MISS_EXCESS
        } else {
            cell.rank == 1 || cell.excess < NEAR_MISS_EXCESS
        }
    }

    /// For a search that serves this r alone. The shadow of a region has many near misses, and they are the costliest cells.
    pub fn close_to_cut(self, r: usize) -> Self {
        let budget = PROFILED_BUDGET.max(PROFILED_BUDGET_PER_CELL * self.enough);
        Self { closest_rank: Some((self.m - r).max(self.low_rank())), budget, ..self }
    }

    /// Whether a cell is worth a closer look in a subgrid.
    pub fn is_promising(&self, cell: &Cell) -> bool {
        self.closest_rank.map_or_else(|| self.is_near_miss(cell), |rank| cell.is_inside(rank))
    }

    pub fn stopping(&self) -> StoppingRule {
        if self.skips_far_cells { StoppingRule::WhenFar } else { StoppingRule::Never }
    }
}
