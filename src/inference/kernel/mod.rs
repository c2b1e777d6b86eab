//! The m statistics of many θ at once. Lanes are cells, so all lanes share each permutation index.

mod fast;
pub mod fitted_omega;
pub mod general;
pub mod lanes;
mod paths;
mod shock_memory;

use super::{Outcome, Scope};
use crate::garch::filter::Sample;
use crate::garch::{Order, Params, Start};
use lanes::{Lanes, Quad, Vectorised, dispatch};

/// The fast kernel divides by α a sum whose rounding error grows like √n. So single precision needs α/√n of at
/// least the first of these, and double precision an α of at least the second.
const LEAST_SINGLE_ALPHA: f64 = 1e-4;
const LEAST_DOUBLE_ALPHA: f64 = 1e-7;

#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    Fastest,
    #[cfg(test)]
    Double,
}

pub fn outcomes(scope: &Scope, sample: &Sample, thetas: &[Params], precision: Precision) -> Vec<Outcome> {
    assert_eq!(sample.len(), scope.permutations.n());
    dispatch(Ranking { scope, sample, thetas, precision })
}

pub struct Ranking<'a> {
    pub scope: &'a Scope,
    pub sample: &'a Sample,
    pub thetas: &'a [Params],
    pub precision: Precision,
}

impl Vectorised for Ranking<'_> {
    type Output = Vec<Outcome>;

    /// Each θ goes to the fastest kernel that suits it. If any of its m statistics overflows there, all m are
    /// redone by the next, so the identity is never treated apart.
    #[inline(always)]
    fn run<Single: Lanes, Double: Quad>(self) -> Vec<Outcome> {
        let Self { scope, sample, thetas, precision } = self;
        let mut outcomes = vec![None; thetas.len()];
        let open = |outcomes: &[Option<Outcome>], least_alpha: f64| -> Vec<usize> {
            (0..thetas.len()).filter(|&i| outcomes[i].is_none() && thetas[i].values[1] >= least_alpha).collect()
        };
        if scope.start == Start::Data && thetas.iter().all(|theta| theta.order == Order::GARCH11) {
            if precision == Precision::Fastest {
                let cells = open(&outcomes, LEAST_SINGLE_ALPHA * (sample.len() as f64).sqrt());
                fast::rank::<Single, Double>(scope, sample, thetas, &cells, &mut outcomes);
            }
            let cells = open(&outcomes, LEAST_DOUBLE_ALPHA);
            fast::rank::<Double, Double>(scope, sample, thetas, &cells, &mut outcomes);
        }
        for cells in open(&outcomes, 0.0).chunks(Double::WIDTH) {
            let batch: Vec<&Params> = cells.iter().map(|&i| &thetas[i]).collect();
            let statistics = general::batch::<Double>(scope, sample, &batch);
            for (lane, &i) in cells.iter().enumerate() {
                outcomes[i] = Some(scope.tie_break.outcome(statistics.iter().map(|z| z.get(lane))));
            }
        }
        outcomes.into_iter().flatten().collect()
    }
}
