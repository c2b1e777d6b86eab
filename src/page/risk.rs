//! The simulated risk figures, which are computed while their tab is in view.

use std::sync::Arc;

use super::map::Shown;
use super::memo::Same;
use super::message::Extra;
use super::parts::Parts;
use super::task::Task;
use crate::analysis::{Conclusion, Risk};
use crate::field::Problem;
use crate::risk::OneStepForecast;
use crate::risk::horizon::{PARTS, Part, Simulation};

/// A search, r, the horizon and the probability.
type Key = (Same<Arc<Problem>>, usize, usize, f64);

pub struct Simulating {
    key: Key,
    simulation: Simulation,
    pub parts: Parts<Part>,
}

impl Simulating {
    /// The one `before` if it still serves, and otherwise a new one if that is wanted.
    pub fn follow(before: Option<Self>, shown: &Shown, is_wanted: bool) -> Option<Self> {
        let (conclusion, Shown { scene, settings, .. }) = (shown.conclusion()?, shown);
        let key =
            (Same(scene.problem().clone()), scene.r, settings.options.risk.horizon, settings.options.probability());
        match before {
            Some(before) if before.key == key => Some(before),
            _ => (is_wanted && scene.space().plane.fits_omega()).then(|| Self {
                key,
                simulation: conclusion.simulation(),
                parts: Parts::new(PARTS),
            }),
        }
    }

    pub fn next_task(&mut self) -> Option<Task> {
        let Same(problem) = &self.key.0;
        Some(self.parts.next_task(|part| Extra::Part { simulation: self.simulation.clone(), part })?.on(problem))
    }

    pub fn is_busy(&self) -> bool {
        !self.parts.is_done() && self.parts.failure().is_none()
    }

    /// None until every part is done. `one_step` is in the data's own unit.
    pub fn risk(&self, conclusion: Conclusion, one_step: OneStepForecast) -> Option<Risk> {
        let parts: Vec<Part> = self.parts.is_done().then(|| self.parts.ready().cloned().collect())?;
        conclusion.risk(&self.simulation, &parts, one_step)
    }
}
