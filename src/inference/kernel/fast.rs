//! The kernel for GARCH(1,1) with the `data` start.

use super::lanes::{Lanes, Quad, sum};
use super::paths::{self, Entry, Origin};
use super::shock_memory::ShockMemory;
use crate::garch::Params;
use crate::garch::filter::Sample;
use crate::inference::{Outcome, Scope, Statistic};

/// One cell's constants.
#[derive(Clone, Copy)]
struct Cell {
    inverse_omega: f64,
    inverse_alpha: f64,
    beta: f64,
    /// 1/(1 − β).
    gain: f64,
    first_h: f64,
    weight_sum: f64,
    /// The mean of α·e² + β.
    growth: f64,
}

impl Cell {
    /// n²·‖B‖² from Σ u/h and Σ u·d/h.
    #[inline(always)]
    fn score_norm(&self, over_h: f64, beta_score: f64) -> f64 {
        let omega_share = over_h * self.gain;
        let (omega_score, alpha_score) =
            (omega_share * self.inverse_omega, (self.weight_sum - omega_share) * self.inverse_alpha);
        omega_score * omega_score + alpha_score * alpha_score + beta_score * beta_score
    }
}

/// Buffers that last from batch to batch.
struct Loader<'a> {
    scope: &'a Scope,
    sample: &'a Sample,
    memory: ShockMemory,
    squares: Vec<f64>,
    weights: Vec<f64>,
    sort_keys: Vec<u64>,
}

impl Loader<'_> {
    /// Writes θ's residuals into a lane of the table, in double precision until the last moment.
    #[inline(always)]
    fn load<V: Lanes, Double: Quad>(&mut self, theta: &Params, table: &mut [Entry<V>], lane: usize) -> Cell {
        let [omega, alpha, beta, ..] = theta.values;
        let floor = omega / (1.0 - beta);
        if self.scope.standardise {
            self.squares = self.scope.residuals(self.sample, theta).iter().map(|e| e * e).collect();
        } else {
            self.memory.update(self.sample, beta);
            let ((out, out_rest), (x2, x2_rest), (g, g_rest)) =
                (self.squares.as_chunks_mut(), self.sample.squares.as_chunks(), self.memory.values.as_chunks());
            let (floors, alphas) = (Double::splat(floor), Double::splat(alpha));
            for ((e2, &x2), &g) in out.iter_mut().zip(x2).zip(g) {
                *e2 = (Double::load(x2) / (floors + alphas * Double::load(g))).unload();
            }
            for ((e2, x2), g) in out_rest.iter_mut().zip(x2_rest).zip(g_rest) {
                *e2 = x2 / (floor + alpha * g);
            }
        }
        self.scope.weighting.fill(&self.squares, &mut self.weights, &mut self.sort_keys);
        for ((entry, &e2), &weight) in table.iter_mut().zip(&self.squares).zip(&self.weights) {
            entry.growth.set(lane, alpha * e2 + beta);
            entry.weight.set(lane, weight);
        }
        let (n, total) = (table.len() as f64, sum(&self.squares));
        Cell {
            inverse_omega: 1.0 / omega,
            inverse_alpha: 1.0 / alpha,
            beta,
            gain: 1.0 / (1.0 - beta),
            first_h: (1.0 + alpha * self.sample.mean_square / omega) / (1.0 - beta),
            weight_sum: n - total,
            growth: alpha * total / n + beta,
        }
    }
}

/// Fills in the outcomes at `indices`, but for cells where a statistic overflows.
#[inline(always)]
pub fn rank<V: Lanes, Double: Quad>(
    scope: &Scope,
    sample: &Sample,
    thetas: &[Params],
    indices: &[usize],
    outcomes: &mut [Option<Outcome>],
) {
    if indices.is_empty() {
        return;
    }
    let (permutations, zero) = (&scope.permutations, V::splat(0.0));
    let (n, m) = (permutations.n(), permutations.m());
    let mut table = vec![Entry { growth: zero, weight: zero }; n];
    let (squares, weights) = (vec![0.0; n], vec![0.0; n]);
    let mut loader = Loader { scope, sample, memory: ShockMemory::default(), squares, weights, sort_keys: Vec::new() };
    let (mut cells, mut sums, mut statistics) = (Vec::new(), vec![[zero; 2]; m + 1], vec![0.0; m]);
    let is_paper = scope.weighting.statistic == Statistic::Paper;

    for batch in indices.chunks(V::WIDTH) {
        cells.clear();
        for (lane, &i) in batch.iter().enumerate() {
            cells.push(loader.load::<V, Double>(&thetas[i], &mut table, lane));
        }
        let each = |value: fn(&Cell) -> f64| V::from_fn(|lane| cells.get(lane).map_or(1.0, value));
        let origin = Origin {
            h: each(|cell| cell.first_h),
            d: each(|cell| cell.first_h * cell.gain),
            beta: each(|cell| cell.beta),
        };
        if is_paper {
            for (k, pair) in sums.as_chunks_mut().0.iter_mut().enumerate() {
                let rows = [permutations.row(2 * k), permutations.row((2 * k + 1) % m)];
                // SAFETY: permutations hold indices below n, the table's length.
                *pair = unsafe { paths::scores(&table, &origin, rows) };
            }
        } else {
            // 1/h and d/h if every step had the mean growth.
            let centre =
                [each(|cell| (1.0 - cell.growth).max(0.0)), each(|cell| 1.0 / (cell.growth.max(1.0) - cell.beta))];
            for (k, [z, _]) in sums[..m].iter_mut().enumerate() {
                // SAFETY: as above.
                *z = unsafe { paths::whitened(&table, &origin, centre, permutations.row(k)) };
            }
        }
        for (lane, (&i, cell)) in batch.iter().zip(&cells).enumerate() {
            let mut sound = true;
            for (z, [first, second]) in statistics.iter_mut().zip(&sums) {
                *z = if is_paper { cell.score_norm(first.get(lane), second.get(lane)) } else { first.get(lane) };
                sound &= (0.0..f64::INFINITY).contains(z);
            }
            outcomes[i] = sound.then(|| scope.tie_break.outcome(statistics.iter().copied()));
        }
    }
}
