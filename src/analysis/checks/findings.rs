//! What each check found, in words.

use serde::{Deserialize, Serialize};

use super::evidence::Evidence;
use super::remedy::{self, Remedy};
use crate::adjustment::{Clock, Slots};
use crate::analysis::data::Data;
use crate::garch::{Params, Start};
use crate::inference::absorbed_shift::AbsorbedShift;
use crate::inference::checks::{FAILS_AT, Fault, Scores};
use crate::series::day_label;
use crate::support::error::Result;
use crate::support::text::grouped;

/// A fit can follow a shift by raising its persistence to about this, and then leaves little of it in the residuals.
const HIGH_PERSISTENCE: f64 = 0.99;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    pub fault: Fault,
    /// None if the data do not allow the check.
    pub p_value: Option<f64>,
    /// One short sentence.
    pub headline: String,
    /// Only for a check that fails, and only if it can be applied to these data.
    pub remedy: Option<Remedy>,
    /// Why there is no p-value or no remedy, or why a pass says little.
    pub note: Option<String>,
    pub evidence: Option<Evidence>,
}

impl Finding {
    pub fn has_failed(&self) -> bool {
        self.p_value.is_some_and(|p_value| p_value <= FAILS_AT)
    }

    /// "fails, p = 0.002".
    pub fn outcome(&self) -> String {
        let verdict = if self.has_failed() { "fails" } else { "passes" };
        self.p_value.map_or_else(|| "not checked".into(), |p_value| format!("{verdict}, p\u{a0}=\u{a0}{p_value:.3}"))
    }

    pub fn sentences(&self) -> String {
        self.note.as_ref().map_or_else(|| self.headline.clone(), |note| format!("{} {note}", self.headline))
    }
}

/// A fit that is being checked.
pub struct Case<'a> {
    pub data: &'a Data,
    pub theta: &'a Params,
    pub start: Start,
    pub scores: &'a Scores,
    /// Or why the returns follow no clock.
    pub slots: &'a Result<Slots>,
    /// Only where the residuals show no shift.
    pub absorbed: Option<AbsorbedShift>,
}

impl Case<'_> {
    pub fn finding(&self, fault: Fault, p_value: f64) -> Finding {
        if let (Fault::Clock, Err(cause)) = (fault, self.slots) {
            let (headline, note) = ("There is no clock to check.".into(), Some(cause.to_string()));
            return Finding { fault, p_value: None, headline, remedy: None, note, evidence: None };
        }
        let (headline, remedy, note) = match (p_value <= FAILS_AT).then(|| self.remedy(fault)) {
            Some(Ok(remedy)) => (self.failure(fault), Some(remedy), None),
            Some(Err(lack)) => (self.failure(fault), None, Some(lack.message)),
            None => (self.no_sign(fault), None, self.blind_spot(fault)),
        };
        let evidence = self.evidence(fault);
        Finding { fault, p_value: Some(p_value), headline, remedy, note, evidence }
    }

    fn clock(&self) -> Clock {
        self.slots.as_ref().map_or(Clock::None, |slots| slots.clock)
    }

    fn cycle(&self) -> &'static str {
        if self.clock() == Clock::Weekday { "the weekday" } else { "the time of day" }
    }

    /// The index of the first return after the shift.
    fn shift(&self) -> usize {
        let in_residuals = || self.scores.furthest_running_sum().0.min(self.data.returns.len() - 1);
        self.absorbed
            .filter(|shift| shift.is_suggestive || shift.p_value <= FAILS_AT)
            .map_or_else(in_residuals, |shift| shift.first_after)
    }

    /// The day on which a return ends, or else its number.
    fn place(&self, index: usize) -> String {
        self.data.dates().get(index).map_or_else(|| format!("return {}", grouped(index + 1)), |&date| day_label(date))
    }

    fn no_sign(&self, fault: Fault) -> String {
        let what = match fault {
            Fault::Clock => &format!("volatility depends on {}", self.cycle()),
            Fault::Autocorrelation => "one return helps to predict the next",
            Fault::Leverage => "falls and rises differ in a way that the model misses",
            Fault::Clustering => "clustering is left over",
            Fault::Shift => "the level of volatility shifted",
        };
        format!("No clear sign that {what}.")
    }

    fn blind_spot(&self, fault: Fault) -> Option<String> {
        let is_suggested = self.absorbed.is_some_and(|shift| shift.is_suggestive);
        let suggestion = || format!("a shift near {} would explain the data too", self.place(self.shift()));
        let hiding = "a shift can hide in a persistence as high as this fit's";
        match (fault, is_suggested, self.theta.persistence() > HIGH_PERSISTENCE) {
            (Fault::Shift, true, true) => Some(format!("But {hiding}, and {}.", suggestion())),
            (Fault::Shift, true, false) => Some(format!("But {}.", suggestion())),
            (Fault::Shift, false, true) => Some(format!("But {hiding}.")),
            _ => None,
        }
    }

    fn failure(&self, fault: Fault) -> String {
        let still = |is_adjusted: bool| if is_adjusted { "still " } else { "" };
        match fault {
            Fault::Clock => {
                format!(
                    "The model {}misses a {} pattern in volatility.",
                    still(self.data.transform.pattern().is_some()),
                    self.clock()
                )
            }
            Fault::Autocorrelation => {
                format!(
                    "The model {}misses that a return predicts the next.",
                    still(self.data.transform.ar1().is_some())
                )
            }
            Fault::Leverage => {
                let moves = if self.scores.link_to_recent_moves() < 0.0 { "Falls" } else { "Rises" };
                format!("{moves} raise volatility more than this model allows.")
            }
            Fault::Clustering => "Volatility clusters in a way that this model misses.".into(),
            Fault::Shift => format!("The level of volatility shifted near {}.", self.place(self.shift())),
        }
    }

    /// The error says why there is none.
    fn remedy(&self, fault: Fault) -> Result<Remedy> {
        match fault {
            Fault::Clock => remedy::by_clock(self.data, self.clock()),
            Fault::Autocorrelation => remedy::by_mean(self.data),
            Fault::Leverage => remedy::by_asymmetry(self.theta.model, self.start),
            Fault::Clustering => remedy::by_order(self.theta.model),
            Fault::Shift => remedy::by_later_start(self.data, self.shift()),
        }
    }

    fn evidence(&self, fault: Fault) -> Option<Evidence> {
        Some(match fault {
            Fault::Clock => Evidence::by_slot(self.scores, self.slots.as_ref().ok()?),
            Fault::Autocorrelation => Evidence::after_last_move(self.scores),
            Fault::Leverage => Evidence::after_recent_moves(self.scores),
            Fault::Clustering => Evidence::by_lag(self.scores),
            Fault::Shift => Evidence::over_time(self.scores, self.shift(), &|index| self.place(index)),
        })
    }
}
