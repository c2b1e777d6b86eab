//! One rank field as it is being computed: the whole plane, the part in view, and the rivals' regions.

use std::cell::OnceCell;
use std::rc::Rc;

use super::rival::Rival;
use crate::field::{Batch, Effort, Picture, Point, Problem, Raster, Summary, Survey, Tested, Window};
use crate::inference::Method;
use crate::support::error::Result;
use crate::web::app::App;
use crate::web::jobs::{Cells, FieldJob};
use crate::web::pool::{Claim, Task};

/// Finds a scene again when a result for it arrives.
pub type Finder = fn(&mut App) -> Option<&mut Scene>;

/// The first pass has about this many cells.
const FIRST_PASS_CELLS: usize = 136;

pub struct Scene {
    pub problem: Rc<Problem>,
    pub survey: Survey,
    claim: Claim,
    zoomed: Option<(Raster, Claim)>,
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
    pub finished: usize,
    pub total: usize,
}

impl Scene {
    pub fn new(problem: Problem, grid: usize) -> Self {
        Self {
            survey: Survey::new(problem.space, grid, Effort::scope(problem.m, problem.returns.len())),
            problem: Rc::new(problem),
            claim: Claim::default(),
            zoomed: None,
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

    pub fn set_estimate(&mut self, estimate: Option<Point>) {
        self.estimate = estimate;
        estimate.into_iter().for_each(|point| self.survey.set_focus(point));
    }

    pub fn set_view(&mut self, view: Option<Window>) {
        let space = &self.problem.space;
        let window = view.map_or(space.whole, |view| view.within(&space.whole));
        if window != self.window() {
            self.zoomed =
                (window != space.whole).then(|| (Raster::new(space, window, self.survey.base.side), Claim::default()));
            self.is_stopped = false;
        }
    }

    pub fn set_level(&mut self, r: usize, methods: &[Method]) {
        if std::mem::replace(&mut self.r, r) != r {
            self.summary.take();
        }
        self.rivals.retain(|rival| methods.contains(&rival.method) && rival.serves(r));
        for &method in methods {
            if self.rivals.iter().all(|rival| rival.method != method) {
                self.rivals.extend(Rival::new(method, &self.problem, r));
                self.is_stopped = false;
            }
        }
        self.rivals.sort_by_key(|rival| rival.method as usize);
        self.estimate.into_iter().for_each(|point| self.rivals.iter_mut().for_each(|rival| rival.set_focus(point)));
    }

    pub fn cut(&self) -> usize {
        self.problem.m - self.r
    }

    fn in_view(&self) -> &Raster {
        self.zoomed.as_ref().map_or(&self.survey.base, |(raster, _)| raster)
    }

    pub fn window(&self) -> Window {
        self.in_view().window
    }

    pub fn is_zoomed(&self) -> bool {
        self.zoomed.is_some()
    }

    /// Cells a side of the finest whole picture of the view.
    pub fn resolution(&self) -> Option<usize> {
        self.in_view().resolution()
    }

    pub fn can_be_drawn(&self) -> bool {
        self.resolution().or(self.survey.base.resolution()).is_some()
    }

    pub fn tested(&self) -> usize {
        self.survey.tested() + self.zoomed.as_ref().map_or(0, |(raster, _)| raster.tested())
    }

    /// None once everything is computed.
    pub fn phase(&self) -> Option<Phase> {
        let view = self.in_view();
        if view.remaining() > 0 {
            Some(Phase { name: "Sharpening", finished: view.total() - view.remaining(), total: view.total() })
        } else if !self.survey.is_done() {
            let (finished, total) = self.survey.progress();
            Some(Phase { name: "Measuring the whole region", finished, total })
        } else {
            self.rivals.iter().find_map(Rival::phase)
        }
    }

    pub fn is_working(&self) -> bool {
        !self.is_stopped && !self.is_held && self.failure.is_none() && self.phase().is_some()
    }

    /// Of the whole region, once that is known.
    pub fn summary(&self) -> Option<&Summary> {
        self.survey.is_done().then(|| self.summary.get_or_init(|| Summary::of(&self.survey, self.cut())))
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
        self.zoomed.iter().for_each(|(raster, _)| picture.overlay(raster));
        picture
    }

    /// The tested cell whose colour is shown at `point`.
    pub fn at(&self, point: Point) -> Option<Tested> {
        self.zoomed.as_ref().and_then(|(raster, _)| raster.at(point)).or_else(|| self.survey.at(point))
    }

    /// The first pass is shared out among all the workers. Batches shrink again at the end, so that the workers
    /// finish together.
    fn batch_size(&self, workers: usize) -> usize {
        let left = self.phase().map_or(0, |phase| phase.total - phase.finished);
        let shared_out =
            if self.in_view().is_in_first_pass() { FIRST_PASS_CELLS } else { (left / 5).max(2 * FIRST_PASS_CELLS) };
        self.problem.batch_size().min(shared_out.div_ceil(workers).next_multiple_of(8))
    }

    pub fn next_task(&mut self, find: Finder, workers: usize) -> Option<Task> {
        if !self.is_working() {
            return None;
        }
        let most = self.batch_size(workers);
        if let Some((raster, claim)) = &mut self.zoomed
            && let Some(batch) = raster.next_batch(most)
        {
            return Some(cells_task(claim, &self.problem, batch, None, find, |scene, batch, reply| {
                scene.zoomed.iter_mut().for_each(|(raster, _)| raster.record(batch, &reply.cells));
            }));
        }
        if let Some(batch) = self.survey.next_batch(most) {
            return Some(cells_task(&self.claim, &self.problem, batch, None, find, |scene, batch, reply| {
                scene.survey.record(batch, &reply.cells)
            }));
        }
        self.rivals.iter_mut().find_map(|rival| rival.next_task(&self.problem, find))
    }
}

/// A delivery to a scene. A failure stops the scene and is shown.
pub fn deliver<T>(find: Finder, record: impl FnOnce(&mut Scene, T)) -> impl FnOnce(&mut App, Result<T>) {
    move |app, reply| {
        let Some(scene) = find(app) else { return };
        let (was_drawable, was_surveyed) = (scene.can_be_drawn(), scene.survey.is_done());
        match reply {
            Ok(reply) => record(scene, reply),
            Err(error) => scene.failure = Some(error.message),
        }
        if scene.phase().is_none() || scene.survey.is_done() != was_surveyed || scene.failure.is_some() {
            app.update();
        } else if scene.can_be_drawn() != was_drawable {
            app.advance();
            app.paint_first_picture();
        } else {
            app.repaint_progress();
        }
    }
}

pub fn cells_task(
    claim: &Claim,
    problem: &Rc<Problem>,
    mut batch: Batch,
    lr_bootstrap: Option<usize>,
    find: Finder,
    record: fn(&mut Scene, &Batch, Cells),
) -> Task {
    let job = FieldJob::Cells { points: std::mem::take(&mut batch.points), lr_bootstrap };
    Task::on_field(claim, problem, job, deliver(find, move |scene, reply| record(scene, &batch, reply)))
}
