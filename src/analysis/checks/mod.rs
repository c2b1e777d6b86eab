//! Is the model right? The five checks of one fit, each with what it found, its picture and its remedy.

pub mod evidence;
mod findings;
mod remedy;
pub mod tails;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use super::data::Data;
use crate::adjustment::Slots;
use crate::garch::filter::Sample;
use crate::garch::{Params, Start};
use crate::inference::absorbed_shift::AbsorbedShift;
use crate::inference::checks::{FAILS_AT, Fault, Scores};
use crate::support::error::Result;
use crate::support::text::grouped;
use findings::Case;
use tails::Tails;

pub use findings::Finding;
pub use remedy::Remedy;

/// Under three years of daily returns, the checks miss most of the faults that five years show.
const SHORT_SERIES: usize = 750;

/// What to bear in mind when reading the five together.
pub const CAUTION: &str = "Each check ranks the t estimate's residuals among 499 shuffles of them, and fails at p ≤ 0.01. \
    The check for a shift also compares the fits with and without one. \
    Mend the first failure first, as it can cause the others. A model that is chosen after seeing the checks is no longer \
    fixed in advance, so its level is approximate.";

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Diagnosis {
    n: usize,
    /// One for each fault, in the order of repair.
    pub findings: Vec<Finding>,
    pub tails: Tails,
}

/// A test of whether the t estimate's residuals are independent and identically distributed, as the promise needs.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Check {
    /// What it looks for: `clock`, `autocorrelation`, `leverage`, `clustering` or `shift`.
    pub name: &'static str,
    /// Whether the data allow it. `clock` needs dates that are at most a day apart.
    pub checked: bool,
    /// By permuting the residuals. It is approximate, since they come from an estimate. It is 1 if nothing was checked.
    pub p_value: f64,
    /// Whether the p-value is 0.01 or less.
    pub failed: bool,
    /// The flags of the `scope` command that answer a failure, such as `--model` and `gjr`, if there are any.
    pub remedy: Option<Vec<String>>,
    /// The finding, in words.
    pub finding: String,
}

impl Diagnosis {
    /// `theta` is the t estimate for these data.
    pub fn of(data: &Data, theta: &Params, start: Start, seed: u64) -> Result<Self> {
        let sample = Sample::new(&data.returns)?;
        let residuals = sample.residuals(theta, start);
        let (scores, slots) = (Scores::of(&residuals), Slots::to_check(data.dates()));
        let mut p_values = scores.p_values(slots.as_ref().map_or(&[], |slots| &slots.of_returns), seed);
        // A shift is looked for in two ways, and the second can add nothing once the first has found it.
        let of_shift = &mut p_values[Fault::Shift as usize];
        let absorbed = (*of_shift > FAILS_AT).then(|| AbsorbedShift::of(&sample, theta, start, seed)).flatten();
        *of_shift = absorbed.map_or(*of_shift, |absorbed| absorbed.p_value.min(*of_shift));
        let case = Case { data, theta, start, scores: &scores, slots: &slots, absorbed };
        let findings = Fault::ALL.iter().zip(p_values).map(|(&fault, p_value)| case.finding(fault, p_value)).collect();
        Ok(Self { n: residuals.len(), findings, tails: Tails::of(&residuals) })
    }

    pub fn first_failure(&self) -> Option<&Finding> {
        self.findings.iter().find(|finding| finding.has_failed())
    }

    /// The result of all five, in one line.
    pub fn line(&self) -> String {
        match self.first_failure() {
            Some(finding) => finding.headline.clone(),
            None if self.n < SHORT_SERIES => {
                format!("No sign that the model is wrong, but on {} returns that means little.", grouped(self.n))
            }
            None => "No sign that the model is wrong.".into(),
        }
    }

    pub fn checks(&self) -> Vec<Check> {
        let public = |finding: &Finding| Check {
            name: finding.fault.name(),
            checked: finding.p_value.is_some(),
            p_value: finding.p_value.unwrap_or(1.0),
            failed: finding.has_failed(),
            remedy: finding.remedy.as_ref().map(Remedy::flags),
            finding: finding.sentences(),
        };
        self.findings.iter().map(public).collect()
    }
}
