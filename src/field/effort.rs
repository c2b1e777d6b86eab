//! How hard a survey works, and where.

use super::cell::Cell;
use crate::inference::Rigour;

/// Cells along α = 0, to see whether "no clustering" is ruled out.
const EDGE_CELLS: usize = 64;

#[derive(Clone, Copy)]
pub struct Effort {
    pub m: usize,
    /// Stop once a level has this many cells of low rank. It also sets how many cells a level may have.
    pub enough: usize,
    pub finest_side: usize,
    pub edge_cells: usize,
    /// Whether only near misses are split, and not a fixed number of the best cells.
    pub is_selective: bool,
    /// Whether cells far from every near miss go untested, and far ones are not tested to the end.
    pub skips_far_cells: bool,
}

impl Effort {
    /// How many of the best cells count as near misses, however far they are. A region thinner than a cell shows
    /// at first only as a valley of lesser rejections.
    pub const BEST_FEW: usize = 10;

    pub fn usual(m: usize, n: usize) -> Self {
        let finest_side = 64 * n.isqrt();
        Self { m, enough: 256, finest_side, edge_cells: EDGE_CELLS, is_selective: false, skips_far_cells: false }
    }

    /// For a method that takes m fits a cell.
    pub fn frugal(m: usize, n: usize) -> Self {
        Self { enough: 16, finest_side: 8 * n.isqrt(), edge_cells: 0, ..Self::usual(m, n) }
    }

    /// For cells that cost several of the paper's.
    pub fn selective(m: usize, n: usize, enough: usize, skips_far_cells: bool) -> Self {
        Self { enough, edge_cells: EDGE_CELLS / 4, is_selective: true, skips_far_cells, ..Self::usual(m, n) }
    }

    /// The raster and nothing more.
    pub fn sketch(m: usize) -> Self {
        Self { finest_side: 0, edge_cells: 0, ..Self::selective(m, 0, 0, true) }
    }

    /// The ranks that count as low. Fixed, not m − r, so that changing r tests nothing anew.
    pub fn low_rank(&self) -> usize {
        (self.m * 9 / 10).max(1)
    }

    /// Whether a cell is accepted at some r, or its statistic is within a small factor of that.
    pub fn is_near_miss(&self, cell: &Cell) -> bool {
        if self.is_selective {
            cell.is_inside(self.m - 1) || cell.excess < 1.25
        } else {
            cell.rank == 1 || cell.excess < 2.0
        }
    }

    pub fn rigour(&self) -> Rigour {
        if self.skips_far_cells { Rigour::StopWhenFar } else { Rigour::Full }
    }
}
