//! The backtest, which fills in stretch by stretch while its tab is in view.

use std::rc::Rc;

use super::condition::Condition;
use super::effect::Outbox;
use super::map::Shown;
use super::memo::Memo;
use super::message::Extra;
use super::parts::Parts;
use super::task::Task;
use crate::analysis::{Backtest, Data};
use crate::present::wording::backtest as wording;
use crate::risk::backtest::{Figures, Verdict};
use crate::support::error::Result;
use crate::support::text::grouped;

pub struct Backtesting {
    pub data: Rc<Data>,
    pub backtest: Backtest,
    stretches: Parts<Figures>,
    /// How many of those the backtest has taken in.
    recorded: usize,
    /// With the seed of its shuffles.
    pub verdict: Memo<u64, Verdict>,
    pub is_stopped: bool,
}

impl Backtesting {
    /// The one `before` if it still serves, and otherwise a new one if that is wanted. An error says why there can be none.
    pub fn follow(before: Option<Self>, shown: &Shown, is_wanted: bool, outbox: &mut Outbox) -> Option<Result<Self>> {
        let Shown { data, settings, .. } = shown;
        let plan = match settings.options.backtest_plan(data) {
            Ok(plan) => plan,
            Err(refusal) => return Some(Err(refusal)),
        };
        let new = || Self {
            data: data.clone(),
            backtest: Backtest::new(plan, data),
            stretches: Parts::new(plan.stretches()),
            recorded: 0,
            verdict: Memo::default(),
            is_stopped: false,
        };
        let kept = before.filter(|before| Rc::ptr_eq(&before.data, data) && before.backtest.plan == plan);
        let mut current = kept.or_else(|| is_wanted.then(new))?;
        let (record, seed) = (&mut current.backtest.record, settings.options.seed);
        for figures in current.stretches.ready().skip(current.recorded) {
            record.extend(figures);
            current.recorded += 1;
        }
        if current.stretches.is_done() {
            outbox.submit(current.verdict.ask(seed, || Extra::Judge { record: record.clone(), seed }));
        }
        Some(Ok(current))
    }

    pub fn next_task(&mut self) -> Option<Task> {
        (!self.is_stopped).then(|| self.stretches.next_task(|index| Extra::Stretch(self.backtest.stretch(index))))?
    }

    pub fn stop_or_resume(&mut self) {
        self.is_stopped ^= true;
        self.stretches.recall();
    }

    pub fn has_days_left(&self) -> bool {
        !self.stretches.is_done() && self.stretches.failure().is_none()
    }

    pub fn status(&self) -> (Condition, String) {
        let (data, Backtest { record, plan, .. }) = (&self.data, &self.backtest);
        if let Some(cause) = self.stretches.failure().or(self.verdict.failure()) {
            return (Condition::Error, cause.to_string());
        }
        if let Some(verdict) = self.verdict.value() {
            return (Condition::Done, wording::answer(data, &self.backtest, verdict));
        }
        let so_far = if record.quantiles.is_empty() { String::new() } else { wording::counts(data, record) + " " };
        let all = format!("{} {}s", grouped(plan.days), data.step());
        match self.is_stopped && self.has_days_left() {
            true => (Condition::Done, format!("{so_far}Stopped before the end of the {all}.")),
            false => (Condition::Running, format!("{so_far}Testing {all}…")),
        }
    }
}
