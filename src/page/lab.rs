//! The coverage lab: trials run one by one, or by the thousand.

use super::action::Alarm;
use super::effect::{Change, Effect, Outbox};
use super::memo::Memo;
use super::message::Extra;
use super::task::{Recipient, SceneId, Task};
use crate::analysis::LabOptions;
use crate::field::PlaneKind;
use crate::formats::{Settings, Tab};
use crate::garch::{Noise, Params};
use crate::inference::Method;
use crate::present::scene::Scene;
use crate::study::{Draw, Score, Study, TRIALS_PER_DRAW, Tally, Target};
use crate::support::claim::Claim;
use crate::support::error::Result;
use crate::support::limits::MAX_TRIALS;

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
    early: Vec<(usize, Vec<Vec<Score>>)>,
    pub last_scores: Vec<Score>,
    /// The last trial's sample and regions.
    sampling: Memo<usize, ()>,
    pub scene: Option<Scene>,
    is_pausing: bool,
    /// Whether the last trial's verdict is kept back, so that a room can call it from the picture.
    pub is_verdict_withheld: bool,
    /// Whether the last trials were fast-forwarded, so that their total is the news and not the last of them.
    pub was_hurried: bool,
    /// How to begin as soon as there is a study: `Still` is a single step.
    opening: Option<Pace>,
}

impl Lab {
    pub fn trials(&self) -> usize {
        self.tallies.first().map_or(0, |tally| tally.hits.len())
    }

    fn trials_drawn(&self) -> usize {
        self.trials() + usize::from(self.is_verdict_withheld && !self.early.is_empty())
    }

    /// The tallies that the lab shows, each with its last score. Where ScoPe has its own two targets, those.
    pub fn shown(&self) -> impl Iterator<Item = (&Tally, Option<&Score>)> {
        let has_own_targets = self.tallies.iter().any(|tally| tally.row.target != Target::Truth);
        let is_shown =
            move |tally: &Tally| !has_own_targets || tally.row.method.is_rival() || tally.row.target != Target::Truth;
        let with_scores = self.tallies.iter().enumerate().map(|(row, tally)| (tally, self.last_scores.get(row)));
        with_scores.filter(move |(tally, _)| is_shown(tally))
    }

    pub fn is_busy(&self) -> bool {
        self.fault.is_none()
            && (self.trials_drawn() < self.goal
                || self.sampling.is_pending()
                || self.scene.as_ref().is_some_and(|scene| scene.phase().is_some()))
    }

    pub fn reset(&mut self) {
        let study = self.study.take();
        let tallies = study.as_ref().map_or_else(Vec::new, Tally::for_each_row);
        *self = Self { tallies, study, opening: self.opening, ..Self::default() };
    }

    /// Draws a sample, or gives the verdict on the last one.
    pub fn step(&mut self) {
        let was_withheld = self.is_verdict_withheld;
        self.halt();
        if !was_withheld && self.goal < MAX_TRIALS {
            self.was_hurried = false;
            // Trials that are still on their way are counted as they come.
            self.is_verdict_withheld = self.trials() == self.goal;
            self.want_more(1);
            self.scene = None;
        }
    }

    fn want_more(&mut self, trials: usize) {
        self.goal = (self.goal + trials).min(MAX_TRIALS);
    }

    /// Starts a pace, or stops it if it is on.
    pub fn toggle(&mut self, pace: Pace) {
        let was_on = self.pace == pace;
        self.halt();
        if !was_on {
            (self.pace, self.was_hurried) = (pace, pace == Pace::Fast);
            self.want_more(if pace == Pace::Fast { FAST_FORWARD_TRIALS } else { 1 });
        }
    }

    fn halt(&mut self) {
        self.is_verdict_withheld = false;
        self.count_trials();
        if std::mem::take(&mut self.pace) == Pace::Fast {
            (self.goal, self.handed_out, self.claim) = (self.trials(), self.trials(), Claim::default());
            self.early.clear();
        }
    }

    pub fn hurry_once_ready(&mut self) {
        self.opening = Some(Pace::Fast);
    }

    pub fn step_once_ready(&mut self) {
        self.opening = Some(Pace::Still);
    }

    /// The pause after a picture is over.
    pub fn play_on(&mut self) {
        if std::mem::take(&mut self.is_pausing) && self.pace == Pace::Playing {
            self.want_more(1);
        }
    }

