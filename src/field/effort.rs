//! How hard a survey works.

/// How hard to look for a thin region.
#[derive(Clone, Copy)]
pub struct Effort {
    /// Stop once a level has this many cells of low rank. It also sets how many cells a level may have.
    pub enough: usize,
    /// The ranks that count as low. Fixed, not m − r, so that changing r tests nothing anew.
    pub low_rank: usize,
    pub finest_side: usize,
    pub test_edge: bool,
}

impl Effort {
    pub fn usual(m: usize, n: usize) -> Self {
        Self { enough: 256, low_rank: (m * 9 / 10).max(1), finest_side: 64 * n.isqrt(), test_edge: true }
    }

    /// For a method that takes m fits a cell.
    pub fn frugal(m: usize, n: usize) -> Self {
        Self { enough: 16, finest_side: 8 * n.isqrt(), test_edge: false, ..Self::usual(m, n) }
    }
}
