//! One rank field on the page: its search, the rivals' regions, and its markers.

use std::cell::OnceCell;
use std::sync::Arc;

use super::rival::Rival;
use super::task::{Claim, Stage, Task};
use crate::field::{Answer, Point, Problem, Progress, Search, Slip, Space, Summary, Window};
use crate::inference::Method;
use crate::support::error::Result;

pub struct Scene {
    pub search: Search,
    grid: Option<usize>,
    claim: Claim,
    view_claim: Claim,
    pub rivals: Vec<Rival>,
    pub r: usize,
    pub estimate: Option<Point>,
    pub truth: Option<Point>,
    summary: OnceCell<Summary>,
    /// By the user.
    pub is_stopped: bool,
    /// While it is about to be replaced.
    pub is_held: bool,
    pub failure: Option<String>,
}

/// The part of the work in hand.
pub struct Phase {
    pub name: &'static str,
    pub progress: Progress,
}

impl Scene {
    pub fn new(problem: Problem, grid: Option<usize>) -> Self {
        Self {
            search: Search::new(Arc::new(problem), Method::Scope, 1, grid),
            grid,
            claim: Claim::default(),
            view_claim: Claim::default(),
            rivals: Vec::new(),
            r: 1,
            estimate: None,
            truth: None,
            summary: OnceCell::new(),
            is_stopped: false,
            is_held: false,
            failure: None,
        }
    }

    pub fn is_of(&self, problem: &Problem, grid: Option<usize>) -> bool {
        **self.problem() == *problem && self.grid == grid
    }

    pub fn problem(&self) -> &Arc<Problem> {
        &self.search.problem
    }

    pub fn space(&self) -> &Space {
        &self.problem().space
    }

    pub fn cut(&self) -> usize {
        self.problem().m - self.r
    }

    pub fn set_estimate(&mut self, estimate: Option<Point>) {
        self.estimate = estimate;
        if let Some(point) = estimate {
            self.search.set_focus(point);
            self.rivals.iter_mut().for_each(|rival| rival.set_focus(point));
        }
    }

    pub fn set_view(&mut self, view: Option<Window>) {
        if self.search.set_view(view) {
            (self.view_claim, self.is_stopped) = (Claim::default(), false);
        }
    }

    pub fn set_level(&mut self, r: usize, methods: &[Method]) {
        if std::mem::replace(&mut self.r, r) != r {
            self.summary.take();
        }
        self.rivals.retain(|rival| methods.contains(&rival.method) && rival.serves(r));
        for &method in methods.iter().filter(|method| method.is_rival()) {
            if self.rival(method).is_none() {
                self.rivals.push(Rival::new(method, self.problem(), r));
                self.is_stopped = false;
            }
        }
        self.rivals.sort_by_key(|rival| rival.method as usize);
    }

    pub fn rival(&self, method: Method) -> Option<&Rival> {
        self.rivals.iter().find(|rival| rival.method == method)
    }

    /// None once everything is computed.
    pub fn phase(&self) -> Option<Phase> {
        if let Some(progress) = self.search.view_progress() {
            Some(Phase { name: "Sharpening", progress })
        } else if !self.search.is_done() {
            Some(Phase { name: "Measuring the whole region", progress: self.search.progress() })
        } else {
            self.rivals.iter().find_map(|rival| Some(Phase { name: rival.method.title(), progress: rival.progress()? }))
        }
    }

    pub fn is_working(&self) -> bool {
        !self.is_stopped && !self.is_held && self.failure.is_none() && self.phase().is_some()
    }

    /// Of the whole region, once that is known.
    pub fn summary(&self) -> Option<&Summary> {
        self.search.is_done().then(|| self.summary.get_or_init(|| self.search.summary(self.r)))
    }

    pub fn next_task(&mut self, stage: Stage, workers: usize) -> Option<Task> {
        if !self.is_working() {
            return None;
        }
        if let Some(job) = self.search.next_job(workers) {
            let claim = if matches!(job.slip, Slip::View(..)) { &self.view_claim } else { &self.claim };
            return Some(Task::of_job(claim, stage, None, self.problem(), job));
        }
        self.rivals.iter_mut().find_map(|rival| rival.next_task(stage, workers))
    }

    /// A failure stops the scene and is shown.
    pub fn record(&mut self, rival: Option<Method>, slip: Slip, answer: Result<Answer>) {
        match (answer, self.rivals.iter_mut().find(|other| Some(other.method) == rival)) {
            (Err(error), _) => self.failure = Some(error.message),
            (Ok(answer), Some(rival)) => rival.record(slip, answer),
            (Ok(answer), None) => self.search.record(slip, answer),
        }
    }
}
