//! What the options ask to be computed.

use serde::{Deserialize, Serialize};

use super::own_fit::{Assessment, Assessor, OwnFit};
use super::unit::Unit;
use super::{Data, Options};
use crate::field::{Plane, PlaneKind, Point, Problem, Space};
use crate::garch::estimator::Family;
use crate::garch::filter::Sample;
use crate::garch::qmle::fit_family;
use crate::garch::t_estimate::t_estimate;
use crate::garch::{Coordinate, Fit, Params, Start};
use crate::inference::drift::DriftFit;
use crate::inference::{Scope, Statistic};
use crate::numeric::moments::mean_and_deviation;
use crate::support::error::{Result, error};
use crate::support::limits::check_work;

/// The point estimates that go with a field.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    /// The Gaussian QMLE.
    pub fit: Fit,
    pub t_fit: Fit,
    pub drift: DriftFit,
}

impl Estimate {
    pub fn of(data: &Data, family: Family, start: Start) -> Result<Self> {
        let sample = Sample::new(&data.returns)?;
        let fit = fit_family(&sample, family, start)?;
        let t_fit = t_estimate(&sample, fit.params.model, start)?;
        Ok(Self { fit, t_fit, drift: DriftFit::of(&data.shown_returns()) })
    }

    /// The one that the map marks and the table gives.
    pub fn marked(&self, options: &Options) -> &Fit {
        if options.marks_t_estimate() { &self.t_fit } else { &self.fit }
    }

    /// Of the QMLE, or in the drift plane of least squares.
    pub fn point(&self, plane: &Plane) -> Point {
        plane.project(&self.fit.params).unwrap_or(self.drift.estimate)
    }
}

impl Options {
    /// The `likelihood` region is centred on the t estimate, which lies in the fitted plane and in no other.
    pub(crate) fn marks_t_estimate(&self) -> bool {
        self.statistic == Statistic::Likelihood && self.plane_in_use() == PlaneKind::Fitted
    }

    /// The parameters that the estimate on this plane is free in.
    pub(crate) fn family(&self) -> Family {
        if self.plane_in_use() == PlaneKind::UnitVariance { Family::UnitVariance } else { Family::All(self.model) }
    }

    pub(crate) fn estimate(&self, data: &Data) -> Result<Estimate> {
        Estimate::of(data, self.family(), self.start_for(data)?)
    }

    pub(crate) fn start_for(&self, data: &Data) -> Result<Start> {
        let known = data.truth.and_then(|truth| truth.start);
        self.chosen_start().0.or(known).ok_or_else(|| {
            error!("The start is known only for simulated data with no adjustment. Choose another, or give it as known:X2,VARIANCE.")
        })
    }

    /// None while the plane waits for the estimate.
    pub(crate) fn problem(&self, data: &Data, estimate: Option<&Estimate>) -> Result<Option<Problem>> {
        check_work(self.m, data.returns.len())?;
        let start = self.start_for(data)?;
        let space = match (self.plane_in_use(), estimate) {
            (PlaneKind::Fitted, _) => {
                let plane = Plane::fitted(self.model, self.axis_indices()?.map(|index| Coordinate::ALL[index]));
                Space::map(plane, self.beyond, start)
            }
            (PlaneKind::UnitVariance, _) => Space::map(Plane::UnitVariance, false, start),
            (_, None) => return Ok(None),
            (PlaneKind::Drift, Some(estimate)) => Space::drift(&estimate.drift),
            (PlaneKind::Slice, Some(Estimate { fit, .. })) => {
                let held = self.held.as_ref().map_or(Ok(fit.params), |held| Params::of(self.model, held))?;
                let deviation = mean_and_deviation(&data.returns).1;
                Space::slice(held, self.axis_indices()?, deviation * deviation, self.beyond, start)
            }
        };
        let returns = if space.plane == Plane::Drift { data.shown_returns() } else { data.returns.clone() };
        let Self { m, statistic, standardise, seed, .. } = *self;
        Ok(Some(Problem { returns, space, m, statistic, standardise, seed, bootstrap_seed: seed }))
    }

    /// A single θ of the model in use.
    pub(crate) fn typed_fit(&self, theta: &[f64]) -> Result<OwnFit> {
        Ok(OwnFit {
            theta: Params::of(self.model, theta)?,
            unit: self.unit.or(Some(Unit::Scaled)),
            lookalikes: Vec::new(),
        })
    }

    /// Tests one fit with no map.
    pub(crate) fn assess(&self, data: &Data, fit: &OwnFit) -> Result<Assessment> {
        let (&Self { m, statistic, standardise, seed, .. }, start) = (self, self.start_for(data)?);
        let scope = Scope::new(data.returns.len(), m, statistic, seed)?;
        let scope = &scope.with_start(start).with_standardised_residuals(standardise);
        let (sample, scale) = (&Sample::new(&data.returns)?, data.scale_as_fraction());
        Assessor { scope, statistic, sample, start, plane: None, scale }.assess(fit)
    }
}
