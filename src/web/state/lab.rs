//! The coverage lab: trials run one by one, or by the thousand.

use std::collections::BTreeMap;

use super::Scene;
use super::memo::Memo;
use crate::analysis::Tab;
use crate::field::Problem;
use crate::garch::Params;
use crate::inference::Method;
use crate::study::{Score, Study, TRIALS_PER_DRAW, Tally};
use crate::support::error::Result;
use crate::support::limits::MAX_TRIALS;
use crate::web::app::App;
use crate::web::dom;
use crate::web::jobs::Job;
use crate::web::pool::{Claim, Task};

const AREA_POINTS: usize = 31;
const FAST_FORWARD_TRIALS: usize = 2000;
const STEP_GRID: usize = 128;
/// How long a finished picture stays while playing.
const PAUSE_MS: f64 = 900.0;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Pace {
    #[default]
    Still,
    Playing,
    Fast,
}

#[derive(Default)]
pub struct Lab {
    pub study: Option<Study>,
    pub fault: Option<String>,
    claim: Claim,
    pub pace: Pace,
    pub tallies: Vec<Tally>,
    /// The number of trials wanted, and of those asked for.
    pub goal: usize,
    handed_out: usize,
    /// Results that came before their turn, by first trial.
    early: BTreeMap<usize, Vec<Vec<Score>>>,
    pub last_scores: Vec<Score>,
    /// The last trial's sample and regions.
    sampling: Memo<usize, ()>,
    pub scene: Option<Scene>,
    is_pausing: bool,
}

impl Lab {
    pub fn trials(&self) -> usize {
        self.tallies.first().map_or(0, |tally| tally.hits.len())
    }

    pub fn is_busy(&self) -> bool {
        self.fault.is_none()
            && (self.trials() < self.goal
                || self.sampling.is_pending()
                || self.scene.as_ref().is_some_and(|scene| scene.phase().is_some()))
    }

    pub fn reset(&mut self) {
        let study = self.study.take();
        *self =
            Self { tallies: study.as_ref().map_or_else(Vec::new, Tally::for_each_method), study, ..Self::default() };
    }

    pub fn step(&mut self) {
        self.halt();
        self.want_more(1);
    }

    fn want_more(&mut self, trials: usize) {
        self.goal = (self.goal + trials).min(MAX_TRIALS);
    }

    /// Starts a pace, or stops it if it is on.
    pub fn toggle(&mut self, pace: Pace) {
        let was_on = self.pace == pace;
        self.halt();
        if !was_on {
            self.pace = pace;
            self.want_more(if pace == Pace::Fast { FAST_FORWARD_TRIALS } else { 1 });
        }
    }

    fn halt(&mut self) {
        if std::mem::take(&mut self.pace) == Pace::Fast {
            (self.goal, self.handed_out, self.claim) = (self.trials(), self.trials(), Claim::default());
            self.early.clear();
        }
    }

    pub fn next_task(&mut self, workers: usize) -> Option<Task> {
        let study = self.study.as_ref().filter(|_| self.fault.is_none())?;
        if self.handed_out == self.goal {
            return self.scene.as_mut()?.next_task(|app| app.lab.scene.as_mut(), workers);
        }
        let is_slow = study.m * study.n > 200_000
            || study.methods.iter().any(|method| matches!(method, Method::ResidualBootstrap | Method::LrBootstrap));
        let first = self.handed_out;
        self.handed_out = (first + 1).next_multiple_of(if is_slow { 2 } else { 2 * TRIALS_PER_DRAW }).min(self.goal);
        let job = Job::Trials { study: study.clone(), trials: first..self.handed_out };
        Some(Task::new(&self.claim, job, move |app, scores| app.on_trials(first, scores)))
    }
}

impl App {
    pub fn derive_lab(&mut self) {
        if self.settings.tab != Tab::Lab {
            return self.lab.halt();
        }
        let residuals = || Some(self.details.residuals.value()?.noise.clone());
        let study = self
            .settings
            .lab
            .process
            .noise
            .0
            .clone()
            .or_else(residuals)
            .map(|noise| self.settings.study(noise, AREA_POINTS));
        let lab = &mut self.lab;
        match study.transpose() {
            Err(error) => return (lab.fault, lab.study) = (Some(error.message), None),
            Ok(study) if study != lab.study => {
                let was_waiting = std::mem::replace(&mut lab.study, study).is_none() && lab.pace == Pace::Fast;
                lab.reset();
                if was_waiting {
                    lab.toggle(Pace::Fast);
                }
            }
            Ok(_) => {}
        }
        let Some(study) = lab.study.clone().filter(|_| lab.goal > 0 && lab.trials() == lab.goal) else { return };
        if let Some(claim) = lab.sampling.renew(lab.goal) {
            self.pool.submit(Task::new(claim, Job::Sample { study, trial: lab.goal - 1 }, App::on_sample));
        } else if lab.pace == Pace::Playing && !lab.is_busy() && !std::mem::replace(&mut lab.is_pausing, true) {
            dom::after(PAUSE_MS, |app| {
                if std::mem::take(&mut app.lab.is_pausing) && app.lab.pace == Pace::Playing {
                    app.lab.want_more(1);
                    app.update();
                }
            });
        }
    }

    fn on_trials(&mut self, first: usize, scores: Result<Vec<Vec<Score>>>) {
        let lab = &mut self.lab;
        match scores {
            Ok(scores) => _ = lab.early.insert(first, scores),
            Err(error) => lab.fault = Some(error.message),
        }
        while let Some(trials) = lab.early.remove(&lab.trials()) {
            for scores in trials {
                lab.tallies.iter_mut().zip(&scores).for_each(|(tally, score)| tally.add(score));
                lab.last_scores = scores;
            }
            lab.scene = None;
        }
        if lab.trials() < lab.goal && lab.fault.is_none() {
            return self.repaint_progress();
        }
        if lab.pace == Pace::Fast {
            lab.pace = Pace::Still;
        }
        self.update();
    }

    fn on_sample(&mut self, sample: Result<(Problem, Params)>) {
        let lab = &mut self.lab;
        lab.sampling.result = Some(Ok(()));
        match (sample, &lab.study) {
            (Ok((problem, estimate)), Some(study)) if lab.sampling.key() == Some(&lab.trials()) => {
                let (plane, truth) = (problem.space.plane, study.truth(&problem));
                let grid = if problem.cost() > 100_000 { STEP_GRID / 2 } else { STEP_GRID };
                let scene = lab.scene.insert(Scene::new(problem, grid));
                scene.truth = truth;
                scene.set_estimate(plane.project(&estimate));
                scene.set_level(study.r, &study.methods);
            }
            (Err(error), _) => lab.fault = Some(error.message),
            _ => {}
        }
        self.update();
    }
}
