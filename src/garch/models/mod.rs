//! The models of the variance. Each is one file, which says all that [`specification`] asks for.
//!
//! This file is the only list of them. The rest of the crate asks a model's specification. It names a model only in
//! the kernels, in the reader of other packages' fits, in the remedies, and for what the paper defines for GARCH(1,1) alone.

pub(crate) mod egarch;
mod garch;
mod gjr;
pub(crate) mod layout;
pub(crate) mod linear;
pub(crate) mod recursion;
pub(crate) mod specification;

use serde::{Deserialize, Serialize};

use super::order::Order;
use super::start::Start;
use crate::numeric::linalg::{Vector, unit_vector};
use crate::support::error::{Result, ensure};
use crate::support::text::{joined, named_enum};
use layout::Layout;
use specification::{Asymmetry, Axis, Coordinate, Obstacle, Specification};

/// A model of the conditional variance.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Model {
    /// σ²ₜ = ω + Σ αᵢ X²ₜ₋ᵢ + Σ βⱼ σ²ₜ₋ⱼ.
    Garch(Order),
    /// GJR(1,1): σ²ₜ = ω + (α + γ·\[Xₜ₋₁ < 0\])·X²ₜ₋₁ + β·σ²ₜ₋₁, with θ = (ω, α, γ, β), α ≥ 0 and α + γ ≥ 0.
    /// Half of the pre-sample square counts as a fall.
    Gjr,
    /// EGARCH(1,1): ln σ²ₜ = ω + α·|εₜ₋₁| + γ·εₜ₋₁ + β·ln σ²ₜ₋₁, with θ = (ω, α, γ, β), α ≥ 0 and 0 ≤ β ≤ 1. Its start
    /// gives the first variance itself: the returns' mean square, or a known start's variance.
    Egarch,
}

named_enum! {
    /// A model without its order, as links and flags name it.
    pub(crate) enum ModelKind as "model" {
        Garch = "garch",
        Gjr = "gjr",
        Egarch = "egarch",
    }
}

impl ModelKind {
    /// A model that has only one order ignores `order`.
    pub fn with_order(self, order: Order) -> Model {
        match self {
            Self::Garch => Model::Garch(order),
            Self::Gjr => Model::Gjr,
            Self::Egarch => Model::Egarch,
        }
    }
}

/// From `garch`, `gjr` or `egarch`, each with one lag of each kind.
impl std::str::FromStr for Model {
    type Err = crate::Error;

    fn from_str(name: &str) -> Result<Self> {
        Ok(name.parse::<ModelKind>()?.with_order(Order::GARCH11))
    }
}

/// The θ of a model must have `normal · θ ≥ 0`. The entry at `index` is the one that gives way to meet that.
pub(crate) struct Bound {
    pub index: usize,
    pub normal: Vector,
}

impl Model {
    /// GARCH(1,1).
    pub const GARCH11: Self = Self::Garch(Order::GARCH11);

    pub(crate) fn kind(self) -> ModelKind {
        match self {
            Self::Garch(_) => ModelKind::Garch,
            Self::Gjr => ModelKind::Gjr,
            Self::Egarch => ModelKind::Egarch,
        }
    }

    #[inline(always)]
    pub(crate) fn specification(&self) -> &dyn Specification {
        match self {
            Self::Garch(order) => order,
            Self::Gjr => &gjr::Gjr,
            Self::Egarch => &egarch::Egarch,
        }
    }

    /// The first model that has this order and so many parameters, or else GARCH. It reads a θ that was stored
    /// without its model.
    pub(crate) fn of_size(order: Order, dim: usize) -> Self {
        let mut models = ModelKind::ALL.iter().map(|kind| kind.with_order(order));
        models.find(|model| model.order() == order && model.dim() == dim).unwrap_or(Self::Garch(order))
    }

    /// The same for an older link, or a fit that is bare numbers. Only a model of ln σ² can have a negative ω.
    pub(crate) fn of_theta(order: Order, theta: &[f64]) -> Self {
        match (Self::of_size(order, theta.len()), theta) {
            (Self::Gjr, &[omega, ..]) if omega < 0.0 => Self::Egarch,
            (model, _) => model,
        }
    }

    pub(crate) fn layout(self) -> Layout {
        self.specification().layout()
    }

    pub(crate) fn order(self) -> Order {
        self.layout().order
    }

    pub(crate) fn dim(self) -> usize {
        self.layout().dim()
    }

    pub(crate) fn title(self) -> String {
        self.specification().title()
    }

    /// Whether it sees a return's sign.
    pub(crate) fn is_asymmetric(self) -> bool {
        self.layout().has_gamma
    }

    /// Whether a rise can lower its volatility.
    pub(crate) fn has_signed_asymmetry(self) -> bool {
        self.specification().asymmetry() == Some(Asymmetry::Signed)
    }

    /// Whether β alone is its persistence. The size of a sample's shocks then leaves the half-life as it is.
    pub(crate) fn persists_by_beta_alone(self) -> bool {
        self.axis(Coordinate::Alpha).persistence_slope == 0.0
    }

    /// Fails if the start exists for none of its θ.
    pub(crate) fn check_start(self, start: Start) -> Result<()> {
        start.validate()?;
        let (specification, title) = (self.specification(), self.title());
        let exists = specification.obstacle_to(start, &specification.example()) != Some(Obstacle::Model);
        ensure!(exists, "{title} has no {start} start. Choose data, or a known start with a variance above 0.");
        Ok(())
    }

    pub(crate) fn has_several_lags(self) -> bool {
        self.order().p > 1 || self.order().q > 1
    }

    /// Whether its region can be drawn as a map, and not only as slices.
    pub(crate) fn has_map(self) -> bool {
        self.order() == Order::GARCH11
    }

    pub(crate) fn axis(self, coordinate: Coordinate) -> Axis {
        self.specification().axis(coordinate)
    }

    /// How much each entry of θ adds to the persistence.
    pub(crate) fn persistence_weights(self) -> Vector {
        std::array::from_fn(|index| self.specification().persistence(&unit_vector(index)))
    }

    /// The bounds on the entries after ω.
    pub(crate) fn bounds(self) -> impl Iterator<Item = Bound> {
        (1..self.dim()).filter_map(move |index| Some(Bound { index, normal: self.specification().bound(index)? }))
    }

    /// Whether the entry of θ at `index`, after ω, can be below zero.
    pub(crate) fn may_be_negative(self, index: usize) -> bool {
        self.specification().bound(index) != Some(unit_vector(index))
    }

    /// What the left side of a bound is called: α, or α + γ.
    pub(crate) fn name_of(self, bound: &Bound) -> String {
        let entries = (0..self.dim()).filter(|&index| bound.normal[index] != 0.0);
        joined(entries.map(|index| self.layout().symbol(index)), " + ")
    }
}

impl From<Order> for Model {
    fn from(order: Order) -> Self {
        Self::Garch(order)
    }
}
