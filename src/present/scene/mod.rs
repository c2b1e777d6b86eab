//! One rank field as it is shown: its search, the outlines of other regions, its marks and its frame.

mod edge;
mod frame;
mod overlay;

use std::cell::OnceCell;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::analysis::{Analysis, Assessed, Data, Estimate};
use crate::field::{
    Answer, Destination, Evaluator, Picture, Plane, Point, Problem, Raster, Search, Space, Summary, TestedCell,
    Viewport, Window,
};
use crate::formats::Settings;
use crate::inference::{Method, Statistic};
use crate::support::claim::Claim;
use crate::support::error::Result;
use crate::support::progress::{Phase, Progress, Watcher};
use crate::support::threads::Threads;
use frame::{admitted_part, frame};

pub use edge::{Edge, outline_within};
pub use overlay::{Layer, Overlay, SceneJob};

#[derive(Clone, Serialize, Deserialize)]
pub struct Scene {
    pub search: Search,
    viewport: Viewport,
    grid: Option<usize>,
    #[serde(skip)]
    claim: Claim,
    #[serde(skip)]
    view_claim: Claim,
    pub rivals: Vec<Overlay>,
    /// The paper's region within the window, for comparison.
    pub published: Option<Overlay>,
    wants_published: bool,
    asked_view: Option<Window>,
    /// Whether it picks its own view where none is asked for, and that view.
    is_framed: bool,
    frame: Option<Window>,
    pub r: usize,
    /// The QMLE, or in the drift plane least squares.
    pub estimate: Option<Point>,
    /// Whether the t estimate is the main mark, and once it is known its place.
    pub marks_t_estimate: bool,
    pub t_estimate: Option<Point>,
    pub truth: Option<Point>,
    /// The truth, with α as it showed in this sample.
    pub in_sample: Option<Point>,
    /// The user's own, each with its letter.
    pub fits: Vec<(char, Point)>,
    pub edge: Option<Edge>,
    #[serde(skip)]
    summary: OnceCell<Summary>,
    /// By the user.
    pub is_stopped: bool,
    /// While it is about to be replaced.
    pub is_held: bool,
    pub failure: Option<String>,
}

impl Scene {
    pub fn new(problem: Problem, r: usize, grid: Option<usize>) -> Self {
        let edge = Edge::of(&problem);
        Self::of_search(Search::new(Arc::new(problem), Method::Scope, r, grid), r, grid, edge)
    }

    fn of_search(search: Search, r: usize, grid: Option<usize>, edge: Option<Edge>) -> Self {
        Self {
            search,
            edge,
            wants_published: false,
            viewport: Viewport::default(),
            grid,
            claim: Claim::default(),
            view_claim: Claim::default(),
            rivals: Vec::new(),
            published: None,
            asked_view: None,
            is_framed: false,
            frame: None,
            r,
            estimate: None,
            marks_t_estimate: false,
            t_estimate: None,
            truth: None,
            in_sample: None,
            fits: Vec::new(),
            summary: OnceCell::new(),
            is_stopped: false,
            is_held: false,
            failure: None,
        }
    }

    /// The scene in place of one `before` of the same data. It frames a sharp region or a slice. Until the region is known
    /// the last frame serves, so that dragging a slider does not shake the picture.
    pub fn after(before: Option<Self>, problem: Problem, r: usize, grid: Option<usize>) -> Self {
        let (space, axes) = (problem.space, |space: &Space| (space.plane.model(), space.plane.symbols(), space.whole));
        let before = before.filter(|before| axes(before.space()) == axes(&space));
        let same_edge = before.as_ref().filter(|before| *before.space() == space).map(|before| before.edge.clone());
        let edge = same_edge.unwrap_or_else(|| Edge::of(&problem));
        let search = Search::new(Arc::new(problem), Method::Scope, r, grid);
        Self::of_search(search, r, grid, edge).framed(before.and_then(|before| before.frame))
    }

    fn framed(mut self, frame: Option<Window>) -> Self {
        let plane = self.space().plane;
        self.is_framed =
            matches!(plane, Plane::Slice { .. }) || (self.problem().has_costly_cells() && plane.fits_omega());
        self.frame = frame.or_else(|| admitted_part(self.space())).filter(|_| self.is_framed);
        self
    }

    /// The scene that the page would show of an analysis. Its other outlines are still to be [computed](Self::finish).
    pub fn of_analysis(analysis @ Analysis { data, estimate, search, .. }: &Analysis, settings: &Settings) -> Self {
        let mut scene =
            Self::of_search(search.clone(), settings.options.r, settings.options.grid, Edge::of(&search.problem))
                .framed(None);
        scene.arrange(settings, data, Some(estimate));
        scene.set_fits(&analysis.assessments());
        scene.update_frame();
        scene
    }

