//! The one driver of a region's computation. It hands out jobs and files their answers, in any order; who does the
//! work, and on how many threads, is the caller's affair and does not change the result.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::effort::Effort;
use super::ellipse_fit::EllipseFit;
use super::follow_up::{FollowUp, NextStep};
use super::job::{Answer, Criterion, Destination, Extra, Job};
use super::job_size::cells_a_job;
use super::survey::{NO_FOCUS, Survey};
use crate::field::space::bounds::Space;
use crate::field::space::cell::TestedCell;
use crate::field::space::problem::Problem;
use crate::field::space::window::Point;
use crate::garch::Params;
use crate::inference::method::Procedure;
use crate::inference::rivals::FitFailures;
use crate::inference::{Method, StoppingRule};
use crate::support::error::Result;
use crate::support::progress::Progress;

#[derive(Clone, Serialize, Deserialize)]
pub struct Search {
    pub problem: Arc<Problem>,
    pub method: Method,
    r: usize,
    pub survey: Survey,
    pub follow_up: FollowUp,
    /// For a method whose region is an ellipse. It is fitted before any cell is ranked.
    pub ellipse_fit: Option<EllipseFit>,
    failures: FitFailures,
    /// The same search on the usual axes, if this one is on others. A map keeps one θ for each cell, which says too little
    /// of a sum such as α + β where one of them is hidden. So the persistence is always read off the same map.
    pub companion: Option<Box<Search>>,
}

impl Search {
    /// A `grid` is computed in full. Without one, the picture is as fine as stays quick.
    pub fn new(problem: Arc<Problem>, method: Method, r: usize, grid: Option<usize>) -> Self {
        let (usual_side, effort) = Effort::suited_to(&problem, method, grid.is_some());
        let effort = if problem.space.plane.profiled().is_some() { effort.close_to_cut(r) } else { effort };
        let survey = Survey::new(problem.space, grid.unwrap_or(usual_side), effort);
        let Space { plane, beyond, start, .. } = problem.space;
        let companion = (plane.profiled().is_some() && plane != plane.with_usual_axes()).then(|| {
            let space = Space::map(plane.with_usual_axes(), beyond, start);
            Box::new(Self::new(Arc::new(Problem { space, ..Problem::clone(&problem) }), method, r, grid))
        });
        Self { companion, ..Self::with_survey(problem, method, r, survey) }
    }

    /// Only enough of ScoPe's region to outline it within the problem's window.
    pub fn sketch(problem: Arc<Problem>, r: usize, side: usize) -> Self {
        let mut survey = Survey::new(problem.space, side, Effort::sketch(problem.m));
        survey.set_focus(NO_FOCUS);
        Self::with_survey(problem, Method::Scope, r, survey)
    }

    fn with_survey(problem: Arc<Problem>, method: Method, r: usize, survey: Survey) -> Self {
        let ellipse_fit = EllipseFit::new(method, problem.returns.len());
        let (follow_up, failures, companion) = Default::default();
        Self { problem, method, r, survey, follow_up, ellipse_fit, failures, companion }
    }

    /// Whether it can be taken to this r. One that stops once a cell's verdict is settled cannot.
    pub fn serves(&self, r: usize) -> bool {
        let stops_early = match self.method.procedure() {
            Procedure::OwnTest => self.problem.space.plane.profiled().is_some(),
            Procedure::Formula(_) | Procedure::Refits => false,
            Procedure::LikelihoodRatio => true,
        };
        r == self.r || !stops_early
    }

    /// To an r that it [serves](Self::serves). There may then be more to do, if the region has become empty.
    pub fn set_r(&mut self, r: usize) {
        self.r = r;
    }

    /// The greatest rank that is accepted, m − r.
    pub fn cut(&self) -> usize {
        self.problem.m - self.r
    }

    /// The estimate, near which a thin region is looked for. The search cannot end without it.
    pub fn set_focus(&mut self, focus: Point) {
        self.survey.set_focus(focus);
    }