    pub fn next_task(&mut self, workers: usize) -> Option<Task> {
        let study = self.study.as_ref().filter(|_| self.fault.is_none())?;
        let is_handed_out = self.handed_out == self.goal;
        // The picture that stays while thousands of trials go by comes before them.
        let scene = self.scene.as_mut().filter(|_| is_handed_out || self.pace == Pace::Fast);
        let for_scene = scene.and_then(|scene| scene.next_job(workers)).map(|job| Task::of_job(SceneId::Lab, job));
        if is_handed_out || for_scene.is_some() {
            return for_scene;
        }
        let is_slow = study.m * study.n > 200_000 || study.methods.iter().any(|method| method.is_bootstrap());
        let first = self.handed_out;
        self.handed_out = (first + 1).next_multiple_of(if is_slow { 2 } else { 2 * TRIALS_PER_DRAW }).min(self.goal);
        let computation = Extra::Trials { study: study.clone(), trials: first..self.handed_out };
        Some(Task::new(&self.claim, Recipient::Trials { first }, computation))
    }

    /// `residuals` are those of the user's data, once they are known.
    pub fn follow(&mut self, settings: &Settings, residuals: Option<&Noise>, outbox: &mut Outbox) {
        if settings.view.tab != Tab::Lab {
            self.opening = None;
            return self.halt();
        }
        let noise = settings.lab.process.noise.0.as_ref().or(residuals);
        match noise
            .map(|noise| suited_to_model(&settings.lab).study(&settings.options, noise.clone(), AREA_POINTS))
            .transpose()
        {
            Err(error) => return (self.fault, self.study) = (Some(error.message), None),
            Ok(study) if study != self.study => {
                if self.study.is_none() && self.pace == Pace::Fast {
                    self.hurry_once_ready();
                }
                self.study = study;
                self.reset();
            }
            Ok(_) => {}
        }
        match self.opening.take_if(|_| self.study.is_some()).filter(|_| self.goal == 0) {
            Some(Pace::Still) => self.step(),
            Some(pace) => self.toggle(pace),
            None => {}
        }
        self.picture_last_trial(outbox);
    }

    fn picture_last_trial(&mut self, outbox: &mut Outbox) {
        let number = match self.pace {
            Pace::Fast => self.sampling.key().copied().or(Some(1)),
            Pace::Still | Pace::Playing => Some(self.goal).filter(|&goal| goal > 0 && self.trials_drawn() == goal),
        };
        let Some((study, number)) = self.study.clone().zip(number) else { return };
        if let Some(claim) = self.sampling.renew(number) {
            let computation = Extra::TrialSample { study, trial: number - 1 };
            outbox.submit(Task::new(claim, Recipient::TrialSample, computation));
        } else if self.pace == Pace::Playing && !self.is_busy() && !std::mem::replace(&mut self.is_pausing, true) {
            outbox.perform(Effect::Wake { alarm: Alarm::NextTrial, after_ms: PAUSE_MS });
        }
    }

    pub fn take_scores(&mut self, first: usize, scores: Result<Vec<Vec<Score>>>) -> Change {
        match scores {
            Ok(scores) => self.early.push((first, scores)),
            Err(error) => self.fault = Some(error.message),
        }
        self.count_trials();
        if self.trials_drawn() < self.goal && self.fault.is_none() {
            return Change::Progress;
        }
        if self.pace == Pace::Fast {
            self.pace = Pace::Still;
        }
        Change::Anything
    }

    fn count_trials(&mut self) {
        while !self.is_verdict_withheld
            && let Some(next) = self.early.iter().position(|&(first, _)| first == self.trials())
        {
            for scores in self.early.swap_remove(next).1 {
                self.tallies.iter_mut().zip(&scores).for_each(|(tally, score)| tally.add(score));
                self.last_scores = scores;
            }
            if self.pace != Pace::Fast && self.sampling.key() != Some(&self.trials()) {
                self.scene = None;
            }
        }
    }

    pub fn take_sample(&mut self, sample: Result<(Draw, Params)>) {
        self.sampling.finish();
        let (Draw { problem, truth, in_sample }, estimate) = match sample {
            Ok(sample) => sample,
            Err(error) => return self.fault = Some(error.message),
        };
        let is_current = self.pace == Pace::Fast || self.sampling.key() == Some(&self.trials_drawn());
        let Some(study) = self.study.as_ref().filter(|_| is_current) else { return };
        let plane = problem.space.plane;
        let side = if problem.cost() > 100_000 { STEP_GRID / 2 } else { STEP_GRID };
        let grid = (!problem.has_costly_cells()).then_some(side);
        let scene = self.scene.insert(Scene::new(problem, study.r, grid));
        (scene.truth, scene.in_sample) = (Some(truth), plane.fits_omega().then_some(in_sample));
        scene.set_level(study.r, &study.methods);
        scene.set_estimate(plane.project(&estimate));
    }
}

/// An asymmetric θ brings the plane and the one method that it has.
fn suited_to_model(lab: &LabOptions) -> LabOptions {
    let mut suited = lab.clone();
    if lab.process.params().is_ok_and(|theta| theta.model.is_asymmetric()) {
        suited.methods = vec![Method::Scope];
        if suited.plane == PlaneKind::UnitVariance {
            suited.plane = PlaneKind::Fitted;
        }
    }
    suited
}
