//! The Gaussian quasi-likelihood, as the loss ℓ = mean(log σ² + X²/σ²) that the QMLE minimises.

use super::filter::Sample;
use super::{Order, Params, Start};
use crate::numeric::linalg::{Matrix, Vector, ZERO, moved, vector};
use crate::numeric::newton::{Expansion, Objective};
use crate::support::error::Result;

/// A sum of logarithms, kept as a product for as long as that is safe: the logarithm would dominate a refit.
struct LogSum {
    sum: f64,
    product: f64,
}

impl LogSum {
    const EMPTY: Self = Self { sum: 0.0, product: 1.0 };

    #[inline(always)]
    fn add(&mut self, value: f64) {
        self.product *= value;
        if !(1e-100..1e100).contains(&self.product) || value < 0.0 {
            *self = Self { sum: self.total(), product: 1.0 };
        }
    }

    fn total(&self) -> f64 {
        self.sum + libm::log(self.product)
    }
}

pub(crate) struct Loss<'a> {
    pub sample: &'a Sample,
    pub order: Order,
    pub start: Start,
}

impl Loss<'_> {
    fn params(&self, at: &Vector) -> Params {
        Params { order: self.order, values: *at }
    }

    fn gradient(&self, at: &Vector) -> Vector {
        let mut sum = ZERO;
        self.sample.visit_gradients(&self.params(at), self.start, |x2, variance, gradient| {
            sum = moved(&sum, (1.0 - x2 / variance) / variance, gradient);
        });
        sum.map(|entry| entry / self.sample.len() as f64)
    }

    /// The mean outer product of the per-observation scores.
    pub fn score_products(&self, at: &Vector) -> Matrix {
        let mut sum = Matrix::zero(self.order.dim());
        self.sample.visit_gradients(&self.params(at), self.start, |x2, variance, gradient| {
            let weight = (1.0 - x2 / variance) / variance;
            sum.add_outer(weight * weight / self.sample.len() as f64, gradient);
        });
        sum
    }

    /// For any model, with the Hessian from central differences of the analytic score.
    pub(super) fn expand_any(&self, at: &Vector) -> Expansion {
        let mut rows = Matrix::zero(self.order.dim());
        for i in 0..rows.dim {
            // Small enough to keep ω positive and the sum of the terms below 1.
            let step = if i == 0 { 1e-5 * at[0] } else { 1e-7 };
            let [above, below] = [step, -step].map(|by| self.gradient(&self.params(at).with(i, at[i] + by).values));
            rows[i] = moved(&above, -1.0, &below).map(|change| change / (2.0 * step));
        }
        let hessian = Matrix::from_fn(rows.dim, |i, j| rows[i][j]);
        Expansion { value: self.value(at), gradient: self.gradient(at), hessian }
    }

    /// For GARCH(1,1) with a pre-sample X² that does not depend on θ, all in one pass.
    fn expand_garch11(&self, at: &Vector) -> Expansion {
        let (omega, alpha, beta) = (at[0], at[1], at[2]);
        let presample = self.start.presample(&self.params(at), self.sample.mean_square);
        let (mut x2, mut h) = (presample.x2, presample.variance);
        let [mut dw, mut da, mut db, ..] = presample.variance_gradient;
        // σ² is linear in ω and α, so every second derivative involves β.
        let [mut dwb, mut dab, mut dbb] = [dw, da, 2.0 * db].map(|slope| slope / (1.0 - beta));
        let (mut logs, mut squares) = (LogSum::EMPTY, 0.0);
        let (mut gw, mut ga, mut gb) = (0.0, 0.0, 0.0);
        let (mut ww, mut wa, mut aa, mut wb, mut ab, mut bb) = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0);
        for &next in &self.sample.squares {
            (dwb, dab, dbb) = (dw + beta * dwb, da + beta * dab, 2.0 * db + beta * dbb);
            (dw, da, db) = (1.0 + beta * dw, x2 + beta * da, h + beta * db);
            h = omega + alpha * x2 + beta * h;
            x2 = next;
            let inverse = 1.0 / h;
            let e2 = x2 * inverse;
            let (slope, bend) = ((1.0 - e2) * inverse, (2.0 * e2 - 1.0) * inverse * inverse);
            logs.add(h);
            squares += e2;
            (gw, ga, gb) = (gw + slope * dw, ga + slope * da, gb + slope * db);
            (ww, wa, aa) = (ww + bend * dw * dw, wa + bend * dw * da, aa + bend * da * da);
            wb += bend * db * dw + slope * dwb;
            ab += bend * db * da + slope * dab;
            bb += bend * db * db + slope * dbb;
        }
        let n = self.sample.len() as f64;
        let rows = [[ww, wa, wb], [wa, aa, ab], [wb, ab, bb]];
        Expansion {
            value: (logs.total() + squares) / n,
            gradient: vector(&[gw / n, ga / n, gb / n]),
            hessian: Matrix::from_fn(3, |i, j| rows[i][j] / n),
        }
    }

    #[inline(always)]
    fn total(&self, mut variance_of: impl FnMut(f64) -> f64) -> f64 {
        let (mut logs, mut squares) = (LogSum::EMPTY, 0.0);
        for &x2 in &self.sample.squares {
            let variance = variance_of(x2);
            logs.add(variance);
            squares += x2 / variance;
        }
        (logs.total() + squares) / self.sample.len() as f64
    }
}

impl Objective for Loss<'_> {
    fn value(&self, at: &Vector) -> f64 {
        let mut recursion = self.sample.recursion(&self.params(at), self.start);
        if self.order != Order::GARCH11 {
            return self.total(|x2| recursion.observe(x2));
        }
        let mut next = recursion.observe(0.0);
        self.total(|x2| {
            let now = next;
            next = at[0] + at[1] * x2 + at[2] * now;
            now
        })
    }

    fn expand(&self, at: &Vector) -> Expansion {
        if self.order == Order::GARCH11 && !matches!(self.start, Start::Omega | Start::Unconditional) {
            self.expand_garch11(at)
        } else {
            self.expand_any(at)
        }
    }
}

/// The score: the gradient at θ of mean(log σ²ₜ + X²ₜ/σ²ₜ). It vanishes at an interior QMLE.
///
/// ```
/// use scope_garch::garch::{Order, Params, Start, score};
///
/// let unit_variance = Params::new(Order::new(1, 0)?, &[1.0, 0.0])?;
/// assert_eq!(score(&[1.0; 20], &unit_variance, Start::Data)?, [0.0, 0.0]);
/// # Ok::<(), scope_garch::Error>(())
/// ```
///
/// # Errors
/// As for [`variances`](super::variances).
pub fn score(returns: &[f64], theta: &Params, start: Start) -> Result<Vec<f64>> {
    start.check(theta)?;
    let loss = Loss { sample: &Sample::new(returns)?, order: theta.order, start };
    Ok(loss.gradient(&theta.values)[..theta.order.dim()].to_vec())
}
