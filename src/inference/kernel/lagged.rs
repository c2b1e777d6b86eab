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
use crate::garch::recursion::{Recursion, Shock};
use crate::garch::{Model, Order, Params};
use crate::inference::design::Design;
use crate::inference::rank::Outcome;
use crate::inference::statistic::Form;
use crate::inference::weights::Moments;
use crate::numeric::lanes::{Lanes, Quad, unrolled};
use crate::numeric::linalg::MAX_DIM;
use crate::support::limits::MAX_ORDER;

/// So many orders run at once, which hides the recursions' latency.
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
    let (mut statistics, mut own) = (Vec::new(), vec![0.0; m]);
    for cells in indices.chunks(V::WIDTH) {
        let cell_thetas: Vec<&Params> = cells.iter().map(|&i| &thetas[i]).collect();
        let mut scale_errors = Vec::new();
        for thetas in cell_thetas.chunks(Double::WIDTH) {
            for (theta, squares) in thetas.iter().zip(squared_residuals::<Double>(design, sample, thetas)) {
                batch.load(design, sample, theta, &squares, scale_errors.len());
                scale_errors.push(Moments::of::<Double>(&squares).scale_error as f32);
            }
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

/// For up to one θ a lane.
#[inline(always)]
fn squared_residuals<V: Quad>(design: &Design, sample: &Sample, thetas: &[&Params]) -> Vec<Vec<f64>> {
    if design.standardise {
        return thetas.iter().map(|theta| design.residuals(sample, theta).iter().map(|e| e * e).collect()).collect();
    }
    let mut recursion = Recursion::<V>::blank(thetas[0].model);
    for (lane, theta) in thetas.iter().enumerate() {
        recursion.set_lane(lane, theta, &design.start.presample(theta, sample.mean_square));
    }
    let mut squares = Vec::with_capacity(sample.len());
    for &square in &sample.squares {
        let square = V::splat(square);
        squares.push((square / recursion.observe(Shock { square, fell: V::splat(0.0) })).unload());
    }
    (0..thetas.len()).map(|lane| squares.iter().map(|lanes| lanes[lane]).collect()).collect()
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

    #[inline(always)]
    fn load(&mut self, design: &Design, sample: &Sample, theta: &Params, squares: &[f64], lane: usize) {
        assert!(lane < V::WIDTH);
        self.squares.iter_mut().zip(squares).for_each(|(lanes, &square)| lanes.set(lane, square));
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
        // Registers hold the sums of all the orders only where there is one lag.
        if P == 1 {
            self.backwards::<P, Q, WAYS>(0, &mut norms);
        } else {
            for first_way in [0, 2] {
                self.backwards::<P, Q, 2>(first_way, &mut norms);
            }
        }
        norms
    }

    /// # Safety
    /// As for [`Self::statistics`].
    #[inline(always)]
    #[allow(clippy::explicit_counter_loop, reason = "the page's build would call `enumerate` at every step")]
    unsafe fn forwards<const P: usize, const Q: usize>(&mut self, orders: [&[u32]; WAYS]) {
        let (mut theta, squares, one) = (self.theta, &self.squares[..], V::held(1.0));
        theta[0] = one;
        let (mut at_start, before) = ([one, one, one, one, one, one], self.steps[0][0]);
        for _ in 0..P {
            push::<V, P, Q>(&mut at_start, &theta, &before);
        }
        let (mut known, mut t) = ([at_start, at_start, at_start, at_start], 0);
        for step in &mut self.steps[MAX_ORDER..] {
            unrolled!(for way in 0..WAYS => {
                // SAFETY: the caller's promise.
                let residual = unsafe { *squares.get_unchecked(*orders[way].get_unchecked(t) as usize) };
                let variance = known[way][0];
                let taken = Step { variance, square: variance * residual, ratio: (one - residual) / variance };
                push::<V, P, Q>(&mut known[way], &theta, &taken);
                step[way] = taken;
            });
            t += 1;
        }
    }

    #[inline(always)]
    fn backwards<const P: usize, const Q: usize, const COUNT: usize>(&self, first_way: usize, norms: &mut [V; WAYS]) {
        assert!(first_way + COUNT <= WAYS);
        let (theta, zero, mut steps) = (self.theta, V::splat(0.0), &self.steps[..]);
        // Written out, as a loop that fills them would keep them out of registers.
        let blank = ([zero, zero, zero, zero, zero, zero, zero, zero, zero, zero, zero], [zero, zero]);
        let mut states = [blank, blank, blank, blank];
        while let Some(window) = steps.last_chunk::<{ MAX_ORDER + 1 }>() {
            unrolled!(for k in 0..COUNT => {
                let (way, (sums, later)) = (first_way + k, &mut states[k]);
                let mut lambda = window[MAX_ORDER][way].ratio;
                unrolled!(for j in 0..Q => { lambda = lambda + theta[FIRST_BETA + Q - 1 - j] * later[Q - 1 - j]; });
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
            steps = &steps[..steps.len() - 1];
        }
        unrolled!(for k in 0..COUNT => { norms[first_way + k] = self.norm::<P, Q>(states[k].0, states[k].1, first_way + k); });
    }

    /// `first_lambdas` matter only with β terms. Without, λ is the ratio itself.
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "P can exceed the two that are kept")]
    fn norm<const P: usize, const Q: usize>(&self, sums: [V; MAX_DIM], first_lambdas: [V; 2], way: usize) -> V {
        let zero = V::splat(0.0);
        let (mut lambdas, mut on_square, mut on_variance, mut norm) = (zero, zero, zero, zero);
        for lag in 0..P {
            lambdas = lambdas + if Q > 0 { first_lambdas[lag] } else { self.steps[MAX_ORDER + lag][way].ratio };
            on_square = on_square + lambdas * self.theta[FIRST_ALPHA + lag];
            on_variance = on_variance + lambdas * self.theta[FIRST_BETA + lag];
        }
        for index in 0..1 + P + Q {
            let slot = if index <= P { index } else { FIRST_BETA + index - 1 - P };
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
        let further = if lag + 1 < P { known[lag + 1] } else { theta[0] };
        let remembered = if lag < Q { further + theta[FIRST_BETA + lag] * step.variance } else { further };
        known[lag] = remembered + theta[FIRST_ALPHA + lag] * step.square;
    });
}
