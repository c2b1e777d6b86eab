//! The library's way in: returns to a finished region.

use std::sync::Arc;

use super::evaluator::Evaluator;
use super::plane::{Plane, Space};
use super::problem::Problem;
use super::search::Search;
use super::summary::{Summary, half_life};
use crate::garch::{Order, Start, fit};
use crate::inference::{Method, Statistic};
use crate::numeric::moments::standardised;
use crate::support::error::Result;
use crate::support::limits::{check_grid, check_level, check_work};

/// How a region is computed. Start from the default, a 90 % region, and change what you need.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// How many statistics are compared.
    pub m: usize,
    /// How many of the top ranks are rejected. The level is 1 − r/m.
    pub r: usize,
    /// Fixes the permutations.
    pub seed: u64,
    /// What is ranked.
    pub statistic: Statistic,
    /// Whether α + β ≥ 1 is searched too.
    pub beyond: bool,
    /// Cells a side. Without it, as many as stay quick.
    pub grid: Option<usize>,
}

impl Default for Options {
    fn default() -> Self {
        Self { m: 100, r: 10, seed: 1, statistic: Statistic::Paper, beyond: true, grid: None }
    }
}

/// A confidence region for (α, β) of a GARCH(1,1), with ω fitted in each cell. Its ranges are none if it is empty.
pub struct Region {
    search: Search,
    summary: Summary,
    cut: usize,
}

/// The region for these returns, which are first centred and scaled. It is computed on the calling thread.
///
/// # Errors
/// Unless there are 20 to 100,000 finite returns that vary, 0 < r < m ≤ 10,000, m·n is at most 20 million, and the
/// grid is from 2 to 1024.
pub fn region(returns: &[f64], options: &Options) -> Result<Region> {
    let Options { m, r, seed, statistic, beyond, grid } = *options;
    check_level(m, r)?;
    check_work(m, returns.len())?;
    check_grid(grid)?;
    let returns = standardised(returns);
    let estimate = fit(&returns, Order::GARCH11, Start::Data)?.params;
    let space = Space::map(Plane::Fitted, beyond, Start::Data);
    let problem = Problem { returns, space, m, statistic, standardise: false, seed, bootstrap_seed: seed };

    let evaluator = Evaluator::new(problem.clone(), None)?;
    let mut search = Search::new(Arc::new(problem), Method::Scope, r, grid);
    search.set_focus([estimate.shock_weight(), estimate.memory()]);
    search.run(1, |jobs, _| jobs.iter().map(|job| evaluator.answer(&job.work)).collect());
    Ok(Region { summary: search.summary(r), search, cut: m - r })
}

impl Region {
    /// The least and greatest α.
    pub fn alpha(&self) -> Option<[f64; 2]> {
        self.summary.range(0)
    }

    /// The least and greatest β.
    pub fn beta(&self) -> Option<[f64; 2]> {
        self.summary.range(1)
    }

    /// The least and greatest α + β.
    pub fn persistence(&self) -> Option<[f64; 2]> {
        self.summary.persistence
    }

    /// The least and greatest number of steps in which a shock's effect halves. Infinite from α + β = 1.
    pub fn half_life(&self) -> Option<[f64; 2]> {
        self.persistence().map(|ends| ends.map(half_life))
    }

    /// The share of the triangle α + β < 1 that the region covers.
    pub fn relative_area(&self) -> f64 {
        self.summary.relative_area
    }

    /// Whether the region stays clear of α = 0.
    pub fn rules_out_no_clustering(&self) -> Option<bool> {
        self.summary.rules_out_no_clustering
    }

    /// Whether the cell that holds this point is in the region.
    pub fn contains(&self, alpha: f64, beta: f64) -> bool {
        self.search.at([alpha, beta]).is_some_and(|tested| tested.cell.is_inside(self.cut))
    }
}

impl std::fmt::Debug for Region {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Region").field("alpha", &self.alpha()).field("beta", &self.beta()).finish_non_exhaustive()
    }
}
