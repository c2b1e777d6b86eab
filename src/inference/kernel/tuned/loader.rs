//! Each cell's residuals and constants, written into a lane of the table that the inner loops read.

use super::score::Entry;
use crate::garch::Params;
use crate::garch::filter::Sample;
use crate::inference::design::Design;
use crate::inference::kernel::shock_memory::ShockMemory;
use crate::numeric::lanes::{Lanes, Quad, sum};

/// One cell's constants.
#[derive(Clone, Copy)]
pub struct Constants {
    inverse_omega: f64,
    inverse_alpha: f64,
    pub beta: f64,
    /// 1/(1 − β).
    pub gain: f64,
    pub first_h: f64,
    weight_sum: f64,
    /// The mean of α·e² + β.
    pub growth: f64,
}

impl Constants {
    /// n²·‖B‖² from Σ u/h and Σ u·d/h.
    #[inline(always)]
    pub fn score_norm(&self, over_h: f64, beta_score: f64) -> f64 {
        let omega_share = over_h * self.gain;
        let omega_score = omega_share * self.inverse_omega;
        let alpha_score = (self.weight_sum - omega_share) * self.inverse_alpha;
        omega_score * omega_score + alpha_score * alpha_score + beta_score * beta_score
    }
}

/// Holds the buffers that last from batch to batch.
pub struct Loader<'a> {
    design: &'a Design,
    sample: &'a Sample,
    memory: ShockMemory,
    squares: Vec<f64>,
    weights: Vec<f64>,
    sort_keys: Vec<u64>,
}

impl<'a> Loader<'a> {
    pub fn new(design: &'a Design, sample: &'a Sample) -> Self {
        let (squares, weights) = (vec![0.0; sample.len()], vec![0.0; sample.len()]);
        Self { design, sample, memory: ShockMemory::default(), squares, weights, sort_keys: Vec::new() }
    }

    #[inline(always)]
    fn square_residuals<Double: Quad>(&mut self, theta: &Params) {
        if self.design.standardise {
            self.squares = self.design.residuals(self.sample, theta).iter().map(|e| e * e).collect();
            return;
        }
        let [omega, alpha, beta, ..] = theta.values;
        let floor = omega / (1.0 - beta);
        self.memory.update(self.sample, beta);
        let (e2_quads, e2_rest) = self.squares.as_chunks_mut();
        let (x2_quads, x2_rest) = self.sample.squares.as_chunks();
        let (g_quads, g_rest) = self.memory.values.as_chunks();
        let (floors, alphas) = (Double::splat(floor), Double::splat(alpha));
        for ((e2, &x2), &g) in e2_quads.iter_mut().zip(x2_quads).zip(g_quads) {
            *e2 = (Double::load(x2) / (floors + alphas * Double::load(g))).unload();
        }
        for ((e2, x2), g) in e2_rest.iter_mut().zip(x2_rest).zip(g_rest) {
            *e2 = x2 / (floor + alpha * g);
        }
    }

    /// Works in double precision until the last moment.
    #[inline(always)]
    pub fn load<V: Lanes, Double: Quad>(&mut self, theta: &Params, table: &mut [Entry<V>], lane: usize) -> Constants {
        let [omega, alpha, beta, ..] = theta.values;
        self.square_residuals::<Double>(theta);
        self.design.weights.fill(&self.squares, &mut self.weights, &mut self.sort_keys);
        for ((entry, &e2), &weight) in table.iter_mut().zip(&self.squares).zip(&self.weights) {
            entry.growth.set(lane, alpha * e2 + beta);
            entry.weight.set(lane, weight);
        }
        let (n, total) = (table.len() as f64, sum(&self.squares));
        Constants {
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
