//! The value at risk and the expected shortfall over a region.

use std::ops::ControlFlow;

use serde::Serialize;

use super::options::RiskOptions;
use super::region::Region;
use crate::analysis::Analysis;
use crate::risk::Quantile;
use crate::support::error::Result;
use crate::support::progress::Progress;
use crate::support::threads::Threads;

/// The risk figures for the sum of the next [`horizon`](RiskOptions::horizon) returns. Simple returns are compounded.
///
/// They are in the returns' own unit with the mean added back, so a loss is negative. Only the range of a one-step
/// value at risk has the promise of [`Region::quantile`]. The others are simulated and approximate.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Forecast {
    /// The value at risk.
    pub quantile: Quantile,
    /// The mean beyond it.
    pub expected_shortfall: Quantile,
    /// With an [amount](RiskOptions::amount), those two as changes in its value. None for values that are no
    /// returns of a price.
    pub in_money: Option<[Quantile; 2]>,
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
}

/// The risk figures.
impl Region {
    /// The same region with other [`Options::risk`](super::Options::risk). The search is not repeated.
    ///
    /// # Errors
    /// If an option is out of its range.
    pub fn with_risk(&self, risk: &RiskOptions) -> Result<Self> {
        let analysis = self.analysis.with_risk_of(risk.added_to(self.analysis.settings.clone())?)?;
        Ok(Self { analysis, threads: self.threads })
    }

    /// The figures that [`Options::risk`](super::Options::risk) asks for. `progress` is as for
    /// [`analyse`](super::analyse).
    ///
    /// # Errors
    /// If the work is cancelled.
    pub fn forecast(&self, mut progress: impl FnMut(Progress) -> ControlFlow<()>) -> Result<Forecast> {
        let analysis @ Analysis { settings, data, .. } = &self.analysis;
        let risk = analysis.risk(&Threads::new(self.threads)?, &mut progress)?;
        let text = analysis.conclusion().risk_in_full(&risk);
        let [promise, notes] = text.promise_and_rest(settings.horizon);
        Ok(Forecast {
            quantile: risk.at_horizon.quantile,
            expected_shortfall: risk.at_horizon.shortfall,
            in_money: risk.money(settings, data).map(|money| [money.quantile, money.expected_shortfall]),
            mean: risk.at_horizon.mean,
            volatility: risk.at_horizon.volatility,
            gaussian_quantile: risk.gaussian_quantile(settings.probability()),
            doubt: text.doubt,
            answer: text.answer,
            promise,
            notes,
            findings: [text.shortfall, text.money, text.assumption]
                .into_iter()
                .filter(|sentence| !sentence.is_empty())
                .collect(),
        })
    }
}
