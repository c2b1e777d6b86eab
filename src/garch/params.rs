//! A model's parameters.

use serde::{Deserialize, Serialize, Serializer};

use super::models::specification::{Coordinate, Obstacle, STATIONARY_BELOW};
use super::models::{Model, ModelKind};
use super::order::Order;
use super::start::Start;
use crate::numeric::linalg::{Vector, dot, vector};
use crate::support::error::{Error, Result, ensure, error};
use crate::support::text::{joined, signed};

/// A valid θ = (ω, α₁…αₚ, β₁…β_q), or (ω, α, γ, β) for GJR and EGARCH. It need not be stationary.
///
/// ```
/// use scope_garch::garch::{Order, Params};
///
/// let theta = Params::new(Order::GARCH11, &[0.25, 0.25, 0.5])?;
/// assert_eq!(theta.persistence(), 0.75);
/// assert!(Params::new(Order::GARCH11, &[0.0, 0.25, 0.5]).is_err());
/// # Ok::<(), scope_garch::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(try_from = "StoredParams")]
pub struct Params {
    pub(crate) model: Model,
    pub(crate) values: Vector,
}

impl Params {
    /// A GARCH θ from its entries: ω, then the α terms, then the β terms.
    ///
    /// # Errors
    /// If their count does not suit the order, ω is not positive, or another entry is negative or not finite.
    pub fn new(order: Order, theta: &[f64]) -> Result<Self> {
        Self::of(Model::Garch(order), theta)
    }

    /// A θ of any model, with its entries in the order that [`Model`] gives.
    ///
    /// # Errors
    /// If their count does not suit the model, or they are not finite, or they are outside the model's bounds.
    pub fn of(model: Model, theta: &[f64]) -> Result<Self> {
        ensure!(
            theta.len() == model.dim(),
            "θ for {} needs {} numbers ({}); found {}.",
            model.title(),
            model.dim(),
            model.layout().symbols().join(", "),
            theta.len()
        );
        let is_omega_allowed = theta[0] > 0.0 || !model.specification().needs_positive_omega();
        ensure!(is_omega_allowed, "ω must be positive; found {}.", theta[0]);
        for (index, value) in theta.iter().enumerate() {
            ensure!(value.is_finite(), "{} must be a finite number; found {value}.", model.layout().symbol(index));
        }
        for bound in model.bounds() {
            let value = dot(&bound.normal, theta);
            ensure!(value >= 0.0, "{} must not be negative; found {value}.", model.name_of(&bound));
        }
        let params = Self { model, values: vector(theta) };
        let (title, persistence) = (model.title(), model.specification().persistence_symbol());
        ensure!(
            params.is_within_bounds(),
            "In {title}, {persistence} may be 1 at most; found {}.",
            params.persistence()
        );
        Ok(params)
    }

    /// For values that are valid by construction.
    pub(crate) fn garch11(omega: f64, alpha: f64, beta: f64) -> Self {
        Self { model: Model::GARCH11, values: vector(&[omega, alpha, beta]) }
    }

    /// The θ at these coordinates of a model's map. It need not be within the model's bounds.
    pub(crate) fn at(model: Model, omega: f64, coordinates: [f64; 3]) -> Self {
        Self { model, values: model.specification().at(omega, coordinates) }
    }

    pub(crate) fn is_within_bounds(&self) -> bool {
        self.model.specification().is_within_bounds(&self.values)
    }

    /// The model that it is a θ of.
    pub fn model(&self) -> Model {
        self.model
    }

    /// Every entry, from ω to the β terms.
    pub fn theta(&self) -> &[f64] {
        &self.values[..self.model.dim()]
    }

    /// The constant ω.
    pub fn omega(&self) -> f64 {
        self.values[0]
    }

    /// The weights of past squared returns, or in EGARCH of the last residual's size.
    pub fn alphas(&self) -> &[f64] {
        &self.values[self.model.layout().alphas()]
    }

    /// The further weight of a squared fall, or in EGARCH the weight of the last residual. Zero in a symmetric model.
    pub fn gamma(&self) -> f64 {
        self.model.layout().gammas().next().map_or(0.0, |index| self.values[index])
    }

    /// The weights of past variances.
    pub fn betas(&self) -> &[f64] {
        &self.values[self.model.layout().betas()]
    }

    /// Σα + γ/2 + Σβ. The process has a finite variance when this is below 1, and for GJR its noise is symmetric.
    /// In EGARCH it is β.
    pub fn persistence(&self) -> f64 {
        self.model.specification().persistence(&self.values)
    }

