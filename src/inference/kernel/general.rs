//! The kernel for any model and start, in double precision: the method as the paper writes it.

use super::probes::{Path, Probes, SCORE_DIVISOR};
use super::residuals::Residuals;
use crate::garch::Params;
use crate::garch::filter::Sample;
use crate::garch::recursion::{Gradient, Recursion, Shock, specialised};
use crate::inference::design::Design;
use crate::inference::rank::Outcome;
use crate::inference::rigour::Rigour;
use crate::inference::statistic::Form;
use crate::numeric::lanes::{Lanes, Quad, Vectorised, dispatch};
use crate::numeric::linalg::{MAX_DIM, Matrix, dot};
use crate::numeric::log_product::LogProduct;
use crate::numeric::loops::unrolled;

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
    recursion: Recursion<V>,
    gradient: Gradient<V>,
    table: Vec<Weighted<V>>,
    probes: Probes<V>,
    path: Path<V>,
    /// How many are in use.
    lanes: usize,
}

/// One θ's first statistics, and its outcome.
pub struct Tested {
    pub statistics: Vec<f64>,
    pub outcome: Option<Outcome>,
}

/// Z₀ … Zₘ₋₁ for one θ.
pub fn statistics(design: &Design, sample: &Sample, theta: &Params) -> Vec<f64> {
    test(design, sample, &[theta], Rigour::Full).remove(0).statistics
}

/// Every θ gets an outcome. There is at least one, and they share a model.
pub fn test(design: &Design, sample: &Sample, thetas: &[&Params], rigour: Rigour) -> Vec<Tested> {
    dispatch(Testing { design, sample, thetas, rigour })
}

struct Testing<'a> {
    design: &'a Design,
    sample: &'a Sample,
    thetas: &'a [&'a Params],
    rigour: Rigour,
}

impl Vectorised for Testing<'_> {
    type Output = Vec<Tested>;

    #[inline(always)]
    fn run<Single: Lanes, Double: Quad>(self) -> Vec<Tested> {
        let Self { design, sample, thetas, rigour } = self;
        let (m, mut all) = (design.permutations.m(), Vec::new());
        let mut residuals = Residuals::<Double>::new(design, sample, thetas[0].model);
        for thetas in thetas.chunks(Double::WIDTH) {
            residuals.load(thetas);
            let mut batch = Batch::of(design, &residuals, thetas);
            let mut lanes: Vec<Tested> =
                thetas.iter().map(|_| Tested { statistics: Vec::new(), outcome: None }).collect();
            for index in 0..m {
                let statistic = batch.statistic(design.permutations.row(index));
                let is_time_to_look = [rigour.first_look(design.statistic.form(), m), m].contains(&(index + 1));
                for (lane, tested) in lanes.iter_mut().enumerate().filter(|(_, tested)| tested.outcome.is_none()) {
                    tested.statistics.push(statistic.get(lane));
                    let found = is_time_to_look.then(|| design.outcome(&tested.statistics, rigour)).flatten();
                    tested.outcome = found.map(|found| Outcome { scale_error: residuals.scale_error(lane), ..found });
                }
                if lanes.iter().all(|tested| tested.outcome.is_some()) {
                    break;
                }
            }
            all.extend(lanes);
        }
        all
    }
}

impl<'a, V: Quad> Batch<'a, V> {
    #[inline(always)]
    fn of(design: &'a Design, residuals: &Residuals<V>, thetas: &[&Params]) -> Self {
        let Residuals { squares, fells, weigher, presamples, .. } = residuals;
        let (n, mut gradient, mut probes) = (squares.len(), Gradient::blank(), Probes::blank());
        let mut recursion = Recursion::blank(thetas[0].model);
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
        let path = Path::new(if design.statistic.form().has_probes() { n } else { 0 }, recursion.model.is_asymmetric());
        Self { design, recursion, gradient, table, probes, path, lanes: thetas.len() }
    }

    /// Z for the residuals in this order.
    #[inline(always)]
    fn statistic(&mut self, order: &[u32]) -> V {
        let (form, recursion, n) = (self.design.statistic.form(), self.recursion, order.len() as f64);
        let sums = specialised!(recursion => self.rebuild(&mut recursion, order, form));
        let mut z = V::splat(0.0);
        for lane in 0..self.lanes {
            z.set(lane, sums.score_statistic(lane, form, self.recursion.model.dim(), n));
        }
        match form {
            Form::Norm | Form::Whitened => z,
            Form::Likelihood => self.probes.statistic(&self.path, z * V::splat(n / SCORE_DIVISOR)),
        }
    }

    /// Drives the model with the residuals in this order.
    #[inline(always)]
    fn rebuild(&mut self, recursion: &mut Recursion<V>, order: &[u32], form: Form) -> Sums<V> {
        let (dim, zero, mut gradient) = (recursion.model.dim(), V::splat(0.0), self.gradient);
        let (mut score, mut gram, mut d) = ([zero; MAX_DIM], [[zero; MAX_DIM]; MAX_DIM], [zero; MAX_DIM]);
        (self.path.sum_of_squares, self.path.variances) = (zero, LogProduct::new());
        for (t, &drawn) in order.iter().enumerate() {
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
