//! The one driver of a region's computation. It hands out jobs and files their answers, in any order; who does the
//! work, and on how many threads, is the caller's affair and does not change the result.

use std::sync::Arc;

use super::cell::Tested;
use super::effort::Effort;
use super::ellipse_fit::EllipseFit;
use super::job::{Answer, Job, Judge, Progress, Slip, Work};
use super::picture::Picture;
use super::problem::Problem;
use super::raster::Raster;
use super::summary::Summary;
use super::survey::Survey;
use super::window::{Point, Window};
use crate::inference::Method;
use crate::inference::method::Procedure;
use crate::inference::rivals::Troubles;

/// The first pass has about this many cells.
const FIRST_PASS_CELLS: usize = 136;
/// For a method that takes m fits a cell.
const FRUGAL_GRID: usize = 32;
const FRUGAL_BATCH: usize = 4;

pub struct Search {
    pub problem: Arc<Problem>,
    pub survey: Survey,
    /// The part in view, at the full grid, if that is less than the whole.
    view: Option<Raster>,
    view_number: u32,
    /// The ellipse that is still to judge the cells.
    fit: Option<EllipseFit>,
    judge: Judge,
    batch_size: usize,
    pub troubles: Troubles,
}

impl Search {
    /// Without a `grid`, it is as fine as stays quick. Only the likelihood-ratio bootstrap's ranks depend on `r`.
    pub fn new(problem: Arc<Problem>, method: Method, r: usize, grid: Option<usize>) -> Self {
        let (m, n) = (problem.m, problem.returns.len());
        let (judge, usual_grid, effort, batch_size) = match method.procedure() {
            Procedure::LikelihoodRatio => {
                (Judge::LikelihoodRatio { r }, FRUGAL_GRID, Effort::frugal(m, n), FRUGAL_BATCH)
            }
            Procedure::OwnTest | Procedure::Formula(_) | Procedure::Refits => {
                (Judge::OwnTest, problem.usual_grid(), Effort::usual(m, n), problem.batch_size())
            }
        };
        Self {
            survey: Survey::new(problem.space, grid.unwrap_or(usual_grid), effort),
            problem,
            view: None,
            view_number: 0,
            fit: EllipseFit::new(method, n),
            judge,
            batch_size,
            troubles: Troubles::default(),
        }
    }

    /// The estimate, near which a thin region is looked for. The search cannot end without it.
    pub fn set_focus(&mut self, focus: Point) {
        self.survey.set_focus(focus);
    }

    /// Says whether that changed the view.
    pub fn set_view(&mut self, view: Option<Window>) -> bool {
        let space = &self.problem.space;
        let window = view.map_or(space.whole, |view| view.within(&space.whole));
        let is_new = window != self.window();
        if is_new {
            self.view = (window != space.whole).then(|| Raster::new(space, window, self.survey.base.side));
            self.view_number += 1;
        }
        is_new
    }

    /// None may also mean that the next job depends on answers still to come.
    pub fn next_job(&mut self, workers: usize) -> Option<Job> {
        if let Some(fit) = &mut self.fit {
            return fit.next_job();
        }
        let most = self.cells_a_job(workers);
        let (points, slip) = match self.view.as_mut().and_then(|view| view.next_batch(most)) {
            Some((points, batch)) => (points, Slip::View(self.view_number, batch)),
            None => self.survey.next_batch(most).map(|(points, batch)| (points, Slip::Survey(batch)))?,
        };
        Some(Job { work: Work::Cells { judge: self.judge.clone(), points }, slip })
    }

    /// The first pass is shared out among all the workers. Jobs shrink again at the end, so that the workers finish
    /// together.
    fn cells_a_job(&self, workers: usize) -> usize {
        let left = self.view_progress().unwrap_or_else(|| self.progress()).left();
        let shared_out =
            if self.in_view().is_in_first_pass() { FIRST_PASS_CELLS } else { (left / 5).max(2 * FIRST_PASS_CELLS) };
        self.batch_size.min(shared_out.div_ceil(workers).next_multiple_of(8))
    }

    pub fn record(&mut self, slip: Slip, answer: Answer) {
        if let Some(fit) = &mut self.fit {
            fit.record(slip, answer);
            if let Some(fit) = self.fit.take_if(|fit| fit.is_done()) {
                (self.judge, self.troubles) = (Judge::Ellipse(fit.ellipse), fit.troubles);
            }
            return;
        }
        let Answer::Cells(cells, troubles) = answer else { return };
        self.troubles.add(troubles);
        match (slip, &mut self.view) {
            (Slip::Survey(batch), _) => self.survey.record(&batch, &cells),
            (Slip::View(number, batch), Some(view)) if number == self.view_number => view.record(&batch, &cells),
            (Slip::View(..) | Slip::Fits(_), _) => {}
        }
    }

    /// Runs to the end. `answer` gets all the jobs that are ready, and gives their answers in order.
    pub fn run(&mut self, workers: usize, mut answer: impl FnMut(&[Job], Progress) -> Vec<Answer>) {
        loop {
            let jobs: Vec<Job> = std::iter::from_fn(|| self.next_job(workers)).collect();
            if jobs.is_empty() {
                return;
            }
            let answers = answer(&jobs, self.progress());
            jobs.into_iter().zip(answers).for_each(|(job, answer)| self.record(job.slip, answer));
        }
    }

    /// Whether the whole region is known, whatever is in view.
    pub fn is_done(&self) -> bool {
        self.survey.is_done()
    }

    pub fn progress(&self) -> Progress {
        self.fit.as_ref().map_or_else(|| self.survey.progress(), |fit| fit.progress)
    }

    /// None once the picture of the view is sharp.
    pub fn view_progress(&self) -> Option<Progress> {
        Some(self.in_view().progress()).filter(|progress| progress.left() > 0)
    }

    pub fn summary(&self, r: usize) -> Summary {
        Summary::of(&self.survey, self.problem.m - r)
    }

    fn in_view(&self) -> &Raster {
        self.view.as_ref().unwrap_or(&self.survey.base)
    }

    pub fn window(&self) -> Window {
        self.in_view().window
    }

    pub fn is_zoomed(&self) -> bool {
        self.view.is_some()
    }

    /// Cells a side of the finest whole picture of the view.
    pub fn resolution(&self) -> Option<usize> {
        self.in_view().resolution()
    }

    pub fn can_be_drawn(&self) -> bool {
        self.resolution().or(self.survey.base.resolution()).is_some()
    }

    pub fn tested(&self) -> usize {
        self.survey.tested() + self.view.as_ref().map_or(0, Raster::tested)
    }

    pub fn picture(&self) -> Picture {
        let (side, view) = (self.survey.base.side, self.in_view());
        // A coarse pass is quicker to draw at its own size.
        let shown = match view.resolution() {
            _ if !self.is_zoomed() && self.survey.finest_side() > side => side * 512usize.div_ceil(side),
            Some(coarse) if side.is_multiple_of(4 * coarse) => 4 * coarse,
            _ => side,
        };
        let mut picture = Picture::of(&self.survey, view.window, shown);
        self.view.iter().for_each(|raster| picture.overlay(raster));
        picture
    }

    /// The tested cell whose colour is shown at `point`.
    pub fn at(&self, point: Point) -> Option<Tested> {
        self.view.as_ref().and_then(|raster| raster.at(point)).or_else(|| self.survey.at(point))
    }
}
