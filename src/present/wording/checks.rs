//! What each check found.

use serde::{Serialize, Serializer};

use super::remedy;
use crate::adjustment::Clock;
use crate::analysis::{Data, Diagnosis, Finding, Remedy, Shift, Tails};
use crate::inference::checks::Fault;
use crate::series::day_label;
use crate::support::json::Object;
use crate::support::text::{grouped, joined};

/// Under three years of daily returns, the checks miss most of the faults that five years show.
const SHORT_SERIES: usize = 750;

/// What to bear in mind when reading the five together.
pub const CAUTION: &str = "Each check ranks the t estimate's residuals among 499 shuffles of them, and fails at p ≤ 0.01. \
    The check for a shift also compares the fits with and without one. \
    Mend the first failure first, as it can cause the others. A model that is chosen after seeing the checks is no longer \
    fixed in advance, so its level is approximate.";

pub const ON_COMPARING: &str = "The log-likelihood is the Gaussian one at the QMLE, with the data start, and higher is better. GJR \
    and EGARCH have one more parameter than GARCH, so a gain of less than 2 over it says little. A model that is chosen here is no \
    longer fixed in advance, so its level is approximate.";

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
    /// The change of options that answers a failure, if there is one.
    #[serde(serialize_with = "by_key")]
    pub changes: Option<Remedy>,
    /// The same as flags of the `scope` command, such as `--model` and `gjr`.
    pub remedy: Option<Vec<String>>,
    /// The finding, in words.
    pub finding: String,
}

fn by_key<S: Serializer>(remedy: &Option<Remedy>, serializer: S) -> Result<S::Ok, S::Error> {
    remedy.as_ref().map(|remedy| Object::of(remedy.pairs())).serialize(serializer)
}

impl Check {
    /// "fails, p = 0.002".
    pub(crate) fn outcome(&self) -> String {
        let verdict = if self.failed { "fails" } else { "passes" };
        if self.checked { format!("{verdict}, p\u{a0}=\u{a0}{:.3}", self.p_value) } else { "not checked".into() }
    }
}

/// All five, or none without a diagnosis.
pub fn checks(data: &Data, diagnosis: Option<&Diagnosis>) -> Vec<Check> {
    let Some(diagnosis) = diagnosis else { return Vec::new() };
    let check = |finding: &Finding| Check {
        name: finding.fault.name(),
        checked: finding.p_value.is_ok(),
        p_value: finding.p_value.as_ref().map_or(1.0, |&p_value| p_value),
        failed: finding.has_failed(),
        changes: finding.usable_remedy().cloned(),
        remedy: finding.usable_remedy().map(remedy::flags),
        finding: joined([headline(data, diagnosis, finding)].into_iter().chain(note(data, diagnosis, finding)), " "),
    };
    diagnosis.findings.iter().map(check).collect()
}

/// The result of all five, in one line.
pub fn line(data: &Data, diagnosis: &Diagnosis) -> String {
    match (diagnosis.first_failure(), data.returns.len()) {
        (Some(finding), _) => headline(data, diagnosis, finding),
        (None, SHORT_SERIES..) => "No sign that the model is wrong.".into(),
        (None, n) => format!("No sign that the model is wrong, but on {} returns that means little.", grouped(n)),
    }
}

/// The day on which a return ends, or else its number.
pub fn place(data: &Data, index: usize) -> String {
    data.dates().get(index).map_or_else(|| format!("return {}", grouped(index + 1)), |&date| day_label(date))
}

/// One short sentence.
fn headline(data: &Data, diagnosis: &Diagnosis, finding: &Finding) -> String {
    if finding.has_failed() {
        return failure(data, diagnosis, finding.fault);
    }
    let what = match finding.fault {
        Fault::Clock if finding.p_value.is_err() => return "There is no clock to check.".into(),
        Fault::Clock if diagnosis.clock == Clock::Weekday => "volatility depends on the weekday",
        Fault::Clock => "volatility depends on the time of day",
        Fault::Autocorrelation => "one return helps to predict the next",
        Fault::Leverage => "falls and rises differ in a way that the model misses",
        Fault::Clustering => "clustering is left over",
        Fault::Shift => "the level of volatility shifted",
    };
    format!("No clear sign that {what}.")
}

fn failure(data: &Data, &Diagnosis { clock, falls_lead, shift, .. }: &Diagnosis, fault: Fault) -> String {
    let misses = |is_adjusted: bool| if is_adjusted { "The model still misses" } else { "The model misses" };
    match fault {
        Fault::Clock => format!("{} a {clock} pattern in volatility.", misses(data.transform.pattern().is_some())),
        Fault::Autocorrelation => {
            format!("{} that a return predicts the next.", misses(data.transform.ar1().is_some()))
        }
        Fault::Leverage => {
            format!("{} raise volatility more than this model allows.", if falls_lead { "Falls" } else { "Rises" })
        }
        Fault::Clustering => "Volatility clusters in a way that this model misses.".into(),
        Fault::Shift => format!("The level of volatility shifted near {}.", place(data, shift.first_after)),
    }
}

/// Why there is no p-value or no remedy, or why a pass says little.
fn note(data: &Data, diagnosis: &Diagnosis, finding: &Finding) -> Option<String> {
    match (&finding.p_value, &finding.remedy) {
        (Err(cause), _) | (_, Some(Err(cause))) => Some(cause.to_string()),
        (_, None) if finding.fault == Fault::Shift => blind_spot(data, diagnosis.shift),
        _ => None,
    }
}

fn blind_spot(data: &Data, Shift { first_after, is_suggested, can_hide }: Shift) -> Option<String> {
    let hiding = can_hide.then(|| "a shift can hide in a persistence as high as this fit's".into());
    let suggestion =
        is_suggested.then(|| format!("a shift near {} would explain the data too", place(data, first_after)));
    (can_hide || is_suggested).then(|| format!("But {}.", joined(hiding.into_iter().chain(suggestion), ", and ")))
}

pub fn tails(&Tails { kurtosis, .. }: &Tails) -> String {
    let (how, remark) = match kurtosis > 4.0 {
        true => ("heavier", " ScoPe allows that, but the usual standard errors suffer."),
        false => ("not much heavier", ""),
    };
    format!("The residuals' tails are {how} than normal, with kurtosis {kurtosis:.1}.{remark}")
}
