//! The inner loops of the one-lag kernel. Each rebuilds one permuted path in every lane.
//!
//! Write h for σ²/ω, and d for its derivative in β. Along the permuted residuals e, with their weights u:
//!
//! ```text
//! hₜ₊₁ = 1 + (α·eₜ² + β)·hₜ        dₜ₊₁ = hₜ + β·dₜ
//! ```
//!
//! The idea: no other derivative needs a recursion. With the `data` start ∂σ²/∂ω is the constant 1/(1 − β), and
//! ω·∂σ²/∂ω + α·∂σ²/∂α = σ². So Σ u/h and Σ u·d/h give the whole score, at one division a step.
//!
//! GJR has one weight for falls and one for rises, and so needs one more derivative. It is taken along the *lighter*
//! side, whichever weighs less, because the heavier side's is nearly a multiple of h and would lose its digits.

use crate::inference::kernel::probes::{Path, VARIANCES_A_BLOCK};
use crate::inference::kernel::regression::Regression;
use crate::inference::permutations::{drawn, draws_to_prefetch, prefetch};
use crate::numeric::lanes::Lanes;
use crate::numeric::log_product::LogProduct;
use crate::numeric::loops::{blocks, unrolled};

/// What one residual contributes, for each lane's cell.
#[derive(Clone, Copy)]
pub struct Entry<V> {
    /// α·e² + β.
    pub growth: V,
    pub weight: V,
}

/// What `likelihood` and GJR also need of it.
#[derive(Clone, Copy)]
pub struct Size<V> {
    pub square: V,
    /// The square if it is on the lighter side, and otherwise zero.
    pub lighter: V,
}

/// One batch of cells, ready to run.
pub struct Table<V> {
    pub entries: Vec<Entry<V>>,
    pub sizes: Vec<Size<V>>,
    pub start: State<V>,
    pub beta: V,
    /// Rough means of the relative gradients, taken off so that single precision suffices for their covariance.
    pub centre: [V; 3],
}

/// The variance and its derivatives along β and along the lighter side.
#[derive(Clone, Copy)]
pub struct State<V> {
    pub h: V,
    pub d: V,
    pub lighter: V,
}

/// A path with its Σ u/h, Σ u·d/h and Σ u·lighter/h.
#[derive(Clone, Copy)]
struct Scored<V> {
    state: State<V>,
    sums: [V; 3],
}

impl<V: Lanes> Scored<V> {
    #[inline(always)]
    fn step(&mut self, entry: &Entry<V>, size: Option<&Size<V>>, beta: V, one: V) {
        let Self { state: State { h, d, lighter }, sums } = self;
        let ratio = entry.weight / *h;
        (sums[0], sums[1]) = (sums[0] + ratio, sums[1] + ratio * *d);
        if let Some(size) = size {
            sums[2] = sums[2] + ratio * *lighter;
            *lighter = *lighter * beta + *h * size.lighter;
        }
        *d = *d * beta + *h;
        *h = *h * entry.growth + one;
    }
}

/// Σ u/h, Σ u·d/h and Σ u·lighter/h, along two permutations at once. Each step waits for the one before, so a second
/// path runs in that time for nothing.
///
/// # Safety
/// Every index must be within the table's entries, and for GJR within its sizes.
#[inline(always)]
pub unsafe fn scores<V: Lanes, const GJR: bool>(table: &Table<V>, permutations: [&[u32]; 2]) -> [[V; 3]; 2] {
    let (entries, sizes, beta, one) = (&table.entries[..], &table.sizes[..], table.beta, V::held(1.0));
    let mut first = Scored { state: table.start, sums: [V::splat(0.0); 3] };
    let mut second = first;
    for (&a, &b) in permutations[0].iter().zip(permutations[1]) {
        // SAFETY: the caller's promise.
        unsafe {
            first.step(drawn(entries, a), if GJR { Some(drawn(sizes, a)) } else { None }, beta, one);
            second.step(drawn(entries, b), if GJR { Some(drawn(sizes, b)) } else { None }, beta, one);
        }
    }
    [first.sums, second.sums]
}

/// A regression of u on a constant and two or three columns.
struct Centred<V> {
    columns: usize,
    sums: [V; 3],
    regression: Regression<V, 3>,
}

impl<V: Lanes> Centred<V> {
    #[inline(always)]
    fn new(columns: usize) -> Self {
        let zero = V::splat(0.0);
        let zeros = [zero, zero, zero];
        Self { columns, sums: zeros, regression: Regression { with_weights: zeros, products: [zeros, zeros, zeros] } }
    }

