//! The inner loops: each rebuilds a path in every lane.
//!
//! With σ² in units of ω, a rebuilt path is h ← 1 + (α·e² + β)·h, and its β-derivative is d ← h + β·d.
//! The `data` start makes ∂σ²/∂ω constant and ω·∂ω + α·∂α = σ², so neither of those needs a recursion.
//!
//! In GJR, α depends on the residual's sign, and one more derivative is needed. It is taken along the *lighter* side,
//! the falls or the rises, whichever weighs less: the heavier one's is all but a multiple of h.

use crate::inference::kernel::probes::{Path, VARIANCES_A_BLOCK};
use crate::inference::permutations::drawn;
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

/// The sums of [`Scored`] along two orders at once, which hides the recursion's latency.
///
/// # Safety
/// Every index must be within the table's entries, and for GJR within its sizes.
#[inline(always)]
pub unsafe fn scores<V: Lanes, const GJR: bool>(table: &Table<V>, orders: [&[u32]; 2]) -> [[V; 3]; 2] {
    let (entries, sizes, beta, one) = (&table.entries[..], &table.sizes[..], table.beta, V::held(1.0));
    let mut first = Scored { state: table.start, sums: [V::splat(0.0); 3] };
    let mut second = first;
    for (&a, &b) in orders[0].iter().zip(orders[1]) {
        // SAFETY: the caller's promise.
        unsafe {
            first.step(drawn(entries, a), if GJR { Some(drawn(sizes, a)) } else { None }, beta, one);
            second.step(drawn(entries, b), if GJR { Some(drawn(sizes, b)) } else { None }, beta, one);
        }
    }
    [first.sums, second.sums]
}

/// The gradients span the constant and 1/h, d/h and lighter/h, and the weights sum to zero. So BᵀG⁻¹B is what a
/// regression of u on those explains.
struct Regression<V> {
    regressors: usize,
    sums: [V; 3],
    /// The lower half.
    products: [[V; 3]; 3],
    with_weights: [V; 3],
}

impl<V: Lanes> Regression<V> {
    #[inline(always)]
    fn new(regressors: usize) -> Self {
        let zero = V::splat(0.0);
        let zeros = [zero, zero, zero];
        Self { regressors, sums: zeros, products: [zeros, zeros, zeros], with_weights: zeros }
    }

    #[inline(always)]
    fn add(&mut self, x: [V; 3], weight: V) {
        unrolled!(for i in 0..self.regressors, below 3 => {
            self.sums[i] = self.sums[i] + x[i];
            self.with_weights[i] = self.with_weights[i] + weight * x[i];
            unrolled!(for j in 0..i + 1, below 3 => { self.products[i][j] = self.products[i][j] + x[j] * x[i]; });
        });
    }

    /// By eliminating one regressor after another.
    #[inline(always)]
    #[allow(unused_assignments, reason = "the last pivot's unrolled updates are never run")]
    fn explained(self, n: V) -> V {
        let Self { regressors, sums, products: mut covariance, with_weights: mut rest } = self;
        unrolled!(for i in 0..regressors, below 3 => {
            unrolled!(for j in 0..i + 1, below 3 => { covariance[i][j] = covariance[i][j] - sums[j] * sums[i] / n; });
        });
        let mut explained = V::splat(0.0);
        unrolled!(for pivot in 0..regressors, below 3 => {
            explained = explained + rest[pivot] * rest[pivot] / covariance[pivot][pivot];
            unrolled!(for i in pivot + 1..regressors, below 3 => {
                let slope = covariance[i][pivot] / covariance[pivot][pivot];
                rest[i] = rest[i] - slope * rest[pivot];
                unrolled!(for j in pivot + 1..i + 1, below 3 => { covariance[i][j] = covariance[i][j] - slope * covariance[j][pivot]; });
            });
        });
        explained
    }
}

/// A path with its regression.
struct Whitening<V> {
    state: State<V>,
    regression: Regression<V>,
    beta: V,
    centre: [V; 3],
    one: V,
}

impl<V: Lanes> Whitening<V> {
    #[inline(always)]
    fn new(table: &Table<V>, is_gjr: bool) -> Self {
        let regression = Regression::new(if is_gjr { 3 } else { 2 });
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

/// n·BᵀG⁻¹B along one order.
///
/// # Safety
/// As for [`scores`].
#[inline(always)]
pub unsafe fn whitened<V: Lanes, const GJR: bool>(table: &Table<V>, order: &[u32]) -> V {
    let (entries, sizes, mut path) = (&table.entries[..], &table.sizes[..], Whitening::new(table, GJR));
    for &index in order {
        // SAFETY: the caller's promise.
        unsafe {
            let lighter_square = if GJR { Some(path.state.h * drawn(sizes, index).lighter) } else { None };
            path.step(drawn(entries, index), lighter_square);
        }
    }
    path.regression.explained(V::splat(order.len() as f64))
}

/// The same, and the path itself for the probes.
///
/// # Safety
/// Every index must be within the table's entries and sizes. `kept` must be as long as the order, for GJR on both sides.
#[inline(always)]
pub unsafe fn whitened_and_kept<V: Lanes, const GJR: bool>(table: &Table<V>, order: &[u32], kept: &mut Path<V>) -> V {
    let (entries, sizes, mut path) = (&table.entries[..], &table.sizes[..], Whitening::new(table, GJR));
    let (mut variances, mut sum_of_squares) = (LogProduct::new(), V::splat(0.0));
    let (mut next_square, mut one_side) = (kept.squares.as_mut_ptr(), kept.one_side.as_mut_ptr());
    for block in blocks(order, VARIANCES_A_BLOCK) {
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
    path.regression.explained(V::splat(order.len() as f64))
}
