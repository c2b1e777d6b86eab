//! The checks of the model: their one line, and their panel.

use super::screen::Screen;
use crate::analysis::checks::{CAUTION, Finding, Remedy};
use crate::inference::checks::Fault;
use crate::page::State;
use crate::page::action::Panel;
use crate::page::map::Shown;
use crate::present::figure::checks as charts;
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
    match &shown.checks.result {
        Some(Ok(diagnosis)) => diagnosis.line(),
        Some(Err(cause)) => format!("The model could not be checked. {cause}"),
        None => "Checking the model…".into(),
    }
}

/// A result that is left over from other settings or data has no remedy to offer for the present ones.
fn offer(state: &State, id: &str, remedy: Option<&Remedy>) {
    let is_current = state.input.current().is_some() && state.conflict.is_none();
    let remedy = remedy.filter(|_| is_current);
    dom::show(id, remedy.is_some());
    dom::set_text(id, remedy.map_or("", |remedy| &remedy.label));
    dom::set_attribute(&dom::by_id(id), "data-set", &remedy.map_or_else(String::new, Remedy::patch));
}

/// Under the answer, and under the value at risk.
pub fn show_lines(state: &State) {
    let shown = state.map.shown.as_ref().filter(|shown| shown.has_checks());
    let failure = shown.and_then(|shown| shown.checks.value()?.first_failure());
    for (line_id, remedy_id) in [("check-line", "remedy"), ("risk-check-line", "risk-remedy")] {
        dom::show(line_id, shown.is_some());
        dom::set_text(line_id, &shown.map_or_else(String::new, line));
        dom::set_flag(&dom::by_id(line_id), "data-failed", failure.is_some());
        offer(state, remedy_id, failure.and_then(|finding| finding.remedy.as_ref()));
    }
    offer(state, "try-egarch", shown.and_then(|shown| shown.conclusion()?.remedy()).as_ref());
}

pub fn show_panel(state: &State, shown: &Shown, screen: &Screen) {
    let diagnosis = shown.checks.value();
    dom::show("residuals-panel", shown.has_checks());
    dom::show("all-checks", diagnosis.is_some());
    dom::set_text("checks-note", &if diagnosis.is_some() { CAUTION.into() } else { line(shown) });
    dom::set_text("tails-verdict", &diagnosis.map_or_else(String::new, |diagnosis| diagnosis.tails.describe()));
    let is_open = state.details.is_open(Panel::Checks);
    for &fault in Fault::ALL {
        let ([sentence, button, chart], outcome) = (ids(fault), format!("{fault}-outcome"));
        let finding = diagnosis.and_then(|diagnosis| diagnosis.findings.get(fault as usize));
        dom::set_text(&outcome, &finding.map_or_else(String::new, Finding::outcome));
        dom::set_flag(&dom::by_id(&outcome), "data-failed", finding.is_some_and(Finding::has_failed));
        dom::set_text(sentence, &finding.map_or_else(String::new, Finding::sentences));
        offer(state, button, finding.and_then(|finding| finding.remedy.as_ref()));
        let evidence = finding.and_then(|finding| Some((finding.evidence.as_ref()?, finding.has_failed())));
        dom::show(chart, evidence.is_some());
        if let Some((evidence, has_failed)) = evidence.filter(|_| is_open) {
            screen.draw(chart, 0.85, |figure| charts::evidence(figure, evidence, has_failed));
        }
    }
    if let Some(diagnosis) = diagnosis.filter(|_| is_open) {
        screen.draw("quantiles", 0.85, |figure| charts::quantiles(figure, &diagnosis.tails));
    }
}
