//! Running a model over observed returns.

use super::models::linear::SHARE_OF_FALLS;
use super::models::recursion::{Recursion, Shock};
use super::params::Params;
use super::start::Start;
use crate::numeric::linalg::Vector;
use crate::numeric::moments::mean;
use crate::support::error::{Result, ensure};
use crate::support::limits::check_length;

/// Returns, with the squares that every recursion reads.
#[derive(Debug, Clone)]
pub(crate) struct Sample {
    pub returns: Vec<f64>,
    pub squares: Vec<f64>,
    /// The s² of the starts that use it.
    pub mean_square: f64,
    pub largest_square: f64,
}

impl Sample {
    pub fn new(returns: &[f64]) -> Result<Self> {
        check_length(returns.len())?;
        let squares: Vec<f64> = returns.iter().map(|x| x * x).collect();
        let mean_square = mean(&squares);
        ensure!(mean_square < 1e200, "The returns are too large to square, or are not all numbers.");
        ensure!(mean_square > 1e-200, "The returns are all zero, or too small to square.");
        let largest_square = squares.iter().copied().fold(0.0, f64::max);
        Ok(Self { returns: returns.to_vec(), squares, mean_square, largest_square })
    }

    /// The same returns in the unit that gives them mean square 1.
    pub fn in_own_unit(&self) -> Self {
        let per_deviation = 1.0 / self.mean_square.sqrt();
        Self {
            returns: self.returns.iter().map(|x| x * per_deviation).collect(),
            squares: self.squares.iter().map(|square| square / self.mean_square).collect(),
            mean_square: 1.0,
            largest_square: self.largest_square / self.mean_square,
        }
    }

    pub fn len(&self) -> usize {
        self.squares.len()
    }

    #[inline(always)]
    pub fn shocks(&self) -> impl Iterator<Item = Shock> {
        self.returns.iter().zip(&self.squares).map(|(&x, &square)| Shock::with_square(x, square))
    }

    /// The model as it stands before the first return.
    pub fn recursion(&self, theta: &Params, start: Start) -> Box<dyn Recursion> {
        theta.model.specification().recursion(&theta.values, start, self.mean_square)
    }

    /// σ² for each return, and then as expected for so many steps `ahead`.
    pub fn variances(&self, theta: &Params, start: Start, ahead: usize) -> Vec<f64> {
        let (mut recursion, mut variances) = (self.recursion(theta, start), vec![0.0; self.len() + ahead]);
        let (observed, expected) = variances.split_at_mut(self.len());
        recursion.filter(&self.returns, &self.squares, observed);
        // The first step ahead is known without it, and most callers want no more.
        let residuals = self.returns.iter().zip(&*observed).map(|(x, variance)| x / variance.sqrt());
        let share = if ahead > 1 { share_of_falls(residuals) } else { SHARE_OF_FALLS };
        expected.fill_with(|| recursion.forecast(share));
        variances
    }

    /// Whether θ is outside the model because its variances lose all touch with the returns.
    pub fn runs_away(&self, theta: &Params, start: Start) -> bool {
        theta.model.specification().runs_away(&theta.values, start, &self.returns)
    }

    /// Fails unless θ can be run over these returns from this start.
    pub fn check(&self, theta: &Params, start: Start) -> Result<()> {
        theta.check_start(start)?;
        ensure!(
            !self.runs_away(theta, start),
            "This θ is outside the model: on these returns its variance runs away, towards zero or without bound. Check the unit of ω."
        );
        Ok(())
    }

    pub fn residual_mean_square(&self, theta: &Params, start: Start) -> f64 {
        let variances = self.variances(theta, start, 0);
        self.squares.iter().zip(variances).map(|(square, variance)| square / variance).sum::<f64>() / self.len() as f64
    }

    pub fn residuals(&self, theta: &Params, start: Start) -> Vec<f64> {
        let variances = self.variances(theta, start, 0);
        self.returns.iter().zip(variances).map(|(x, variance)| x / variance.sqrt()).collect()
    }

    /// The same, and the model as it stands after the last return.
    pub fn residuals_and_recursion(&self, theta: &Params, start: Start) -> (Vec<f64>, Box<dyn Recursion>) {
        let mut recursion = self.recursion(theta, start);
        let residuals = self.returns.iter().map(|&x| x / recursion.observe(Shock::of(x)).sqrt()).collect();
        (residuals, recursion)
    }

    /// Calls `visit` with each X², σ² and ∇σ².
    pub fn visit_gradients(&self, theta: &Params, start: Start, mut visit: impl FnMut(f64, f64, &Vector)) {
        let mut recursion = self.recursion(theta, start);
        for shock in self.shocks() {
            let gradient = recursion.next_gradient();
            visit(shock.square, recursion.observe(shock), &gradient);
        }
    }
}

/// The share of the residuals' sum of squares that comes from falls. It is a half only for symmetric noise, and on share
/// indices it is often near 0.6.
pub(crate) fn share_of_falls(residuals: impl IntoIterator<Item = f64>) -> f64 {
    let add = |(falls, all): (f64, f64), shock: Shock| (falls + shock.fell * shock.square, all + shock.square);
    let (falls, all) = residuals.into_iter().map(Shock::of).fold((0.0, 0.0), add);
    if all.is_normal() { falls / all } else { SHARE_OF_FALLS }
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
/// Unless there are 20 to 100,000 finite returns, not all zero, the start exists for θ, and an EGARCH variance does not
/// run away.
pub fn variances(returns: &[f64], theta: &Params, start: Start) -> Result<Vec<f64>> {
    let sample = Sample::new(returns)?;
    sample.check(theta, start)?;
    Ok(sample.variances(theta, start, 0))
}