    /// Does all the work that is left, which the page gives to its workers.
    pub fn finish(&mut self, threads: &Threads, watcher: Watcher) -> Result<()> {
        let (mut evaluator, mut finished) = (None, 0);
        loop {
            let owned = |SceneJob { layer, problem, job, .. }: SceneJob| (layer, problem.clone(), job);
            let ready: Vec<_> = std::iter::from_fn(|| self.next_job(threads.count()).map(owned)).collect();
            if ready.is_empty() {
                return Ok(());
            }
            let mut answers = Vec::new();
            for jobs in ready.chunk_by(|(_, one, _), (_, next, _)| Arc::ptr_eq(one, next)) {
                let tester = Evaluator::new(Problem::clone(&jobs[0].1), evaluator.take())?;
                let progress = Progress::new(finished, finished + jobs.len());
                answers.extend(threads.map(jobs, |(.., job)| tester.answer(&job.work), |_| 1, progress, watcher)?);
                (evaluator, finished) = (Some(tester), progress.total);
            }
            for ((layer, _, job), answer) in ready.into_iter().zip(answers) {
                self.record(layer, job.destination, Ok(answer));
            }
        }
    }

    /// Takes the view, the outlines and the marks that the settings ask for.
    pub fn arrange(&mut self, settings: &Settings, data: &Data, estimate: Option<&Estimate>) {
        let plane = self.space().plane;
        self.truth = data.truth.and_then(|truth| plane.project(&truth.theta));
        self.set_view(settings.view.zoom);
        self.set_level(settings.options.r, if plane.admits_rivals() { &settings.view.rivals } else { &[] });
        self.set_estimate(estimate.map(|estimate| estimate.point(&plane)));
        estimate.into_iter().for_each(|estimate| self.search.focus_companion(&estimate.fit.params));
        self.marks_t_estimate = settings.options.marks_t_estimate();
        let t_estimate = estimate.filter(|_| self.marks_t_estimate);
        self.t_estimate = t_estimate.and_then(|estimate| plane.project(&estimate.t_fit.params));
        self.wants_published = settings.view.published;
        self.published.take_if(|_| !settings.view.published);
    }

    pub fn is_of(&self, problem: &Problem, r: usize, grid: Option<usize>) -> bool {
        **self.problem() == *problem && self.grid == grid && self.search.serves(r)
    }

    /// What is in the picture.
    pub fn window(&self) -> Window {
        self.viewport.window().or(self.frame.filter(|_| self.asked_view.is_none())).unwrap_or(self.space().whole)
    }

    /// Whether the user has zoomed in.
    pub fn is_zoomed(&self) -> bool {
        self.viewport.window().is_some()
    }

    /// As far as the search went.
    pub fn extent(&self) -> Window {
        self.summary().map_or(self.space().whole, |summary| summary.searched)
    }

    /// The setting that shows this window, or as much of it as exists.
    pub fn view_setting(&self, window: Window) -> Option<Window> {
        Some(window.within(&self.extent())).filter(|view| self.is_framed || *view != self.space().whole)
    }

    /// Whether there is a published region to compare with.
    pub fn has_published(&self) -> bool {
        self.is_framed && self.space().plane.admits_rivals()
    }

    pub fn compares_with_published(&self) -> bool {
        self.wants_published && self.has_published()
    }

