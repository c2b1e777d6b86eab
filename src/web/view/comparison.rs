//! The panel "Which model?".

use super::screen::Screen;
use crate::analysis::comparison::CAUTION;
use crate::page::State;
use crate::page::map::Shown;
use crate::present::figure::charts;
use crate::web::dom;

pub fn show(state: &State, shown: &Shown, screen: &Screen) {
    let comparison = &state.details.comparison;
    let note = match &comparison.result {
        Some(Ok(_)) => CAUTION.into(),
        Some(Err(cause)) => format!("The models could not be compared. {cause}"),
        None => "Fitting the three models…".to_string(),
    };
    dom::set_text("models-note", &note);
    dom::show("models", comparison.value().is_some());
    let Some(candidates) = comparison.value() else { return };
    for candidate in candidates {
        let (kind, likelihood) = (candidate.model.kind(), format!("{:.1}", candidate.log_likelihood));
        dom::set_text(&format!("likelihood-{kind}"), &likelihood.replace('-', "−"));
        dom::set_text(&format!("failed-{kind}"), &candidate.failed_checks());
    }
    screen.draw("models-chart", 0.85, |figure| charts::news_impacts(figure, &shown.data, candidates));
}
