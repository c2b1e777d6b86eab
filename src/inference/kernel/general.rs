//! The kernel for any order and start, in double precision: the method as the paper writes it.

use super::lanes::{F64x4, Lanes};
use crate::garch::Params;
use crate::garch::filter::{Sample, push_front};
use crate::inference::{Scope, Statistic};
use crate::numeric::linalg::{MAX_DIM, Matrix};
use crate::support::limits::MAX_ORDER;

/// Z₀ … Zₘ₋₁ for one θ.
pub fn statistics(scope: &Scope, sample: &Sample, theta: &Params) -> Vec<f64> {
    batch::<F64x4>(scope, sample, &[theta]).iter().map(|z| z.get(0)).collect()
}

/// The m statistics of up to one θ a lane.
#[inline(always)]
pub fn batch<V: Lanes>(scope: &Scope, sample: &Sample, thetas: &[&Params]) -> Vec<V> {
    let (order, n, zero) = (thetas[0].order, sample.len(), V::splat(0.0));
    let mut model =
        Model { theta: [zero; MAX_DIM], regressors: [zero; MAX_DIM], start_gradients: [[zero; MAX_DIM]; 2] };
    let (mut table, mut weights, mut sort_keys) = (vec![[zero; 2]; n], vec![0.0; n], Vec::new());
    for (lane, theta) in thetas.iter().enumerate() {
        let presample = scope.start.presample(theta, sample.mean_square);
        let regressors = sample.recursion(theta, scope.start).regressors;
        for (i, &regressor) in regressors.iter().enumerate() {
            model.theta[i].set(lane, theta.values[i]);
            model.regressors[i].set(lane, regressor);
            model.start_gradients[0][i].set(lane, presample.x2_gradient[i]);
            model.start_gradients[1][i].set(lane, presample.variance_gradient[i]);
        }
        let squares: Vec<f64> = scope.residuals(sample, theta).iter().map(|e| e * e).collect();
        scope.weighting.fill(&squares, &mut weights, &mut sort_keys);
        for (t, [square, weight]) in table.iter_mut().enumerate() {
            square.set(lane, squares[t]);
            weight.set(lane, weights[t]);
        }
    }
    let whiten = scope.weighting.statistic != Statistic::Paper;
    let mut statistics = vec![zero; scope.permutations.m()];
    for (k, z) in statistics.iter_mut().enumerate() {
        let row = scope.permutations.row(k);
        // Constant arguments let the compiler unroll the commonest order.
        let (score, gram) = match (order.p, order.q) {
            (1, 1) => model.rebuild(1, 1, &table, row, whiten),
            (p, q) => model.rebuild(p, q, &table, row, whiten),
        };
        for lane in 0..thetas.len() {
            let score = score.map(|sum| sum.get(lane) / n as f64);
            let value = if !score.iter().all(|entry| entry.is_finite()) {
                f64::INFINITY
            } else if whiten {
                // Where G is singular, as at α = 0, the factor leaves out the dependent directions.
                Matrix::from_fn(order.dim(), |i, j| gram[i][j].get(lane) / n as f64).factor().inverse_form(&score)
            } else {
                crate::numeric::linalg::dot(&score, &score)
            };
            z.set(lane, value);
        }
    }
    statistics
}

struct Model<V> {
    theta: [V; MAX_DIM],
    /// 1, the pre-sample X² and the pre-sample σ², in the order of θ.
    regressors: [V; MAX_DIM],
    /// Of the pre-sample X² and σ².
    start_gradients: [[V; MAX_DIM]; 2],
}

impl<V: Lanes> Model<V> {
    /// Σ u·d and the lower half of Σ d·dᵀ along one permutation of the (e², u) table.
    #[inline(always)]
    fn rebuild(
        &self,
        p: usize,
        q: usize,
        table: &[[V; 2]],
        row: &[u32],
        whiten: bool,
    ) -> ([V; MAX_DIM], [[V; MAX_DIM]; MAX_DIM]) {
        let (dim, zero) = (1 + p + q, V::splat(0.0));
        let (alphas, betas) = (&self.theta[1..=p], &self.theta[1 + p..dim]);
        let mut regressors = self.regressors;
        // For each parameter, its derivative of the past variances.
        let mut past = self.start_gradients[1].map(|slope| [slope; MAX_ORDER]);
        let (mut score, mut gram, mut relative) = ([zero; MAX_DIM], [[zero; MAX_DIM]; MAX_DIM], [zero; MAX_DIM]);
        for (t, &index) in row.iter().enumerate() {
            let [square, weight] = table[index as usize];
            let mut variance = self.theta[0];
            for (&coefficient, &regressor) in self.theta[1..dim].iter().zip(&regressors[1..]) {
                variance = variance + coefficient * regressor;
            }
            let inverse = V::splat(1.0) / variance;
            for i in 0..dim {
                // The rebuilt X² count as data: only a pre-sample X² is differentiated.
                let mut slope = regressors[i];
                for &alpha in &alphas[t.min(p)..] {
                    slope = slope + alpha * self.start_gradients[0][i];
                }
                for (&beta, &earlier) in betas.iter().zip(&past[i]) {
                    slope = slope + beta * earlier;
                }
                push_front(&mut past[i][..q], slope);
                relative[i] = slope * inverse;
                score[i] = score[i] + weight * relative[i];
                if whiten {
                    for j in 0..=i {
                        gram[i][j] = gram[i][j] + relative[i] * relative[j];
                    }
                }
            }
            push_front(&mut regressors[1..=p], variance * square);
            push_front(&mut regressors[1 + p..dim], variance);
        }
        (score, gram)
    }
}
