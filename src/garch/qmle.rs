//! Quasi-maximum likelihood estimation.

use serde::{Deserialize, Serialize};

use super::filter::Sample;
use super::likelihood::Loss;
use super::{Order, Params, Start};
use crate::numeric::linalg::{Matrix, Vector, ZERO, dot, moved, vector};
use crate::numeric::newton::{Constraint, Expansion, Minimum, Objective, minimise};
use crate::support::error::{Result, ensure};

/// The least ω, as a share of the mean square.
const MIN_OMEGA: f64 = 1e-9;
const MAX_PERSISTENCE: f64 = 1.0 - 1e-6;
/// Closer than this to a bound is on it.
const ON_BOUND: f64 = 1e-10;

/// Starting (ω, Σα, Σβ) at unit variance. Local optima differ mostly in β, so the best of each band of β is
/// followed. The last band is for the optimum at large α that one outlier can create.
const STARTS: [[[f64; 3]; 3]; 5] = [
    [[0.93, 0.05, 0.02], [0.73, 0.25, 0.02], [0.45, 0.53, 0.02]],
    [[0.45, 0.05, 0.5], [0.35, 0.2, 0.45], [0.1, 0.45, 0.45]],
    [[0.12, 0.03, 0.85], [0.1, 0.1, 0.8], [0.03, 0.22, 0.75]],
    [[0.015, 0.005, 0.98], [0.01, 0.02, 0.97], [0.01, 0.05, 0.94]],
    [[0.15, 0.9, 0.08], [0.45, 0.95, 0.03], [0.3, 0.65, 0.33]],
];

/// A quasi-maximum likelihood estimate, and how far it can be relied on.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fit {
    /// The best θ found among the stationary ones.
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
}

impl Fit {
    /// What a reader must know before trusting the estimate.
    pub(crate) fn caveats(&self) -> Vec<String> {
        let mut caveats = Vec::new();
        if !self.converged {
            caveats.push("The fit did not converge: this is only the best point found.".into());
        }
        if !self.boundary.is_empty() {
            caveats.push(format!(
                "The estimate is on the boundary ({}), so it need not have rank 1.",
                self.boundary.join(", ")
            ));
        }
        caveats.extend(self.std_errors.as_ref().err().map(|reason| format!("There are no standard errors: {reason}.")));
        caveats
    }
}

/// Which parameters are free.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Family {
    All(Order),
    /// GARCH(1,1) with ω = 1 − α − β.
    UnitVariance,
    /// GARCH(1,1) with ω alone free.
    Omega {
        alpha: f64,
        beta: f64,
    },
}

/// The loss over a family's free parameters: θ = origin + Σ freeᵢ · axesᵢ, in units of the sample's variance.
pub(crate) struct Estimator {
    sample: Sample,
    unit: f64,
    start: Start,
    family: Family,
    origin: Params,
    axes: Vec<Vector>,
}

impl Estimator {
    pub fn new(sample: &Sample, family: Family, start: Start) -> Self {
        let unit = sample.mean_square;
        let axis = |index: usize| std::array::from_fn(|i| f64::from(i == index));
        let (origin, axes) = match family {
            Family::All(order) => (Params { order, values: ZERO }, (0..order.dim()).map(axis).collect()),
            Family::UnitVariance => {
                (Params::garch11(1.0 / unit, 0.0, 0.0), [1, 2].map(|i| moved(&axis(i), -1.0 / unit, &axis(0))).to_vec())
            }
            Family::Omega { alpha, beta } => (Params::garch11(0.0, alpha, beta), vec![axis(0)]),
        };
        let squares = sample.squares.iter().map(|x2| x2 / unit).collect();
        let sample = Sample { returns: Vec::new(), squares, mean_square: 1.0 };
        Self { sample, unit, start: start.scaled(1.0 / unit), family, origin, axes }
    }

