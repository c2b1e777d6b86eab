//! The panel "Which model?".

use super::screen::Screen;
use crate::page::State;
use crate::page::map::Shown;
use crate::present::figure::charts;
use crate::present::wording::checks::ON_COMPARING;
use crate::support::text::joined;
use crate::web::dom;

pub fn show(state: &State, shown: &Shown, screen: &Screen) {
    let comparison = &state.details.comparison;
    let note = match comparison.result() {
        Some(Ok(_)) => ON_COMPARING.into(),
        Some(Err(cause)) => format!("The models could not be compared. {cause}"),
        None => "Fitting the three models…".to_string(),
    };
    dom::set_text("models-note", &note);
    dom::show("models", comparison.value().is_some());
    let Some(candidates) = comparison.value() else { return };
    for candidate in candidates {
        let (kind, likelihood) = (candidate.model.kind(), format!("{:.1}", candidate.log_likelihood));
        dom::set_text(&format!("likelihood-{kind}"), &likelihood.replace('-', "−"));
        let failed = if candidate.failed.is_empty() { "none".into() } else { joined(&candidate.failed, ", ") };
        dom::set_text(&format!("failed-{kind}"), &failed);
    }
    screen.draw("models-chart", 0.85, |figure| charts::news_impacts(figure, &shown.data, candidates));
}
