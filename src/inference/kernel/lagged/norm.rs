//! The inner loops for ‖B‖².
//!
//! The score Σ uₜ·∇hₜ/hₜ would need a recursion for each parameter. Summed backwards in time it needs one:
//!
//! ```text
//! λₜ = uₜ/hₜ + Σⱼ βⱼ λₜ₊ⱼ        score = Σ λₜ zₜ, with the regressors zₜ = (1, past X², past h)
//! ```
//!
//! In ARCH, λₜ is just uₜ/hₜ, so one pass forwards does it all.

use super::table::{Entry, SLOTS, Table};
use crate::inference::kernel::ranking::MOST_WAYS;
use crate::inference::permutations::drawn;
use crate::numeric::lanes::Lanes;
use crate::numeric::loops::unrolled;
use crate::support::limits::MAX_ORDER;

/// n²·‖B‖², from each slot's Σ λ·z and the first λ, which meet the start's own gradient.
#[cfg_attr(not(target_arch = "wasm32"), inline(always))]
fn norm<V: Lanes>(table: &Table<V>, sums: &[V; SLOTS], first_lambdas: &[V]) -> V {
    let (mut norm, per_unit) = (V::splat(0.0), V::splat(1.0) / table.unit);
    for &slot in &table.slots {
        let mut score = if slot == 0 { sums[0] / table.theta[0] } else { sums[slot] * per_unit };
        for (&lambda, early) in first_lambdas.iter().zip(&table.early) {
            score = score + lambda * early[slot];
        }
        norm = norm + score * score;
    }
    norm
}

/// The variances of GARCH(P,P) along several orders at once, which hides the recursion's latency.
///
/// # Safety
/// Each order must have as many indices as there are `variances`, all within the table's growths.
#[cfg_attr(not(target_arch = "wasm32"), inline(always))]
#[cfg_attr(target_arch = "wasm32", inline(never))]
#[allow(clippy::explicit_counter_loop, reason = "the page's build would call `enumerate` at every step")]
pub unsafe fn forwards<V: Lanes, const P: usize>(
    table: &Table<V>,
    orders: [&[u32]; MOST_WAYS],
    variances: &mut [[V; MOST_WAYS]],
) {
    let (growths, one) = (&table.growths[..], V::held(1.0));
    let (theta, square, variance) = (&table.theta, table.first_square, table.first_variance);
    let after_next = if P == 1 { one } else { one + theta[2] * square + theta[2 + P] * variance };
    // The next variance, and as much as is known of the one after.
    let at_start = [after_next + theta[1] * square + theta[1 + P] * variance, after_next];
    let (mut known, mut t) = ([at_start, at_start, at_start, at_start], 0);
    for kept in variances {
        unrolled!(for way in 0..MOST_WAYS => {
            // SAFETY: the caller's promise.
            let growth = unsafe { drawn(growths, *orders[way].get_unchecked(t)) };
            let [h, after_next] = known[way];
            kept[way] = h;
            known[way] = if P == 1 { [one + growth[0] * h, one] } else { [after_next + growth[0] * h, one + growth[1] * h] };
        });
        t += 1;
    }
}

/// n²·‖B‖² along one of those orders.
///
/// # Safety
/// As for [`forwards`], within the table's entries.
#[cfg_attr(not(target_arch = "wasm32"), inline(always))]
#[cfg_attr(target_arch = "wasm32", inline(never))]
pub unsafe fn backwards<V: Lanes, const P: usize>(
    table: &Table<V>,
    order: &[u32],
    variances: &[[V; MOST_WAYS]],
    way: usize,
) -> V {
    assert!(way < MOST_WAYS);
    let (entries, betas, zero) = (&table.entries[..], [table.theta[1 + P], table.theta[2 + P]], V::splat(0.0));
    // Written out, as a loop that fills them would keep them out of registers.
    let (mut sums, mut later, mut t) = ([zero, zero, zero, zero, zero, zero], [zero, zero], order.len());
    while t > 0 {
        t -= 1;
        // SAFETY: the caller's promise.
        let (entry, h) = unsafe { (drawn(entries, *order.get_unchecked(t)), variances.get_unchecked(t)[way]) };
        let mut lambda = entry.weight / h;
        unrolled!(for j in 0..P => { lambda = lambda + betas[P - 1 - j] * later[P - 1 - j]; });
        sums[0] = sums[0] + lambda;
        unrolled!(for lag in 0..P => {
            let of_variance = later[lag] * h;
            sums[1 + lag] = sums[1 + lag] + of_variance * entry.square;
            sums[1 + P + lag] = sums[1 + P + lag] + of_variance;
        });
        later = [lambda, later[0]];
    }
    // The regressors that lie before the sample.
    let reaching = [later[0], later[0] + later[1]];
    unrolled!(for lag in 0..P => {
        sums[1 + lag] = sums[1 + lag] + reaching[lag] * table.first_square;
        sums[1 + P + lag] = sums[1 + P + lag] + reaching[lag] * table.first_variance;
    });
    let [a, b, c, d, e, f] = sums;
    norm(table, &[a, b, c, d, e, f], &[later[0], later[1]])
}

/// An ARCH path with its sums. Its squares are times α₁, and its α over that.
struct Arch<V> {
    alphas: [V; MAX_ORDER],
    one: V,
    squares: [V; MAX_ORDER],
    sums: [V; SLOTS],
}

impl<V: Lanes> Arch<V> {
    /// Gives λ.
    #[inline(always)]
    fn step<const P: usize>(&mut self, entry: &Entry<V>) -> V {
        let Self { alphas, one, squares, sums } = self;
        // The oldest lag first, so that only the last sum waits for the step before.
        let mut h = *one;
        unrolled!(for i in 1..P => { h = h + alphas[P - i] * squares[P - i]; });
        h = h + squares[0];
        let lambda = entry.weight / h;
        sums[0] = sums[0] + lambda;
        sums[1] = sums[1] + lambda * squares[0];
        unrolled!(for lag in 1..P => { sums[1 + lag] = sums[1 + lag] + lambda * squares[lag]; });
        *squares = [h * entry.square, squares[0], squares[1], squares[2], squares[3]];
        lambda
    }
}

/// n²·‖B‖² of ARCH(P) along one order.
///
/// # Safety
/// Every index must be within the table's entries.
#[cfg_attr(not(target_arch = "wasm32"), inline(always))]
#[cfg_attr(target_arch = "wasm32", inline(never))]
pub unsafe fn arch<V: Lanes, const P: usize>(table: &Table<V>, order: &[u32]) -> V {
    let (entries, zero, first, [_, a, b, c, d, e]) =
        (&table.entries[..], V::splat(0.0), table.first_square, table.theta);
    let mut path = Arch {
        alphas: [a, b, c, d, e],
        one: V::held(1.0),
        squares: [first, first, first, first, first],
        sums: [zero, zero, zero, zero, zero, zero],
    };
    let (mut first_lambdas, (head, rest)) = ([zero; P], order.split_at(P));
    // SAFETY, twice: the caller's promise.
    for (lambda, &index) in first_lambdas.iter_mut().zip(head) {
        *lambda = path.step::<P>(unsafe { drawn(entries, index) });
    }
    for &index in rest {
        path.step::<P>(unsafe { drawn(entries, index) });
    }
    let [a, b, c, d, e, f] = path.sums;
    norm(table, &[a, b, c, d, e, f], &first_lambdas)
}
