//! The settings that the library offers.

use crate::adjustment::{Adjustments, Clock, Mean};
use crate::analysis::unit::Unit;
use crate::analysis::{Data, Settings, Side, Source, Special};
use crate::garch::{Model, Params, Start};
use crate::inference::Statistic;
use crate::printed_fits::PrintedFit;
use crate::series::{Kind, Series};
use crate::support::error::Result;
use crate::support::text::joined;

/// How a region is computed. Start from the default, the sharpest 90 % region, and change what you need.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// How many statistics are compared.
    pub m: usize,
    /// How many of the top ranks are rejected. The level is 1 − r/m.
    pub r: usize,
    /// Fixes the permutations, and the shuffles of the checks.
    pub seed: u64,
    /// What is ranked.
    pub statistic: Statistic,
    /// GARCH(1,1), or an asymmetric model.
    pub model: Model,
    /// Whether α + β ≥ 1 is searched too, as the promise needs.
    pub beyond: bool,
    /// Cells a side, all of them tested. Without it, the work goes where the picture changes.
    pub grid: Option<usize>,
    /// The values assumed before the first return. A known start is for the returns as they are analysed.
    pub start: Start,
    /// The model of the mean. With an AR(1) mean, the level is measured in simulations and not proved.
    pub mean: Mean,
    /// A cycle in the returns' size to divide out, which needs a series with dates. The level is then measured too.
    pub clock: Clock,
    /// How many threads do the work, or none for one a core. The default, 1, is the calling thread. The result does
    /// not depend on it.
    pub threads: Option<usize>,
    /// Whether the returns are taken as they are, neither centred nor scaled. That suits the residuals of a mean model.
    pub raw: bool,
    /// What the report and the analysis file call the data. Without it they take the series' column.
    pub name: Option<String>,
    /// A fit that the report and the analysis file mark on the map. Its ω is for the returns in their own unit.
    pub own_fit: Option<Params>,
    /// What the forecast and the backtest are of.
    pub risk: RiskOptions,
}

/// Which risk figures are wanted. Start from the default, the 5 % loss of the next return.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct RiskOptions {
    /// The chance of a return beyond the value at risk.
    pub tail: f64,
    /// Whether that is a loss or a gain.
    pub side: Side,
    /// The forecast is for the sum of so many log returns, from 1 to 250. The backtest is always of one.
    pub horizon: usize,
    /// What is held, to give the forecast in money too.
    pub amount: Option<f64>,
    /// How many returns each fit of the backtest uses. Without it, 1,000 or half the series if that is less.
    pub window: Option<usize>,
    /// That fit is renewed after so many steps.
    pub refit: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            m: 100,
            r: 10,
            seed: 1,
            statistic: Statistic::Likelihood,
            model: Model::GARCH11,
            beyond: true,
            grid: None,
            start: Start::Data,
            mean: Mean::Constant,
            clock: Clock::None,
            threads: Some(1),
            raw: false,
            name: None,
            own_fit: None,
            risk: RiskOptions::default(),
        }
    }
}

impl Default for RiskOptions {
    fn default() -> Self {
        let Settings { tail, side, horizon, window, refit, .. } = Settings::default();
        Self { tail: tail.0, side, horizon, amount: None, window, refit }
    }
}

impl Options {
    /// The settings and the data that a link or the command's flags would give.
    pub(super) fn applied_to(&self, series: &Series) -> Result<(Settings, Data)> {
        let Self { m, r, seed, statistic, model, beyond, grid, start, mean, clock, raw, own_fit, .. } = *self;
        start.validate()?;
        let settings = self.risk.added_to(Settings {
            source: Source::Own,
            m,
            r,
            seed,
            statistic,
            model: model.kind(),
            order: model.order(),
            beyond,
            grid,
            start: Special(Some(start)),
            adjustments: Adjustments { mean, clock },
            raw,
            fits: own_fit.iter().map(PrintedFit::in_full).collect(),
            unit: own_fit.map(|_| own_unit(series)),
            ..Settings::default()
        })?;
        let name = self.name.as_deref().unwrap_or(series.column());
        let data = Data::of(name, series.clone(), raw).adjusted(settings.adjustments)?;
        Ok((settings, data))
    }
}

pub(super) fn own_unit(series: &Series) -> Unit {
    if series.kind() == Kind::ReturnsPercent { Unit::PERCENT } else { Unit::DATA }
}

impl RiskOptions {
    /// They go in as text, so that they get the same limits as a link's.
    pub(super) fn added_to(&self, mut settings: Settings) -> Result<Settings> {
        let Self { tail, side, horizon, amount, window, refit } = *self;
        let texts = [
            ("tail", tail.to_string()),
            ("side", side.to_string()),
            ("horizon", horizon.to_string()),
            ("amount", joined(amount, "")),
            ("window", joined(window, "")),
            ("refit", refit.to_string()),
        ];
        texts.iter().try_for_each(|(key, text)| settings.set(key, text))?;
        settings.validate().map(|()| settings)
    }
}
