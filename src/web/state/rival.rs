//! A rival method's region as it is being computed.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::scene::{Finder, Phase, Scene, cells_task, deliver};
use crate::field::{Effort, Picture, Point, Problem, Summary, Survey, Window};
use crate::inference::Method;
use crate::inference::ellipse::{Ellipse, REFITS, Refits};
use crate::inference::rivals::Troubles;
use crate::web::jobs::FieldJob;
use crate::web::pool::{Claim, Task};

pub struct Rival {
    pub method: Method,
    pub troubles: Troubles,
    claim: Claim,
    shape: Shape,
}

enum Shape {
    /// From `total` fits, of which `handed_out` have been asked for and `finished` are back.
    Ellipse {
        ellipse: Option<Ellipse>,
        refits: BTreeMap<usize, Refits>,
        handed_out: usize,
        finished: usize,
        total: usize,
    },
    /// Its early stopping makes it good for one r only.
    Cells { survey: Box<Survey>, r: usize },
}

fn rival_of(scene: &mut Scene, method: Method) -> Option<&mut Rival> {
    scene.rivals.iter_mut().find(|rival| rival.method == method)
}

impl Rival {
    pub fn new(method: Method, problem: &Problem, r: usize) -> Option<Self> {
        let from_fits =
            |total| Shape::Ellipse { ellipse: None, refits: BTreeMap::new(), handed_out: 0, finished: 0, total };
        let shape = match method {
            Method::Scope => return None,
            Method::Ellipsoid => from_fits(1),
            Method::ResidualBootstrap => from_fits(REFITS),
            Method::LrBootstrap => {
                let effort = Effort::frugal(problem.m, problem.returns.len());
                Shape::Cells { survey: Box::new(Survey::new(problem.space, Effort::FRUGAL_GRID, effort)), r }
            }
        };
        Some(Self { method, troubles: Troubles::default(), claim: Claim::default(), shape })
    }

    pub fn serves(&self, wanted: usize) -> bool {
        !matches!(self.shape, Shape::Cells { r, .. } if r != wanted)
    }

    pub fn set_focus(&mut self, focus: Point) {
        if let Shape::Cells { survey, .. } = &mut self.shape {
            survey.set_focus(focus);
        }
    }

    pub fn phase(&self) -> Option<Phase> {
        let ((finished, total), is_done) = match &self.shape {
            Shape::Ellipse { finished, total, .. } => ((*finished, *total), finished == total),
            Shape::Cells { survey, .. } => (survey.progress(), survey.is_done()),
        };
        (!is_done).then_some(Phase { name: self.method.title(), finished, total })
    }

    /// From what is known so far.
    pub fn outline(&self, m: usize, r: usize, window: Window) -> Vec<Vec<Point>> {
        match &self.shape {
            Shape::Ellipse { ellipse, .. } => ellipse.iter().map(|ellipse| ellipse.outline(m, r)).collect(),
            Shape::Cells { survey, .. } if survey.finest_side() == survey.base.side => {
                Picture::of(survey, survey.space.whole, survey.base.side).outline(m - r)
            }
            Shape::Cells { survey, .. } => Picture::of(survey, window, 256).outline(m - r),
        }
    }

    /// None while it is being computed.
    pub fn relative_area(&self, m: usize, r: usize) -> Option<f64> {
        self.phase().is_none().then(|| match &self.shape {
            Shape::Ellipse { ellipse, .. } => ellipse.as_ref().map_or(0.0, |ellipse| ellipse.relative_area(m, r)),
            Shape::Cells { survey, .. } => Summary::of(survey, m - r).relative_area,
        })
    }

    pub fn next_task(&mut self, problem: &Rc<Problem>, find: Finder) -> Option<Task> {
        match &mut self.shape {
            Shape::Cells { survey, r } => {
                Some(cells_task(&self.claim, problem, survey.next_batch(2)?, Some(*r), find, |scene, batch, reply| {
                    if let Some(Self { shape: Shape::Cells { survey, .. }, troubles, .. }) =
                        rival_of(scene, Method::LrBootstrap)
                    {
                        survey.record(batch, &reply.cells);
                        troubles.add(reply.troubles);
                    }
                }))
            }
            Shape::Ellipse { handed_out, total, .. } if handed_out == total => None,
            Shape::Ellipse { handed_out, .. } if self.method == Method::Ellipsoid => {
                *handed_out = 1;
                let record = |scene: &mut Scene, (found, more)| {
                    if let Some(Self { shape: Shape::Ellipse { ellipse, finished, .. }, troubles, .. }) =
                        rival_of(scene, Method::Ellipsoid)
                    {
                        (*ellipse, *finished, *troubles) = (found, 1, more);
                    }
                };
                Some(Task::on_field(&self.claim, problem, FieldJob::Ellipsoid, deliver(find, record)))
            }
            Shape::Ellipse { handed_out, total, .. } => {
                let indices = *handed_out..(*total).min(*handed_out + (10_000 / problem.returns.len()).max(8));
                *handed_out = indices.end;
                let job = FieldJob::Refits(indices.clone());
                let record = move |scene: &mut Scene, more| {
                    rival_of(scene, Method::ResidualBootstrap)
                        .into_iter()
                        .zip([more])
                        .for_each(|(rival, more)| rival.add_refits(&indices, more));
                };
                Some(Task::on_field(&self.claim, problem, job, deliver(find, record)))
            }
        }
    }

    /// Kept in order of index, so that the ellipse does not depend on which worker answers first.
    fn add_refits(&mut self, indices: &std::ops::Range<usize>, more: Refits) {
        let Shape::Ellipse { ellipse, refits, finished, .. } = &mut self.shape else { return };
        let mut all = Refits { estimate: more.estimate, ..Refits::default() };
        refits.insert(indices.start, more);
        for part in refits.values() {
            all.points.extend(&part.points);
            all.troubles.add(part.troubles);
        }
        (*finished, self.troubles) = (*finished + indices.len(), all.troubles);
        *ellipse = Ellipse::of_refits(&all, &mut self.troubles);
    }
}
