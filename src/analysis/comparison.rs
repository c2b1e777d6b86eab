//! Which model? Each one with a map, judged by its estimates alone.

use serde::{Deserialize, Serialize};

use super::checks::{Diagnosis, fit_and_check};
use super::data::Data;
use super::plan::Estimate;
use crate::field::band::NewsImpact;
use crate::garch::filter::Sample;
use crate::garch::{Model, ModelKind, Order, Params, Start};
use crate::inference::checks::Fault;
use crate::support::error::Result;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Candidate {
    pub model: Model,
    pub log_likelihood: f64,
    pub failed: Vec<Fault>,
    pub news_impact: Vec<[f64; 2]>,
}

/// The data start is one that every model has.
pub fn compare(data: &Data, seed: u64) -> Result<Vec<Candidate>> {
    let candidate = |kind: &ModelKind| {
        let model = kind.with_order(Order::GARCH11);
        let (Estimate { fit, .. }, Diagnosis { findings, .. }) = fit_and_check(data, model, Start::Data, seed)?;
        let failed = findings.iter().filter(|finding| finding.has_failed()).map(|finding| finding.fault);
        let news_impact = news_impact(data, &fit.params)?;
        Ok(Candidate { model, log_likelihood: fit.log_likelihood, failed: failed.collect(), news_impact })
    };
    ModelKind::ALL.iter().map(candidate).collect()
}

/// Returns less their mean, each with the volatility that follows it. Both are in the data's own unit.
pub fn news_impact(data: &Data, theta: &Params) -> Result<Vec<[f64; 2]>> {
    let NewsImpact { curve } = NewsImpact::of(&Sample::new(&data.returns)?, theta, &[]);
    Ok(curve
        .iter()
        .map(|&(news, volatility, _)| [data.transform.scale * news, data.transform.scale * volatility])
        .collect())
}
