//! What is looked into once a fitted plane's own survey is done.

use super::cell::Tested;
use super::effort::Effort;
use super::job::Extra;
use super::plane::{Coordinate, Plane, Space};
use super::sounding::Sounding;
use super::survey::Survey;
use super::window::{Point, Window};

/// The search beyond α = 1 ends here.
pub const MOST_ALPHA: f64 = 9.0;
const FINE_GRID: usize = 128;
const COARSE_GRID: usize = 64;

pub enum Step {
    Survey(Extra),
    Sound(Coordinate),
}

/// An empty region says different things.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Emptiness {
    /// Every θ is rejected, beyond the triangle too.
    AllRejected,
    /// The region lies beyond the part that is shown, around this point.
    Elsewhere(Point),
    /// Something is accepted, but too little to measure.
    TooThin,
    /// The method found no ellipse.
    NoEllipse,
    /// Only a part of the model was searched.
    NotAllSearched,
}

#[derive(Default)]
pub struct FollowUp {
    surveys: Vec<(Extra, Survey)>,
    pub sounding: Option<Sounding>,
}

impl FollowUp {
    pub fn survey(&self, extra: Extra) -> Option<&Survey> {
        self.surveys.iter().find(|(other, _)| *other == extra).map(|(_, survey)| survey)
    }

    /// Starts it if need be.
    pub fn survey_mut(&mut self, extra: Extra, main: &Survey) -> &mut Survey {
        let index = self.surveys.iter().position(|(other, _)| *other == extra).unwrap_or_else(|| {
            self.surveys.push((extra, start(extra, main)));
            self.surveys.len() - 1
        });
        &mut self.surveys[index].1
    }

    pub fn sounding_mut(&mut self, third: Coordinate, main: &Survey, cut: usize) -> &mut Sounding {
        let sounding = self.sounding.take().unwrap_or_else(|| {
            let near: Vec<Tested> =
                self.region_surveys(main, cut).flat_map(|survey| survey.accepted(main.effort.m - 1)).collect();
            Sounding::new(&near, third, cut)
        });
        self.sounding.insert(sounding)
    }

    /// A survey that an earlier r called for is kept, but counts only while it is wanted.
    fn is_wanted(&self, extra: Extra, main: &Survey, cut: usize) -> bool {
        let is_empty = |survey: &Survey| !survey.accepts_any(cut);
        let is_thorough = main.space.beyond && main.base.lattice.side >= FINE_GRID;
        match extra {
            Extra::Square => is_empty(main) && !is_thorough,
            Extra::Far => {
                let is_lost = is_empty(main) && (is_thorough || self.survey(Extra::Square).is_some_and(is_empty));
                is_lost || (extends_far(main) && main.reaches_right_side)
            }
            Extra::Symmetric => main.space.plane.searched().is_some(),
        }
    }

    fn wanted(&self, extra: Extra, main: &Survey, cut: usize) -> Option<&Survey> {
        self.survey(extra).filter(|_| self.is_wanted(extra, main, cut))
    }

    /// None once all is done.
    pub fn next_step(&self, main: &Survey, cut: usize) -> Option<Step> {
        let is_open =
            |&extra: &Extra| self.is_wanted(extra, main, cut) && !self.survey(extra).is_some_and(Survey::is_done);
        let extra = [Extra::Square, Extra::Far, Extra::Symmetric].into_iter().find(is_open);
        let is_sounded = self.sounding.as_ref().is_some_and(|sounding| sounding.progress().left() == 0);
        extra.map(Step::Survey).or(main.space.plane.searched().filter(|_| !is_sounded).map(Step::Sound))
    }

    /// The surveys whose cells make up the region.
    pub fn region_surveys<'a>(&'a self, main: &'a Survey, cut: usize) -> impl Iterator<Item = &'a Survey> {
        [main].into_iter().chain(self.wanted(Extra::Far, main, cut).filter(|_| extends_far(main)))
    }

    pub fn tested(&self) -> usize {
        let sounded = self.sounding.as_ref().map_or(0, |sounding| sounding.tested.len());
        sounded + self.surveys.iter().map(|(_, survey)| survey.tested()).sum::<usize>()
    }

    /// Why the region's own cells are all rejected.
    pub fn emptiness(&self, main: &Survey, cut: usize) -> Emptiness {
        let others = || {
            [Extra::Square, Extra::Far, Extra::Symmetric].into_iter().filter_map(|extra| self.wanted(extra, main, cut))
        };
        let accepted = others().flat_map(|survey| {
            let leaves = survey.accepted(cut).into_iter();
            leaves.filter_map(|tested| Some((tested.cell, tested.theta(&survey.space.plane)?)))
        });
        match accepted.min_by(|(one, _), (other, _)| one.merit(other)) {
            Some((_, best)) if !main.space.allows(&best) || best.shock_weight() > 1.0 => {
                Emptiness::Elsewhere([best.shock_weight(), best.memory()])
            }
            _ if others().chain([main]).any(|survey| survey.accepts_any(cut)) => Emptiness::TooThin,
            _ => Emptiness::AllRejected,
        }
    }
}

/// Whether the region is followed past α = 1. The first three statistics' ranges end there, and say so.
pub fn extends_far(main: &Survey) -> bool {
    main.effort.is_selective && main.space.beyond && main.space.plane.has_alpha_across()
}

fn start(extra: Extra, main: &Survey) -> Survey {
    let gjr = |held| Plane::Gjr { axes: Coordinate::USUAL_AXES, held };
    let plane = if main.space.plane.searched().is_some() { gjr(None) } else { main.space.plane };
    let square = Space { plane, whole: Window::UNIT, beyond: true, ..main.space };
    let effort = Effort { enough: 8, is_selective: true, skips_far_cells: true, ..main.effort };
    let (space, side, effort) = match extra {
        Extra::Square => (square, FINE_GRID, effort),
        Extra::Far => {
            let plane = if extends_far(main) { main.space.plane } else { plane };
            let whole = Window { low: [1.0, Space::whole_of(&plane).low[1]], high: [MOST_ALPHA, 1.0] };
            (Space { plane, whole, ..square }, COARSE_GRID, Effort { edge_cells: 0, enough: 64, ..effort })
        }
        Extra::Symmetric => {
            let side = (main.base.lattice.side / 2).clamp(16, COARSE_GRID);
            (Space { plane: gjr(Some(0.0)), beyond: main.space.beyond, ..square }, side, effort)
        }
    };
    let mut survey = Survey::new(space, side, effort);
    survey.set_focus([f64::NAN; 2]);
    survey
}
