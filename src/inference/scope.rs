//! The score permutation test.

use serde::{Deserialize, Serialize};

use super::kernel::{self, Precision};
use super::permutations::Permutations;
use super::rank::{Outcome, TieBreak};
use super::statistic::{Statistic, Weighting};
use crate::garch::filter::Sample;
use crate::garch::{Params, Start};
use crate::numeric::moments::standardised;
use crate::support::error::{Result, ensure};
use crate::support::limits::check_work;

/// How many rebuilt paths an explanation shows, the original included.
const SHOWN_PATHS: usize = 4;

/// The score permutation test (Csáji 2016) for series of one length. Its seed fixes the permutations for every θ.
///
/// At the true θ, with i.i.d. noise and a known start, the rank is uniform on 1..=m. So the set of θ with rank at
/// most m − r covers the truth with probability exactly 1 − r/m.
///
/// ```
/// use scope_garch::garch::{Noise, Order, Params, simulate};
/// use scope_garch::inference::{Scope, Statistic};
///
/// let truth = Params::new(Order::GARCH11, &[0.23, 0.44, 0.33])?;
/// let returns = simulate(&truth, &Noise::LAPLACE, 2000, 1000, 1)?.returns;
/// let scope = Scope::new(returns.len(), 100, Statistic::Robust, 1)?;
/// let no_clustering = Params::new(Order::GARCH11, &[1.0, 0.0, 0.0])?;
/// assert!(!scope.test(&returns, &no_clustering)?.is_inside(10));
/// # Ok::<(), scope_garch::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Scope {
    pub(super) permutations: Permutations,
    pub(super) tie_break: TieBreak,
    pub(super) weighting: Weighting,
    pub(super) standardise: bool,
    pub(crate) start: Start,
}

/// The result of testing one θ.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Verdict {
    /// The original's place among the m statistics, from 1 for the smallest.
    pub rank: usize,
    /// How many statistics were compared.
    pub m: usize,
    /// The original statistic Z₀.
    pub statistic: f64,
}

impl Verdict {
    /// Whether θ is in the region of level 1 − r/m.
    pub fn is_inside(&self, r: usize) -> bool {
        r <= self.m.saturating_sub(self.rank)
    }

    /// The share of the m statistics that are at least as large as the original.
    pub fn p_value(&self) -> f64 {
        (self.m + 1).saturating_sub(self.rank) as f64 / self.m as f64
    }
}

/// One test, laid open for teaching.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Explanation {
    pub verdict: Verdict,
    #[serde(with = "crate::support::bulk")]
    pub residuals: Vec<f64>,
    /// The returns rebuilt under the first few permutations, one after another.
    #[serde(with = "crate::support::bulk")]
    pub paths: Vec<f64>,
    #[serde(with = "crate::support::bulk")]
    pub statistics: Vec<f64>,
}

impl Scope {
    /// A test for `n` returns that compares `m` statistics, with the `data` start.
    ///
    /// # Errors
    /// Unless n is from 20 to 100,000, m from 2 to 10,000, and m·n at most 20 million.
    pub fn new(n: usize, m: usize, statistic: Statistic, seed: u64) -> Result<Self> {
        check_work(m, n)?;
        Ok(Self {
            permutations: Permutations::new(n, m, seed),
            tie_break: TieBreak::new(m, seed),
            weighting: Weighting::new(statistic, n),
            standardise: false,
            start: Start::Data,
        })
    }

    /// Uses another start.
    #[must_use]
    pub fn with_start(self, start: Start) -> Self {
        Self { start, ..self }
    }

    /// Centres and scales the residuals first, for the identity as for every other permutation.
    #[must_use]
    pub fn with_standardised_residuals(self, standardise: bool) -> Self {
        Self { standardise, ..self }
    }

    /// Ranks θ, which need not be stationary.
    ///
    /// # Errors
    /// If there are not `n` finite returns, they are all zero, or the start does not exist for θ.
    pub fn test(&self, returns: &[f64], theta: &Params) -> Result<Verdict> {
        Ok(self.explain(&Sample::new(returns)?, theta)?.verdict)
    }

    /// The outcome of each θ, which does not depend on the others. They share an order, and the start allows them.
    pub(crate) fn outcomes(&self, sample: &Sample, thetas: &[Params]) -> Vec<Outcome> {
        kernel::outcomes(self, sample, thetas, Precision::Fastest)
    }

    pub(crate) fn explain(&self, sample: &Sample, theta: &Params) -> Result<Explanation> {
        let (n, m) = (self.permutations.n(), self.permutations.m());
        ensure!(sample.len() == n, "This test is for {n} returns; found {}.", sample.len());
        self.start.check(theta)?;
        let statistics = kernel::general::statistics(self, sample, theta);
        // The rank comes from the field's own kernel, so that it always agrees with the picture.
        let rank = usize::from(self.outcomes(sample, &[*theta])[0].rank);
        let residuals = self.residuals(sample, theta);
        let rebuild = |index: usize| {
            let mut recursion = sample.recursion(theta, self.start);
            let shocks = self.permutations.row(index).iter().map(|&t| residuals[t as usize]);
            shocks
                .map(|shock| shock * recursion.advance(|variance| variance * shock * shock).sqrt())
                .collect::<Vec<_>>()
        };
        let paths = (0..m.min(SHOWN_PATHS)).flat_map(rebuild).collect();
        Ok(Explanation { verdict: Verdict { rank, m, statistic: statistics[0] }, residuals, paths, statistics })
    }

    pub(super) fn residuals(&self, sample: &Sample, theta: &Params) -> Vec<f64> {
        let residuals = sample.residuals(theta, self.start);
        if self.standardise { standardised(&residuals) } else { residuals }
    }
}
