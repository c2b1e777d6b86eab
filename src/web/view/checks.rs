//! The checks of the model: their one line, and their panel.

use super::screen::Screen;
use crate::analysis::{Finding, Remedy};
use crate::inference::checks::Fault;
use crate::page::State;
use crate::page::action::Panel;
use crate::page::map::Shown;
use crate::present::figure::checks as charts;
use crate::present::wording::checks as wording;
use crate::present::wording::checks::Check;
use crate::present::wording::remedy::{label, patch};
use crate::web::dom;

/// The ids of a check's sentence, its remedy's button and its chart.
fn ids(fault: Fault) -> [&'static str; 3] {
    match fault {
        Fault::Clock => ["clock-verdict", "try-clock", "clock-chart"],
        Fault::Autocorrelation => ["autocorrelation-verdict", "try-mean", "autocorrelation-chart"],
        Fault::Leverage => ["asymmetry-verdict", "try-gjr", "leverage-chart"],
        Fault::Clustering => ["residual-verdict", "try-order", "autocorrelations"],
        Fault::Shift => ["shift-verdict", "try-from", "shift-chart"],
    }
}

fn line(shown: &Shown) -> String {
    match shown.checks.result() {
        Some(Ok(diagnosis)) => wording::line(&shown.data, diagnosis),
        Some(Err(cause)) => format!("The model could not be checked. {cause}"),
        None => "Checking the model…".into(),
    }
}

/// A result that is left over from other settings or data has no remedy to offer for the present ones.
fn offer(state: &State, id: &str, remedy: Option<&Remedy>) {
    let is_current = state.input.current().is_some() && state.conflict.is_none();
    let remedy = remedy.filter(|_| is_current);
    dom::show(id, remedy.is_some());
    dom::set_text(id, remedy.map_or("", label));
    dom::set_attribute(&dom::by_id(id), "data-set", &remedy.map_or_else(String::new, patch));
}

/// Under the answer, and under the value at risk.
pub fn show_lines(state: &State) {
    let shown = state.map.shown.as_ref().filter(|shown| shown.has_checks());
    let failure = shown.and_then(|shown| shown.checks.value()?.first_failure());
    for (line_id, remedy_id) in [("check-line", "remedy"), ("risk-check-line", "risk-remedy")] {
        // That the checks pass would only mislead beside a fit that may have failed.
        let is_alarmed = state.details.forecast.value().is_some_and(|forecast| forecast.guard.is_alarmed());
        dom::show(line_id, shown.is_some() && (line_id == "check-line" || failure.is_some() || !is_alarmed));
        dom::set_text(line_id, &shown.map_or_else(String::new, line));
        dom::set_flag(&dom::by_id(line_id), "data-failed", failure.is_some());
        offer(state, remedy_id, failure.and_then(Finding::usable_remedy));
    }
    offer(state, "try-egarch", shown.and_then(|shown| shown.conclusion()?.remedy()).as_ref());
}

pub fn show_panel(state: &State, shown: &Shown, screen: &Screen) {
    let diagnosis = shown.checks.value();
    dom::show("residuals-panel", shown.has_checks());
    dom::show("all-checks", diagnosis.is_some());
    dom::set_text("checks-note", &if diagnosis.is_some() { wording::CAUTION.into() } else { line(shown) });
    dom::set_text("tails-verdict", &diagnosis.map_or_else(String::new, |diagnosis| wording::tails(&diagnosis.tails)));
    let (is_open, checks) = (state.details.is_open(Panel::Checks), wording::checks(&shown.data, diagnosis));
    for &fault in Fault::ALL {
        let ([sentence, button, chart], outcome) = (ids(fault), format!("{fault}-outcome"));
        let check = checks.get(fault as usize);
        dom::set_text(&outcome, &check.map_or_else(String::new, Check::outcome));
        dom::set_flag(&dom::by_id(&outcome), "data-failed", check.is_some_and(|check| check.failed));
        dom::set_text(sentence, check.map_or("", |check| &check.finding));
        offer(state, button, check.and_then(|check| check.changes.as_ref()));
        let is_checked = check.is_some_and(|check| check.checked);
        dom::show(chart, is_checked);
        if let Some(diagnosis) = diagnosis.filter(|_| is_checked && is_open) {
            let finding = &diagnosis.findings[fault as usize];
            screen.draw(chart, 0.85, |figure| charts::evidence(figure, &shown.data, diagnosis, finding));
        }
    }
    if let Some(diagnosis) = diagnosis.filter(|_| is_open) {
        screen.draw("quantiles", 0.85, |figure| charts::quantiles(figure, &diagnosis.tails));
    }
}
