//! Sends each θ to the fastest kernel that suits it.

use std::marker::PhantomData;

use super::general;
use super::lagged::{self, Lagged};
use super::ranking::{self, Loops, Suits};
use super::tuned::{self, Tuned};
use crate::garch::Params;
use crate::garch::filter::Sample;
use crate::inference::design::Design;
use crate::inference::rank::Outcome;
use crate::inference::rigour::Rigour;
use crate::numeric::lanes::{Lanes, Quad, Vectorised, dispatch};

/// The tuned kernel divides by α a sum whose rounding error grows like √n. So single precision needs α/√n of at
/// least the first of these, and double precision an α of at least the second.
const LEAST_SINGLE_ALPHA: f64 = 1e-4;
const LEAST_DOUBLE_ALPHA: f64 = 1e-7;
/// Below this mean square, the weights 1 − e² keep too little of e² in single precision.
const LEAST_LAGGED_MEAN_SQUARE: f64 = 1e-3;
/// The general kernel keeps every statistic of the θ that it is given.
const GENERAL_BATCH: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    Fastest,
    /// The same on the lanes that every processor has.
    #[cfg(test)]
    Portable,
    #[cfg(test)]
    Double,
}

/// Several θ to be ranked. They share a model, and the start allows them.
pub struct Cascade<'a> {
    pub design: &'a Design,
    pub sample: &'a Sample,
    pub thetas: &'a [Params],
    pub rigour: Rigour,
    pub precision: Precision,
}

impl Cascade<'_> {
    /// If any of a θ's m statistics overflows in one kernel, or is beyond its precision, all m are redone by the next,
    /// so the identity is never treated apart.
    pub fn outcomes(&self) -> Vec<Outcome> {
        let Self { design, sample, thetas, .. } = *self;
        // The fast kernels do not check their indices.
        assert_eq!(sample.len(), design.permutations.n());
        let Some(model) = thetas.first().map(|theta| theta.model) else { return Vec::new() };
        let mut outcomes = vec![None; thetas.len()];
        let allows_single = match self.precision {
            #[cfg(test)]
            Precision::Double => false,
            _ => true,
        };
        if tuned::serves(model, design.start) {
            if allows_single {
                self.run::<TunedSingle>(&has_alpha(LEAST_SINGLE_ALPHA * (sample.len() as f64).sqrt()), &mut outcomes);
            }
            self.run::<TunedDouble>(&has_alpha(LEAST_DOUBLE_ALPHA), &mut outcomes);
        }
        if allows_single && lagged::serves(model) {
            self.run::<LaggedSingle>(&|_, mean_square| mean_square >= LEAST_LAGGED_MEAN_SQUARE, &mut outcomes);
        }
        let open: Vec<usize> = (0..thetas.len()).filter(|&i| outcomes[i].is_none()).collect();
        for cells in open.chunks(GENERAL_BATCH) {
            let batch: Vec<&Params> = cells.iter().map(|&i| &thetas[i]).collect();
            let found = general::test(design, sample, &batch, self.rigour);
            cells.iter().zip(found).for_each(|(&i, tested)| outcomes[i] = tested.outcome);
        }
        outcomes.into_iter().flatten().collect()
    }

    /// On the θ that are still open, and that it suits unless their residuals are far too small.
    fn run<K: Kernel>(&self, suits: Suits, outcomes: &mut [Option<Outcome>]) {
        let is_open = |&i: &usize| outcomes[i].is_none() && suits(&self.thetas[i], 1.0);
        let cells: Vec<usize> = (0..self.thetas.len()).filter(is_open).collect();
        let stage = Stage { cascade: self, suits, cells: &cells, outcomes, kernel: PhantomData::<K> };
        match self.precision {
            _ if cells.is_empty() => {}
            #[cfg(test)]
            Precision::Portable => crate::numeric::lanes::portably(stage),
            _ => dispatch(stage),
        }
    }
}

/// Where ω is far too large for the data, the residuals are small, and α moves the variance that much less.
fn has_alpha(least: f64) -> impl Fn(&Params, f64) -> bool {
    move |theta, mean_square| theta.shock_weight() * (10.0 * mean_square).min(1.0) >= least
}

/// Each is a type of its own so that it compiles as a function of its own: one for them all is slow to compile.
trait Kernel {
    type On<'a, Single: Lanes, Double: Quad>: Loops<'a>;
}

struct Stage<'a, K> {
    cascade: &'a Cascade<'a>,
    suits: Suits<'a>,
    cells: &'a [usize],
    outcomes: &'a mut [Option<Outcome>],
    kernel: PhantomData<K>,
}

impl<K: Kernel> Vectorised for Stage<'_, K> {
    type Output = ();

    #[inline(always)]
    fn run<Single: Lanes, Double: Quad>(self) {
        let Cascade { design, sample, thetas, rigour, .. } = *self.cascade;
        let Self { suits, cells, outcomes, .. } = self;
        ranking::rank::<K::On<'_, Single, Double>, Double>(design, sample, thetas, rigour, suits, cells, outcomes);
    }
}

struct TunedSingle;
struct TunedDouble;
struct LaggedSingle;

impl Kernel for TunedSingle {
    type On<'a, Single: Lanes, Double: Quad> = Tuned<'a, Single>;
}

impl Kernel for TunedDouble {
    type On<'a, Single: Lanes, Double: Quad> = Tuned<'a, Double>;
}

impl Kernel for LaggedSingle {
    type On<'a, Single: Lanes, Double: Quad> = Lagged<'a, Single>;
}
