//! The backtest that the options ask for.

use super::{Data, Options};
use crate::garch::Start;
use crate::risk::backtest::{Plan, Recipe, Record, Stretch, Verdict};
use crate::support::error::Result;
use crate::support::progress::{Progress, Watcher};
use crate::support::threads::Threads;

pub struct Backtest {
    pub plan: Plan,
    /// Its quantiles are filled in stretch by stretch.
    pub record: Record,
    /// Of the whole series, in its own unit. There may be no dates.
    returns: Vec<f64>,
    dates: Vec<f64>,
}

impl Options {
    pub(crate) fn backtest_plan(&self, data: &Data) -> Result<Plan> {
        // A known start is that of the first window alone.
        let start = if matches!(self.start, Start::Known { .. }) { Start::Data } else { self.start };
        let (model, adjustments, probability) = (self.model, data.adjustments(), self.probability());
        let recipe = Recipe { model, start, adjustments, is_raw: data.is_raw, probability, refit: self.risk.refit };
        Plan::new(recipe, data.series.values.len() - data.series.kind.lead(), self.risk.window)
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

    pub fn run(options: &Options, data: &Data, watcher: Watcher) -> Result<(Self, Verdict)> {
        let threads = Threads::new(options.threads)?;
        let mut backtest = Self::new(options.backtest_plan(data)?, data);
        let (plan, indices) = (backtest.plan, (0..backtest.plan.stretches()).collect::<Vec<_>>());
        let figures = |&index: &usize| backtest.stretch(index).figures();
        for stretch in threads.map(&indices, figures, |_| 1, Progress::new(0, plan.stretches()), watcher)? {
            backtest.record.extend(&stretch?);
        }
        let verdict = backtest.record.verdict(options.seed);
        Ok((backtest, verdict))
    }
}
