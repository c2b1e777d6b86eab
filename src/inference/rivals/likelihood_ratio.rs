//! The Gaussian likelihood-ratio bootstrap.

use super::failures::FitFailures;
use crate::garch::estimator::{Estimator, Family};
use crate::garch::filter::Sample;
use crate::garch::simulation::extend;
use crate::garch::{Noise, Params, Start};
use crate::inference::rank::Outcome;
use crate::numeric::random::{Purpose, generator};

/// Ranks the data's likelihood ratio among those of m − 1 Gaussian paths simulated under θ. It stops once the
/// verdict at `r` is settled, so its rank is 1 (inside) or m (outside).
pub struct LrBootstrap {
    pub family: Family,
    pub start: Start,
    pub m: usize,
    pub r: usize,
    pub seed: u64,
}

impl LrBootstrap {
    fn best_loss(&self, sample: &Sample, failures: &mut FitFailures) -> f64 {
        let minimum = Estimator::new(sample, self.family, self.start).minimum();
        failures.count_fit(minimum.converged);
        minimum.value
    }

    /// The loss at θ's α and β, with ω concentrated out where it is free; and the θ that gives it.
    fn null_loss(&self, sample: &Sample, theta: &Params, failures: &mut FitFailures) -> (f64, Params) {
        let estimator =
            Estimator::new(sample, Family::Omega { alpha: theta.values[1], beta: theta.values[2] }, self.start);
        if self.family == Family::UnitVariance {
            return (estimator.loss_at(theta), *theta);
        }
        let minimum = estimator.minimum();
        failures.count_fit(minimum.converged);
        (minimum.value, estimator.params(&minimum))
    }

    fn outcome(&self, sample: &Sample, best: f64, theta: &Params, failures: &mut FitFailures) -> Outcome {
        let (loss, null) = self.null_loss(sample, theta, failures);
        let (ratio, mut beaten, mut unbeaten) = (loss - best, 0, 0);
        while unbeaten < self.r && beaten < self.m - self.r {
            // Every θ shares the same shocks, which keeps the outline smooth.
            let mut rng = generator(self.seed, Purpose::Bootstrap, (beaten + unbeaten) as u64);
            let path =
                Sample::new(&extend(sample.recursion(&null, self.start), &Noise::GAUSSIAN, sample.len(), &mut rng));
            let simulated = match path {
                Ok(path) => self.null_loss(&path, &null, failures).0 - self.best_loss(&path, failures),
                Err(_) => {
                    failures.count_fit(false);
                    f64::INFINITY
                }
            };
            if ratio > simulated { beaten += 1 } else { unbeaten += 1 }
        }
        Outcome::new(if unbeaten == self.r { 1 } else { self.m }, ratio)
    }

    pub fn outcomes(&self, sample: &Sample, thetas: &[Params], failures: &mut FitFailures) -> Vec<Outcome> {
        let best = self.best_loss(sample, failures);
        thetas.iter().map(|theta| self.outcome(sample, best, theta, failures)).collect()
    }
}
