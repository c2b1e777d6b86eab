//! "How it works": the test of one cell, step by step.

use crate::analysis::wording;
use crate::web::app::App;
use crate::web::dom;
use crate::web::figure::steps;

impl App {
    pub fn show_steps(&self) {
        let (Some((scene, shown)), picked) = (self.main.parts(), &self.details.picked) else { return };
        if picked.is_pending() {
            return;
        }
        let is_estimate =
            picked.key().map(|(_, theta)| theta) == shown.estimate.as_ref().map(|estimate| &estimate.fit.params);
        let theta = picked
            .key()
            .map(|(_, theta)| format!("{}{}.", if is_estimate { "The QMLE: " } else { "" }, theta.describe(3)));
        let is_outside =
            shown.settings.cell.and_then(|point| scene.at(point)).is_some_and(|tested| tested.cell.rank == 0);
        dom::set_text(
            "steps-theta",
            theta.as_deref().unwrap_or(if is_outside { "That cell is outside the model." } else { "" }),
        );
        let verdict = picked.result.as_ref().map(|result| {
            result.as_ref().map_or_else(ToString::to_string, |found| wording::verdict(&shown.settings, &found.verdict))
        });
        dom::set_text("steps-verdict", &verdict.unwrap_or_default());
        let explanation = picked.value();
        self.view.draw("steps-residuals", 1.0, |figure| explanation.map(|found| steps::residuals(figure, found)));
        self.view.draw("steps-paths", 0.9, |figure| explanation.map(|found| steps::paths(figure, found)));
        self.view.draw("steps-statistics", 1.0, |figure| {
            explanation.map(|found| steps::statistics(figure, found, scene.cut()))
        });
    }
}