    fn loss(&self) -> Loss<'_> {
        Loss { sample: &self.sample, order: self.origin.order, start: self.start }
    }

    fn theta(&self, free: &Vector) -> Vector {
        self.axes.iter().zip(free).fold(self.origin.values, |sum, (axis, &amount)| moved(&sum, amount, axis))
    }

    fn restricted(&self, matrix: &Matrix) -> Matrix {
        match self.family {
            Family::All(_) => matrix.clone(),
            _ => Matrix::from_fn(self.axes.len(), |i, j| matrix.form(&self.axes[i], &self.axes[j])),
        }
    }

    fn constraints(&self) -> Vec<Constraint> {
        let first_term = usize::from(self.family != Family::UnitVariance);
        let at_least = |index: usize| Constraint {
            normal: std::array::from_fn(|i| f64::from(i == index)),
            bound: if index < first_term { MIN_OMEGA } else { 0.0 },
        };
        let mut normal = ZERO;
        normal[first_term..self.axes.len()].fill(-1.0);
        (0..self.axes.len()).map(at_least).chain([Constraint { normal, bound: -MAX_PERSISTENCE }]).collect()
    }

    /// Groups of starting points.
    fn starts(&self) -> Vec<Vec<Vector>> {
        let in_bands = |free: &dyn Fn([f64; 3]) -> Vector| STARTS.map(|band| band.map(free).to_vec());
        match self.family {
            Family::UnitVariance => in_bands(&|[_, alpha, beta]| vector(&[alpha, beta])).to_vec(),
            Family::Omega { alpha, beta } => {
                vec![[0.03, 0.3, 1.0, 3.0].map(|share| vector(&[share * (1.0 - alpha - beta).max(0.01)])).to_vec()]
            }
            // With several β terms, each lag's own optimum is a candidate.
            Family::All(order) => (0..order.q.max(1))
                .flat_map(|lag| {
                    in_bands(&|[omega, alpha, beta]| {
                        let (omega, beta) = if order.q == 0 { (omega + beta, 0.0) } else { (omega, beta) };
                        let mut free = vector(&[omega]);
                        free[1..=order.p].fill(alpha / order.p as f64);
                        free[1 + order.p + lag] = beta;
                        free
                    })
                })
                .collect(),
        }
    }

    pub fn minimum(&self) -> Minimum {
        let constraints = self.constraints();
        let mut best = Minimum { at: ZERO, value: f64::INFINITY, converged: false };
        for group in self.starts() {
            let scored = group.iter().map(|start| (self.value(start), start));
            let Some((_, start)) = scored.min_by(|a, b| a.0.total_cmp(&b.0)) else { continue };
            let found = minimise(self, &constraints, *start);
            // Within rounding of each other, the run that converged is the better witness.
            let margin = 1e-10 * (f64::from(best.converged) - f64::from(found.converged));
            if found.value < best.value - margin {
                best = found;
            }
        }
        best
    }

    /// The minimum's θ in the data's unit.
    pub fn params(&self, minimum: &Minimum) -> Params {
        let theta = self.theta(&minimum.at);
        let mut params =
            Params { values: theta.map(|value| if value < ON_BOUND { 0.0 } else { value }), ..self.origin };
        params.values[0] = theta[0].max(MIN_OMEGA);
        // With this start and no α the variance is constant, whatever β is. Report the plainest such θ.
        if self.start == Start::Data
            && matches!(self.family, Family::All(_))
            && params.alphas().iter().all(|&a| a == 0.0)
        {
            params.values = vector(&[1.0]);
        }
        params.with(0, params.omega() * self.unit)
    }

    /// The loss at any θ, comparable with a minimum's value.
    pub fn loss_at(&self, theta: &Params) -> f64 {
        self.loss().value(&theta.with(0, theta.omega() / self.unit).values)
    }

    /// The sandwich covariance of the free parameters, with ω in units of the sample's variance.
    pub fn covariance(&self, minimum: &Minimum) -> Option<Matrix> {
        let curvature = self.expand(&minimum.at).hessian.factor();
        let sandwich = curvature.sandwich(&self.restricted(&self.loss().score_products(&self.theta(&minimum.at))));
        let covariance = Matrix::from_fn(sandwich.dim, |i, j| sandwich[i][j] / self.sample.len() as f64);
        (curvature.is_positive_definite() && covariance.factor().is_positive_definite()).then_some(covariance)
    }

    fn boundary(&self, params: &Params) -> Vec<String> {
        let zeros = (1..params.order.dim()).filter(|&index| params.values[index] == 0.0);
        let mut bounds: Vec<String> = zeros.map(|index| format!("{} = 0", params.order.symbol(index))).collect();
        if params.omega() / self.unit < MIN_OMEGA + ON_BOUND {
            bounds.push("ω = 0".into());
        }
        if params.persistence() > MAX_PERSISTENCE - ON_BOUND {
            bounds.push("α + β = 1".into());
        }
        bounds
    }
}

impl Objective for Estimator {
    fn value(&self, free: &Vector) -> f64 {
        self.loss().value(&self.theta(free))
    }

    fn expand(&self, free: &Vector) -> Expansion {
        let Expansion { value, gradient, hessian } = self.loss().expand(&self.theta(free));
        let gradient = std::array::from_fn(|i| self.axes.get(i).map_or(0.0, |axis| dot(axis, &gradient)));
        Expansion { value, gradient, hessian: self.restricted(&hessian) }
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
    fit_family(&Sample::new(returns)?, Family::All(order), start)
}

pub(crate) fn fit_family(sample: &Sample, family: Family, start: Start) -> Result<Fit> {
    start.validate()?;
    let estimator = Estimator::new(sample, family, start);
    let minimum = estimator.minimum();
    ensure!(minimum.value.is_finite(), Failed: "The likelihood cannot be computed for these returns with the {start} start.");
    let params = estimator.params(&minimum);
    let boundary = estimator.boundary(&params);
    let covariance = if !minimum.converged {
        Err("the fit did not converge")
    } else if !boundary.is_empty() {
        Err("their normal approximation fails on the boundary")
    } else {
        estimator.covariance(&minimum).ok_or("the likelihood is flat in some direction")
    };
    let error_of_sum = |covariance: &Matrix, entries: std::ops::Range<usize>| {
        let slopes = vector(&estimator.axes.iter().map(|axis| axis[entries.clone()].iter().sum()).collect::<Vec<_>>());
        covariance.form(&slopes, &slopes).sqrt() * if entries.start == 0 { estimator.unit } else { 1.0 }
    };
    let dim = params.order.dim();
    Ok(Fit {
        params,
        log_likelihood: -0.5
            * sample.len() as f64
            * (libm::log(std::f64::consts::TAU * estimator.unit) + minimum.value),
        converged: minimum.converged,
        boundary,
        persistence_error: covariance.as_ref().ok().map(|covariance| error_of_sum(covariance, 1..dim)),
        std_errors: covariance
            .map(|covariance| (0..dim).map(|i| error_of_sum(&covariance, i..i + 1)).collect())
            .map_err(String::from),
    })
}
