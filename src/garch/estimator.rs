//! The search for the least loss within a family of θ.

use serde::{Deserialize, Serialize};

use super::filter::Sample;
use super::loss::Loss;
use super::model::Model;
use super::params::Params;
use super::start::Start;
use crate::numeric::linalg::{Matrix, Vector, ZERO, dot, moved, unit_vector, vector};
use crate::numeric::newton::{Constraint, Expansion, Minimum, Objective, minimise};

/// The least ω, as a share of the mean square.
const MIN_OMEGA: f64 = 1e-9;
const MAX_PERSISTENCE: f64 = 1.0 - 1e-6;
/// Closer than this to a bound is on it.
const ON_BOUND: f64 = 1e-10;

/// Starting (ω, Σα, Σβ) at unit variance. Local optima differ mostly in β, so the best of each band of β is
/// followed. The last band is for the optimum at large α that one outlier can create.
const GUESSES: [[[f64; 3]; 3]; 5] = [
    [[0.93, 0.05, 0.02], [0.73, 0.25, 0.02], [0.45, 0.53, 0.02]],
    [[0.45, 0.05, 0.5], [0.35, 0.2, 0.45], [0.1, 0.45, 0.45]],
    [[0.12, 0.03, 0.85], [0.1, 0.1, 0.8], [0.03, 0.22, 0.75]],
    [[0.015, 0.005, 0.98], [0.01, 0.02, 0.97], [0.01, 0.05, 0.94]],
    [[0.15, 0.9, 0.08], [0.45, 0.95, 0.03], [0.3, 0.65, 0.33]],
];

/// With no α, a start that is not θ's own level makes the variance drift, down or up. After one great jump early or late
/// in the sample, that can be the best fit.
const DRIFTS: [[f64; 3]; 4] = [[1e-4, 0.0, 0.99], [1e-4, 0.0, 0.997], [1e-5, 0.0, 0.9997], [0.003, 0.0, 0.99999]];

/// Which parameters are free.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Family {
    All(Model),
    /// GARCH(1,1) with ω = 1 − α − β.
    UnitVariance,
    /// GARCH(1,1) with ω alone free.
    Omega {
        alpha: f64,
        beta: f64,
    },
}

/// The loss over a family's free parameters: θ = origin + Σ freeᵢ · axesᵢ, in units of the sample's variance.
pub struct Estimator {
    sample: Sample,
    /// The sample's mean square.
    pub unit: f64,
    start: Start,
    family: Family,
    origin: Params,
    axes: Vec<Vector>,
}

impl Estimator {
    pub fn new(sample: &Sample, family: Family, start: Start) -> Self {
        let unit = sample.mean_square;
        let (origin, axes) = match family {
            Family::All(model) => (Params { model, values: ZERO }, (0..model.dim()).map(unit_vector).collect()),
            Family::UnitVariance => {
                let at_omegas_expense = |index| moved(&unit_vector(index), -1.0 / unit, &unit_vector(0));
                (Params::garch11(1.0 / unit, 0.0, 0.0), vec![at_omegas_expense(1), at_omegas_expense(2)])
            }
            Family::Omega { alpha, beta } => (Params::garch11(0.0, alpha, beta), vec![unit_vector(0)]),
        };
        Self { sample: sample.in_own_unit(), unit, start: start.scaled(1.0 / unit), family, origin, axes }
    }

