//! The range of a quantile over a whole region.

use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};

use super::filtered::{FilteredSimulation, allowed_quantiles};
use super::outermost::outermost;
use super::rule::{Rule, binomial_p_values};
use crate::adjustment::Placement;
use crate::field::{Evaluator, Search, Span, TestedCell};
use crate::garch::filter::Sample;
use crate::garch::{Params, Start};
use crate::inference::Interval;
use crate::numeric::linalg::vector;
use crate::risk::guard::{Ewma, GUARD_TAILS, Guard, furthest_bound};
use crate::risk::rarity;
use crate::support::error::{Result, ensure};

/// For returns that were centred and scaled.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct OneStepForecast {
    /// By the QMLE.
    pub volatility: f64,
    pub quantile: Interval,
    /// How many returns it takes to bound both ends. None if no number does, at this m and r.
    pub returns_needed: Option<usize>,
    pub guard: Guard,
}

/// A θ of a fitted plane with its rank, small enough to send by the thousand.
#[derive(Debug, Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Candidate {
    theta: [f64; 4],
    rank: u64,
}

pub fn check_tail(tail: f64) -> Result<()> {
    ensure!(0.0 < tail && tail < 1.0, "The tail must be a share between 0 and 1, such as 0.05; found {tail}.");
    Ok(())
}

/// The margin keeps rounding from putting 1 in n + 1 itself beyond.
pub fn is_beyond_data(tail: f64, n: usize) -> bool {
    rarity(tail) * (n + 1) as f64 + 1e-9 < 1.0
}

/// The QMLE's quantile, which needs no region, and its guard. None beyond the data.
pub fn first_estimate(sample: &Sample, estimate: &Params, start: Start, tail: f64) -> Option<(f64, Guard)> {
    let mut filtered = FilteredSimulation::new(sample, estimate, start);
    let guard = Guard::new(GUARD_TAILS.map(|tail| filtered.estimate(tail)), Ewma::after(&sample.returns));
    (!is_beyond_data(tail, sample.len())).then(|| (filtered.estimate(tail), guard))
}

/// All that a forecast needs of a finished search.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Forecaster {
    estimate: Params,
    start: Start,
    m: usize,
    r: usize,
    /// The θ that can keep a quantile. They are more than the region's.
    #[serde(with = "crate::support::bulk")]
    candidates: Vec<Candidate>,
}

impl Forecaster {
    pub fn new(search: &Search, estimate: Params) -> Self {
        let (m, start) = (search.problem.m, search.problem.space.start);
        let r = m - search.cut();
        let candidate = |(theta, tested): &(Params, TestedCell)| {
            let [omega, second, third, fourth, ..] = theta.values;
            Candidate { theta: [omega, second, third, fourth], rank: tested.cell.rank.into() }
        };
        let candidates = search.accepted(Rule::new(m, r).greatest_rank()).iter().map(candidate).collect();
        Self { estimate, start, m, r, candidates }
    }

    /// `evaluator` is of the search's own problem.
    pub fn forecast(&self, evaluator: &Evaluator, tail: f64) -> OneStepForecast {
        let (sample, rule) = (&evaluator.sample, Rule::new(self.m, self.r));
        let mut by_qmle = FilteredSimulation::new(sample, &self.estimate, self.start);
        let within_range = |estimate: f64, tail: f64| {
            let is_bound = |end: &f64| end.abs() < furthest_bound(sample);
            let quantile = Interval::within(estimate, self.range(evaluator, &rule, tail));
            let (low, high) = (quantile.low.filter(is_bound), quantile.high.filter(is_bound));
            Interval { low, high, beyond_data: is_beyond_data(tail, sample.len()), ..quantile }
        };
        let quantile = within_range(by_qmle.estimate(tail), tail);

        let ewma = Ewma::after(&sample.returns);
        let mut guard = Guard::new(GUARD_TAILS.map(|tail| by_qmle.estimate(tail)), ewma);
        // A sound estimate can be moved to where it is not.
        if quantile.moved && !guard.is_alarmed() {
            guard = Guard::new(GUARD_TAILS.map(|tail| within_range(by_qmle.estimate(tail), tail).estimate), ewma);
        }
        OneStepForecast { volatility: by_qmle.volatility, quantile, returns_needed: rule.returns_needed(tail), guard }
    }

    /// None if no θ keeps any quantile.
    fn range(&self, evaluator: &Evaluator, rule: &Rule, tail: f64) -> Option<Span> {
        let sample = &evaluator.sample;
        let p_values = binomial_p_values(sample.len(), tail);
        let widened = |so_far: Option<Span>, theta: &Params, rank: usize| {
            // With r = 1 every quantile is kept, even one whose p-value has underflowed.
            let need = Some(rule.need(rank)).filter(|&need| need > 0.0).unwrap_or(-1.0);
            if need < 1.0 { allowed_quantiles(sample, theta, self.start, &p_values, need, so_far) } else { so_far }
        };
        let unpacked = |candidate: &Candidate| {
            (Params { values: vector(&candidate.theta), ..self.estimate }, candidate.rank as usize)
        };
        let candidates = self.candidates.iter().map(unpacked);
        if evaluator.problem.space.plane.profiled().is_none() {
            return candidates.fold(None, |so_far, (theta, rank)| widened(so_far, &theta, rank));
        }
        let known: Vec<(Params, usize)> = candidates.collect();
        let low = outermost(evaluator, &known, &|theta, rank| Some(-widened(None, theta, rank)?[0]))?;
        let high = outermost(evaluator, &known, &|theta, rank| Some(widened(None, theta, rank)?[1]))?;
        Some([-low, high])
    }
}

impl OneStepForecast {
    /// Widens the range for a scale that is known only to within this share. That error is apart from the range's own, so
    /// their squares add.
    pub fn with_margin_on_scale(self, margin: f64) -> Self {
        let Interval { estimate, low, high, .. } = self.quantile;
        let reach = |end: f64| libm::hypot(end - estimate, margin * estimate);
        let (low, high) = (low.map(|low| estimate - reach(low)), high.map(|high| estimate + reach(high)));
        Self { quantile: Interval { low, high, ..self.quantile }, ..self }
    }

    /// For the returns as they were before they were centred and scaled.
    pub fn unscaled(self, placement: Placement) -> Self {
        let quantile = self.quantile.mapped(|value| placement.restore(value));
        let guard = Guard { ewma_volatility: placement.scale * self.guard.ewma_volatility, ..self.guard };
        Self { volatility: placement.scale * self.volatility, quantile, guard, ..self }
    }
}
