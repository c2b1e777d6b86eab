//! The backtest.

use super::screen::Screen;
use crate::page::State;
use crate::page::backtest::Backtesting;
use crate::page::condition::Condition;
use crate::present::figure::backtest as charts;
use crate::present::wording::backtest as wording;
use crate::web::dom;

pub fn show(state: &State, screen: &Screen) {
    let (condition, answer) = match &state.backtesting {
        Some(Ok(backtesting)) => backtesting.status(),
        // A series that is merely too short is no fault of the user's.
        Some(Err(refusal)) => (Condition::Question, refusal.to_string()),
        None => (Condition::Running, String::new()),
    };
    let line = dom::by_id("backtest-answer");
    dom::set_text("backtest-answer", &answer);
    dom::set_attribute(&line, "data-state", condition.name());
    dom::set_flag(&line, "aria-busy", condition == Condition::Running);

    let backtesting = state.backtesting.iter().flatten().next();
    dom::show("backtest-stop", backtesting.is_some_and(Backtesting::has_days_left));
    dom::show("backtest-results", backtesting.is_some());
    let Some(Backtesting { data, backtest, verdict, is_stopped, .. }) = backtesting else { return };
    let is_of_one_step = state.settings().options.risk.horizon == 1;
    dom::set_text(
        "backtest-of",
        &if is_of_one_step { String::new() } else { format!("of the one-{} figure", data.step()) },
    );
    dom::set_text("backtest-stop", if *is_stopped { "Resume" } else { "Stop" });
    dom::set_attribute(&dom::by_id("window"), "placeholder", &backtest.plan.window.to_string());
    dom::set_attribute(&line, "data-days", &backtest.record.quantiles.len().to_string());
    dom::set_text(
        "backtest-notes",
        &format!("{} {}", wording::notes(data, &backtest.plan), wording::key(&backtest.plan)),
    );
    dom::set_table("backtest-table", &verdict.value().map_or_else(Vec::new, |verdict| wording::table(data, verdict)));
    screen.draw("backtest-chart", 0.9, |figure| charts::days(figure, data, &backtest.record));
    screen.draw("backtest-counts", 0.9, |figure| charts::counts(figure, &backtest.record));
}
