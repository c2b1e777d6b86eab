//! The inner loop for ‖B‖² in a model with β terms.
//!
//! The score Σ uₜ·∇hₜ/hₜ would need a recursion for each parameter. Summed backwards in time it needs one:
//!
//! ```text
//! λₜ = uₜ/hₜ + Σⱼ βⱼ λₜ₊ⱼ        score = Σ λₜ zₜ, with the regressors zₜ = (1, past X², past h)
//! ```

use super::table::{Entry, SLOTS, Table};
use crate::inference::permutations::drawn;
use crate::numeric::lanes::Lanes;
use crate::numeric::loops::{in_fours, unrolled};

/// The forward pass of GARCH(P,P): the next variance, and as much as is known of the one after.
struct Forwards<V> {
    known: [V; 2],
    one: V,
}

impl<V: Lanes> Forwards<V> {
    #[inline(always)]
    fn new<const P: usize>(Table { theta, first_square, first_variance, .. }: &Table<V>) -> Self {
        let one = V::held(1.0);
        let after_next = if P == 1 { one } else { one + theta[2] * *first_square + theta[2 + P] * *first_variance };
        Self { known: [after_next + theta[1] * *first_square + theta[1 + P] * *first_variance, after_next], one }
    }

    #[inline(always)]
    fn step<const P: usize>(&mut self, growths: &[V; 2]) -> V {
        let ([h, after_next], one) = (self.known, self.one);
        self.known =
            if P == 1 { [one + growths[0] * h, one] } else { [after_next + growths[0] * h, one + growths[1] * h] };
        h
    }
}

/// The backward pass of GARCH(P,Q).
struct Backwards<V> {
    betas: [V; 2],
    /// λ one and two steps on.
    later: [V; 2],
    sums: [V; SLOTS],
}

impl<V: Lanes> Backwards<V> {
    #[inline(always)]
    fn step<const P: usize, const Q: usize>(&mut self, entry: &Entry<V>, h: V) {
        let Self { betas, later, sums } = self;
        let mut lambda = entry.weight / h;
        unrolled!(for j in 0..Q => { lambda = lambda + betas[Q - 1 - j] * later[Q - 1 - j]; });
        sums[0] = sums[0] + lambda;
        unrolled!(for lag in 0..P => {
            let of_variance = later[lag] * h;
            sums[1 + lag] = sums[1 + lag] + of_variance * entry.square;
            if lag < Q {
                sums[1 + P + lag] = sums[1 + P + lag] + of_variance;
            }
        });
        *later = [lambda, later[0]];
    }
}

/// n²·‖B‖² of GARCH(P,Q) along an order whose `variances` are known. Meanwhile it finds those along the next order, as
/// each of the two recursions fills the time in which the other waits.
///
/// # Safety
/// All four slices must be equally long, and every index within the table's entries and growths.
#[cfg_attr(not(target_arch = "wasm32"), inline(always))]
#[cfg_attr(target_arch = "wasm32", inline(never))]
pub unsafe fn norm<V: Lanes, const P: usize, const Q: usize>(
    table: &Table<V>,
    (order, variances): (&[u32], &[V]),
    (next_order, next_variances): (&[u32], &mut [V]),
) -> V {
    let (entries, growths, zero) = (&table.entries[..], &table.growths[..], V::splat(0.0));
    let mut forwards = Forwards::new::<P>(table);
    // Written out, as a loop that fills them would keep them out of registers.
    let (betas, sums) = ([table.theta[1 + P], table.theta[2 + P]], [zero, zero, zero, zero, zero, zero]);
    let (mut backwards, n) = (Backwards { betas, later: [zero, zero], sums }, order.len());
    in_fours!(for t in 0..n => {
        // SAFETY: the caller's promise.
        unsafe {
            let (index, back) = (*next_order.get_unchecked(t), n - 1 - t);
            *next_variances.get_unchecked_mut(t) = forwards.step::<P>(drawn(growths, index));
            backwards.step::<P, Q>(drawn(entries, *order.get_unchecked(back)), *variances.get_unchecked(back));
        }
    });
    // The regressors that lie before the sample.
    let Backwards { later: [first, second], mut sums, .. } = backwards;
    unrolled!(for lag in 0..P => {
        let reaching = if lag == 0 { first } else { first + second };
        sums[1 + lag] = sums[1 + lag] + reaching * table.first_square;
        sums[1 + P + lag] = sums[1 + P + lag] + reaching * table.first_variance;
    });
    let [a, b, c, d, e, f] = sums;
    table.norm(&[a, b, c, d, e, f], &[first, second])
}
