//! The tuned kernel for the paper's statistic with any start, for ARCH(p) and for orders up to (2,2). It restates the
//! recursion, and is tested against it.
//!
//! The score Σ uₜ·∇σ²ₜ/σ²ₜ would need a recursion for each parameter. Summed backwards in time it needs one:
//!
//! ```text
//! λₜ = uₜ/σ²ₜ + Σⱼ βⱼ λₜ₊ⱼ        score = Σ λₜ zₜ + what the first few λ make of the start's own gradient
//! ```
//!
//! Variances are in units of ω. A model with fewer lags than a loop has gets zeros for the others.

use crate::garch::filter::Sample;
use crate::garch::model::Term;
use crate::garch::{Model, Order, Params};
use crate::inference::design::Design;
use crate::inference::rank::Outcome;
use crate::inference::statistic::Form;
use crate::inference::weights::Moments;
use crate::numeric::lanes::{Lanes, Quad, unrolled};
use crate::numeric::linalg::MAX_DIM;
use crate::support::limits::MAX_ORDER;

/// So many orders run forwards at once, and half as many backwards, which hides the recursions' latency.
const WAYS: usize = 4;
/// The sums are kept for ω, then for each lag's α, then for each lag's β.
const FIRST_ALPHA: usize = 1;
const FIRST_BETA: usize = 1 + MAX_ORDER;

pub fn serves(model: Model, form: Form) -> bool {
    match (model, form) {
        (Model::Garch(Order { p, q }), Form::Norm) => q == 0 || p.max(q) <= 2,
        (Model::Gjr, _) | (_, Form::Whitened | Form::Likelihood) => false,
    }
}

#[derive(Clone, Copy)]
struct Step<V> {
    variance: V,
    square: V,
    /// u/σ².
    ratio: V,
}

/// How much of its own sum a parameter's score has, and how much of the start's two.
#[derive(Clone, Copy)]
struct Shares<V> {
    own: V,
    of_first_square: V,
    of_first_variance: V,
}

/// One batch of cells, ready to run.
struct Batch<V> {
    /// The squared residuals.
    squares: Vec<V>,
    theta: [V; MAX_DIM],
    shares: [Shares<V>; MAX_DIM],
    /// The rebuilt paths, after `MAX_ORDER` steps of the start.
    steps: Vec<[Step<V>; WAYS]>,
}

/// Fills in the outcomes at `indices`, but for cells where a statistic overflows.
#[inline(always)]
pub fn rank<V: Lanes, Double: Quad>(
    design: &Design,
    sample: &Sample,
    thetas: &[Params],
    indices: &[usize],
    outcomes: &mut [Option<Outcome>],
) {
    let (m, mut batch) = (design.permutations.m(), Batch::<V>::blank(sample.len()));
    let (mut statistics, mut own, mut scale_errors) = (Vec::new(), vec![0.0; m], Vec::new());
    for cells in indices.chunks(V::WIDTH) {
        scale_errors.clear();
        for (lane, &i) in cells.iter().enumerate() {
            scale_errors.push(batch.load::<Double>(design, sample, &thetas[i], lane));
        }
        statistics.clear();
        for first in (0..m).step_by(WAYS) {
            let orders = std::array::from_fn(|way| design.permutations.row((first + way) % m));
            // SAFETY: permutations hold n indices below n, and the batch was made for n.
            statistics.extend(unsafe {
                match thetas[cells[0]].model.order() {
                    Order { p: 1, q: 0 | 1 } => batch.statistics::<1, 1>(orders),
                    Order { p: ..=3, q: 0 } => batch.statistics::<3, 0>(orders),
                    Order { q: 0, .. } => batch.statistics::<MAX_ORDER, 0>(orders),
                    Order { .. } => batch.statistics::<2, 2>(orders),
                }
            });
        }
        for (lane, (&i, &scale_error)) in cells.iter().zip(&scale_errors).enumerate() {
            own.iter_mut().zip(&statistics).for_each(|(z, all)| *z = all.get(lane));
            let is_sound = own.iter().all(|z| (f64::from(f32::MIN_POSITIVE)..f64::INFINITY).contains(z));
            outcomes[i] = is_sound.then(|| Outcome { scale_error, ..design.tie_break.outcome(own.iter().copied()) });
        }
    }
}

impl<V: Lanes> Batch<V> {
    #[inline(always)]
    fn blank(n: usize) -> Self {
        let zero = V::splat(0.0);
        Self {
            squares: vec![zero; n],
            theta: [zero; MAX_DIM],
            shares: [Shares { own: zero, of_first_square: zero, of_first_variance: zero }; MAX_DIM],
            steps: vec![[Step { variance: zero, square: zero, ratio: zero }; WAYS]; MAX_ORDER + n],
        }
    }

    /// Gives the cell's scale error.
    #[inline(always)]
    fn load<Double: Quad>(&mut self, design: &Design, sample: &Sample, theta: &Params, lane: usize) -> f32 {
        assert!(lane < V::WIDTH);
        let squares = design.squared_residuals(sample, theta);
        self.squares.iter_mut().zip(&squares).for_each(|(lanes, &square)| lanes.set(lane, square));
        let (presample, omega) = (design.start.presample(theta, sample.mean_square), theta.omega());
        for step in self.steps[..MAX_ORDER].as_flattened_mut() {
            step.square.set(lane, presample.x2 / omega);
            step.variance.set(lane, presample.variance / omega);
        }
        for index in 0..theta.model.dim() {
            let (slot, own) = match theta.model.term(index) {
                Term::Constant => (0, 1.0 / omega),
                Term::Square(_) | Term::Fall => (index, 1.0),
                Term::Variance(_) => (FIRST_BETA + index - theta.model.variances().start, 1.0),
            };
            self.theta[slot].set(lane, theta.values[index]);
            self.shares[slot].own.set(lane, own);
            self.shares[slot].of_first_square.set(lane, presample.x2_gradient[index] / omega);
            self.shares[slot].of_first_variance.set(lane, presample.variance_gradient[index] / omega);
        }
        Moments::of::<Double>(&squares).scale_error as f32
    }