    /// The same for the companion, which has axes of its own.
    pub fn focus_companion(&mut self, estimate: &Params) {
        if let Some(companion) = &mut self.companion {
            companion.set_focus(companion.problem.space.plane.project(estimate).unwrap_or(NO_FOCUS));
        }
    }

    /// Whether the search goes on after the survey of its own plane.
    pub fn is_followed_up(&self) -> bool {
        !self.method.is_rival() && self.problem.space.plane.fits_omega() && self.survey.effort.finest_side > 0
    }

    fn next_step(&self) -> Option<NextStep> {
        (self.survey.is_done() && self.is_followed_up()).then(|| self.follow_up.next_step(&self.survey, self.cut()))?
    }

    /// None may also mean that the next job depends on answers still to come.
    pub fn next_job(&mut self, workers: usize) -> Option<Job> {
        self.next_own_job(workers).or_else(|| {
            // The picture that is on view comes first.
            let has_picture = self.survey.base.progress().left() == 0;
            let Job { work, destination } = self.companion.as_mut().filter(|_| has_picture)?.next_job(workers)?;
            Some(Job { work, destination: Destination::Companion(destination.into()) })
        })
    }

    fn next_own_job(&mut self, workers: usize) -> Option<Job> {
        if let Some(fit) = self.ellipse_fit.as_mut().filter(|fit| !fit.is_done()) {
            return fit.next_job();
        }
        let (raster, space, cut) = (&self.survey.base, self.problem.space, self.cut());
        let left = Some(raster.progress().left()).filter(|&left| left > 0).unwrap_or_else(|| self.progress().left());
        let most = cells_a_job(&self.problem, self.method, raster, left, workers);
        match self.next_step() {
            None => {
                let (sites, slots) = self.survey.next_sites(most)?;
                let criterion = self.criterion(self.survey.effort.stopping());
                Some(Job::of_cells(space, criterion, sites, Destination::Survey(None, slots)))
            }
            Some(NextStep::Survey(extra)) => {
                let mut criterion = self.criterion(StoppingRule::WhenFar);
                let survey = self.follow_up.survey_mut(extra, &self.survey);
                let (mut sites, slots) = survey.next_sites(most)?;
                if extra == Extra::NeutralRises {
                    criterion = Criterion::AtGivenHidden;
                    sites.iter_mut().for_each(|site| site.hints = [-site.point[0] as f32; 2]);
                }
                Some(Job::of_cells(survey.space, criterion, sites, Destination::Survey(Some(extra), slots)))
            }
            Some(NextStep::FindHiddenRange(axes)) => {
                let (sites, first) = self.follow_up.hidden_range_mut(axes, &self.survey, cut).next_sites(most)?;
                Some(Job::of_cells(space, Criterion::AtGivenHidden, sites, Destination::HiddenRange(first)))
            }
        }
    }

    pub(super) fn criterion(&self, stopping: StoppingRule) -> Criterion {
        match self.method.procedure() {
            Procedure::OwnTest => Criterion::OwnTest { stopping, r: self.r },
            Procedure::Formula(_) | Procedure::Refits => {
                Criterion::Ellipse(self.ellipse_fit.as_ref().and_then(|fit| fit.ellipse.clone()))
            }
            Procedure::LikelihoodRatio => Criterion::LikelihoodRatio { r: self.r },
        }
    }

