//! Which part of a plane is searched.

use serde::{Deserialize, Serialize};

use super::plane::Plane;
use super::window::{Point, Window};
use crate::garch::models::specification::STATIONARY_BELOW;
use crate::garch::{Coordinate, Model, Params, Start};
use crate::inference::drift::DriftFit;
use crate::numeric::linalg::dot;

/// A slice that must take in a large held value goes this many times as far.
const ROOM_PAST_HELD: f64 = 1.5;
/// The drift plane is this many standard errors wide, or else this many times the estimate's distance from the origin.
const DRIFT_ERRORS: f64 = 12.0;
const DRIFT_DISTANCES: f64 = 2.6;

/// A plane, the whole window in which it is searched, and its model's bounds.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Space {
    pub plane: Plane,
    pub whole: Window,
    /// Whether α + β ≥ 1 is tested too.
    pub beyond: bool,
    pub start: Start,
}

impl Space {
    pub fn map(plane: Plane, beyond: bool, start: Start) -> Self {
        // Where β alone is the persistence, the map has nothing beyond it to leave out.
        let beyond = plane.fits_omega() && (beyond || plane.model().is_some_and(Model::persists_by_beta_alone));
        Self { plane, whole: Self::whole_of(&plane), beyond, start }
    }

    /// Of a map.
    pub fn whole_of(plane: &Plane) -> Window {
        let [across, up] =
            plane.map_axes().map_or(Coordinate::USUAL_AXES, |axes| axes.shown).map(|axis| plane.ends(axis));
        Window { low: [across[0], up[0]], high: [across[1], up[1]] }
    }

    /// Each axis runs from its bound to 1, or further to take in `held`. For ω, 1 is the returns' `variance`.
    pub fn slice(held: Params, axes: [usize; 2], variance: f64, beyond: bool, start: Start) -> Self {
        let high = axes.map(|axis| match held.values[axis] {
            omega if axis == 0 && held.model.specification().needs_positive_omega() => {
                variance.max(ROOM_PAST_HELD * omega)
            }
            // The constant of ln σ² has no unit.
            omega if axis == 0 => f64::max(1.0, ROOM_PAST_HELD * omega.abs()),
            weight if weight < 1.0 => 1.0,
            weight => ROOM_PAST_HELD * weight,
        });
        let greatest = held.with(axes[0], high[0]).with(axes[1], high[1]);
        let low = axes.map(|axis| match held.model.specification().bound(axis) {
            _ if axis == 0 && held.model.specification().needs_positive_omega() => 0.0,
            _ if axis == 0 => -greatest.omega(),
            Some(normal) => 0.0 - dot(&normal, &greatest.with(axis, 0.0).values),
            None => -1.0,
        });
        Self { plane: Plane::Slice { held, axes }, whole: Window { low, high }, beyond, start }
    }

    /// Six standard errors about the estimate, and always the origin.
    pub fn drift(fit: &DriftFit) -> Self {
        let size =
            [0, 1].map(|i| (DRIFT_ERRORS * fit.std_errors[i]).max(DRIFT_DISTANCES * fit.estimate[i].abs()).max(1e-12));
        Self { plane: Plane::Drift, whole: Window::around(fit.estimate, size), beyond: false, start: Start::Data }
    }

    /// Whether the search ends where the persistence is 1. The unconditional start does not exist beyond that.
    pub fn is_stationary(&self) -> bool {
        !self.beyond || self.start == Start::Unconditional
    }

    /// Whether θ is not too persistent to be searched.
    pub fn allows(&self, theta: &Params) -> bool {
        (self.beyond || theta.is_stationary()) && theta.has_start(self.start)
    }

    /// Whether any θ at this point is allowed. Along a row, the points that are come before those that are not.
    pub fn admits(&self, point: Point) -> bool {
        self.plane.theta(point, 0.0, 1.0).is_none_or(|theta| self.allows(&theta))
    }

    /// Relative areas are shares of the plane's stationary part, where it has one.
    pub fn counts_for_area(&self) -> impl Fn(Point) -> bool {
        let form = self.plane.persistence_form().filter(|&(constant, _)| constant < 1.0);
        move |[x, y]| form.is_none_or(|(constant, [across, up])| constant + across * x + up * y < STATIONARY_BELOW)
    }
}