    fn loss(&self) -> Loss<'_> {
        Loss { sample: &self.sample, model: self.origin.model, start: self.start }
    }

    fn theta(&self, free: &Vector) -> Vector {
        self.axes.iter().zip(free).fold(self.origin.values, |sum, (axis, &amount)| moved(&sum, amount, axis))
    }

    /// The slopes along the free parameters of a function with these slopes along θ.
    pub fn along_axes(&self, slopes: &Vector) -> Vector {
        std::array::from_fn(|i| self.axes.get(i).map_or(0.0, |axis| dot(axis, slopes)))
    }

    fn restricted(&self, matrix: Matrix) -> Matrix {
        match self.family {
            Family::All(_) => matrix,
            Family::UnitVariance | Family::Omega { .. } => {
                Matrix::from_fn(self.axes.len(), |i, j| matrix.form(&self.axes[i], &self.axes[j]))
            }
        }
    }

    fn constraints(&self) -> Vec<Constraint> {
        let not_negative = |normal| Constraint { normal, bound: 0.0 };
        let least_omega = Constraint { normal: unit_vector(0), bound: MIN_OMEGA };
        let stationary =
            |weights: Vector| Constraint { normal: weights.map(|weight| -weight), bound: -MAX_PERSISTENCE };
        match self.family {
            Family::Omega { .. } => vec![least_omega],
            Family::UnitVariance => {
                vec![not_negative(unit_vector(0)), not_negative(unit_vector(1)), stationary(vector(&[1.0, 1.0]))]
            }
            Family::All(model) => {
                let mut constraints = vec![least_omega];
                constraints.extend(model.bounds().map(|bound| not_negative(bound.normal)));
                constraints.push(stationary(model.persistence_weights()));
                constraints
            }
        }
    }

    /// Groups of starting points.
    fn guesses(&self) -> Vec<Vec<Vector>> {
        let can_drift = !matches!(self.start, Start::Data | Start::Unconditional);
        let bands = || GUESSES.iter().map(|band| &band[..]).chain(can_drift.then_some(&DRIFTS[..]));
        let in_bands = |free: &dyn Fn([f64; 3]) -> Vector| -> Vec<Vec<Vector>> {
            bands().map(|band| band.iter().copied().map(free).collect()).collect()
        };
        match self.family {
            Family::UnitVariance => in_bands(&|[_, alpha, beta]| vector(&[alpha, beta])),
            Family::Omega { alpha, beta } => {
                let at_unit_variance = (1.0 - alpha - beta).max(0.01);
                vec![[0.03, 0.3, 1.0, 3.0].map(|share| vector(&[share * at_unit_variance])).to_vec()]
            }
            // With several β terms, each lag's own optimum is a candidate.
            Family::All(model @ Model::Garch(_)) => {
                let lags = 0..model.order().q.max(1);
                lags.flat_map(|lag| in_bands(&|sums| spread_over_lags(model, lag, sums))).collect()
            }
            Family::All(Model::Gjr) => {
                let tilted = |tilt| in_bands(&|[omega, alpha, beta]| Params::gjr(omega, alpha, tilt, beta).values);
                [0.0, 0.9, -0.9].into_iter().flat_map(tilted).collect()
            }
        }
    }

    pub fn minimum(&self) -> Minimum {
        let constraints = self.constraints();
        let mut best = Minimum { at: ZERO, value: f64::INFINITY, converged: false };
        for group in self.guesses() {
            let losses = group.iter().map(|guess| (self.value(guess), guess));
            let Some((_, guess)) = losses.min_by(|(one, _), (other, _)| one.total_cmp(other)) else { continue };
            let found = minimise(self, &constraints, *guess);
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
        let mut params = Params { values: theta, ..self.origin }.with_omega(theta[0].max(MIN_OMEGA));
        for (index, bound) in (1..).zip(params.model.bounds()) {
            let slack = dot(&bound.normal, &params.values);
            if slack < ON_BOUND {
                params.values[index] = 0.0 - dot(&bound.normal, &params.with(index, 0.0).values);
            }
        }
        // With this start and no α the variance is constant, whatever β is. Report the plainest such θ.
        if self.start == Start::Data && matches!(self.family, Family::All(_)) && params.shock_weight() == 0.0 {
            params.values = vector(&[1.0]);
        }
        params.with_omega(params.omega() * self.unit)
    }

    /// The loss at any θ, comparable with a minimum's value.
    pub fn loss_at(&self, theta: &Params) -> f64 {
        self.loss().value(&theta.with_omega(theta.omega() / self.unit).values)
    }

    /// The sandwich covariance of the free parameters, with ω in units of the sample's variance.
    pub fn covariance(&self, minimum: &Minimum) -> Option<Matrix> {
        let curvature = self.expand(&minimum.at).hessian.factor();
        let score_products = self.restricted(self.loss().score_products(&self.theta(&minimum.at)));
        let sandwich = curvature.sandwich(&score_products);
        let covariance = Matrix::from_fn(sandwich.dim, |i, j| sandwich[i][j] / self.sample.len() as f64);
        (curvature.is_positive_definite() && covariance.factor().is_positive_definite()).then_some(covariance)
    }

    /// The covariance of the paper's Theorem 1, (mean e⁴ − 1)·G⁻¹/n. Every parameter must be free.
    pub fn information_covariance(&self, minimum: &Minimum) -> Option<Matrix> {
        let (gram, fourth_power) = self.loss().information(&self.theta(&minimum.at));
        let (factor, scale) = (gram.factor(), (fourth_power - 1.0) / self.sample.len() as f64);
        let inverse = factor.sandwich(&gram);
        factor.is_positive_definite().then(|| Matrix::from_fn(gram.dim, |i, j| scale * inverse[i][j]))
    }

    /// The bounds that an estimate lies on, in words.
    pub fn boundary(&self, params: &Params) -> Vec<String> {
        let reached = params.model.bounds().filter(|bound| dot(&bound.normal, &params.values) == 0.0);
        let mut bounds: Vec<String> = reached.map(|bound| format!("{} = 0", bound.name())).collect();
        if params.omega() / self.unit < MIN_OMEGA + ON_BOUND {
            bounds.push("ω = 0".into());
        }
        if params.persistence() > MAX_PERSISTENCE - ON_BOUND {
            bounds.push(format!("{} = 1", params.model.persistence_symbol()));
        }
        bounds
    }
}

/// A θ with Σα shared evenly and all of Σβ at one lag. Where there is no β term, ω takes its share.
fn spread_over_lags(model: Model, beta_lag: usize, [omega, alpha, beta]: [f64; 3]) -> Vector {
    let mut theta = vector(&[omega]);
    theta[model.squares()].fill(alpha / model.order().p as f64);
    theta[model.variances().nth(beta_lag).unwrap_or(0)] += beta;
    theta
}

impl Objective for Estimator {
    fn value(&self, free: &Vector) -> f64 {
        self.loss().value(&self.theta(free))
    }

    fn expand(&self, free: &Vector) -> Expansion {
        let Expansion { value, gradient, hessian } = self.loss().expand(&self.theta(free));
        Expansion { value, gradient: self.along_axes(&gradient), hessian: self.restricted(hessian) }
    }
}
