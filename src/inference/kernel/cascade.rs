//! Sends each θ to the fastest kernel that suits it.

use super::{general, tuned};
use crate::garch::Params;
use crate::garch::filter::Sample;
use crate::inference::design::Design;
use crate::inference::rank::Outcome;
use crate::inference::rigour::Rigour;
use crate::numeric::lanes::{Lanes, Quad, Vectorised};

/// The tuned kernel divides by α a sum whose rounding error grows like √n. So single precision needs α/√n of at
/// least the first of these, and double precision an α of at least the second.
const LEAST_SINGLE_ALPHA: f64 = 1e-4;
const LEAST_DOUBLE_ALPHA: f64 = 1e-7;

#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    Fastest,
    #[cfg(test)]
    Double,
}

/// The outcome of each θ. They share a model, and the start allows them.
pub struct Cascade<'a> {
    pub design: &'a Design,
    pub sample: &'a Sample,
    pub thetas: &'a [Params],
    pub rigour: Rigour,
    pub precision: Precision,
}

impl Vectorised for Cascade<'_> {
    type Output = Vec<Outcome>;

    /// If any of a θ's m statistics overflows in one kernel, all m are redone by the next, so the identity is never
    /// treated apart.
    #[inline(always)]
    fn run<Single: Lanes, Double: Quad>(self) -> Vec<Outcome> {
        let Self { design, sample, thetas, rigour, precision } = self;
        // The tuned kernel does not check its indices.
        assert_eq!(sample.len(), design.permutations.n());
        let mut outcomes = vec![None; thetas.len()];
        let still_open = |outcomes: &[Option<Outcome>], least_alpha: f64| -> Vec<usize> {
            let is_open = |&i: &usize| outcomes[i].is_none() && thetas[i].shock_weight() >= least_alpha;
            (0..thetas.len()).filter(is_open).collect()
        };
        if thetas.first().is_some_and(|theta| tuned::serves(theta.model, design.start)) {
            if precision == Precision::Fastest {
                let cells = still_open(&outcomes, LEAST_SINGLE_ALPHA * (sample.len() as f64).sqrt());
                tuned::rank::<Single, Double>(design, sample, thetas, rigour, &cells, &mut outcomes);
            }
            let cells = still_open(&outcomes, LEAST_DOUBLE_ALPHA);
            tuned::rank::<Double, Double>(design, sample, thetas, rigour, &cells, &mut outcomes);
        }
        for cells in still_open(&outcomes, f64::NEG_INFINITY).chunks(Double::WIDTH) {
            let batch: Vec<&Params> = cells.iter().map(|&i| &thetas[i]).collect();
            for (&i, outcome) in cells.iter().zip(general::outcomes::<Double>(design, sample, &batch, rigour)) {
                outcomes[i] = outcome;
            }
        }
        outcomes.into_iter().flatten().collect()
    }
}
