//! The kernel for any model and start, in double precision: the method as the paper writes it.

use crate::garch::Params;
use crate::garch::filter::Sample;
use crate::garch::recursion::{Gradient, Recursion, Shock, specialised};
use crate::inference::design::Design;
use crate::inference::statistic::Form;
use crate::numeric::lanes::{F64x4, Lanes, unrolled};
use crate::numeric::linalg::{MAX_DIM, Matrix, dot};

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

/// Z₀ … Zₘ₋₁ for one θ.
pub fn statistics(design: &Design, sample: &Sample, theta: &Params) -> Vec<f64> {
    batch::<F64x4>(design, sample, &[theta]).iter().map(|z| z.get(0)).collect()
}

/// The m statistics of up to one θ a lane.
#[inline(always)]
pub fn batch<V: Lanes>(design: &Design, sample: &Sample, thetas: &[&Params]) -> Vec<V> {
    let (model, n, zero) = (thetas[0].model, sample.len(), V::splat(0.0));
    let (mut recursion, mut gradient) = (Recursion::blank(model), Gradient::blank());
    let mut table = vec![Weighted { residual: Shock { square: zero, fell: zero }, weight: zero }; n];
    let (mut weights, mut sort_keys) = (vec![0.0; n], Vec::new());
    for (lane, theta) in thetas.iter().enumerate() {
        let presample = design.start.presample(theta, sample.mean_square);
        recursion.set_lane(lane, theta, &presample);
        gradient.set_lane(lane, &presample);

        let residuals: Vec<Shock> = design.residuals(sample, theta).into_iter().map(Shock::of).collect();
        let squares: Vec<f64> = residuals.iter().map(|residual| residual.square).collect();
        design.weights.fill(&squares, &mut weights, &mut sort_keys);
        for ((entry, residual), &weight) in table.iter_mut().zip(residuals).zip(&weights) {
            entry.residual.square.set(lane, residual.square);
            entry.residual.fell.set(lane, residual.fell);
            entry.weight.set(lane, weight);
        }
    }

    let form = design.statistic.form();
    let mut statistics = vec![zero; design.permutations.m()];
    for (index, z) in statistics.iter_mut().enumerate() {
        let order = design.permutations.row(index);
        let sums = specialised!(recursion => rebuild(&mut recursion, gradient, &table, order, form.whitens()));
        for lane in 0..thetas.len() {
            z.set(lane, sums.statistic(lane, form, model.dim(), n as f64));
        }
    }
    statistics
}

/// Drives the model with the residuals in this order.
#[inline(always)]
fn rebuild<V: Lanes>(
    recursion: &mut Recursion<V>,
    mut gradient: Gradient<V>,
    table: &[Weighted<V>],
    order: &[u32],
    with_gram: bool,
) -> Sums<V> {
    let (dim, zero) = (recursion.model.dim(), V::splat(0.0));
    let (mut score, mut gram, mut d) = ([zero; MAX_DIM], [[zero; MAX_DIM]; MAX_DIM], [zero; MAX_DIM]);
    for &drawn in order {
        let Weighted { residual, weight } = table[drawn as usize];
        gradient.step(recursion, &mut d);
        let inverse_variance = V::splat(1.0) / recursion.drive(residual);
        unrolled!(for i in 0..dim => {
            d[i] = d[i] * inverse_variance;
            score[i] = score[i] + weight * d[i];
            if with_gram {
                unrolled!(for j in 0..i + 1 => { gram[i][j] = gram[i][j] + d[i] * d[j]; });
            }
        });
    }
    Sums { score, gram }
}

impl<V: Lanes> Sums<V> {
    #[inline(always)]
    fn statistic(&self, lane: usize, form: Form, dim: usize, n: f64) -> f64 {
        let score = self.score.map(|sum| sum.get(lane) / n);
        if !score.iter().all(|entry| entry.is_finite()) {
            return f64::INFINITY;
        }
        // Where G is singular, as at α = 0, the factor leaves out the dependent directions.
        let whitened = || Matrix::from_fn(dim, |i, j| self.gram[i][j].get(lane) / n).factor().inverse_form(&score);
        match form {
            Form::Norm => dot(&score, &score),
            Form::Whitened => whitened(),
        }
    }
}
