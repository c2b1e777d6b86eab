//! The risk figures.

use super::data_panel::offer_other_kind;
use super::screen::Screen;
use crate::analysis::Conclusion;
use crate::page::State;
use crate::page::details::lack;
use crate::page::map::Shown;
use crate::present::figure::risk as charts;
use crate::present::wording::RiskText;
use crate::risk::OneStepForecast;
use crate::support::text::{joined, money, shortened};
use crate::web::dom;

pub fn show(state: &State, screen: &Screen) {
    let Some(shown @ Shown { settings, data, .. }) = &state.map.shown else { return };
    let finished = shown.conclusion().zip(state.details.forecast.value());
    let forecast = finished.map(|(conclusion, scaled)| (conclusion, conclusion.one_step(scaled)));
    let risk = forecast.and_then(|(conclusion, one_step)| state.simulating.as_ref()?.risk(conclusion, one_step));
    let risk = risk.filter(|_| !state.input.is_stand_in);
    let text = match shown.conclusion().zip(risk.as_ref()) {
        _ if state.input.is_stand_in => {
            RiskText { answer: "The figures need your data.".into(), ..RiskText::default() }
        }
        Some((conclusion, risk)) => RiskText::in_full(conclusion, risk),
        None => text_so_far(state, shown, forecast),
    };
    let model = data.adjustments().after(&settings.options.model.title());
    dom::set_text("risk-subject", &format!("{}, by {model}", shortened(&data.title(), 50)));
    dom::set_text("risk-answer", &text.answer);
    dom::set_text("risk-shortfall", &text.sentences.shortfall);
    dom::set_text("risk-money", &text.sentences.money);
    dom::set_text("risk-notes", &text.sentences.notes);
    dom::set_text("risk-approximation", &text.sentences.approximation);
    dom::set_text("risk-assumption", &text.sentences.assumption);
    dom::show("risk-simple", !text.sentences.assumption.is_empty() && data.assumes_log_returns());
    dom::set_flag(&dom::by_id("risk-answer"), "data-failed", text.doubt.is_some());
    dom::set_list("risk-warnings", &RiskText::warnings(&settings.options, data));
    offer_other_kind(state, "risk-other-kind");
    let amount = state.settings().options.risk.amount;
    dom::set_text("amount-read", &amount.map_or_else(String::new, |amount| format!("= {}", money(amount))));
    screen.draw("risk-chart", 0.9, |figure| risk.map(|risk| charts::fan(figure, &settings.options, data, &risk)));
}

/// The figures come in turn: the next return's estimate, its range, and then those that are simulated.
fn text_so_far(state: &State, shown: &Shown, forecast: Option<(Conclusion, OneStepForecast)>) -> RiskText {
    let is_one_step = shown.settings.options.risk.horizon == 1;
    let Some((conclusion, forecast)) = forecast else {
        let estimate = shown.risk_estimate().filter(|_| is_one_step);
        let answer = joined(estimate.into_iter().chain([state.details.lack_of_forecast(&shown.scene)]), " ");
        return RiskText { answer, ..RiskText::default() };
    };
    let failure = state.simulating.as_ref().and_then(|simulating| simulating.parts.failure());
    let waiting = failure.map_or("Simulating…".into(), |_| lack(failure, &shown.scene));
    if !is_one_step {
        return RiskText { answer: waiting, ..RiskText::default() };
    }
    let mut text = RiskText::of_next_return(conclusion, &forecast);
    text.sentences.shortfall = waiting;
    text
}