    pub fn record(&mut self, destination: Destination, answer: Answer) {
        if let Destination::Companion(destination) = destination {
            return self.companion.as_mut().map_or((), |companion| companion.record(*destination, answer));
        }
        let Answer::Cells(cells, failures) = answer else {
            if let Some(fit) = &mut self.ellipse_fit {
                fit.record(destination, answer);
            }
            return;
        };
        self.failures.add(failures);
        match destination {
            Destination::Survey(None, slots) => self.survey.record(&slots, &cells),
            Destination::Survey(Some(extra), slots) => {
                self.follow_up.survey_mut(extra, &self.survey).record(&slots, &cells)
            }
            Destination::HiddenRange(first) => {
                self.follow_up.hidden_range.iter_mut().for_each(|range| range.record(first, &cells))
            }
            Destination::View(..) | Destination::Fits(_) | Destination::Companion(_) => {}
        }
        // A step with nothing to test must be seen to be over without a job being asked for.
        if let (Some(NextStep::FindHiddenRange(axes)), cut) = (self.next_step(), self.cut()) {
            self.follow_up.hidden_range_mut(axes, &self.survey, cut);
        }
    }

    /// Runs to the end, or to the first error. `answer` gets all the jobs that are ready, and answers them in order.
    pub fn run(
        &mut self,
        workers: usize,
        mut answer: impl FnMut(&[Job], Progress) -> Result<Vec<Answer>>,
    ) -> Result<()> {
        loop {
            let jobs: Vec<Job> = std::iter::from_fn(|| self.next_job(workers)).collect();
            if jobs.is_empty() {
                return Ok(());
            }
            let answers = answer(&jobs, self.progress())?;
            jobs.into_iter().zip(answers).for_each(|(job, answer)| self.record(job.destination, answer));
        }
    }

    /// Whether the whole region is known.
    pub fn is_done(&self) -> bool {
        self.survey.is_done() && self.next_step().is_none() && self.companion.as_deref().is_none_or(Self::is_done)
    }

    pub fn progress(&self) -> Progress {
        let of_follow_up = self.is_followed_up().then(|| self.follow_up.progress(&self.survey, self.cut()));
        let of_ellipse = self.ellipse_fit.as_ref().map(|fit| fit.progress);
        let of_companion = self.companion.as_deref().map(Self::progress);
        of_follow_up.into_iter().chain(of_ellipse).chain(of_companion).fold(self.survey.filtered(), Progress::plus)
    }

    /// Whether any of its surveys stopped for want of budget.
    pub fn has_spent_budget(&self) -> bool {
        let mut surveys = self.surveys().into_iter().chain(self.follow_up.side_surveys(&self.survey, self.cut()));
        surveys.any(|survey| survey.has_spent_budget) || self.companion.as_deref().is_some_and(Self::has_spent_budget)
    }

    pub fn failures(&self) -> FitFailures {
        self.ellipse_fit.as_ref().map_or(self.failures, |fit| fit.failures)
    }

    pub fn tested_count(&self) -> usize {
        self.survey.tested_count() + self.follow_up.tested_count()
    }

    /// The main survey, and the one beyond α = 1 if the region goes on there.
    pub fn surveys(&self) -> Vec<&Survey> {
        self.follow_up.region_surveys(&self.survey, self.cut()).collect()
    }

    /// The tested cells that were not split. Those of rank at most m − r tile the region.
    pub fn cells(&self) -> Vec<TestedCell> {
        self.surveys().into_iter().flat_map(|survey| survey.accepted(self.problem.m)).collect()
    }

    /// The tested cell that stands for `point`.
    pub fn at(&self, point: Point) -> Option<TestedCell> {
        self.surveys().into_iter().find_map(|survey| survey.at(point))
    }

    /// Every θ of the space that was tested and has at most this rank, with its cell.
    pub fn accepted(&self, rank: usize) -> Vec<(Params, TestedCell)> {
        let own = self.surveys().into_iter().flat_map(|survey| survey.accepted_thetas(rank));
        own.chain(self.accepted_in_follow_up(rank)).collect()
    }

    /// Those of them that lie in none of its [surveys](Self::surveys).
    pub fn accepted_in_follow_up(&self, rank: usize) -> impl Iterator<Item = (Params, TestedCell)> {
        let found = self.follow_up.accepted(&self.survey, self.cut(), rank);
        found.into_iter().filter(|(theta, _)| self.problem.space.allows(theta))
    }
}
