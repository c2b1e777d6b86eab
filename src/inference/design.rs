//! All that a test fixes before it sees a θ.

use super::permutations::Permutations;
use super::rank::{Outcome, TieBreak};
use super::statistic::Statistic;
use super::stopping::StoppingRule;
use super::weights::Weights;
use crate::garch::filter::Sample;
use crate::garch::{Params, Start};
use crate::numeric::moments::standardised;

#[derive(Debug, Clone)]
pub struct Design {
    pub permutations: Permutations,
    pub tie_break: TieBreak,
    pub statistic: Statistic,
    pub weights: Weights,
    pub standardise: bool,
    pub start: Start,
}

impl Design {
    pub fn new(n: usize, m: usize, statistic: Statistic, seed: u64) -> Self {
        Self {
            permutations: Permutations::new(n, m, seed),
            tie_break: TieBreak::new(m, seed),
            statistic,
            weights: Weights::new(statistic, n),
            standardise: false,
            start: Start::Data,
        }
    }

    /// From a θ's first statistics, or all of them. None if more are needed.
    pub fn outcome(&self, statistics: &[f64], stopping: StoppingRule) -> Option<Outcome> {
        let m = self.permutations.m();
        if statistics.len() == m && stopping != StoppingRule::Screen {
            Some(self.tie_break.outcome(statistics.iter().copied()))
        } else {
            stopping.settle(statistics, m)
        }
    }

    /// The residuals that are permuted.
    pub fn residuals(&self, sample: &Sample, theta: &Params) -> Vec<f64> {
        let residuals = sample.residuals(theta, self.start);
        if self.standardise { standardised(&residuals) } else { residuals }
    }
}
