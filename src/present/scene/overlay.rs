//! A region that is drawn over the map as an outline: a rival method's, or that of the paper's own statistic.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::edge::{Edge, outline_within};
use crate::field::{Answer, Destination, EllipseFit, Job, Picture, Point, Problem, Search, Summary, Window};
use crate::inference::Method;
use crate::inference::rivals::FitFailures;
use crate::support::claim::Claim;
use crate::support::progress::Progress;

/// Which of a scene's regions.
#[derive(Clone, Copy, PartialEq)]
pub enum Layer {
    Own,
    Rival(Method),
    /// By the paper's statistic, beside a sharper one.
    Published,
}

/// A job, with who wants it and what it is of.
pub struct SceneJob<'a> {
    pub claim: &'a Claim,
    pub layer: Layer,
    pub problem: &'a Arc<Problem>,
    pub job: Job,
}

/// A piece of an outline that stays within this many cells of the model's edge is too thin for the grid to follow.
const SLIVER_CELLS: f64 = 2.0;

#[derive(Clone, Serialize, Deserialize)]
pub struct Overlay {
    pub method: Method,
    problem: Arc<Problem>,
    #[serde(skip)]
    claim: Claim,
    shape: Shape,
}

#[derive(Clone, Serialize, Deserialize)]
enum Shape {
    Ellipse(Box<EllipseFit>),
    Cells(Box<Search>),
}

impl Overlay {
    pub fn new(method: Method, problem: &Arc<Problem>, r: usize) -> Self {
        let shape = match EllipseFit::new(method, problem.returns.len()) {
            Some(fit) => Shape::Ellipse(fit.into()),
            None => Shape::Cells(Search::new(problem.clone(), method, r, None).into()),
        };
        Self { method, problem: problem.clone(), claim: Claim::default(), shape }
    }

    /// The paper's own region, within the problem's window.
    pub fn published(problem: Problem) -> Self {
        let (side, problem) = (if problem.cost() > 200_000 { 40 } else { 96 }, Arc::new(problem));
        let shape = Shape::Cells(Search::sketch(problem.clone(), 1, side).into());
        Self { method: Method::Scope, problem, claim: Claim::default(), shape }
    }

    pub fn layer(&self) -> Layer {
        if self.method.is_rival() { Layer::Rival(self.method) } else { Layer::Published }
    }

    pub fn title(&self) -> &'static str {
        if self.method.is_rival() { self.method.title() } else { "As published" }
    }

    pub fn window(&self) -> Window {
        self.problem.space.whole
    }

    pub fn serves(&self, wanted: usize) -> bool {
        match &self.shape {
            Shape::Ellipse(_) => true,
            Shape::Cells(search) => search.serves(wanted),
        }
    }

    pub fn set_focus(&mut self, focus: Point) {
        if let Shape::Cells(search) = &mut self.shape {
            search.set_focus(focus);
        }
    }

    /// None once it is computed.
    pub fn progress(&self) -> Option<Progress> {
        match &self.shape {
            Shape::Ellipse(fit) => (!fit.is_done()).then_some(fit.progress),
            Shape::Cells(search) => (!search.is_done()).then(|| search.progress()),
        }
    }

    pub fn failures(&self) -> FitFailures {
        match &self.shape {
            Shape::Ellipse(fit) => fit.failures,
            Shape::Cells(search) => search.failures(),
        }
    }

    /// From what is known so far.
    pub fn outline(&self, r: usize, window: Window, edge: Option<&Edge>) -> Vec<Vec<Point>> {
        let m = self.problem.m;
        match &self.shape {
            Shape::Ellipse(fit) => {
                fit.ellipse.iter().map(|ellipse| ellipse.outline(m, r, self.problem.space.beyond)).collect()
            }
            Shape::Cells(search) => {
                // A coarse grid is outlined on its own cells, which a window would cut through.
                let (space, survey) = (&self.problem.space, &search.survey);
                let window = if survey.finest_side() > survey.base.lattice.side { window } else { space.whole };
                let picture = Picture::of_search(search, None, window);
                let picture = edge.into_iter().fold(picture, |picture, edge| edge.filled_up_to(picture));
                let mut paths = outline_within(&picture, m - r, space, edge);
                let depth = space.whole.cell_size(survey.finest_side()).map(|size| SLIVER_CELLS * size);
                paths.retain(|path| edge.is_none_or(|edge| path.iter().any(|&point| edge.is_deeper(point, depth))));
                paths
            }
        }
    }

    /// Its area within the triangle and beyond it, as shares of the triangle's. None while it is being computed.
    pub fn areas(&self, r: usize) -> Option<[f64; 2]> {
        let Problem { m, space, .. } = *self.problem;
        self.progress().is_none().then(|| match &self.shape {
            Shape::Ellipse(fit) => {
                let area = |beyond| fit.ellipse.as_ref().map_or(0.0, |ellipse| ellipse.relative_area(m, r, beyond));
                [area(false), (area(space.beyond) - area(false)).max(0.0)]
            }
            Shape::Cells(search) => Summary::of(search).areas(),
        })
    }

    pub fn next_job(&mut self, workers: usize) -> Option<SceneJob<'_>> {
        let job = match &mut self.shape {
            Shape::Ellipse(fit) => fit.next_job(),
            Shape::Cells(search) => search.next_job(workers),
        };
        Some(SceneJob { claim: &self.claim, layer: self.layer(), problem: &self.problem, job: job? })
    }

    pub fn record(&mut self, destination: Destination, answer: Answer) {
        match &mut self.shape {
            Shape::Ellipse(fit) => fit.record(destination, answer),
            Shape::Cells(search) => search.record(destination, answer),
        }
    }
}
