//! What is looked into once a fitted plane's own survey is done.
//!
//! An empty region is looked for more finely and further out, and a region that reaches α = 1 is followed past it. An
//! asymmetric model also gets a survey of its symmetric θ, and the range of the coordinate that its map hides. Where
//! rises seem to calm the market, the θ in which they do nothing get a survey too.

use serde::{Deserialize, Serialize};

use super::effort::Effort;
use super::hidden_range::HiddenRange;
use super::job::Extra;
use super::survey::{NO_FOCUS, Survey};
use crate::field::space::bounds::Space;
use crate::field::space::cell::{Cell, TestedCell};
use crate::field::space::plane::{MapAxes, Plane};
use crate::field::space::window::Window;
use crate::garch::{Model, Params};
use crate::support::progress::Progress;

/// The search beyond α = 1 ends here.
pub const MOST_ALPHA: f64 = 9.0;
/// A region counts as empty only after a search with this many cells a side.
const FINE_GRID: usize = 128;
/// The other surveys only add to a region or answer yes or no, and can be coarser.
const COARSE_GRID: usize = 64;
const COARSEST_GRID: usize = 16;
/// The accepted cells at which a survey stops splitting: few to show that a region exists, and more to measure it.
const ENOUGH_TO_FIND: usize = 8;
const ENOUGH_TO_MEASURE: usize = 64;
/// About so many cells go into each further survey, and into the range of the hidden coordinate.
const USUAL_CELLS_A_STEP: usize = 700;

pub enum NextStep {
    Survey(Extra),
    FindHiddenRange(MapAxes),
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct FollowUp {
    surveys: Vec<(Extra, Survey)>,
    pub hidden_range: Option<HiddenRange>,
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

    pub fn hidden_range_mut(&mut self, axes: MapAxes, main: &Survey, cut: usize) -> &mut HiddenRange {
        let hidden_range = self.hidden_range.take().unwrap_or_else(|| {
            let near: Vec<TestedCell> =
                self.region_surveys(main, cut).flat_map(|survey| survey.accepted(main.effort.m - 1)).collect();
            HiddenRange::new(&near, axes, cut)
        });
        self.hidden_range.insert(hidden_range)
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
            Extra::Symmetric => main.space.plane.profiled().is_some(),
            Extra::NeutralRises => {
                let is_signed = main.space.plane.model().is_some_and(Model::has_signed_asymmetry);
                is_signed && !is_empty(main) && main.accepted_thetas(cut).all(|(theta, _)| theta.calms_after_rises())
            }
        }
    }

    fn wanted(&self, extra: Extra, main: &Survey, cut: usize) -> Option<&Survey> {
        self.survey(extra).filter(|_| self.is_wanted(extra, main, cut))
    }

    /// None once all is done.
    pub fn next_step(&self, main: &Survey, cut: usize) -> Option<NextStep> {
        let is_open =
            |&extra: &Extra| self.is_wanted(extra, main, cut) && !self.survey(extra).is_some_and(Survey::is_done);
        let extra = Extra::ALL.into_iter().find(is_open);
        let is_range_known = self.hidden_range.as_ref().is_some_and(|hidden_range| hidden_range.progress().left() == 0);
        let axes = main.space.plane.map_axes().filter(|axes| axes.is_profiled && !is_range_known);
        extra.map(NextStep::Survey).or(axes.map(NextStep::FindHiddenRange))
    }

    /// The surveys whose cells make up the region.
    pub fn region_surveys<'a>(&'a self, main: &'a Survey, cut: usize) -> impl Iterator<Item = &'a Survey> {
        [main].into_iter().chain(self.wanted(Extra::Far, main, cut).filter(|_| extends_far(main)))
    }

    /// Of all its steps so far, and of those that are likely to come.
    pub fn progress(&self, main: &Survey, cut: usize) -> Progress {
        let counts = |(extra, survey): &&(Extra, Survey)| survey.is_done() || self.is_wanted(*extra, main, cut);
        let mut parts: Vec<Progress> =
            self.surveys.iter().filter(counts).map(|(_, survey)| survey.filtered()).collect();
        parts.extend(self.hidden_range.as_ref().map(HiddenRange::progress));
        let awaited = [Extra::Square, Extra::Far].into_iter().filter(|&extra| self.survey(extra).is_none());
        let is_lost = !main.accepts_any(cut) && (!main.is_done() || self.next_step(main, cut).is_some());
        parts.extend(awaited.filter(|_| is_lost).map(|_| Progress::guess(USUAL_CELLS_A_STEP)));
        if main.space.plane.profiled().is_some() {
            let is_walking = self.hidden_range.as_ref().is_none_or(|range| range.progress().left() > 0);
            let steps = usize::from(self.survey(Extra::Symmetric).is_none()) + usize::from(is_walking);
            parts.push(Progress::guess(steps * USUAL_CELLS_A_STEP));
        }
        parts.into_iter().fold(Progress::new(0, 0), Progress::plus)
    }

