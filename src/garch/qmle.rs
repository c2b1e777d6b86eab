//! Quasi-maximum likelihood estimation.

use serde::{Deserialize, Serialize};

use super::estimator::{Estimator, Family};
use super::filter::{Sample, share_of_falls};
use super::loss::Loss;
use super::models::Model;
use super::order::Order;
use super::params::Params;
use super::start::Start;
use crate::numeric::linalg::{Matrix, unit_vector};
use crate::numeric::newton::Minimum;
use crate::support::error::{Result, ensure};

/// A quasi-maximum likelihood estimate, and how far it can be relied on.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fit {
    /// The best θ found. The Gaussian QMLE is the best among the stationary ones.
    pub params: Params,
    /// The Gaussian log-likelihood there.
    pub log_likelihood: f64,
    /// Whether the optimiser met its tolerance.
    pub converged: bool,
    /// The bounds that the estimate lies on, such as "β = 0". Empty at an interior optimum.
    pub boundary: Vec<String>,
    /// Sandwich standard errors in the order of θ, or the reason that there are none.
    pub std_errors: std::result::Result<Vec<f64>, String>,
    pub(crate) persistence_error: Option<f64>,
    /// Of its residuals' sum of squares. An earlier release did not store it.
    #[serde(default)]
    pub(super) share_of_falls: Option<f64>,
}

impl Fit {
    /// With the residuals' own share of falls.
    pub(crate) fn persistence(&self) -> f64 {
        self.share_of_falls.map_or(self.params.persistence(), |share| self.params.persistence_given(share))
    }

    /// What a reader must know before trusting the estimate.
    pub(crate) fn caveats(&self) -> Vec<String> {
        let mut caveats = Vec::new();
        if !self.converged {
            caveats.push("The fit did not converge: this is only the best point found.".into());
        }
        if !self.boundary.is_empty() {
            let bounds = self.boundary.join(", ");
            caveats.push(format!("The estimate is on the boundary ({bounds}), so it need not have rank 1."));
        }
        caveats.extend(self.std_errors.as_ref().err().map(|reason| format!("There are no standard errors: {reason}.")));
        caveats
    }
}

/// Fits the model to returns of mean zero. The result does not depend on their unit, but for ω's scale.
///
/// ```
/// use scope_garch::garch::{Noise, Order, Params, Start, fit, simulate};
///
/// let truth = Params::new(Order::GARCH11, &[0.1, 0.2, 0.7])?;
/// let returns = simulate(&truth, &Noise::GAUSSIAN, 20_000, 1000, 1)?.returns;
/// let estimate = fit(&returns, Order::GARCH11, Start::Data)?;
/// assert!(estimate.converged && (estimate.params.betas()[0] - 0.7).abs() < 0.05);
/// # Ok::<(), scope_garch::Error>(())
/// ```
///
/// # Errors
/// Unless there are 20 to 100,000 finite returns, not all zero. A fit that is on the boundary or has not
/// converged is no error: [`Fit`] says so.
pub fn fit(returns: &[f64], order: Order, start: Start) -> Result<Fit> {
    fit_model(returns, Model::Garch(order), start)
}

/// [`fit`] for any model.
///
/// ```
/// use scope_garch::garch::{Model, Noise, Params, Start, fit_model, simulate};
///
/// let truth = Params::of(Model::Gjr, &[0.05, 0.02, 0.2, 0.8])?;
/// let returns = simulate(&truth, &Noise::GAUSSIAN, 10_000, 1000, 1)?.returns;
/// assert!((fit_model(&returns, Model::Gjr, Start::Data)?.params.gamma() - 0.2).abs() < 0.06);
/// # Ok::<(), scope_garch::Error>(())
/// ```
///
/// # Errors
/// As for [`fit`].
pub fn fit_model(returns: &[f64], model: Model, start: Start) -> Result<Fit> {
    fit_family(&Sample::new(returns)?, Family::All(model), start)
}

pub(crate) fn fit_family(sample: &Sample, family: Family, start: Start) -> Result<Fit> {
    let estimator = Estimator::new(sample, family, start);
    estimator.loss().model.check_start(start)?;
    let minimum = estimator.minimum();
    Fit::at(&estimator, &minimum, &|| estimator.covariance(&minimum))
}

/// The QMLE alone. The `last` one, of nearly the same returns, spares the search from several starting values.
pub(crate) fn refit(sample: &Sample, model: Model, start: Start, last: Option<&Params>) -> Result<Params> {
    let estimator = Estimator::new(sample, Family::All(model), start);
    let minimum = last.and_then(|last| estimator.minimum_near(last)).unwrap_or_else(|| estimator.minimum());
    check_minimum(&minimum, start)?;
    Ok(estimator.params(&minimum))
}

fn check_minimum(minimum: &Minimum, start: Start) -> Result<()> {
    ensure!(minimum.value.is_finite(), Failed: "The likelihood cannot be computed for these returns with the {start} start.");
    Ok(())
}

impl Fit {
    /// `covariance` is asked for only where it can be relied on.
    pub(super) fn at(
        estimator: &Estimator,
        minimum: &Minimum,
        covariance: &dyn Fn() -> Option<Matrix>,
    ) -> Result<Self> {
        let Loss { sample, start, .. } = estimator.loss();
        check_minimum(minimum, start)?;
        let params = estimator.params(minimum);
        let boundary = estimator.boundary(&params);
        let covariance = if !minimum.converged {
            Err("the fit did not converge")
        } else if !boundary.is_empty() {
            Err("their normal approximation fails on the boundary")
        } else {
            covariance().ok_or("the likelihood is flat in some direction")
        };
        let std_errors =
            |covariance| (0..params.model.dim()).map(|index| estimator.std_error(covariance, index)).collect();
        let share = share_of_falls(sample.residuals(&params.in_unit(1.0 / estimator.unit), start));
        let slopes =
            std::array::from_fn(|index| Params { values: unit_vector(index), ..params }.persistence_given(share));
        let persistence_error = |covariance| estimator.error_along(covariance, &slopes);
        let mean_deviance = libm::log(std::f64::consts::TAU * estimator.unit) + minimum.value;
        Ok(Self {
            params,
            log_likelihood: -0.5 * sample.len() as f64 * mean_deviance,
            converged: minimum.converged,
            boundary,
            share_of_falls: Some(share),
            persistence_error: covariance.as_ref().ok().map(persistence_error),
            std_errors: covariance.as_ref().map(std_errors).map_err(|&reason| reason.into()),
        })
    }
}
