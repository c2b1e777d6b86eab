//! The score permutation test.

use serde::{Deserialize, Serialize};

use super::design::Design;
use super::kernel::cascade::{Cascade, Kernel};
use super::plain;
use super::rank::{Outcome, Verdict};
use super::statistic::Statistic;
use super::stopping::StoppingRule;
use crate::garch::filter::Sample;
use crate::garch::{Params, Start};
use crate::numeric::lanes::Instructions;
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
    pub(super) design: Design,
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
        Ok(Self { design: Design::new(n, m, statistic, seed) })
    }

    /// Uses another start.
    #[must_use]
    pub fn with_start(self, start: Start) -> Self {
        Self { design: Design { start, ..self.design } }
    }

    /// Centres and scales the residuals first, for the identity as for every other permutation.
    #[must_use]
    pub fn with_standardised_residuals(self, standardise: bool) -> Self {
        Self { design: Design { standardise, ..self.design } }
    }

    /// Ranks θ, which need not be stationary. For a whole region, [`crate::field`] is far quicker than this in a loop.
    ///
    /// # Errors
    /// If there are not `n` finite returns, they are all zero, the start does not exist for θ, or an EGARCH
    /// variance runs away.
    pub fn test(&self, returns: &[f64], theta: &Params) -> Result<Verdict> {
        self.verdict(&Sample::new(returns)?, theta)
    }

    /// The outcome of each θ, which does not depend on the others. They share a model, and the start allows them.
    pub(crate) fn outcomes(&self, sample: &Sample, thetas: &[Params], stopping: StoppingRule) -> Vec<Outcome> {
        Cascade { design: &self.design, sample, thetas, stopping, instructions: Instructions::Widest }
            .outcomes(&Kernel::ALL)
    }

    pub(crate) fn verdict(&self, sample: &Sample, theta: &Params) -> Result<Verdict> {
        let design = &self.design;
        let (n, m) = (design.permutations.n(), design.permutations.m());
        ensure!(sample.len() == n, "This test is for {n} returns; found {}.", sample.len());
        sample.check(theta, design.start)?;
        // The rank comes from the field's own kernel, so that it always agrees with the picture.
        let rank = usize::from(self.outcomes(sample, &[*theta], StoppingRule::Never)[0].rank);
        let statistic = plain::statistics(design, sample, theta).next().unwrap_or(f64::NAN);
        Ok(Verdict { rank, m, statistic })
    }

    pub(crate) fn explain(&self, sample: &Sample, theta: &Params) -> Result<Explanation> {
        let (design, verdict) = (&self.design, self.verdict(sample, theta)?);
        let statistics = plain::statistics(design, sample, theta).collect();
        let residuals = design.residuals(sample, theta);
        let mut paths = Vec::new();
        for index in 0..verdict.m.min(SHOWN_PATHS) {
            let mut path: Vec<f64> = design.permutations.row(index).iter().map(|&t| residuals[t as usize]).collect();
            sample.recursion(theta, design.start).generate(&mut path);
            paths.extend(path);
        }
        Ok(Explanation { verdict, residuals, paths, statistics })
    }
}