    /// Once the region is known, frames it and asks for the published outline in that window.
    pub fn update_frame(&mut self) {
        if !self.is_framed || !self.search.is_done() {
            return;
        }
        let own_marks = [self.estimate, self.t_estimate, self.truth].into_iter().flatten();
        let marks: Vec<Point> = self.fits.iter().map(|&(_, point)| point).chain(own_marks).collect();
        self.frame = frame(&self.search, &marks).or_else(|| admitted_part(self.space()));
        let window = self.window();
        if self.compares_with_published()
            && self.published.as_ref().is_none_or(|published| published.window() != window)
        {
            let space = Space { whole: window, ..*self.space() };
            self.published = Some(Overlay::published(Problem {
                space,
                statistic: Statistic::Paper,
                ..Problem::clone(self.problem())
            }));
        }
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

    /// Marks those of the user's fits that lie in this plane.
    pub fn set_fits(&mut self, fits: &[Assessed]) {
        let plane = self.space().plane;
        let mark = |(letter, fit): (char, &Assessed)| Some((letter, plane.project(&fit.as_ref().ok()?.theta)?));
        self.fits = ('A'..).zip(fits).filter_map(mark).collect();
    }

    fn set_view(&mut self, view: Option<Window>) {
        self.asked_view = view;
        if self.viewport.set(&self.search, view) {
            (self.view_claim, self.is_stopped) = (Claim::default(), false);
        }
    }

    pub fn set_level(&mut self, r: usize, methods: &[Method]) {
        if std::mem::replace(&mut self.r, r) != r {
            self.summary.take();
            self.search.set_r(r);
        }
        self.rivals.retain(|rival| methods.contains(&rival.method) && rival.serves(r));
        for &method in methods.iter().filter(|method| method.is_rival()) {
            if self.rival(method).is_none() {
                let place = self.rivals.partition_point(|rival| (rival.method as usize) < method as usize);
                self.rivals.insert(place, Overlay::new(method, self.problem(), r));
                self.is_stopped = false;
            }
        }
    }

    pub fn rival(&self, method: Method) -> Option<&Overlay> {
        self.rivals.iter().find(|rival| rival.method == method)
    }

    /// The regions that are drawn as outlines only.
    pub fn outlines(&self) -> impl Iterator<Item = &Overlay> {
        self.published.iter().chain(&self.rivals)
    }

    /// None once everything is computed.
    pub fn phase(&self) -> Option<Phase> {
        let of_view = self.picture_progress().filter(|_| self.is_zoomed()).map(|progress| ("Sharpening", progress));
        let name = if self.picture_progress().is_some() { "Sharpening" } else { "Measuring the whole region" };
        let of_search = (!self.search.is_done()).then(|| (name, self.search.progress()));
        let of_outlines = self.outlines().filter_map(|overlay| Some((overlay.title(), overlay.progress()?)));
        let mut phases = of_view.into_iter().chain(of_search).chain(of_outlines);
        let (name, progress) = phases.next()?;
        let later = phases.count() + usize::from(self.compares_with_published() && self.published.is_none());
        Some(Phase { work: Arc::as_ptr(self.problem()).addr(), name, progress, later })
    }

    pub fn is_working(&self) -> bool {
        !self.is_stopped && !self.is_held && self.failure.is_none() && self.phase().is_some()
    }

    /// Of the whole region, once that is known.
    pub fn summary(&self) -> Option<&Summary> {
        self.search.is_done().then(|| self.summary.get_or_init(|| Summary::of(&self.search)))
    }

    pub fn next_job(&mut self, workers: usize) -> Option<SceneJob<'_>> {
        if !self.is_working() {
            return None;
        }
        let for_view = self.viewport.next_job(&self.search, workers).map(|job| (job, &self.view_claim));
        if let Some((job, claim)) = for_view.or_else(|| Some((self.search.next_job(workers)?, &self.claim))) {
            return Some(SceneJob { claim, layer: Layer::Own, problem: &self.search.problem, job });
        }
        self.published.iter_mut().chain(&mut self.rivals).find_map(|overlay| overlay.next_job(workers))
    }

    /// A failure stops the scene and is shown.
    pub fn record(&mut self, layer: Layer, destination: Destination, answer: Result<Answer>) {
        match (answer, self.published.iter_mut().chain(&mut self.rivals).find(|overlay| overlay.layer() == layer)) {
            (Err(error), _) => self.failure = Some(error.message),
            (Ok(answer), Some(overlay)) => overlay.record(destination, answer),
            (Ok(answer), None) => match (destination, answer) {
                (Destination::View(number, slots), Answer::Cells(cells, _)) => {
                    self.viewport.record(number, &slots, &cells)
                }
                (destination, answer) => self.search.record(destination, answer),
            },
        }
    }
}

/// What there is to draw.
impl Scene {
    /// The grid of the zoomed view, or else of the whole plane.
    pub fn in_view(&self) -> &Raster {
        self.viewport.raster.as_ref().unwrap_or(&self.search.survey.base)
    }

    /// None once the picture is sharp.
    pub fn picture_progress(&self) -> Option<Progress> {
        Some(self.in_view().progress()).filter(|progress| progress.left() > 0)
    }

    pub fn can_be_drawn(&self) -> bool {
        self.in_view().resolution().or(self.search.survey.base.resolution()).is_some()
    }

    pub fn picture(&self, window: Window) -> Picture {
        let picture = Picture::of_search(&self.search, self.viewport.raster.as_ref(), window);
        self.edge.iter().fold(picture, |picture, edge| edge.filled_up_to(picture))
    }

    /// The tested cell whose colour is shown at `point`.
    pub fn cell_at(&self, point: Point) -> Option<TestedCell> {
        self.viewport.raster.as_ref().and_then(|raster| raster.lattice.at(point)).or_else(|| self.search.at(point))
    }

    pub fn tested_count(&self) -> usize {
        self.search.tested_count() + self.viewport.raster.as_ref().map_or(0, Raster::tested_count)
    }
}
