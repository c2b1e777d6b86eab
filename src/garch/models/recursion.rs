//! A model under way along a series. A model supplies one step and its gradient, and the loops here do the rest.

use crate::garch::start::Start;
use crate::numeric::linalg::Vector;
use crate::numeric::log_sum::LogSum;

/// All that a model can see of a return or a residual.
#[derive(Debug, Clone, Copy)]
pub struct Shock<V = f64> {
    pub square: V,
    /// 1 for a fall, 0 for a rise, and ½ where the sign is not known.
    pub fell: V,
}

impl Shock {
    #[inline(always)]
    pub fn of(value: f64) -> Self {
        Self::with_square(value, value * value)
    }

    /// For a value whose square is at hand.
    #[inline(always)]
    pub fn with_square(value: f64, square: f64) -> Self {
        Self { square, fell: f64::from(value < 0.0) }
    }
}

/// The state of a model, under one θ, between two returns.
pub trait Recursion {
    /// σ²ₜ, for the next return.
    fn variance(&self) -> f64;

    /// Moves past a return that came with this variance.
    fn push(&mut self, variance: f64, observed: Shock);

    /// ∇σ²ₜ, with the returns held as data. Whoever wants gradients must call this once before every step.
    fn next_gradient(&mut self) -> Vector;

    /// The start from which a model with one lag of each kind would go on as this recursion does.
    fn as_start(&self) -> Start;

    /// Moves past a return that was observed, and gives its variance.
    #[inline(always)]
    fn observe(&mut self, observed: Shock) -> f64 {
        let variance = self.variance();
        self.push(variance, observed);
        variance
    }

    /// Moves past the return Xₜ = σₜ·εₜ that this residual makes, and gives its variance.
    #[inline(always)]
    fn drive(&mut self, residual: Shock) -> f64 {
        let variance = self.variance();
        self.push(variance, Shock { square: variance * residual.square, fell: residual.fell });
        variance
    }

    /// Moves past a return that is still to come, at its expected size, and gives its variance. Falls make up this share
    /// of the noise's mean square.
    fn forecast(&mut self, share_of_falls: f64) -> f64 {
        self.drive(Shock { square: 1.0, fell: share_of_falls })
    }

    /// Writes the variance of each return.
    fn filter(&mut self, returns: &[f64], squares: &[f64], variances: &mut [f64]) {
        for ((variance, &x), &square) in variances.iter_mut().zip(returns).zip(squares) {
            *variance = self.observe(Shock::with_square(x, square));
        }
    }

    /// Turns residuals into the returns that they make.
    fn generate(&mut self, values: &mut [f64]) {
        for value in values {
            *value *= self.drive(Shock::of(*value)).sqrt();
        }
    }

    /// Σ (ln σ²ₜ + X²ₜ/σ²ₜ), which the QMLE minimises.
    fn gaussian_loss(&mut self, returns: &[f64], squares: &[f64]) -> f64 {
        let (mut log_variances, mut residual_squares) = (LogSum::EMPTY, 0.0);
        for (&x, &square) in returns.iter().zip(squares) {
            let variance = self.observe(Shock::with_square(x, square));
            log_variances.add(variance);
            residual_squares += square / variance;
        }
        log_variances.total() + residual_squares
    }
}
