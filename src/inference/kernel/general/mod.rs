//! The kernel for GARCH and GJR with any order and start, in double precision.
//!
//! It computes B = mean(uₜ·dₜ) and G = mean(dₜdₜᵀ), with dₜ = ∇σ²ₜ/σ²ₜ, just as the plain form does. Its only idea is to
//! take four θ at once. It is the last kernel to be tried, so it ranks every θ: an overflow counts as an infinite Z.

mod recursion;

use super::probes::{Path, Probes};
use super::ranking::Assignment;
use super::residuals::Residuals;
use crate::garch::models::layout::Layout;
use crate::garch::models::recursion::Shock;
use crate::garch::{Model, Params};
use crate::inference::design::Design;
use crate::inference::plain::likelihood::SCORE_DIVISOR;
use crate::inference::rank::Outcome;
use crate::inference::statistic::Form;
use crate::numeric::lanes::{Lanes, Quad, Vectorised};
use crate::numeric::linalg::{MAX_DIM, Matrix, dot};
use crate::numeric::log_product::LogProduct;
use crate::numeric::loops::unrolled;
use recursion::{Gradient, Variances};

pub fn serves(model: Model) -> bool {
    matches!(model, Model::Garch(_) | Model::Gjr)
}

/// A residual with its weight u.
#[derive(Clone, Copy)]
struct Weighted<V> {
    residual: Shock<V>,
    weight: V,
}

/// Σ u·d and the lower half of Σ d·dᵀ along one path, where d = ∇σ²/σ².
struct Sums<V> {
    score: [V; MAX_DIM],
    gram: [[V; MAX_DIM]; MAX_DIM],
}

/// Up to one θ a lane, ready to run.
struct Batch<'a, V> {
    design: &'a Design,
    recursion: Variances<V>,
    gradient: Gradient<V>,
    table: Vec<Weighted<V>>,
    probes: Probes<V>,
    path: Path<V>,
    /// How many are in use.
    lanes: usize,
}

pub struct InDouble<'a>(pub Assignment<'a>);

impl Vectorised for InDouble<'_> {
    type Output = ();

    #[inline(always)]
    fn run<Single: Lanes, Double: Quad>(self) {
        let Assignment { design, sample, thetas, stopping, open, outcomes, .. } = self.0;
        let m = design.permutations.m();
        let first_look = stopping.first_look(design.statistic.form(), m);
        let mut residuals = Residuals::<Double>::new(design, sample, thetas[0].model);
        for cells in open.chunks(Double::WIDTH) {
            let thetas: Vec<&Params> = cells.iter().map(|&cell| &thetas[cell]).collect();
            residuals.load(&thetas);
            let (mut batch, mut statistics) = (Batch::of(design, &residuals, &thetas), Vec::new());
            for seen in [first_look, m] {
                while statistics.len() < seen && cells.iter().any(|&cell| outcomes[cell].is_none()) {
                    statistics.push(batch.statistic(design.permutations.row(statistics.len())));
                }
                for (lane, &cell) in cells.iter().enumerate() {
                    if outcomes[cell].is_none() {
                        let own: Vec<f64> = statistics.iter().map(|z| z.get(lane)).collect();
                        let scale_error = residuals.scale_error(lane);
                        outcomes[cell] = design.outcome(&own, stopping).map(|found| Outcome { scale_error, ..found });
                    }
                }
            }
        }
    }
}

impl<'a, V: Quad> Batch<'a, V> {
    #[inline(always)]
    fn of(design: &'a Design, residuals: &Residuals<V>, thetas: &[&Params]) -> Self {
        let Residuals { squares, fells, weigher, presamples, .. } = residuals;
        let (n, mut gradient, mut probes) = (squares.len(), Gradient::blank(), Probes::blank());
        let mut recursion = Variances::blank(thetas[0].model.layout());
        for (lane, (theta, presample)) in thetas.iter().zip(presamples).enumerate() {
            recursion.set_lane(lane, theta, presample);
            gradient.set_lane(lane, presample);
        }
        weigher.fits.iter().enumerate().for_each(|(lane, fit)| probes.set_lane(lane, fit, n, true));
        let mut table = Vec::with_capacity(n);
        for (t, (&square, &value)) in squares.iter().zip(weigher.values(squares)).enumerate() {
            let fell = fells.get(t).copied().unwrap_or(V::splat(0.0));
            table.push(Weighted { residual: Shock { square, fell }, weight: weigher.centre - value });
        }
        let path = Path::new(if design.statistic.form().has_probes() { n } else { 0 }, recursion.layout.has_gamma);
        Self { design, recursion, gradient, table, probes, path, lanes: thetas.len() }
    }

    /// Z for the residuals under this permutation.
    #[inline(always)]
    fn statistic(&mut self, permutation: &[u32]) -> V {
        let (form, mut recursion, n) = (self.design.statistic.form(), self.recursion, permutation.len() as f64);
        // GARCH(1,1) gets a copy of the loop in which its layout is a constant. It is a pattern, as the page's build
        // would call `==` and lose sight of that.
        let sums = if let Layout::GARCH11 = recursion.layout {
            let mut recursion = recursion;
            recursion.layout = Layout::GARCH11;
            self.rebuild(&mut recursion, permutation, form)
        } else {
            self.rebuild(&mut recursion, permutation, form)
        };
        let mut z = V::splat(0.0);
        for lane in 0..self.lanes {
            z.set(lane, sums.score_statistic(lane, form, self.recursion.layout.dim(), n));
        }
        match form {
            Form::Norm | Form::Whitened => z,
            Form::Likelihood => self.probes.statistic(&self.path, z * V::splat(n / SCORE_DIVISOR)),
        }
    }

    /// Drives the model with the residuals under this permutation.
    #[inline(always)]
    fn rebuild(&mut self, recursion: &mut Variances<V>, permutation: &[u32], form: Form) -> Sums<V> {
        let (dim, zero, mut gradient) = (recursion.layout.dim(), V::splat(0.0), self.gradient);
        let (mut score, mut gram, mut d) = ([zero; MAX_DIM], [[zero; MAX_DIM]; MAX_DIM], [zero; MAX_DIM]);
        (self.path.sum_of_squares, self.path.variances) = (zero, LogProduct::new());
        for (t, &drawn) in permutation.iter().enumerate() {
            let Weighted { residual, weight } = self.table[drawn as usize];
            gradient.step(recursion, &mut d);
            let variance = recursion.drive(residual);
            let inverse_variance = V::splat(1.0) / variance;
            unrolled!(for i in 0..dim => {
                d[i] = d[i] * inverse_variance;
                score[i] = score[i] + weight * d[i];
                if form.whitens() {
                    unrolled!(for j in 0..i + 1 => { gram[i][j] = gram[i][j] + d[i] * d[j]; });
                }
            });
            if form.has_probes() {
                self.path.record(t, variance, residual);
            }
        }
        Sums { score, gram }
    }
}

impl<V: Lanes> Sums<V> {
    /// ‖B‖² or BᵀG⁻¹B, with B and G as means.
    #[inline(always)]
    fn score_statistic(&self, lane: usize, form: Form, dim: usize, n: f64) -> f64 {
        let score = self.score.map(|sum| sum.get(lane) / n);
        if !score.iter().all(|entry| entry.is_finite()) {
            f64::INFINITY
        } else if form.whitens() {
            // Where G is singular, as at α = 0, the factor leaves out the dependent directions.
            Matrix::from_fn(dim, |i, j| self.gram[i][j].get(lane) / n).factor().inverse_form(&score)
        } else {
            dot(&score, &score)
        }
    }
}
