//! The inner loop for BᵀG⁻¹B: what a regression of u on the relative gradients ∇h/h explains.
//!
//! The gradients are nearly collinear, too much so for single precision. The statistic is the same in any basis of
//! them, so the loop takes a better one:
//!
//! - the *level*, ω·∂ω + Σ αᵢ·∂αᵢ, which is 1 once the start is forgotten;
//! - ∂α₁ and ∂β₁, each less its rough mean times the level;
//! - each further lag's less the one before.

use super::table::{SLOTS, Table};
use crate::inference::permutations::drawn;
use crate::numeric::lanes::Lanes;
use crate::numeric::loops::unrolled;

/// A pivot is sound if at least this much of its column's square is new, times √n, as which the sums' error grows.
const LEAST_PIVOT: f64 = 2e-5;
/// And if it is at least this share of the square of what was taken off the column.
const LEAST_CENTRED: f64 = 1e-8;

/// A column whose square is made this large explains nothing.
const LEFT_OUT: f64 = 1e30;

/// Σ u·x, and the lower half of Σ x·xᵀ.
struct Sums<V> {
    score: [V; SLOTS],
    gram: [[V; SLOTS]; SLOTS],
}

/// Takes the table's `early` regressors into the loop's basis.
#[cfg_attr(not(target_arch = "wasm32"), inline(always))]
pub fn rebased_early<V: Lanes>(table: &Table<V>) -> Vec<[V; SLOTS]> {
    let (p, mut rebased) = (table.shape.order().p, table.early.clone());
    for (new, old) in rebased.iter_mut().zip(&table.early) {
        new[0] = old[0] * table.theta[0];
        for slot in 1..SLOTS {
            if slot <= p {
                new[0] = new[0] + old[slot] * table.theta[slot];
            }
            if slot != 1 && slot != 1 + p {
                new[slot] = old[slot] - old[slot - 1];
            }
        }
    }
    rebased
}

/// n·BᵀG⁻¹B of GARCH(P,Q) along one order, or NaN where single precision does not suffice. Keeps the `variances`.
///
/// # Safety
/// Every index must be within the table's entries.
#[cfg_attr(not(target_arch = "wasm32"), inline(always))]
#[cfg_attr(target_arch = "wasm32", inline(never))]
pub unsafe fn whitened<V: Lanes, const P: usize, const Q: usize>(
    table: &Table<V>,
    mut early: &[[V; SLOTS]],
    order: &[u32],
    variances: &mut [V],
) -> V {
    let (entries, theta, centre) = (&table.entries[..], table.theta, table.centre);
    let (zero, one, y, h) = (V::splat(0.0), V::held(1.0), table.first_square, table.first_variance);
    // Written out, as a loop that fills them would keep them out of registers.
    let zeros = [zero, zero, zero, zero, zero, zero];
    let (mut squares, mut past_variances, mut past_slopes) = ([y, y, y, y, y], [h, h], [zeros, zeros]);
    let (mut score, mut gram) = (zeros, [zeros, zeros, zeros, zeros, zeros, zeros]);

    for (&index, kept) in order.iter().zip(variances) {
        // SAFETY: the caller's promise.
        let entry = unsafe { drawn(entries, index) };
        // The oldest lag first, so that only the last sum waits for the step before.
        let mut driven = one;
        unrolled!(for i in 0..P, below 6 => { driven = driven + theta[P - i] * squares[P - 1 - i]; });
        let mut h = driven;
        unrolled!(for j in 0..Q => { h = h + theta[P + Q - j] * past_variances[Q - 1 - j]; });

        let mut slopes = [driven, squares[0], zero, zero, zero, zero];
        unrolled!(for lag in 1..P => { slopes[1 + lag] = squares[lag] - squares[lag - 1]; });
        unrolled!(for lag in 0..Q => { slopes[1 + P + lag] = if lag == 0 { past_variances[0] } else { past_variances[1] - past_variances[0] }; });
        if let [from_start, later @ ..] = early {
            unrolled!(for slot in 0..1 + P + Q, below 6 => { slopes[slot] = slopes[slot] + from_start[slot]; });
            early = later;
        }
        unrolled!(for j in 0..Q => {
            unrolled!(for slot in 0..1 + P + Q, below 6 => { slopes[slot] = slopes[slot] + theta[P + Q - j] * past_slopes[Q - 1 - j][slot]; });
        });

        let (inverse, mut x) = (one / h, zeros);
        unrolled!(for slot in 0..1 + P + Q, below 6 => { x[slot] = slopes[slot] * inverse; });
        x[1] = x[1] - centre[0] * x[0];
        if Q > 0 {
            x[1 + P] = x[1 + P] - centre[1] * x[0];
        }
        unrolled!(for i in 0..1 + P + Q, below 6 => {
            score[i] = score[i] + entry.weight * x[i];
            unrolled!(for j in 0..i + 1, below 6 => { gram[i][j] = gram[i][j] + x[i] * x[j]; });
        });

        *kept = h;
        squares = [h * entry.square, squares[0], squares[1], squares[2], squares[3]];
        (past_variances, past_slopes) = ([h, past_variances[0]], [slopes, past_slopes[0]]);
    }

    // A copy, as sums that are indexed at run time would stay in memory all along.
    let mut sums = Sums { score: [zero; SLOTS], gram: [[zero; SLOTS]; SLOTS] };
    unrolled!(for i in 0..1 + P + Q, below 6 => {
        sums.score[i] = score[i];
        unrolled!(for j in 0..i + 1, below 6 => { sums.gram[i][j] = gram[i][j]; });
    });
    explained(table, &mut sums)
}

/// By eliminating one of the model's columns after another.
#[cfg_attr(not(target_arch = "wasm32"), inline(always))]
fn explained<V: Lanes>(table: &Table<V>, Sums { score, gram }: &mut Sums<V>) -> V {
    let (zero, least_new) = (V::splat(0.0), V::splat(LEAST_PIVOT * (table.entries.len() as f64).sqrt()));
    let mut least_pivots = [zero; SLOTS];
    for &slot in &table.slots {
        let taken_off = match slot {
            1 => table.centre[0],
            _ if slot == 1 + table.shape.order().p => table.centre[1],
            _ => zero,
        };
        least_pivots[slot] =
            least_new * gram[slot][slot] + V::splat(LEAST_CENTRED) * taken_off * taken_off * gram[0][0];
        if slot > table.shape.order().p {
            gram[slot][slot] = gram[slot][slot] + table.is_constant * V::splat(LEFT_OUT);
        }
    }
    let (mut explained, mut slots) = (zero, &table.slots[..]);
    while let &[pivot, ref later @ ..] = slots {
        let nan_if_unsound = (gram[pivot][pivot] - least_pivots[pivot]).nan_if_negative() * zero;
        let inverse = V::splat(1.0) / gram[pivot][pivot];
        explained = explained + score[pivot] * score[pivot] * inverse + nan_if_unsound;
        for (place, &i) in later.iter().enumerate() {
            let slope = gram[i][pivot] * inverse;
            score[i] = score[i] - slope * score[pivot];
            for &j in &later[..=place] {
                gram[i][j] = gram[i][j] - slope * gram[j][pivot];
            }
        }
        slots = later;
    }
    explained
}
