//! What the two axes of a field mean, and which of its points are in the model.

use serde::{Deserialize, Serialize};

use super::{Point, Window};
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

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Plane {
    /// (α, β), with the ω that gives the residuals mean square 1.
    Fitted,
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

impl Plane {
    /// α against β, or the nearest that the model has.
    pub fn usual_axes(model: Model) -> [usize; 2] {
        [1, model.variances().next().unwrap_or(2 % model.dim())]
    }

    pub fn is_map(&self) -> bool {
        matches!(self, Self::Fitted | Self::UnitVariance)
    }

    pub fn symbols(&self) -> [String; 2] {
        match self {
            Self::Slice { held, axes } => axes.map(|axis| held.model.symbol(axis)),
            Self::Drift => ["c".into(), "φ".into()],
            Self::Fitted | Self::UnitVariance => ["α".into(), "β".into()],
        }
    }

    /// The θ at a point. `omega` is the cell's own, which only the fitted plane needs.
    pub fn theta(&self, [x, y]: Point, omega: f64) -> Option<Params> {
        match self {
            Self::Fitted => Some(Params::garch11(omega, x, y)),
            Self::UnitVariance => Some(Params::garch11(1.0 - x - y, x, y)),
            Self::Slice { held, axes } => Some(held.with(axes[0], x).with(axes[1], y)),
            Self::Drift => None,
        }
    }

    /// Where a θ appears, if it is of the plane's model.
    pub fn project(&self, theta: &Params) -> Option<Point> {
        match self {
            Self::Slice { held, axes } => (held.model == theta.model).then(|| axes.map(|axis| theta.values[axis])),
            Self::Drift => None,
            Self::Fitted | Self::UnitVariance => {
                (theta.model == Model::GARCH11).then_some([theta.values[1], theta.values[2]])
            }
        }
    }

    /// Σα + Σβ = constant + slopes · point.
    pub fn persistence_form(&self) -> Option<(f64, [f64; 2])> {
        let slopes = match self {
            Self::Slice { held, axes } => axes.map(|axis| held.model.persistence_weight(axis)),
            Self::Fitted | Self::UnitVariance | Self::Drift => [1.0; 2],
        };
        self.theta([0.0; 2], 0.0).map(|origin| (origin.persistence(), slopes))
    }
}

impl Space {
    pub fn map(plane: Plane, beyond: bool, start: Start) -> Self {
        Self { plane, whole: Window::UNIT, beyond: beyond && plane == Plane::Fitted, start }
    }

    /// Each axis runs from 0 to 1, or further to take in `held`. For ω, 1 is the returns' `variance`.
    pub fn slice(held: Params, axes: [usize; 2], variance: f64, beyond: bool, start: Start) -> Self {
        let high = axes.map(|axis| match held.values[axis] {
            omega if axis == 0 => variance.max(1.5 * omega),
            weight if weight < 1.0 => 1.0,
            weight => 1.5 * weight,
        });
        Self { plane: Plane::Slice { held, axes }, whole: Window { low: [0.0; 2], high }, beyond, start }
    }

    /// Six standard errors about the estimate, and always the origin.
    pub fn drift(fit: &DriftFit) -> Self {
        let size = [0, 1].map(|i| (12.0 * fit.std_errors[i]).max(2.6 * fit.estimate[i].abs()).max(1e-12));
        Self { plane: Plane::Drift, whole: Window::around(fit.estimate, size), beyond: false, start: Start::Data }
    }

    /// Along a row of the window, the points that this admits come before those that it does not.
    pub fn admits(&self, point: Point) -> bool {
        self.plane
            .theta(point, 1.0)
            .is_none_or(|theta| (self.beyond || theta.is_stationary()) && self.start.allows(&theta))
    }

    /// Relative areas are shares of the plane's stationary part, where it has one.
    pub fn counts_for_area(&self) -> impl Fn(Point) -> bool {
        let form = self.plane.persistence_form().filter(|&(constant, _)| constant < 1.0);
        move |[x, y]| form.is_none_or(|(constant, [a, b])| constant + a * x + b * y < 1.0 - 1e-12)
    }
}
