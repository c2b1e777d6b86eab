//! The backtest that the settings ask for.

use super::{Data, Settings};
use crate::garch::Start;
use crate::risk::backtest::{Plan, Recipe, Record, Stretch};
use crate::series::label;
use crate::support::error::Result;
use crate::support::progress::{Progress, Watcher};
use crate::support::text::grouped;
use crate::support::threads::Threads;

pub struct Backtest {
    pub plan: Plan,
    /// Its quantiles are filled in stretch by stretch.
    pub record: Record,
    /// Of the whole series, in its own unit. There may be no dates.
    returns: Vec<f64>,
    dates: Vec<f64>,
}

impl Settings {
    pub fn backtest_plan(&self, data: &Data) -> Result<Plan> {
        // A known start is that of the first window alone.
        let start = self.start.0.filter(|start| !matches!(start, Start::Known { .. })).unwrap_or(Start::Data);
        let (model, adjustments, probability) = (self.model(), data.adjustments(), self.probability());
        let recipe = Recipe { model, start, adjustments, is_raw: data.is_raw, probability, refit: self.refit };
        Plan::new(recipe, data.series.values.len() - data.series.kind.lead(), self.window)
    }
}

impl Backtest {
    /// With no day tested yet.
    pub fn new(plan: Plan, data: &Data) -> Self {
        let (returns, probability) = (data.series.returns(), plan.recipe.probability);
        let (tested, may_be_daily) = (returns[plan.window..].to_vec(), data.dates().is_empty() || data.step() == "day");
        let record = Record { probability, returns: tested, quantiles: Vec::new(), guards: Vec::new(), may_be_daily };
        Self { plan, record, dates: data.dates_of_last(returns.len()).to_vec(), returns }
    }

    pub fn stretch(&self, index: usize) -> Stretch {
        self.plan.stretch(index, &self.returns, &self.dates)
    }

    /// Of the days that are tested. Empty without dates.
    pub fn dates(&self) -> &[f64] {
        self.dates.get(self.plan.window..).unwrap_or_default()
    }

    /// The day's date, or else its return's number in the series.
    pub fn name_of(&self, day: usize) -> String {
        let number = || format!("return {}", grouped(self.plan.window + day + 1));
        self.dates().get(day).map_or_else(number, |&date| label(date))
    }

    pub fn run(settings: &Settings, data: &Data, threads: &Threads, watcher: Watcher) -> Result<Self> {
        let mut backtest = Self::new(settings.backtest_plan(data)?, data);
        let (plan, indices) = (backtest.plan, (0..backtest.plan.stretches()).collect::<Vec<_>>());
        let figures = |&index: &usize| backtest.stretch(index).figures();
        for stretch in threads.map(&indices, figures, |_| 1, Progress::new(0, plan.stretches()), watcher)? {
            backtest.record.extend(&stretch?);
        }
        Ok(backtest)
    }
}
