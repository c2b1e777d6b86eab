//! The value at risk and the expected shortfall over a region.

use std::ops::ControlFlow;

use serde::Serialize;

use super::region::Region;
use crate::analysis::{Conclusion, Money, Options, Risk, RiskOptions};
use crate::formats::Settings;
use crate::inference::Interval;
use crate::present::wording::checks::Check;
use crate::present::wording::{RiskText, Sentences, next_bar};
use crate::series::{Kind, ReturnType};
use crate::support::error::Result;
use crate::support::progress::Progress;

/// The risk figures for the sum of the next [`horizon`](RiskOptions::horizon) returns. Simple returns are compounded.
///
/// They are in the returns' own unit with the mean added back, so a loss is negative. Only the interval of a one-step
/// value at risk has the promise of [`Region::quantile`], and the others are approximate.
///
/// It serialises with all the keys of `scope forecast --json` but `volatility_band`.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Forecast {
    /// The value at risk.
    pub quantile: Interval,
    /// The mean beyond it.
    pub expected_shortfall: Interval,
    /// With an [amount](RiskOptions::amount), those two as changes in its value. None for values that are no
    /// returns of a price.
    pub in_money: Option<[Interval; 2]>,
    /// Of the sum.
    pub mean: f64,
    /// Its standard deviation under the QMLE.
    pub volatility: f64,
    /// The textbook's value at risk, with normal noise.
    pub gaussian_quantile: f64,
    /// If the fit may have failed, the sentences that say so and give EWMA's figure. The answer begins with them.
    pub doubt: Option<String>,
    /// The value at risk in words.
    pub answer: String,
    /// What its range holds for.
    pub promise: String,
    /// The rest: what the figures are for, or how the simulated ranges are made.
    pub notes: String,
    /// The other figures in words.
    pub findings: Vec<String>,
    /// What in the data or the options may distort the figures.
    pub warnings: Vec<String>,
    /// As in [`Region::checks`].
    pub checks: Vec<Check>,

    /// The chance of a total below the value at risk.
    tail: f64,
    level: f64,
    horizon: usize,
    kind: Kind,
    return_type: Option<ReturnType>,
    /// The next return, in words.
    bar: String,
    square_root_of_time: f64,
    one_step: OneStep,
    money: Option<Money>,
    returns_needed: Option<usize>,
    pub(crate) sentences: Sentences,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
struct OneStep {
    mean: f64,
    volatility: f64,
    quantile: Interval,
}

/// The risk figures.
impl Region {
    /// The same region with other [`Options::risk`](crate::Options::risk). The search is not repeated.
    ///
    /// # Errors
    /// If an option is out of its range.
    pub fn with_risk(&self, risk: &RiskOptions) -> Result<Self> {
        let options = Options { risk: *risk, ..self.analysis.options.clone() };
        options.validate()?;
        Ok(Self {
            analysis: self.analysis.with_risk_of(options.clone())?,
            settings: Settings { options, ..self.settings.clone() },
        })
    }

    /// The figures that [`Options::risk`](crate::Options::risk) asks for. `progress` is as for
    /// [`analyse`](super::analyse).
    ///
    /// # Errors
    /// Unless the region is ScoPe's in the fitted plane, and if the work is cancelled.
    pub fn forecast(&self, mut progress: impl FnMut(Progress) -> ControlFlow<()>) -> Result<Forecast> {
        let conclusion @ Conclusion { options, data, .. } = self.analysis.conclusion();
        let risk = self.analysis.risk(&mut progress)?;
        let RiskText { doubt, answer, warnings, sentences } = RiskText::in_full(conclusion, &risk);
        let Risk { one_step, at_horizon, money, gaussian_quantile, square_root_of_time } = risk;
        let [promise, notes] = sentences.promise_and_rest(options.risk.horizon);
        Ok(Forecast {
            quantile: at_horizon.quantile,
            expected_shortfall: at_horizon.shortfall,
            in_money: money.map(|money| [money.quantile, money.expected_shortfall]),
            mean: at_horizon.mean,
            volatility: at_horizon.volatility,
            gaussian_quantile,
            doubt,
            answer,
            promise,
            notes,
            findings: sentences.findings(),
            warnings,
            checks: self.checks(),
            tail: options.probability(),
            level: options.level(),
            horizon: options.risk.horizon,
            kind: data.series.kind,
            return_type: data.series.return_type(),
            bar: next_bar(data),
            square_root_of_time,
            one_step: OneStep { mean: data.next.mean, volatility: one_step.volatility, quantile: one_step.quantile },
            money,
            returns_needed: one_step.returns_needed,
            sentences,
        })
    }
}
