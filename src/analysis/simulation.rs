//! Options for simulated data: a process, and the lab's study of one.

use super::options::Options;
use super::options::value::Special;
use crate::field::PlaneKind;
use crate::garch::{Model, ModelKind, Noise, Order, Params, Start};
use crate::inference::Method;
use crate::study::Study;
use crate::support::error::Result;
use crate::support::limits::check_length;
use crate::support::text::numbers;

#[derive(Debug, Clone, PartialEq)]
pub struct Process<N> {
    pub model: ModelKind,
    pub order: Order,
    pub theta: Vec<f64>,
    pub n: usize,
    pub noise: N,
}

impl<N> Process<N> {
    /// As in the paper.
    pub fn table_1(noise: N) -> Self {
        Self { model: ModelKind::Garch, order: Order::GARCH11, theta: vec![0.23, 0.44, 0.33], n: 100, noise }
    }

    pub fn params(&self) -> Result<Params> {
        check_length(self.n)?;
        Params::of(self.model.with_order(self.order), &self.theta)
    }

    pub fn set_theta(&mut self, model: Model, theta: Vec<f64>) {
        (self.model, self.order, self.theta) = (model.kind(), model.order(), theta);
    }

    /// After a change of the model, takes a usual θ of it. One that was typed for it beforehand stays.
    pub fn suit_theta_to_model(&mut self, before: &Self) {
        if before.params().is_ok() || self.params().is_err() {
            let model = self.model.with_order(Order::GARCH11);
            self.set_theta(model, numbers("θ", model.specification().usual_simulation()).unwrap_or_default());
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct LabOptions {
    pub process: Process<Special<Noise>>,
    pub plane: PlaneKind,
    pub start: Special<Start>,
    pub scale_returns: bool,
    pub methods: Vec<Method>,
}

impl Default for LabOptions {
    fn default() -> Self {
        Self {
            process: Process::table_1(Special(Some(Noise::GAUSSIAN))),
            plane: PlaneKind::UnitVariance,
            start: Special(Some(Start::Data)),
            scale_returns: false,
            methods: vec![Method::Scope, Method::Ellipsoid],
        }
    }
}

impl LabOptions {
    /// Of the test that the `options` give. `noise` is the lab's own, or the user's residuals.
    pub fn study(&self, options: &Options, noise: Noise, area_points: usize) -> Result<Study> {
        let (&Options { m, r, statistic, standardise, seed, .. }, &Self { plane, scale_returns, .. }) = (options, self);
        let (theta, n, start, methods) = (self.process.params()?, self.process.n, self.start.0, self.methods.clone());
        let study = Study {
            theta,
            n,
            noise,
            m,
            r,
            statistic,
            start,
            plane,
            scale_returns,
            standardise,
            methods,
            area_points,
            seed,
        };
        study.validate().map(|()| study)
    }
}
