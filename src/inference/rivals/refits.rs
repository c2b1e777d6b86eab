//! The residual bootstrap's estimates of (α, β).

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::failures::FitFailures;
use crate::garch::estimator::{Estimator, Family};
use crate::garch::filter::Sample;
use crate::garch::simulation::extend;
use crate::garch::{Noise, Params, Start};
use crate::numeric::random::{Purpose, generator};

/// With the data's own fit that makes 500, so the usual levels are met exactly.
pub const REFITS: usize = 499;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Refits {
    pub estimate: [f64; 2],
    pub points: Vec<[f64; 2]>,
    pub failures: FitFailures,
}

pub fn alpha_and_beta(theta: &Params) -> [f64; 2] {
    [theta.shock_weight(), theta.beta_sum()]
}

impl Refits {
    /// Each refit has its own random stream, so any split of the indices gives the same points.
    pub fn run(sample: &Sample, family: Family, start: Start, seed: u64, indices: Range<usize>) -> Self {
        let fit = |sample: &Sample| {
            let estimator = Estimator::new(sample, family, start);
            let minimum = estimator.minimum();
            (estimator.params(&minimum), minimum.converged)
        };
        let (estimate, converged) = fit(sample);
        let mut refits = Self { estimate: alpha_and_beta(&estimate), ..Self::default() };
        if indices.start == 0 {
            refits.failures.count_fit(converged);
        }
        let noise = Noise::resampled(&sample.residuals(&estimate, start));
        for index in indices {
            let mut rng = generator(seed, Purpose::Bootstrap, index as u64);
            let path = extend(sample.recursion(&estimate, start), &noise, sample.len(), &mut rng);
            let refit = Sample::new(&path).ok().map(|path| fit(&path));
            refits.failures.count_fit(refit.is_some_and(|(_, converged)| converged));
            refits.points.extend(refit.map(|(theta, _)| alpha_and_beta(&theta)));
        }
        refits
    }
}
