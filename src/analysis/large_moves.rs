//! Why a sharp test can reject the Gaussian fit: that fit follows a few large moves, which the test weighs down.
//!
//! This is only said after an experiment has shown it. The fit is made again with the pull of those moves capped, and
//! nothing else changed, and the test must accept the result.

use serde::{Deserialize, Serialize};

use crate::field::Evaluator;
use crate::garch::density::{Density, LARGE_MOVE};
use crate::garch::estimator::{Estimator, Family};
use crate::garch::filter::Sample;
use crate::garch::t_estimate::rescaled_fit;
use crate::garch::{Params, Start};
use crate::inference::{Scope, Statistic};
use crate::support::error::Result;

/// Another package has its own mean and start, so its optimum can be this far below ours in log-likelihood.
const AS_GOOD_AS_THE_QMLE: f64 = 2.0;
/// More than this share of the returns are not "a few".
const MOST_SHARE: f64 = 0.03;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct LargeMoves {
    pub count: usize,
    qmle_rank: usize,
    capped_rank: usize,
}

impl LargeMoves {
    /// The same as [`Self::behind`], with the test of a map.
    pub fn on_map(evaluator @ Evaluator { problem, sample, .. }: &Evaluator, theta: &Params) -> Result<Option<Self>> {
        Ok(Self::behind(theta, evaluator.scope()?, problem.statistic, sample, problem.space.start))
    }

    /// The experiment for a θ. None unless θ is a Gaussian fit, and the statistic one that weighs large moves down.
    pub fn behind(theta: &Params, scope: &Scope, statistic: Statistic, sample: &Sample, start: Start) -> Option<Self> {
        if statistic.is_centred_on_qmle() {
            return None;
        }
        let (gaussian, n) = (Estimator::new(sample, Family::All(theta.model), start), sample.len() as f64);
        let minimum = gaussian.minimum();
        let qmle = gaussian.params(&minimum);
        let is_gaussian_fit = 0.5 * n * (gaussian.loss_at(theta) - minimum.value).abs() < AS_GOOD_AS_THE_QMLE;
        // The capped fit may leave the stationary θ. Where the QMLE is held back at their edge, that could be the cause.
        if !is_gaussian_fit || gaussian.is_at_one(&qmle) {
            return None;
        }

        let capped = rescaled_fit(sample, theta.model, start, Density::Capped).ok()?.params;
        let count = sample.residuals(&capped, start).iter().filter(|residual| residual.abs() > LARGE_MOVE).count();
        let rank = |theta: &Params| Some(scope.verdict(sample, theta).ok()?.rank);
        let found = Self { count, qmle_rank: rank(&qmle)?, capped_rank: rank(&capped)? };
        (count > 0 && count as f64 <= MOST_SHARE * n).then_some(found)
    }

    /// Whether the test rejects the Gaussian fit with their full pull, and accepts it without.
    pub fn are_the_cause(&self, cut: usize) -> bool {
        self.qmle_rank > cut && self.capped_rank <= cut
    }
}
