//! The estimate and the field for the user's data.

use std::rc::Rc;

use super::Scene;
use super::memo::{Memo, Same, store};
use crate::analysis::{Data, Estimate, Settings};
use crate::garch::Start;
use crate::garch::qmle::Family;
use crate::support::error::Result;
use crate::web::app::App;
use crate::web::jobs::Job;
use crate::web::pool::Task;

/// What the scene on screen is about. It outlives any error in newer settings or data.
pub struct Shown {
    pub data: Rc<Data>,
    pub settings: Settings,
    pub estimate: Option<Estimate>,
}

#[derive(Default)]
pub struct Main {
    fitting: Memo<(Same<Data>, Family, Start), Estimate>,
    pub scene: Option<Scene>,
    pub shown: Option<Shown>,
}

impl Main {
    pub fn is_fitting(&self) -> bool {
        self.fitting.is_pending()
    }

    pub fn parts(&self) -> Option<(&Scene, &Shown)> {
        self.scene.as_ref().zip(self.shown.as_ref())
    }
}

impl App {
    pub fn derive_main(&mut self) -> Result<()> {
        if self.input.is_loading() {
            // The workers' time belongs to the data to come.
            self.main.scene.iter_mut().for_each(|scene| scene.is_held = true);
            return Ok(());
        }
        let (Some(data), settings, main) = (&self.input.data, &self.settings, &mut self.main) else { return Ok(()) };
        main.scene.iter_mut().for_each(|scene| scene.is_held = false);
        let (family, start) = (settings.family(), settings.start_for(data)?);
        if let Some(claim) = main.fitting.renew((Same(data.clone()), family, start)) {
            let job = Job::Estimate { data: Data::clone(data), family, start };
            self.pool.submit(Task::new(claim, job, store(|app| &mut app.main.fitting)));
        }
        let estimate = main.fitting.result.clone().transpose()?;
        let Some(problem) = settings.problem(data, estimate.as_ref())? else {
            main.scene.iter_mut().for_each(|scene| scene.is_held = true);
            return Ok(());
        };
        let grid = settings.grid_for(&problem);
        let scene = match &mut main.scene {
            Some(scene) if *scene.problem == problem && scene.survey.base.side == grid => scene,
            slot => slot.insert(Scene::new(problem, grid)),
        };
        let plane = scene.problem.space.plane;
        scene.truth = data.truth.and_then(|truth| plane.project(&truth.theta));
        scene.set_estimate(estimate.as_ref().map(|estimate| estimate.point(&plane)));
        scene.set_view(settings.view);
        scene.set_level(settings.r, if plane.is_map() { &settings.rivals } else { &[] });
        main.shown = Some(Shown { data: data.clone(), settings: settings.clone(), estimate });
        Ok(())
    }
}
