//! How past forecasts of the value at risk would have fared.

use std::ops::ControlFlow;

use serde::Serialize;

use super::input::prepared;
use crate::analysis::{Backtest as Run, Data, Options};
use crate::present::wording::{RiskText, backtest as wording};
use crate::risk::backtest::Rule;
use crate::series::{Series, labels};
use crate::support::error::Result;
use crate::support::progress::{Progress, Watcher};

/// Each day's one-step value at risk from earlier days alone, beside three textbook figures. A *day* is one step of the
/// series, however long that is.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Backtest {
    /// How many returns each fit used. The days that were tested are all those after the first window.
    pub window: usize,
    /// The returns of those days, in their own unit.
    pub returns: Vec<f64>,
    /// How many breaches a right figure has on average.
    pub expected: f64,
    /// The least and the greatest count of breaches that passes.
    pub expected_band: [usize; 2],
    /// Whether a figure that is breached twice as often as it should be would usually pass.
    pub too_few_days: bool,
    /// This project's own figure, and then the textbook's.
    pub methods: Vec<Standing>,
    /// If the fit may have failed on some days, the sentences that say so. The answer begins with them.
    pub doubt: Option<String>,
    /// The result in words.
    pub answer: String,
    /// The headings and then a row for each method, as the report words and rounds them.
    pub table: Vec<Vec<String>>,
    /// How the figures were made, and how to read the table.
    pub notes: Vec<String>,
    /// What in the data or the options may distort the result.
    pub warnings: Vec<String>,

    /// The chance of a return below each figure.
    tail: f64,
    refit: usize,
    days: usize,
    pub(crate) dates: Option<Vec<String>>,
}

/// How one way to forecast the value at risk fared.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Standing {
    /// `filtered` for filtered historical simulation, which is the estimate of a [`Forecast`](super::Forecast). The
    /// others are `gaussian`, `ewma` and `historical`.
    pub name: &'static str,
    /// Its figure for each day.
    pub quantiles: Vec<f64>,
    /// The days, from 0, on which the return went beyond that.
    pub breach_days: Vec<usize>,
    /// Of their count, by Kupiec's test in its exact binomial form.
    pub count_p_value: f64,
    /// Of the independence test, which ranks their spacing among shuffles of the days. It is small if they came in bunches.
    pub bunching_p_value: f64,
    /// The mean pinball loss, which the true quantile would make least.
    pub loss: f64,
    /// Basel's `green`, `yellow` or `red` for the last 250 days. None for fewer days, for steps that are not days, and
    /// unless the tail is 1 %.
    pub traffic_light: Option<&'static str>,

    breaches: usize,
    /// Those that the light counts.
    recent_breaches: Option<usize>,
}

/// The backtest that [`Options::risk`] asks for. It needs no region, so m, r and the statistic have no effect.
/// `progress` is as for [`analyse`](crate::analyse).
///
/// # Errors
/// If an option is out of its range, the series is too short, a window cannot be fitted, or the work is cancelled.
pub fn backtest(
    series: &Series,
    options: &Options,
    mut progress: impl FnMut(Progress) -> ControlFlow<()>,
) -> Result<Backtest> {
    let (options, data) = prepared(series, options)?;
    Backtest::of(&options, &data, &mut progress)
}

impl Backtest {
    pub(crate) fn of(options: &Options, data: &Data, watcher: Watcher) -> Result<Self> {
        let (run @ Run { plan, record, .. }, verdict) = &Run::run(options, data, watcher)?;
        let standing = |&rule: &Rule| {
            let found = verdict.of(rule);
            Standing {
                name: rule.name(),
                quantiles: record.quantiles_by(rule),
                breach_days: record.breaches(rule),
                count_p_value: found.kupiec_p_value,
                bunching_p_value: found.independence_p_value,
                loss: found.pinball_loss,
                traffic_light: found.traffic_light.map(|(light, _)| light.name()),
                breaches: found.breaches,
                recent_breaches: found.traffic_light.map(|(_, count)| count),
            }
        };
        Ok(Self {
            window: plan.window,
            returns: record.returns.clone(),
            expected: verdict.expected,
            expected_band: verdict.band,
            too_few_days: verdict.has_too_few_days(),
            methods: Rule::ALL.iter().map(standing).collect(),
            doubt: wording::doubt(data, run),
            answer: wording::answer(data, run, verdict),
            table: wording::table(data, verdict),
            notes: vec![wording::notes(data, plan), wording::key(plan)],
            warnings: RiskText::warnings(options, data),
            tail: record.probability,
            refit: plan.recipe.refit,
            days: verdict.days,
            dates: labels(run.dates()),
        })
    }
}
