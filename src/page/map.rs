//! The estimate, the field and the checks for the user's data.

use std::rc::Rc;

use super::effect::Outbox;
use super::memo::{Memo, Same};
use super::message::Basic;
use super::task::{SceneId, Task};
use crate::adjustment::Adjustments;
use crate::analysis::{Conclusion, Data, Diagnosis, Estimate};
use crate::formats::Settings;
use crate::garch::estimator::Family;
use crate::garch::filter::Sample;
use crate::garch::{Params, Start};
use crate::present::scene::Scene;
use crate::present::wording;
use crate::risk::first_estimate;
use crate::support::error::Result;

/// The data, their t estimate, the start and the seed.
type ChecksKey = (Same<Rc<Data>>, Params, Start, u64);

/// A scene and what it is about. It outlives any error in newer settings or data.
pub struct Shown {
    pub scene: Scene,
    /// With the adjustments made.
    pub data: Rc<Data>,
    pub settings: Settings,
    pub estimate: Option<Estimate>,
    pub checks: Memo<ChecksKey, Diagnosis>,
}

impl Shown {
    /// None until the estimate and the whole region are known.
    pub fn conclusion(&self) -> Option<Conclusion<'_>> {
        let Self { scene, data, settings, estimate, checks } = self;
        Some(Conclusion {
            options: &settings.options,
            data,
            estimate: estimate.as_ref()?,
            search: &scene.search,
            summary: scene.summary()?,
            diagnosis: checks.value(),
        })
    }

    /// What can be said of the value at risk as soon as there is an estimate. It takes one pass over the series.
    pub fn risk_estimate(&self) -> Option<String> {
        let (space, sample) = (self.scene.space(), Sample::new(&self.data.returns).ok()?);
        let theta = &self.estimate.as_ref().filter(|_| space.plane.fits_omega())?.fit.params;
        let (estimate, guard) = first_estimate(&sample, theta, space.start, self.settings.options.probability())?;
        Some(wording::risk_estimate(&self.settings.options, &self.data, estimate, guard))
    }

    /// The drift plane's test rests on no variance model.
    pub fn has_checks(&self) -> bool {
        self.scene.space().plane.model().is_some()
    }

    pub fn awaits_checks(&self) -> bool {
        self.has_checks() && self.checks.result().is_none()
    }

    /// They wait for the first picture, so as never to delay it.
    pub fn follow_checks(&mut self, outbox: &mut Outbox) {
        let Some(estimate) = self.estimate.as_ref().filter(|_| self.has_checks()) else { return self.checks.clear() };
        let (theta, start, seed) = (estimate.t_fit.params, self.scene.space().start, self.settings.options.seed);
        let key = (Same(self.data.clone()), theta, start, seed);
        if !self.scene.can_be_drawn() && self.checks.key() != Some(&key) {
            return self.checks.clear();
        }
        outbox.submit(self.checks.ask(key, || Basic::Check { data: Data::clone(&self.data), theta, start, seed }));
    }
}

#[derive(Default)]
pub struct Map {
    adjusted: Memo<(Same<Rc<Data>>, Adjustments), Rc<Data>>,
    pub fitting: Memo<(Same<Rc<Data>>, Family, Start), Estimate>,
    pub shown: Option<Shown>,
}

impl Map {
    pub fn scene(&self) -> Option<&Scene> {
        self.shown.as_ref().map(|shown| &shown.scene)
    }

    pub fn next_task(&mut self, workers: usize) -> Option<Task> {
        Some(Task::of_job(SceneId::Map, self.scene_mut()?.next_job(workers)?))
    }

    pub fn scene_mut(&mut self) -> Option<&mut Scene> {
        self.shown.as_mut().map(|shown| &mut shown.scene)
    }

    /// While the scene is about to be replaced, the workers' time belongs to what is to come.
    pub fn hold(&mut self, is_held: bool) {
        if let Some(scene) = self.scene_mut() {
            scene.is_held = is_held;
        }
    }

    /// An adjustment takes only a few passes over the series, so no worker is asked.
    fn adjusted(&mut self, data: &Rc<Data>, adjustments: Adjustments) -> Result<Rc<Data>> {
        if adjustments == data.adjustments() {
            self.adjusted.clear();
            return Ok(data.clone());
        }
        self.adjusted.renew((Same(data.clone()), adjustments));
        self.adjusted.get_or_init(|| data.adjusted(adjustments).map(Rc::new)).clone()
    }

    pub fn follow(&mut self, settings: &Settings, data: &Rc<Data>, outbox: &mut Outbox) -> Result<()> {
        self.hold(false);
        let data = &self.adjusted(data, settings.options.adjustments())?;
        let (family, start) = (settings.options.family(), settings.options.start_for(data)?);
        let computation = || Basic::Estimate { data: Data::clone(data), family, start };
        outbox.submit(self.fitting.ask((Same(data.clone()), family, start), computation));
        let estimate = self.fitting.result().cloned().transpose()?;
        let Some(problem) = settings.options.problem(data, estimate.as_ref())? else {
            self.hold(true);
            return Ok(());
        };
        let checks = self.shown.as_mut().map(|shown| std::mem::take(&mut shown.checks)).unwrap_or_default();
        let mut scene = match self.shown.take() {
            Some(Shown { scene, .. }) if scene.is_of(&problem, settings.options.r, settings.options.grid) => scene,
            before => {
                let same_data = before.filter(|before| Rc::ptr_eq(&before.data, data));
                Scene::after(same_data.map(|before| before.scene), problem, settings.options.r, settings.options.grid)
            }
        };
        scene.arrange(settings, data, estimate.as_ref());
        self.shown = Some(Shown { scene, data: data.clone(), settings: settings.clone(), estimate, checks });
        Ok(())
    }
}
