//! The inner loops of the GARCH(1,1) kernel.
//!
//! With σ² in units of ω, a rebuilt path is h ← 1 + (α·e² + β)·h, and its β-derivative is d ← h + β·d.
//! The `data` start makes ∂σ²/∂ω constant and ω·∂ω + α·∂α = σ², so neither of those needs a recursion.

use crate::numeric::lanes::Lanes;

/// What one residual contributes, for each lane's cell.
#[derive(Clone, Copy)]
pub struct Entry<V> {
    /// α·e² + β.
    pub growth: V,
    pub weight: V,
}

/// Where every path of a batch begins: its first h and d.
#[derive(Clone, Copy)]
pub struct PathStart<V> {
    pub h: V,
    pub d: V,
    pub beta: V,
}

/// # Safety
/// `index` must be within `table`.
#[inline(always)]
unsafe fn entry<V: Lanes>(table: &[Entry<V>], index: u32) -> &Entry<V> {
    debug_assert!((index as usize) < table.len());
    // SAFETY: the caller's promise.
    unsafe { table.get_unchecked(index as usize) }
}

#[derive(Clone, Copy)]
struct Path<V> {
    h: V,
    d: V,
    sums: [V; 2],
}

impl<V: Lanes> Path<V> {
    #[inline(always)]
    fn step(&mut self, entry: &Entry<V>, beta: V, one: V) {
        let ratio = entry.weight / self.h;
        self.sums = [self.sums[0] + ratio, self.sums[1] + ratio * self.d];
        self.d = self.d * beta + self.h;
        self.h = self.h * entry.growth + one;
    }
}

/// Σ u/h and Σ u·d/h along two permutations at once, which hides the recursion's latency.
///
/// # Safety
/// Every index must be within `table`.
#[inline(always)]
pub unsafe fn scores<V: Lanes>(table: &[Entry<V>], start: &PathStart<V>, rows: [&[u32]; 2]) -> [[V; 2]; 2] {
    let one = V::splat(1.0);
    let mut first = Path { h: start.h, d: start.d, sums: [V::splat(0.0); 2] };
    let mut second = first;
    for (&a, &b) in rows[0].iter().zip(rows[1]) {
        // SAFETY: the caller's promise.
        let (a, b) = unsafe { (entry(table, a), entry(table, b)) };
        first.step(a, start.beta, one);
        second.step(b, start.beta, one);
    }
    [first.sums, second.sums]
}

/// n·BᵀG⁻¹B along one permutation.
///
/// The gradients span 1, 1/h and d/h, and the weights sum to zero, so this is a regression of u on the last two.
/// `centre` is a rough mean of each, taken off first so that single precision suffices for their covariance.
///
/// # Safety
/// Every index must be within `table`.
#[inline(always)]
pub unsafe fn whitened<V: Lanes>(table: &[Entry<V>], start: &PathStart<V>, centre: [V; 2], row: &[u32]) -> V {
    let (one, PathStart { mut h, mut d, beta }) = (V::splat(1.0), *start);
    let [mut sx, mut sy, mut sxx, mut sxy, mut syy, mut ux, mut uy] = [V::splat(0.0); 7];
    for &index in row {
        // SAFETY: the caller's promise.
        let entry = unsafe { entry(table, index) };
        let inverse = one / h;
        let (x, y) = (inverse - centre[0], d * inverse - centre[1]);
        (sx, sy) = (sx + x, sy + y);
        (sxx, sxy, syy) = (sxx + x * x, sxy + x * y, syy + y * y);
        (ux, uy) = (ux + entry.weight * x, uy + entry.weight * y);
        d = d * beta + h;
        h = h * entry.growth + one;
    }
    let n = V::splat(row.len() as f64);
    let (xx, xy, yy) = (sxx - sx * sx / n, sxy - sx * sy / n, syy - sy * sy / n);
    let slope = xy / xx;
    let rest = uy - slope * ux;
    ux * ux / xx + rest * rest / (yy - slope * xy)
}
