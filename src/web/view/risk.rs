//! The risk figures.

use super::data_panel::offer_other_kind;
use super::screen::Screen;
use crate::page::State;
use crate::page::details::lack;
use crate::page::map::Shown;
use crate::present::figure::risk as charts;
use crate::present::wording::RiskText;
use crate::risk::Forecast;
use crate::support::text::{joined, money, shortened};
use crate::web::dom;

pub fn show(state: &State, screen: &Screen) {
    let Some(shown @ Shown { settings, data, .. }) = &state.map.shown else { return };
    let forecast = state.details.forecast.value().map(|forecast| data.in_own_unit(forecast, settings.level()));
    let risk = state.simulating.as_ref().zip(forecast).and_then(|(simulating, next)| simulating.risk(next));
    let risk = risk.filter(|_| !state.input.is_stand_in);
    let text = match shown.conclusion().zip(risk.as_ref()) {
        _ if state.input.is_stand_in => {
            RiskText { answer: "The figures need your data.".into(), ..RiskText::default() }
        }
        Some((conclusion, risk)) => conclusion.risk_in_full(risk),
        None => text_so_far(state, shown, forecast),
    };
    let model = data.adjustments().after(&settings.model().title());
    dom::set_text("risk-subject", &format!("{}, by {model}", shortened(&data.title(), 50)));
    dom::set_text("risk-answer", &text.answer);
    dom::set_text("risk-shortfall", &text.shortfall);
    dom::set_text("risk-money", &text.money);
    dom::set_text("risk-notes", &text.notes);
    dom::set_text("risk-approximation", &text.approximation);
    dom::set_text("risk-assumption", &text.assumption);
    dom::show("risk-simple", !text.assumption.is_empty() && data.assumes_log_returns());
    dom::set_flag(&dom::by_id("risk-answer"), "data-failed", text.doubt.is_some());
    dom::set_list("risk-warnings", &RiskText::warnings(settings, data));
    offer_other_kind(state, "risk-other-kind");
    let amount = state.settings().amount;
    dom::set_text("amount-read", &amount.map_or_else(String::new, |amount| format!("= {}", money(amount.0))));
    screen.draw("risk-chart", 0.9, |figure| risk.map(|risk| charts::fan(figure, settings, data, &risk)));
}

/// The figures come in turn: the next return's estimate, its range, and then those that are simulated.
fn text_so_far(state: &State, shown: &Shown, forecast: Option<Forecast>) -> RiskText {
    let is_one_step = shown.settings.horizon == 1;
    let Some((conclusion, forecast)) = shown.conclusion().zip(forecast) else {
        let estimate = shown.risk_estimate().filter(|_| is_one_step);
        let answer = joined(estimate.into_iter().chain([state.details.lack_of_forecast(&shown.scene)]), " ");
        return RiskText { answer, ..RiskText::default() };
    };
    let failure = state.simulating.as_ref().and_then(|simulating| simulating.parts.failure());
    let waiting = failure.map_or("Simulating…".into(), |_| lack(failure, &shown.scene));
    if !is_one_step {
        return RiskText { answer: waiting, ..RiskText::default() };
    }
    RiskText { shortfall: waiting, ..conclusion.risk(&forecast) }
}
