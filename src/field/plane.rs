//! What the two axes of a field mean, and which of its points are in the model.

use serde::{Deserialize, Serialize};

use super::window::{Point, Window};
use crate::garch::model::Term;
use crate::garch::{Model, Params, Start};
use crate::inference::drift::DriftFit;
use crate::support::text::named_enum;

named_enum! {
    pub enum PlaneKind as "plane" {
        Fitted = "fitted",
        UnitVariance = "unit-variance",
        Slice = "slice",
        Drift = "drift",
    }
}

named_enum! {
    /// Of a GJR θ, apart from ω. The size of a sample's shocks multiplies the first and leaves the others alone.
    pub enum Coordinate as "axis of a GJR map" {
        /// ᾱ = α + γ/2.
        Alpha = "alpha",
        /// γ/(2α + γ).
        Tilt = "tilt",
        Beta = "beta",
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Plane {
    /// (α, β), with the ω that gives the residuals mean square 1.
    Fitted,
    /// Two coordinates of GJR, with ω fitted likewise. The third is held, or else searched for the lowest rank.
    Gjr { axes: [Coordinate; 2], held: Option<f64> },
    /// (α, β), with ω = 1 − α − β.
    UnitVariance,
    /// Two entries of θ, with the others held.
    Slice { held: Params, axes: [usize; 2] },
    /// The constant and AR(1) coefficient of the returns, tested by SPS.
    Drift,
}

/// A plane, the whole window in which it is searched, and its model's bounds.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Space {
    pub plane: Plane,
    pub whole: Window,
    /// Whether α + β ≥ 1 is tested too.
    pub beyond: bool,
    pub start: Start,
}

impl Coordinate {
    pub const USUAL_AXES: [Self; 2] = [Self::Alpha, Self::Beta];

    pub fn third(axes: [Self; 2]) -> Self {
        Self::ALL.iter().copied().find(|other| !axes.contains(other)).unwrap_or(Self::Tilt)
    }

    /// ᾱ, the tilt and β.
    pub fn place(axes: [Self; 2], point: Point, third: f64) -> [f64; 3] {
        let mut place = [third; 3];
        (place[axes[0] as usize], place[axes[1] as usize]) = (point[0], point[1]);
        place
    }

    pub fn of(self, theta: &Params) -> f64 {
        match self {
            Self::Alpha => theta.shock_weight(),
            Self::Tilt => theta.tilt(),
            Self::Beta => theta.memory(),
        }
    }

    pub fn ends(self) -> [f64; 2] {
        match self {
            Self::Alpha | Self::Beta => [0.0, 1.0],
            Self::Tilt => [-1.0, 1.0],
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Alpha => "ᾱ",
            Self::Tilt => "tilt",
            Self::Beta => "β",
        }
    }
}

impl Plane {
    /// The map of a model with one lag of each kind.
    pub fn fitted(model: Model, gjr_axes: [Coordinate; 2]) -> Self {
        match model {
            Model::Garch(_) => Self::Fitted,
            Model::Gjr => Self::Gjr { axes: gjr_axes, held: None },
        }
    }

    /// α against β, or the nearest that the model has.
    pub fn usual_axes(model: Model) -> [usize; 2] {
        [1, model.variances().next().unwrap_or(2 % model.dim())]
    }

    /// Whether it is a map of GARCH(1,1)'s (α, β), on which the rival methods can be drawn.
    pub fn is_map(&self) -> bool {
        match self {
            Self::Fitted | Self::UnitVariance => true,
            Self::Gjr { .. } | Self::Slice { .. } | Self::Drift => false,
        }
    }

    pub fn fits_omega(&self) -> bool {
        match self {
            Self::Fitted | Self::Gjr { .. } => true,
            Self::UnitVariance | Self::Slice { .. } | Self::Drift => false,
        }
    }

    /// The coordinate along which each cell looks for its lowest rank.
    pub fn searched(&self) -> Option<Coordinate> {
        if let Self::Gjr { axes, held: None } = self { Some(Coordinate::third(*axes)) } else { None }
    }

    pub fn axis_of(&self, coordinate: Coordinate) -> Option<usize> {
        let axes = match self {
            Self::Fitted | Self::UnitVariance => Coordinate::USUAL_AXES,
            Self::Gjr { axes, .. } => *axes,
            Self::Slice { .. } | Self::Drift => return None,
        };
        axes.iter().position(|&axis| axis == coordinate)
    }

    pub fn has_alpha_across(&self) -> bool {
        self.axis_of(Coordinate::Alpha) == Some(0)
    }

    pub fn symbols(&self) -> [String; 2] {
        match self {
            Self::Fitted | Self::UnitVariance => ["α".into(), "β".into()],
            Self::Gjr { axes, .. } => axes.map(|axis| axis.symbol().into()),
            Self::Slice { held, axes } => axes.map(|axis| held.model.symbol(axis)),
            Self::Drift => ["c".into(), "φ".into()],
        }
    }

    /// The θ at a point. `third` and `omega` are the cell's own, in the planes where they vary.
    pub fn theta(&self, [x, y]: Point, third: f64, omega: f64) -> Option<Params> {
        match self {
            Self::Fitted => Some(Params::garch11(omega, x, y)),
            Self::Gjr { axes, held } => {
                let [mean_alpha, tilt, beta] = Coordinate::place(*axes, [x, y], held.unwrap_or(third));
                Some(Params::gjr(omega, mean_alpha, tilt, beta))
            }
            Self::UnitVariance => Some(Params::garch11(1.0 - x - y, x, y)),
            Self::Slice { held, axes } => Some(held.with(axes[0], x).with(axes[1], y)),
            Self::Drift => None,
        }
    }

    /// None in the drift plane.
    pub fn model(&self) -> Option<Model> {
        self.theta([0.0; 2], 0.0, 1.0).map(|theta| theta.model)
    }

    /// Where a θ appears, if it is of the plane's model. A GARCH(1,1) is a GJR without tilt.
    pub fn project(&self, theta: &Params) -> Option<Point> {
        match self {
            Self::Fitted | Self::UnitVariance => {
                (theta.model == Model::GARCH11).then_some([theta.values[1], theta.values[2]])
            }
            Self::Gjr { axes, .. } => {
                (theta.model.order() == Model::Gjr.order()).then(|| axes.map(|axis| axis.of(theta)))
            }
            Self::Slice { held, axes } => (held.model == theta.model).then(|| axes.map(|axis| theta.values[axis])),
            Self::Drift => None,
        }
    }

    /// The persistence as constant + slopes · point, where the point settles it.
    pub fn persistence_form(&self) -> Option<(f64, [f64; 2])> {
        let slopes = match self {
            Self::Gjr { axes, .. } if axes.contains(&Coordinate::Tilt) => return None,
            Self::Fitted | Self::Gjr { .. } | Self::UnitVariance | Self::Drift => [1.0; 2],
            Self::Slice { held, axes } => axes.map(|axis| held.model.persistence_weight(axis)),
        };
        self.theta([0.0; 2], 0.0, 0.0).map(|origin| (origin.persistence(), slopes))
    }
}

impl Space {
    pub fn map(plane: Plane, beyond: bool, start: Start) -> Self {
        Self { plane, whole: Self::whole_of(&plane), beyond: beyond && plane.fits_omega(), start }
    }

    /// Of a map.
    pub fn whole_of(plane: &Plane) -> Window {
        let mut whole = Window::UNIT;
        if let Some(axis) = plane.axis_of(Coordinate::Tilt) {
            [whole.low[axis], whole.high[axis]] = Coordinate::Tilt.ends();
        }
        whole
    }

    /// Each axis runs from 0 to 1, or further to take in `held`. For ω, 1 is the returns' `variance`; γ starts at −α.
    pub fn slice(held: Params, axes: [usize; 2], variance: f64, beyond: bool, start: Start) -> Self {
        let high = axes.map(|axis| match held.values[axis] {
            omega if axis == 0 => variance.max(1.5 * omega),
            weight if weight < 1.0 => 1.0,
            weight => 1.5 * weight,
        });
        let most_alpha = axes.iter().position(|&axis| axis == 1).map_or(held.values[1], |axis| high[axis]);
        let low = axes.map(|axis| if held.model.term(axis) == Term::Fall { 0.0 - most_alpha } else { 0.0 });
        Self { plane: Plane::Slice { held, axes }, whole: Window { low, high }, beyond, start }
    }

    /// Six standard errors about the estimate, and always the origin.
    pub fn drift(fit: &DriftFit) -> Self {
        let size = [0, 1].map(|i| (12.0 * fit.std_errors[i]).max(2.6 * fit.estimate[i].abs()).max(1e-12));
        Self { plane: Plane::Drift, whole: Window::around(fit.estimate, size), beyond: false, start: Start::Data }
    }

    /// Whether θ is not too persistent to be searched.
    pub fn allows(&self, theta: &Params) -> bool {
        (self.beyond || theta.is_stationary()) && self.start.allows(theta)
    }

    /// Whether any θ at this point is allowed. Along a row, the points that are come before those that are not.
    pub fn admits(&self, point: Point) -> bool {
        self.plane.theta(point, 0.0, 1.0).is_none_or(|theta| self.allows(&theta))
    }

    /// Relative areas are shares of the plane's stationary part, where it has one.
    pub fn counts_for_area(&self) -> impl Fn(Point) -> bool {
        let form = self.plane.persistence_form().filter(|&(constant, _)| constant < 1.0);
        move |[x, y]| form.is_none_or(|(constant, [across, up])| constant + across * x + up * y < 1.0 - 1e-12)
    }
}
