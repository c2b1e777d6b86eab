//! "How it works": the test of one cell, step by step.

use super::screen::Screen;
use crate::page::State;
use crate::present::figure::steps;
use crate::present::wording;
use crate::web::dom;

pub fn show(state: &State, screen: &Screen) {
    let (Some(shown), picked) = (&state.map.shown, &state.details.picked) else { return };
    if picked.is_pending() {
        return;
    }
    let estimate = shown.estimate.as_ref().map(|estimate| &estimate.marked(&shown.settings.options).params);
    let name = if shown.settings.options.marks_t_estimate() { "t estimate" } else { "QMLE" };
    let cell = shown.settings.view.cell.and_then(|point| shown.scene.cell_at(point));
    let theta = match picked.key() {
        Some((_, theta)) if Some(theta) == estimate => format!("The {name}: {}.", theta.describe(3)),
        Some((_, theta)) => format!("{}.", theta.describe(3)),
        None if cell.is_some_and(|tested| tested.cell.rank == 0) => "That cell is outside the model.".into(),
        None => String::new(),
    };
    dom::set_text("steps-theta", &theta);
    let verdict = match picked.result() {
        Some(Ok(explanation)) => wording::verdict(&shown.settings.options, &explanation.verdict),
        Some(Err(error)) => error.to_string(),
        None => String::new(),
    };
    dom::set_text("steps-verdict", &verdict);
    let (explanation, cut) = (picked.value(), shown.scene.cut());
    screen.draw("steps-residuals", 1.0, |figure| explanation.map(|found| steps::residuals(figure, &shown.data, found)));
    screen.draw("steps-paths", 0.9, |figure| explanation.map(|found| steps::paths(figure, &shown.data, found)));
    screen.draw("steps-statistics", 1.0, |figure| explanation.map(|found| steps::statistics(figure, found, cut)));
}