    #[inline(always)]
    fn add(&mut self, x: [V; 3], weight: V) {
        let Regression { with_weights, products } = &mut self.regression;
        unrolled!(for i in 0..self.columns, below 3 => {
            self.sums[i] = self.sums[i] + x[i];
            with_weights[i] = with_weights[i] + weight * x[i];
            unrolled!(for j in 0..i + 1, below 3 => { products[i][j] = products[i][j] + x[j] * x[i]; });
        });
    }

    /// The weights sum to zero, so the constant explains nothing and only centres the columns.
    #[inline(always)]
    fn explained(self, n: V) -> V {
        let Self { columns, sums, mut regression } = self;
        unrolled!(for i in 0..columns, below 3 => {
            let products = &mut regression.products[i];
            unrolled!(for j in 0..i + 1, below 3 => { products[j] = products[j] - sums[j] * sums[i] / n; });
        });
        regression.orthogonalise((1 << columns) - 1);
        let (Regression { with_weights, products }, mut explained) = (regression, V::splat(0.0));
        unrolled!(for i in 0..columns, below 3 => {
            explained = explained + with_weights[i] * with_weights[i] / products[i][i];
        });
        explained
    }
}

/// A path with its regression.
struct Whitening<V> {
    state: State<V>,
    regression: Centred<V>,
    beta: V,
    centre: [V; 3],
    one: V,
}

impl<V: Lanes> Whitening<V> {
    #[inline(always)]
    fn new(table: &Table<V>, is_gjr: bool) -> Self {
        let regression = Centred::new(if is_gjr { 3 } else { 2 });
        Self { state: table.start, regression, beta: table.beta, centre: table.centre, one: V::held(1.0) }
    }

    /// `lighter_square` is the path's, in GJR.
    #[inline(always)]
    fn step(&mut self, entry: &Entry<V>, lighter_square: Option<V>) {
        let (State { h, d, lighter }, centre) = (self.state, self.centre);
        let inverse = self.one / h;
        self.regression
            .add([inverse - centre[0], d * inverse - centre[1], lighter * inverse - centre[2]], entry.weight);
        if let Some(square) = lighter_square {
            self.state.lighter = lighter * self.beta + square;
        }
        (self.state.h, self.state.d) = (h * entry.growth + self.one, d * self.beta + h);
    }
}

/// n·BᵀG⁻¹B along one permutation. The relative gradients span the same space as the constant, 1/h, d/h and
/// lighter/h, so it is what a regression of u on those explains.
///
/// # Safety
/// As for [`scores`].
#[inline(always)]
pub unsafe fn whitened<V: Lanes, const GJR: bool>(table: &Table<V>, permutation: &[u32]) -> V {
    let (entries, sizes, mut path) = (&table.entries[..], &table.sizes[..], Whitening::new(table, GJR));
    for &index in permutation {
        // SAFETY: the caller's promise.
        unsafe {
            let lighter_square = if GJR { Some(path.state.h * drawn(sizes, index).lighter) } else { None };
            path.step(drawn(entries, index), lighter_square);
        }
    }
    path.regression.explained(V::splat(permutation.len() as f64))
}

/// The same, and the path itself for the probes.
///
/// # Safety
/// Every index must be within the table's entries and sizes. `kept` must be as long as the permutation, for GJR on both sides.
#[inline(always)]
pub unsafe fn whitened_and_kept<V: Lanes, const GJR: bool>(
    table: &Table<V>,
    permutation: &[u32],
    kept: &mut Path<V>,
) -> V {
    let (entries, sizes, mut path) = (&table.entries[..], &table.sizes[..], Whitening::new(table, GJR));
    let (mut variances, mut sum_of_squares) = (LogProduct::new(), V::splat(0.0));
    let (mut next_square, mut one_side) = (kept.squares.as_mut_ptr(), kept.one_side.as_mut_ptr());
    let mut ahead = blocks(draws_to_prefetch(permutation), VARIANCES_A_BLOCK);
    for block in blocks(permutation, VARIANCES_A_BLOCK) {
        for &index in ahead.next().unwrap_or_default() {
            prefetch(entries, index);
            prefetch(sizes, index);
        }
        for &index in block {
            // SAFETY: the caller's promise.
            unsafe {
                let (h, size) = (path.state.h, drawn(sizes, index));
                let square = h * size.square;
                next_square.write(square);
                (next_square, sum_of_squares) = (next_square.add(1), sum_of_squares + square);
                variances.times(h);
                let lighter_square = if GJR { Some(h * size.lighter) } else { None };
                if let Some(square) = lighter_square {
                    one_side.write(square);
                    one_side = one_side.add(1);
                }
                path.step(drawn(entries, index), lighter_square);
            }
        }
        variances.rescale();
    }
    (kept.variances, kept.sum_of_squares) = (variances, sum_of_squares);
    path.regression.explained(V::splat(permutation.len() as f64))
}