    /// The persistence where falls make up this share of the noise's mean square. Only GJR's depends on that.
    pub(crate) fn persistence_given(&self, share_of_falls: f64) -> f64 {
        self.model.specification().persistence_given(&self.values, share_of_falls)
    }

    pub(crate) fn is_stationary(&self) -> bool {
        self.persistence() < STATIONARY_BELOW
    }

    pub(crate) fn coordinate(&self, coordinate: Coordinate) -> f64 {
        self.model.specification().coordinates(&self.values)[coordinate as usize]
    }

    /// The mean weight of a past shock: the coordinate α.
    pub(crate) fn shock_weight(&self) -> f64 {
        self.coordinate(Coordinate::Alpha)
    }

    /// The coordinate β.
    pub(crate) fn beta_sum(&self) -> f64 {
        self.coordinate(Coordinate::Beta)
    }

    /// Whether a rise lowers the volatility. The margin is for a γ that was rounded from −α.
    pub(crate) fn calms_after_rises(&self) -> bool {
        self.model.has_signed_asymmetry() && self.shock_weight() + self.gamma() < -1e-6
    }

    /// The same θ for returns that are multiplied by `factor`, such as 100 from fractions to per cent. Only ω changes.
    ///
    /// # Errors
    /// If `factor` is 0, or so extreme that ω is lost.
    pub fn for_returns_times(&self, factor: f64) -> Result<Self> {
        Self::of(self.model, self.in_unit(factor * factor).theta())
    }

    /// The same θ for returns whose squares are multiplied by `factor`.
    pub(crate) fn in_unit(&self, factor: f64) -> Self {
        Self { values: self.model.specification().in_unit(&self.values, factor), ..*self }
    }

    /// The θ that gives the same returns `factor` times the variance, and so smaller residuals.
    pub(crate) fn with_variance_times(&self, factor: f64) -> Self {
        Self { values: self.model.specification().with_variance_times(&self.values, factor), ..*self }
    }

    /// Whether this start exists for θ.
    pub(crate) fn has_start(&self, start: Start) -> bool {
        self.model.specification().obstacle_to(start, &self.values).is_none()
    }

    pub(crate) fn check_start(&self, start: Start) -> Result<()> {
        self.model.check_start(start)?;
        let specification = self.model.specification();
        let sum = match specification.obstacle_to(start, &self.values) {
            None | Some(Obstacle::Model) => return Ok(()),
            Some(Obstacle::Beta) => "β",
            Some(Obstacle::Persistence) => specification.persistence_symbol(),
        };
        Err(error!("The {start} start needs {sum} below 1. Choose another start, such as sample-variance."))
    }

    pub(crate) fn with(mut self, index: usize, value: f64) -> Self {
        self.values[index] = value;
        self
    }

    pub(crate) fn with_omega(self, omega: f64) -> Self {
        self.with(0, omega)
    }

    /// "ω = 0.230, α = 0.440, β = 0.330".
    pub(crate) fn describe(&self, digits: usize) -> String {
        let entry = |(symbol, &value)| format!("{symbol} = {}", signed(value, digits));
        joined(self.model.layout().symbols().iter().zip(self.theta()).map(entry), ", ")
    }

    /// "σ²ₜ = 0.23 + 0.44·X²ₜ₋₁ + 0.33·σ²ₜ₋₁".
    pub(crate) fn equation(&self, digits: usize) -> String {
        self.model.specification().equation(&self.values, digits)
    }
}

impl TryFrom<(Order, Vec<f64>)> for Params {
    type Error = Error;

    /// The order (1, 1) with four entries is GJR.
    fn try_from((order, theta): (Order, Vec<f64>)) -> Result<Self> {
        Self::of(Model::of_size(order, theta.len()), &theta)
    }
}

impl From<Params> for (Order, Vec<f64>) {
    fn from(params: Params) -> Self {
        (params.model.order(), params.theta().to_vec())
    }
}

/// A θ in serialised form. Its model is named only where the order and the size would point to another.
#[derive(Deserialize)]
struct StoredParams(Order, Vec<f64>, #[serde(default)] Option<ModelKind>);

impl TryFrom<StoredParams> for Params {
    type Error = Error;

    fn try_from(StoredParams(order, theta, kind): StoredParams) -> Result<Self> {
        Self::of(kind.map_or_else(|| Model::of_size(order, theta.len()), |kind| kind.with_order(order)), &theta)
    }
}

impl Serialize for Params {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let (order, theta) = (self.model.order(), self.theta());
        // A binary format cannot leave a field out.
        if serializer.is_human_readable() && Model::of_size(order, theta.len()) == self.model {
            (order, theta).serialize(serializer)
        } else {
            (order, theta, Some(self.model.kind())).serialize(serializer)
        }
    }
}