    pub fn tested_count(&self) -> usize {
        self.tried_for_range().len() + self.surveys.iter().map(|(_, survey)| survey.tested_count()).sum::<usize>()
    }

    /// The surveys that count at this `cut`, but for the one that is part of the region.
    pub fn side_surveys<'a>(&'a self, main: &'a Survey, cut: usize) -> impl Iterator<Item = &'a Survey> {
        Extra::ALL
            .into_iter()
            .filter(|&extra| extra != Extra::Far || !extends_far(main))
            .filter_map(move |extra| self.wanted(extra, main, cut))
    }

    fn tried_for_range(&self) -> &[TestedCell] {
        self.hidden_range.as_ref().map_or(&[], |hidden_range| &hidden_range.tested)
    }

    /// The θ of rank at most `rank` that were found outside the region's own surveys, as points of the main plane.
    pub fn accepted(&self, main: &Survey, cut: usize, rank: usize) -> Vec<(Params, TestedCell)> {
        let plane = &main.space.plane;
        let in_main_plane = |(theta, tested): (Params, TestedCell)| {
            let hidden = plane.profiled().map_or(0.0, |hidden| theta.coordinate(hidden) as f32);
            Some((theta, TestedCell::point(plane.project(&theta)?, Cell { hidden, ..tested.cell })))
        };
        let surveyed = self.side_surveys(main, cut).flat_map(|survey| survey.accepted_thetas(rank));
        let tried_for_range = self.tried_for_range().iter().filter(|tested| tested.cell.is_inside(rank));
        surveyed
            .filter_map(in_main_plane)
            .chain(tried_for_range.filter_map(|tested| Some((tested.theta(plane)?, *tested))))
            .collect()
    }

    /// The lowest rank of any θ that was tested, in the main survey too.
    pub fn best_rank(&self, main: &Survey, cut: usize) -> Option<usize> {
        let surveyed = self.region_surveys(main, cut).chain(self.side_surveys(main, cut)).filter_map(Survey::best_rank);
        surveyed
            .chain(self.tried_for_range().iter().map(|tested| tested.cell.rank as usize).filter(|&rank| rank > 0))
            .min()
    }
}

/// Whether the region is followed past α = 1. Where cells are cheap it is not: the ranges end there, and say so.
pub fn extends_far(main: &Survey) -> bool {
    main.effort.is_selective && main.space.beyond && main.space.plane.has_alpha_across()
}

fn start(extra: Extra, main: &Survey) -> Survey {
    let plane = main.space.plane.with_usual_axes();
    let square = Space { plane, whole: Space::whole_of(&plane), beyond: true, ..main.space };
    // Data that have used up one budget would use up the next too.
    let budget = if main.has_spent_budget { main.effort.budget / 8 } else { main.effort.budget };
    let effort = Effort { enough: ENOUGH_TO_FIND, is_selective: true, skips_far_cells: true, budget, ..main.effort };
    let side_of_section = (main.base.lattice.side / 2).clamp(COARSEST_GRID, COARSE_GRID);
    let (space, side, effort) = match extra {
        Extra::Square => (square, FINE_GRID, effort),
        Extra::Far => {
            let plane = if extends_far(main) { main.space.plane } else { plane };
            let Window { low, high } = Space::whole_of(&plane);
            let whole = Window { low: [high[0], low[1]], high: [MOST_ALPHA, high[1]] };
            (
                Space { plane, whole, ..square },
                COARSE_GRID,
                Effort { edge_cells: 0, enough: ENOUGH_TO_MEASURE, ..effort },
            )
        }
        Extra::Symmetric => {
            let plane = Plane::Fitted(MapAxes::symmetric(plane.model().unwrap_or(Model::GARCH11)));
            (Space { plane, beyond: main.space.beyond, ..square }, side_of_section, effort)
        }
        Extra::NeutralRises => (square, side_of_section, effort),
    };
    let mut survey = Survey::new(space, side, effort);
    survey.set_focus(NO_FOCUS);
    survey
}
