//! Is the model right? The five checks of one fit, each with what it found, its picture and its remedy.

pub mod evidence;
mod remedy;
pub mod tails;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use super::data::Data;
use super::plan::Estimate;
use crate::adjustment::{Clock, Slots};
use crate::garch::estimator::Family;
use crate::garch::filter::Sample;
use crate::garch::{Model, Params, Start};
use crate::inference::absorbed_shift::AbsorbedShift;
use crate::inference::checks::{FAILS_AT, Fault, Scores};
use crate::support::error::Result;
use evidence::Evidence;
use tails::Tails;

pub use remedy::{Change, Remedy};

/// A fit can follow a shift by raising its persistence to about this, and then leaves little of it in the residuals.
const HIGH_PERSISTENCE: f64 = 0.99;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Diagnosis {
    /// One for each fault, in the order of repair.
    pub findings: Vec<Finding>,
    /// The cycle that the returns were grouped by, and the names of its slots.
    pub clock: Clock,
    pub slot_names: Vec<String>,
    /// Whether the larger residuals follow falls, and not rises.
    pub falls_lead: bool,
    pub shift: Shift,
    pub tails: Tails,
}

/// Where the level of volatility is likeliest to have shifted.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Shift {
    /// The index of the first return after it.
    pub first_after: usize,
    /// Whether it would explain the data, even if its check passes.
    pub is_suggested: bool,
    /// Whether the fit's persistence is high enough to hide one.
    pub can_hide: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    pub fault: Fault,
    /// An error says why the data do not allow the check.
    pub p_value: Result<f64>,
    /// Only for a check that fails. An error says why none can be applied to these data.
    pub remedy: Option<Result<Remedy>>,
    pub evidence: Option<Evidence>,
}

impl Finding {
    pub fn has_failed(&self) -> bool {
        self.p_value.as_ref().is_ok_and(|&p_value| p_value <= FAILS_AT)
    }

    pub fn usable_remedy(&self) -> Option<&Remedy> {
        self.remedy.as_ref()?.as_ref().ok()
    }
}

/// Fits a model and checks it, where no region is wanted.
pub fn fit_and_check(data: &Data, model: Model, start: Start, seed: u64) -> Result<(Estimate, Diagnosis)> {
    let estimate = Estimate::of(data, Family::All(model), start)?;
    Diagnosis::of(data, &estimate.t_fit.params, start, seed).map(|diagnosis| (estimate, diagnosis))
}

impl Diagnosis {
    /// `theta` is the t estimate for these data.
    pub fn of(data: &Data, theta: &Params, start: Start, seed: u64) -> Result<Self> {
        let sample = Sample::new(&data.returns)?;
        let residuals = sample.residuals(theta, start);
        let (scores, slots) = (Scores::of(&residuals), Slots::to_check(data.dates()));
        let (clock, slot_names, slot_of_returns) = match &slots {
            Ok(slots) => (slots.clock, slots.names.clone(), &slots.of_returns[..]),
            Err(_) => (Clock::None, Vec::new(), &[][..]),
        };
        let mut p_values = scores.p_values(slot_of_returns, seed);

        // A shift is looked for in two ways, and the second can add nothing once the first has found it.
        let of_shift = &mut p_values[Fault::Shift as usize];
        let absorbed = (*of_shift > FAILS_AT).then(|| AbsorbedShift::of(&sample, theta, start, seed)).flatten();
        *of_shift = absorbed.map_or(*of_shift, |absorbed| absorbed.p_value.min(*of_shift));
        let shift = Shift::of(&scores, absorbed, theta);

        let finding = |(&fault, p_value): (&Fault, f64)| {
            if let (Fault::Clock, Err(cause)) = (fault, &slots) {
                return Finding { fault, p_value: Err(cause.clone()), remedy: None, evidence: None };
            }
            let remedy = (p_value <= FAILS_AT).then(|| match fault {
                Fault::Clock => remedy::by_clock(data, clock),
                Fault::Autocorrelation => remedy::by_mean(data),
                Fault::Leverage => remedy::by_asymmetry(theta.model, start),
                Fault::Clustering => remedy::by_order(theta.model),
                Fault::Shift => remedy::by_later_start(data, shift.first_after),
            });
            let evidence = Evidence::of(fault, &scores, slot_of_returns, shift.first_after);
            Finding { fault, p_value: Ok(p_value), remedy, evidence: Some(evidence) }
        };
        let findings = Fault::ALL.iter().zip(p_values).map(finding).collect();
        let falls_lead = scores.link_to_recent_moves() < 0.0;
        Ok(Self { findings, clock, slot_names, falls_lead, shift, tails: Tails::of(&residuals) })
    }

    pub fn first_failure(&self) -> Option<&Finding> {
        self.findings.iter().find(|finding| finding.has_failed())
    }
}

impl Shift {
    /// `absorbed` is there only where the residuals show no shift.
    fn of(scores: &Scores, absorbed: Option<AbsorbedShift>, theta: &Params) -> Self {
        let in_residuals = || scores.furthest_running_sum().0.min(scores.sizes.len() - 1);
        let telling = absorbed.filter(|shift| shift.is_suggestive || shift.p_value <= FAILS_AT);
        Self {
            first_after: telling.map_or_else(in_residuals, |shift| shift.first_after),
            is_suggested: absorbed.is_some_and(|shift| shift.is_suggestive),
            can_hide: theta.persistence() > HIGH_PERSISTENCE,
        }
    }
}
