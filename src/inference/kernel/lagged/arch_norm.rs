//! The inner loop for ‖B‖² in ARCH. There λₜ is just uₜ/hₜ, so one pass forwards does it all.

use super::table::{Entry, SLOTS, Table};
use crate::inference::permutations::drawn;
use crate::numeric::lanes::Lanes;
use crate::numeric::loops::unrolled;
use crate::support::limits::MAX_ORDER;

/// So many of an ARCH path's squares come before the sample.
pub const EARLIER_SQUARES: usize = MAX_ORDER + 1;

/// An ARCH(P) path with its sums. Its squares are times α₁, and its α over that.
struct Arch<V, const P: usize> {
    alphas: [V; MAX_ORDER],
    one: V,
    /// The next variance, and as much as is known of those after it.
    known: [V; MAX_ORDER + 1],
    /// The last step's. It joins the sums a step late, so that they do not wait for its division.
    lambda: V,
    sums: [V; SLOTS],
}

impl<V: Lanes, const P: usize> Arch<V, P> {
    #[inline(always)]
    fn push(&mut self, square: V) {
        unrolled!(for lag in 0..P, below 5 => {
            let further = if lag + 1 < P { self.known[lag + 1] } else { self.one };
            self.known[lag] = further + if lag == 0 { square } else { self.alphas[lag] * square };
        });
    }

    /// `earlier` end with the last step's own square.
    #[inline(always)]
    fn add_last_step(&mut self, earlier: &[V; EARLIER_SQUARES]) {
        let Self { lambda, sums, .. } = self;
        sums[0] = sums[0] + *lambda;
        unrolled!(for lag in 1..P + 1, below 6 => { sums[lag] = sums[lag] + *lambda * earlier[MAX_ORDER - lag]; });
    }

    /// Gives the new square.
    #[inline(always)]
    fn step(&mut self, entry: &Entry<V>, earlier: &[V; EARLIER_SQUARES]) -> V {
        let h = self.known[0];
        let (square, lambda) = (h * entry.square, entry.weight / h);
        self.add_last_step(earlier);
        self.lambda = lambda;
        self.push(square);
        square
    }
}

/// n²·‖B‖² of ARCH(P) along one order. `squares` is room for its path, after [`EARLIER_SQUARES`].
///
/// # Safety
/// Every index must be within the table's entries.
#[cfg_attr(not(target_arch = "wasm32"), inline(always))]
#[cfg_attr(target_arch = "wasm32", inline(never))]
pub unsafe fn norm<V: Lanes, const P: usize>(table: &Table<V>, order: &[u32], squares: &mut [V]) -> V {
    assert!(squares.len() >= EARLIER_SQUARES + order.len());
    let (entries, zero, one, [_, a, b, c, d, e]) = (&table.entries[..], V::splat(0.0), V::held(1.0), table.theta);
    let (known, sums) = ([one, one, one, one, one, one], [zero, zero, zero, zero, zero, zero]);
    let mut path = Arch::<V, P> { alphas: [a, b, c, d, e], one, known, lambda: zero, sums };
    for square in &mut squares[..EARLIER_SQUARES] {
        *square = table.first_square;
        path.push(*square);
    }
    // The compiler must not see that these meet, or it would pass the squares along registers that it does not have.
    let first = squares.as_mut_ptr();
    let (mut earlier, mut next) = (first, std::hint::black_box(first).wrapping_add(EARLIER_SQUARES));
    let (mut first_lambdas, mut rest) = ([zero; P], order);
    // The first P steps go one at a time, for their λ.
    for part in 0..P + 1 {
        let steps;
        (steps, rest) = rest.split_at(if part < P { 1 } else { rest.len() });
        for &index in steps {
            // SAFETY: the caller's promise, and both pointers stay within `squares`, whose length was checked.
            unsafe {
                *next = path.step(drawn(entries, index), &*earlier.cast());
                (earlier, next) = (earlier.add(1), next.add(1));
            }
        }
        if part < P {
            first_lambdas[part] = path.lambda;
        }
    }
    // SAFETY: these are the last of the squares that were written.
    path.add_last_step(unsafe { &*earlier.cast() });
    let [a, b, c, d, e, f] = path.sums;
    table.norm(&[a, b, c, d, e, f], &first_lambdas)
}
