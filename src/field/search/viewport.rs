//! A zoomed view of a search's plane, with a grid of its own.
//!
//! Its cells only sharpen the picture. The search never sees them, so no result depends on where the user has looked.

use serde::{Deserialize, Serialize};

use super::driver::Search;
use super::follow_up::{MOST_ALPHA, extends_far};
use super::job::{Destination, Job, Slots};
use super::job_size::cells_a_job;
use super::raster::Raster;
use crate::field::space::cell::Cell;
use crate::field::space::window::Window;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Viewport {
    /// None while the whole plane is in view.
    pub raster: Option<Raster>,
    /// Counts the views, so that a late answer for an earlier one is dropped.
    number: u32,
}

impl Viewport {
    /// Says whether that changed the view.
    pub fn set(&mut self, search: &Search, view: Option<Window>) -> bool {
        let (survey, space) = (&search.survey, &search.problem.space);
        let mut limits = space.whole;
        if extends_far(survey) {
            limits.high[0] = MOST_ALPHA;
        }
        let window = view.map(|view| view.within(&limits)).filter(|window| *window != space.whole);
        let is_new = window != self.window();
        if is_new {
            let effort = survey.effort;
            let side =
                if effort.skips_far_cells { search.problem.selective_view_grid() } else { survey.base.lattice.side };
            self.raster = window.map(|window| Raster::new(space, window, side, effort));
            self.number += 1;
        }
        is_new
    }

    pub fn window(&self) -> Option<Window> {
        self.raster.as_ref().map(|raster| raster.lattice.window)
    }

    pub fn next_job(&mut self, search: &Search, workers: usize) -> Option<Job> {
        let raster = self.raster.as_mut()?;
        let most = cells_a_job(&search.problem, search.method, raster, raster.progress().left(), workers);
        let (sites, slots) = raster.next_sites(most)?;
        let criterion = search.criterion(raster.effort.stopping());
        Some(Job::of_cells(search.problem.space, criterion, sites, Destination::View(self.number, slots)))
    }

    pub fn record(&mut self, number: u32, slots: &Slots, cells: &[Cell]) {
        if let Some(raster) = self.raster.as_mut().filter(|_| number == self.number) {
            raster.record(slots, cells);
        }
    }
}
