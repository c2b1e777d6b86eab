//! Each cell's residuals and constants, written into a lane of the table that the inner loops read.

use super::score::{Entry, Size, State, Table};
use crate::garch::filter::Sample;
use crate::garch::{Model, Params};
use crate::inference::design::Design;
use crate::inference::kernel::probes::Probes;
use crate::inference::kernel::shock_memory::ShockMemory;
use crate::inference::weights::{Moments, Weigher};
use crate::numeric::lanes::{Lanes, Quad};

/// What turns one cell's sums into its outcome.
#[derive(Clone, Copy)]
pub struct Constants {
    inverse_omega: f64,
    /// 1/(1 − β).
    gain: f64,
    /// Of the side, falls or rises, that weighs more. In GARCH that is all of α.
    inverse_heavier: f64,
    /// In GJR: the other side's weight, and whether that side is the falls.
    lighter: Option<(f64, bool)>,
    /// Σ (1 − e²).
    weight_sum: f64,
    pub scale_error: f32,
}

impl Constants {
    /// n²·‖B‖², from the sums of [`super::score::scores`].
    #[inline(always)]
    pub fn score_norm(&self, over_h: f64, beta_score: f64, lighter_score: f64) -> f64 {
        let omega_share = over_h * self.gain;
        let omega_score = omega_share * self.inverse_omega;
        let shock_share = self.weight_sum - omega_share;
        let shock_norm = match self.lighter {
            None => (shock_share * self.inverse_heavier) * (shock_share * self.inverse_heavier),
            Some((weight, is_falls)) => {
                let heavier_score = (shock_share - weight * lighter_score) * self.inverse_heavier;
                let alpha_score = lighter_score + heavier_score;
                let gamma_score = if is_falls { lighter_score } else { heavier_score };
                alpha_score * alpha_score + gamma_score * gamma_score
            }
        };
        omega_score * omega_score + shock_norm + beta_score * beta_score
    }
}

/// Holds the buffers that last from batch to batch.
pub struct Loader<'a, V> {
    design: &'a Design,
    sample: &'a Sample,
    memory: ShockMemory,
    weigher: Weigher<'a>,
    squares: Vec<f64>,
    /// Only where they are standardised, which can change their signs.
    residuals: Vec<f64>,
    pub table: Table<V>,
    pub probes: Probes<V>,
}

impl<'a, V: Lanes> Loader<'a, V> {
    #[inline(always)]
    pub fn new(design: &'a Design, sample: &'a Sample, model: Model) -> Self {
        let (n, zero, one) = (sample.len(), V::splat(0.0), V::splat(1.0));
        let needs_sizes = model.is_asymmetric() || design.statistic.form().has_probes();
        let table = Table {
            entries: vec![Entry { growth: zero, weight: zero }; n],
            sizes: vec![Size { square: one, lighter: zero }; if needs_sizes { n } else { 0 }],
            start: State { h: one, d: one, lighter: one },
            beta: zero,
            centre: [zero; 3],
        };
        let (memory, weigher) = (ShockMemory::default(), Weigher::new(&design.weights, n));
        let (squares, residuals) = (vec![0.0; n], Vec::new());
        Self { design, sample, memory, weigher, squares, residuals, table, probes: Probes::blank() }
    }

    #[inline(always)]
    fn square_residuals<Double: Quad>(&mut self, theta: &Params) {
        if self.design.standardise {
            self.residuals = self.design.residuals(self.sample, theta);
            self.squares = self.residuals.iter().map(|e| e * e).collect();
            return;
        }
        let (floor, driven) = (theta.omega() / (1.0 - theta.memory()), self.memory.driven(self.sample, theta));
        let (e2_quads, e2_rest) = self.squares.as_chunks_mut();
        let (x2_quads, x2_rest) = self.sample.squares.as_chunks();
        let (g_quads, g_rest) = driven.values.as_chunks();
        let (floors, scales) = (Double::splat(floor), Double::splat(driven.scale));
        for ((e2, &x2), &g) in e2_quads.iter_mut().zip(x2_quads).zip(g_quads) {
            *e2 = (Double::load(x2) / (floors + scales * Double::load(g))).unload();
        }
        for ((e2, x2), g) in e2_rest.iter_mut().zip(x2_rest).zip(g_rest) {
            *e2 = x2 / (floor + driven.scale * g);
        }
    }

    /// Works in double precision until the last moment.
    #[inline(always)]
    pub fn load<Double: Quad>(&mut self, theta: &Params, lane: usize) -> Constants {
        assert!(lane < V::WIDTH);
        let (omega, alpha, gamma, beta) = (theta.omega(), theta.values[1], theta.gamma(), theta.memory());
        let falls_are_lighter = gamma < 0.0;
        self.square_residuals::<Double>(theta);
        let moments = Moments::of::<Double>(&self.squares);
        if let Some(fit) = self.weigher.weigh::<Double>(&self.squares, &moments) {
            self.probes.set_lane(lane, &fit, self.squares.len(), falls_are_lighter);
        }

        let Self { table, squares, weigher, .. } = self;
        for ((entry, &square), &value) in table.entries.iter_mut().zip(&*squares).zip(weigher.values(squares)) {
            entry.growth.set(lane, alpha * square + beta);
            entry.weight.set(lane, weigher.centre - value);
        }
        for (size, &square) in table.sizes.iter_mut().zip(&*squares) {
            size.square.set(lane, square);
        }
        if theta.model.is_asymmetric() {
            let signs = if self.design.standardise { &self.residuals } else { &self.sample.returns };
            for (((entry, size), &square), &sign) in
                table.entries.iter_mut().zip(&mut table.sizes).zip(&*squares).zip(signs)
            {
                let fell = f64::from(sign < 0.0);
                entry.growth.set(lane, (alpha + gamma * fell) * square + beta);
                size.lighter.set(lane, square * if falls_are_lighter { fell } else { 1.0 - fell });
            }
        }

        let (n, gain) = (squares.len() as f64, 1.0 / (1.0 - beta));
        let first_h = (1.0 + theta.shock_weight() * self.sample.mean_square / omega) / (1.0 - beta);
        table.start.h.set(lane, first_h);
        table.start.d.set(lane, first_h * gain);
        table.start.lighter.set(lane, 0.5 * self.sample.mean_square / omega * gain);
        table.beta.set(lane, beta);
        // The relative gradients if every step had the mean growth.
        let growth = theta.shock_weight() * moments.sum / n + beta;
        let memory_length = 1.0 / (growth.max(1.0) - beta);
        table.centre[0].set(lane, (1.0 - growth).max(0.0));
        table.centre[1].set(lane, memory_length);
        table.centre[2].set(lane, 0.5 * moments.sum / n * memory_length);
        Constants {
            inverse_omega: 1.0 / omega,
            gain,
            inverse_heavier: 1.0 / alpha.max(alpha + gamma),
            lighter: theta.model.is_asymmetric().then_some((alpha.min(alpha + gamma), falls_are_lighter)),
            weight_sum: n - moments.sum,
            scale_error: moments.scale_error as f32,
        }
    }
}
