//! The results that stay behind the main picture, computed when it is finished or when they are in view.

use super::memo::{Memo, Same, store};
use crate::analysis::{Data, Tab};
use crate::field::band::{Band, members};
use crate::field::{Plane, Problem};
use crate::garch::{Params, Start};
use crate::inference::Explanation;
use crate::web::app::App;
use crate::web::dom;
use crate::web::jobs::{FieldJob, Job, Residuals};
use crate::web::pool::Task;

type Explaining = Memo<(Same<Problem>, Params), Explanation>;

#[derive(Default)]
pub struct Details {
    pub residuals: Memo<(Same<Data>, Params, Start), Residuals>,
    pub band: Memo<(Same<Problem>, usize, usize), Band>,
    /// For the θ that the user typed.
    pub tested: Explaining,
    /// For the cell that the user picked.
    pub picked: Explaining,
}

impl App {
    pub fn derive_details(&mut self) {
        let (Some((scene, shown)), details) = (self.main.parts(), &mut self.details) else { return };
        let (problem, settings, tab) = (&scene.problem, &shown.settings, self.settings.tab);
        let estimate = shown.estimate.as_ref().map(|estimate| estimate.fit.params);

        let typed = settings.test.as_ref().and_then(|theta| Params::new(settings.order, theta).ok());
        let picked =
            match settings.cell.filter(|_| problem.space.plane != Plane::Drift).and_then(|point| scene.at(point)) {
                Some(tested) => tested.theta(&problem.space.plane),
                None => estimate,
            };
        let mut explain = |memo: &mut Explaining, theta: Option<Params>, find: fn(&mut App) -> &mut Explaining| {
            let Some(theta) = theta else { return memo.clear() };
            if let Some(claim) = memo.renew((Same(problem.clone()), theta)) {
                self.pool.submit(Task::on_field(claim, problem, FieldJob::Explain(theta), store(find)));
            }
        };
        explain(&mut details.tested, typed, |app| &mut app.details.tested);
        explain(&mut details.picked, picked.filter(|_| tab == Tab::Steps), |app| &mut app.details.picked);

        let Some(theta) = estimate else {
            details.band.clear();
            return details.residuals.clear();
        };
        let key = (Same(shown.data.clone()), theta, problem.space.start);
        if !scene.survey.is_done() && tab != Tab::Lab && details.residuals.key() != Some(&key) {
            details.residuals.clear();
        } else if let Some(claim) = details.residuals.renew(key) {
            let job = Job::Diagnose { data: Data::clone(&shown.data), theta, start: problem.space.start };
            self.pool.submit(Task::new(claim, job, store(|app| &mut app.details.residuals)));
        }

        if !scene.survey.is_done() || problem.space.plane == Plane::Drift || !dom::is_open("volatility-panel") {
            details.band.clear();
        } else if let Some(claim) = details.band.renew((Same(problem.clone()), scene.survey.base.side, scene.r)) {
            let job = FieldJob::Band { estimate: theta, members: members(&scene.survey, scene.cut()) };
            self.pool.submit(Task::on_field(claim, problem, job, store(|app| &mut app.details.band)));
        }
    }
}