    /// n²·‖B‖² along each order, with P lags of X² and Q ≤ P of σ².
    ///
    /// # Safety
    /// Each order must have as many indices as there are squares, all within them.
    #[inline(always)]
    unsafe fn statistics<const P: usize, const Q: usize>(&mut self, orders: [&[u32]; WAYS]) -> [V; WAYS] {
        // SAFETY: the caller's promise.
        unsafe { self.forwards::<P, Q>(orders) };
        let mut norms = [V::splat(0.0); WAYS];
        for (pair, norms) in norms.as_chunks_mut().0.iter_mut().enumerate() {
            *norms = self.backwards::<P, Q>(pair);
        }
        norms
    }

    /// # Safety
    /// As for [`Self::statistics`].
    #[inline(always)]
    unsafe fn forwards<const P: usize, const Q: usize>(&mut self, orders: [&[u32]; WAYS]) {
        let (theta, squares, one) = (self.theta, &self.squares[..], V::splat(1.0));
        let (mut at_start, before) = ([one; MAX_ORDER + 1], self.steps[0][0]);
        for _ in 0..P {
            push::<V, P, Q>(&mut at_start, &theta, &before);
        }
        let mut known = [at_start; WAYS];
        for (t, step) in self.steps[MAX_ORDER..].iter_mut().enumerate() {
            unrolled!(for way in 0..WAYS => {
                // SAFETY: the caller's promise.
                let residual = unsafe { *squares.get_unchecked(*orders[way].get_unchecked(t) as usize) };
                let variance = known[way][0];
                let taken = Step { variance, square: variance * residual, ratio: (one - residual) / variance };
                push::<V, P, Q>(&mut known[way], &theta, &taken);
                step[way] = taken;
            });
        }
    }

    #[inline(always)]
    fn backwards<const P: usize, const Q: usize>(&self, pair: usize) -> [V; 2] {
        assert!(pair < WAYS / 2);
        let (theta, zero) = (self.theta, V::splat(0.0));
        let (mut sums, mut later) = ([[zero; MAX_DIM]; 2], [[zero; 2]; 2]);
        for window in self.steps.windows(MAX_ORDER + 1).rev() {
            unrolled!(for side in 0..2, below 3 => {
                let (way, sums, later) = (2 * pair + side, &mut sums[side % 2], &mut later[side % 2]);
                let mut lambda = window[MAX_ORDER][way].ratio;
                unrolled!(for k in 0..Q => { lambda = lambda + theta[FIRST_BETA + Q - 1 - k] * later[Q - 1 - k]; });
                *later = [lambda, later[0]];
                sums[0] = sums[0] + lambda;
                unrolled!(for lag in 0..P => {
                    let earlier = &window[MAX_ORDER - 1 - lag][way];
                    sums[FIRST_ALPHA + lag] = sums[FIRST_ALPHA + lag] + lambda * earlier.square;
                    if lag < Q {
                        sums[FIRST_BETA + lag] = sums[FIRST_BETA + lag] + lambda * earlier.variance;
                    }
                });
            });
        }
        [self.norm::<P, Q>(sums[0], later[0], 2 * pair), self.norm::<P, Q>(sums[1], later[1], 2 * pair + 1)]
    }

    /// `first_lambdas` matter only with β terms. Without, λ is the ratio itself.
    #[inline(always)]
    fn norm<const P: usize, const Q: usize>(&self, sums: [V; MAX_DIM], first_lambdas: [V; 2], way: usize) -> V {
        let [mut lambdas, mut on_square, mut on_variance, mut norm] = [V::splat(0.0); 4];
        for lag in 0..P {
            lambdas = lambdas + if Q > 0 { first_lambdas[lag] } else { self.steps[MAX_ORDER + lag][way].ratio };
            on_square = on_square + lambdas * self.theta[FIRST_ALPHA + lag];
            on_variance = on_variance + lambdas * self.theta[FIRST_BETA + lag];
        }
        for slot in (0..FIRST_ALPHA + P).chain(FIRST_BETA..FIRST_BETA + Q) {
            let Shares { own, of_first_square, of_first_variance } = self.shares[slot];
            let score = own * sums[slot] + of_first_square * on_square + of_first_variance * on_variance;
            norm = norm + score * score;
        }
        norm
    }
}

/// Adds a step to the parts of the next P variances that are already `known`.
#[inline(always)]
fn push<V: Lanes, const P: usize, const Q: usize>(
    known: &mut [V; MAX_ORDER + 1],
    theta: &[V; MAX_DIM],
    step: &Step<V>,
) {
    unrolled!(for lag in 0..P => {
        let further = if lag + 1 < P { known[lag + 1] } else { V::splat(1.0) };
        let remembered = if lag < Q { further + theta[FIRST_BETA + lag] * step.variance } else { further };
        known[lag] = remembered + theta[FIRST_ALPHA + lag] * step.square;
    });
}
