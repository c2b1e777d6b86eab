//! The variance recursion.

use super::start::Presample;
use super::{Params, Start};
use crate::numeric::linalg::{Vector, dot, moved};
use crate::numeric::moments::mean;
use crate::support::error::{Result, ensure};
use crate::support::limits::{MAX_ORDER, check_length};

/// Returns, with the squares that every recursion reads.
#[derive(Debug, Clone)]
pub(crate) struct Sample {
    pub returns: Vec<f64>,
    pub squares: Vec<f64>,
    /// The s² of the starts that use it.
    pub mean_square: f64,
}

impl Sample {
    pub fn new(returns: &[f64]) -> Result<Self> {
        check_length(returns.len())?;
        let squares: Vec<f64> = returns.iter().map(|x| x * x).collect();
        let mean_square = mean(&squares);
        ensure!(mean_square < 1e200, "The returns are too large to square, or are not all numbers.");
        ensure!(mean_square > 1e-200, "The returns are all zero, or too small to square.");
        Ok(Self { returns: returns.to_vec(), squares, mean_square })
    }

    pub fn len(&self) -> usize {
        self.squares.len()
    }

    pub fn recursion(&self, theta: &Params, start: Start) -> Recursion {
        Recursion::new(theta, &start.presample(theta, self.mean_square))
    }

    pub fn variances(&self, theta: &Params, start: Start) -> Vec<f64> {
        let mut recursion = self.recursion(theta, start);
        self.squares.iter().map(|&x2| recursion.observe(x2)).collect()
    }

    pub fn residuals(&self, theta: &Params, start: Start) -> Vec<f64> {
        self.returns.iter().zip(self.variances(theta, start)).map(|(x, variance)| x / variance.sqrt()).collect()
    }

    /// Calls `visit` with each X², σ² and ∇σ².
    pub fn visit_gradients(&self, theta: &Params, start: Start, mut visit: impl FnMut(f64, f64, &Vector)) {
        let presample = start.presample(theta, self.mean_square);
        let mut recursion = Recursion::new(theta, &presample);
        let mut past = [presample.variance_gradient; MAX_ORDER];
        for (t, &x2) in self.squares.iter().enumerate() {
            let mut gradient = recursion.regressors;
            for (&beta, earlier) in theta.betas().iter().zip(&past) {
                gradient = moved(&gradient, beta, earlier);
            }
            for &alpha in theta.alphas().iter().skip(t) {
                gradient = moved(&gradient, alpha, &presample.x2_gradient);
            }
            visit(x2, recursion.observe(x2), &gradient);
            push_front(&mut past[..theta.order.q], gradient);
        }
    }
}

#[inline(always)]
pub(crate) fn push_front<T: Copy>(lags: &mut [T], mut newest: T) {
    for lag in lags {
        newest = std::mem::replace(lag, newest);
    }
}

/// The recursion's state between two observations.
#[derive(Clone)]
pub(crate) struct Recursion {
    theta: Params,
    /// 1, the past X² and the past σ², in the order of θ.
    pub regressors: Vector,
}

impl Recursion {
    pub fn new(theta: &Params, presample: &Presample) -> Self {
        let mut regressors = crate::numeric::linalg::vector(&[1.0]);
        regressors[1..=theta.order.p].fill(presample.x2);
        regressors[1 + theta.order.p..theta.order.dim()].fill(presample.variance);
        Self { theta: *theta, regressors }
    }

    /// Moves on by a step whose X² follows from its variance, and returns that variance.
    #[inline]
    pub fn advance(&mut self, x2: impl FnOnce(f64) -> f64) -> f64 {
        let variance = dot(self.theta.theta(), &self.regressors);
        let (x2_lags, variance_lags) = self.regressors[1..self.theta.order.dim()].split_at_mut(self.theta.order.p);
        push_front(x2_lags, x2(variance));
        push_front(variance_lags, variance);
        variance
    }

    pub fn observe(&mut self, x2: f64) -> f64 {
        self.advance(|_| x2)
    }
}

/// The conditional variance σ²ₜ of each return under θ.
///
/// ```
/// use scope_garch::garch::{Order, Params, Start, variances};
///
/// let theta = Params::new(Order::GARCH11, &[1.0, 0.5, 0.25])?;
/// assert_eq!(variances(&[2.0; 20], &theta, Start::Zero)?[..2], [1.0, 3.25]);
/// # Ok::<(), scope_garch::Error>(())
/// ```
///
/// # Errors
/// Unless there are 20 to 100,000 finite returns, not all zero, and the start exists for θ.
pub fn variances(returns: &[f64], theta: &Params, start: Start) -> Result<Vec<f64>> {
    start.check(theta)?;
    Ok(Sample::new(returns)?.variances(theta, start))
}
