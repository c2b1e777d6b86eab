//! What the two axes of a field mean.

use serde::{Deserialize, Serialize};

use super::window::Point;
use crate::garch::{Coordinate, Model, Params};
use crate::support::text::named_enum;

named_enum! {
    /// Which θ a region is searched among.
    #[non_exhaustive]
    pub enum PlaneKind as "plane" {
        /// α and β, each pair with the ω that gives its residuals mean square 1. This is the map.
        Fitted = "fitted",
        /// GARCH(1,1) with ω = 1 − α − β, as in the paper. Its level holds only if the variance is known to be 1.
        UnitVariance = "unit-variance",
        /// Two entries of θ, with the others held.
        Slice = "slice",
        /// The constant and the AR(1) coefficient of the returns' mean, tested by Sign-Perturbed Sums.
        Drift = "drift",
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Plane {
    /// Two of a model's three coordinates, with the ω that gives the residuals mean square 1.
    Fitted(MapAxes),
    /// (α, β), with ω = 1 − α − β.
    UnitVariance,
    /// Two entries of θ, with the others held.
    Slice { held: Params, axes: [usize; 2] },
    /// The constant and AR(1) coefficient of the returns, tested by SPS.
    Drift,
}

/// Which coordinates a map shows, and what becomes of the one that it hides.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct MapAxes {
    pub model: Model,
    pub shown: [Coordinate; 2],
    /// Whether each cell takes its lowest rank over the hidden coordinate. Otherwise that is held at 0.
    pub is_profiled: bool,
}

impl MapAxes {
    /// (α, β), with no asymmetry.
    pub fn symmetric(model: Model) -> Self {
        Self { model, shown: Coordinate::USUAL_AXES, is_profiled: false }
    }

    pub fn hidden(&self) -> Coordinate {
        Coordinate::ALL.into_iter().find(|other| !self.shown.contains(other)).unwrap_or(Coordinate::Asymmetry)
    }

    /// All three coordinates, in the order of [`Coordinate::ALL`].
    pub fn coordinates(&self, point: Point, hidden: f64) -> [f64; 3] {
        let hidden = if self.is_profiled { hidden } else { 0.0 };
        let mut all = [hidden, hidden, hidden];
        (all[self.shown[0] as usize], all[self.shown[1] as usize]) = (point[0], point[1]);
        all
    }
}

impl Plane {
    /// The map of a model that [has one](Model::has_map). Only an asymmetric model has a choice of axes.
    pub fn fitted(model: Model, shown: [Coordinate; 2]) -> Self {
        Self::Fitted(if model.is_asymmetric() {
            MapAxes { model, shown, is_profiled: true }
        } else {
            MapAxes::symmetric(model)
        })
    }

    /// The same model's map with α across and β up.
    pub fn with_usual_axes(&self) -> Self {
        self.map_axes()
            .filter(|_| self.fits_omega())
            .map_or(*self, |axes| Self::fitted(axes.model, Coordinate::USUAL_AXES))
    }

    /// A slice's α against its β, or the nearest that the model has.
    pub fn usual_axes(model: Model) -> [usize; 2] {
        [1, model.layout().betas().next().unwrap_or(2 % model.dim())]
    }

    /// None for a slice and for the drift plane.
    pub fn map_axes(&self) -> Option<MapAxes> {
        match self {
            Self::Fitted(axes) => Some(*axes),
            Self::UnitVariance => Some(MapAxes::symmetric(Model::GARCH11)),
            Self::Slice { .. } | Self::Drift => None,
        }
    }

    /// Whether it is a map of GARCH(1,1)'s (α, β), on which the rival methods can be drawn.
    pub fn admits_rivals(&self) -> bool {
        self.map_axes().is_some_and(|axes| axes.model == Model::GARCH11)
    }

    pub fn fits_omega(&self) -> bool {
        matches!(self, Self::Fitted(_))
    }

    /// The coordinate along which each cell looks for its lowest rank.
    pub fn profiled(&self) -> Option<Coordinate> {
        self.map_axes().filter(|axes| axes.is_profiled).map(|axes| axes.hidden())
    }

    pub fn axis_of(&self, coordinate: Coordinate) -> Option<usize> {
        self.map_axes()?.shown.iter().position(|&axis| axis == coordinate)
    }

    /// Whether 0 on this axis is a finding of its own: no asymmetry, no drift or no autocorrelation.
    pub fn has_zero_line(&self, axis: usize) -> bool {
        match self {
            Self::Fitted(_) | Self::UnitVariance => self.axis_of(Coordinate::Asymmetry) == Some(axis),
            Self::Slice { held, axes } => held.model.layout().gammas().contains(&axes[axis]),
            Self::Drift => true,
        }
    }

    pub fn has_alpha_across(&self) -> bool {
        self.axis_of(Coordinate::Alpha) == Some(0)
    }

    /// Where a map's coordinate begins and ends.
    pub fn ends(&self, coordinate: Coordinate) -> [f64; 2] {
        self.map_axes().map_or([0.0, 1.0], |axes| axes.model.axis(coordinate).ends)
    }

    pub fn symbols(&self) -> [String; 2] {
        match self {
            Self::Fitted(MapAxes { model, shown, .. }) => shown.map(|axis| model.axis(axis).symbol.into()),
            Self::UnitVariance => ["α".into(), "β".into()],
            Self::Slice { held, axes } => axes.map(|axis| held.model.layout().symbol(axis)),
            Self::Drift => ["c".into(), "φ".into()],
        }
    }

    /// The θ at a point. `hidden` and `omega` are the cell's own, in the planes where they vary.
    pub fn theta(&self, [x, y]: Point, hidden: f64, omega: f64) -> Option<Params> {
        match self {
            Self::Fitted(axes) => Some(Params::at(axes.model, omega, axes.coordinates([x, y], hidden))),
            Self::UnitVariance => Some(Params::garch11(1.0 - x - y, x, y)),
            Self::Slice { held, axes } => Some(held.with(axes[0], x).with(axes[1], y)),
            Self::Drift => None,
        }
    }

    /// None in the drift plane.
    pub fn model(&self) -> Option<Model> {
        if let Self::Slice { held, .. } = self { Some(held.model) } else { self.map_axes().map(|axes| axes.model) }
    }

    /// Where a θ appears, if it is of the plane's model or of one that this extends.
    pub fn project(&self, theta: &Params) -> Option<Point> {
        if let Self::Slice { held, axes } = self {
            return (held.model == theta.model).then(|| axes.map(|axis| theta.values[axis]));
        }
        let MapAxes { model, shown, .. } = self.map_axes()?;
        let belongs = theta.model == model || (theta.model == Model::GARCH11 && model.specification().extends_garch());
        belongs.then(|| shown.map(|axis| theta.coordinate(axis)))
    }

    /// The persistence as constant + slopes · point, where the point settles it.
    pub fn persistence_form(&self) -> Option<(f64, [f64; 2])> {
        if let Self::Slice { held, axes } = self {
            let weights = held.model.persistence_weights();
            return Some((self.theta([0.0; 2], 0.0, 0.0)?.persistence(), axes.map(|axis| weights[axis])));
        }
        let axes = self.map_axes()?;
        let slope = |coordinate| axes.model.axis(coordinate).persistence_slope;
        (!axes.is_profiled || slope(axes.hidden()) == 0.0).then(|| (0.0, axes.shown.map(slope)))
    }
}
