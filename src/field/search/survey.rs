//! The search for the whole region, whatever is in view.
//!
//! The whole plane is scanned first, as regions can be disconnected. Where that finds few accepted cells, the most
//! promising ones are split in four, again and again, so a region thinner than a cell is found too. At each subgrid
//! the cells next to near misses are added until there are none left, which follows a thin band to its ends.

use serde::{Deserialize, Serialize};

use super::effort::Effort;
use super::job::{Part, Slots};
use super::job_size::LANES;
use super::raster::Raster;
use super::subgrid::{Subgrid, around};
use crate::field::space::bounds::Space;
use crate::field::space::cell::{Cell, Site, TestedCell};
use crate::field::space::window::{Place, Point};
use crate::garch::Params;
use crate::numeric::sorting::sort_by;
use crate::support::progress::Progress;

/// For a survey that has no estimate to look near.
pub const NO_FOCUS: Point = [f64::NAN; 2];

// No theory fixes these limits. The tests of discs and thin bands of known area show what they achieve.

/// A region with more than this share of the cells needs no closer look.
const THIN_SHARE: f64 = 0.03;
/// On a very coarse grid that share is not enough: it takes this many cells too.
const LEAST_BROAD_CELLS: usize = 8;
/// A band must be this many cells thick, on average, for its area to be measured well.
const LEAST_THICKNESS: usize = 4;
/// A thinner band counts as measured once it has this many times [`Effort::enough`] cells.
const ENOUGH_FOR_ANY_BAND: usize = 12;
/// Where cells are costly, at most this many times `enough` are split at once.
const MOST_SPLIT: usize = 16;
/// Where cells are cheap, this many times `enough` are always split.
const CHEAP_SPLIT: usize = 2;
/// A subgrid stops following near misses at this many times `enough` cells.
const MOST_IN_SUBGRID: usize = 64;
/// Even a survey that needs few cells may follow a band as far as one that needs this many.
const LEAST_ENOUGH: usize = 16;
/// Cells on α = 0 run on a slower kernel, so a job has this many times fewer.
const EDGE_SLOWDOWN: usize = 16;

#[derive(Clone, Serialize, Deserialize)]
pub struct Survey {
    pub space: Space,
    pub base: Raster,
    pub effort: Effort,
    subgrids: Vec<Subgrid>,
    edge: Subgrid,
    /// The estimate, whose cell is always split. Refinement waits for it.
    focus: Option<Point>,
    settled: bool,
    /// How many θ its subgrids have ranked.
    spent: usize,
    /// The lowest of any cell, split or not.
    best_rank: u16,
    /// Whether a cell in the raster's last column is accepted at some r.
    pub reaches_right_side: bool,
    /// Whether it stopped splitting cells because it had tested as many as it may.
    pub has_spent_budget: bool,
}

impl Survey {
    pub fn new(space: Space, side: usize, effort: Effort) -> Self {
        let mut edge = Subgrid::default();
        if space.plane.has_alpha_across() && space.plane.profiled().is_none() {
            (0..effort.edge_cells).for_each(|row| edge.add([0, row]));
        }
        Self {
            space,
            base: Raster::new(&space, space.whole, side, effort),
            effort,
            subgrids: Vec::new(),
            edge,
            focus: None,
            settled: false,
            spent: 0,
            best_rank: u16::MAX,
            reaches_right_side: false,
            has_spent_budget: false,
        }
    }

    pub fn set_focus(&mut self, focus: Point) {
        self.focus = Some(focus);
        self.refine();
    }

    /// None may also mean that the next sites depend on results still to come.
    pub fn next_sites(&mut self, most: usize) -> Option<(Vec<Site>, Slots)> {
        self.base.next_sites(most).or_else(|| self.next_on_edge(most)).or_else(|| self.next_in_subgrid(most))
    }

    fn next_on_edge(&mut self, most: usize) -> Option<(Vec<Site>, Slots)> {
        let (places, slots) = self.edge.hand_out(most.div_ceil(EDGE_SLOWDOWN).next_multiple_of(LANES), Part::Edge)?;
        Some((places.into_iter().map(|place| Site::new(self.edge_point(place))).collect(), slots))
    }

    fn edge_point(&self, [_, row]: Place) -> Point {
        [0.0, row as f64 / self.effort.edge_cells as f64]
    }

    fn next_in_subgrid(&mut self, most: usize) -> Option<(Vec<Site>, Slots)> {
        let (depth, side) = (self.subgrids.len().checked_sub(1)?, self.finest_side());
        let (places, slots) = self.subgrids[depth].hand_out(most, Part::Subgrid(depth))?;
        let site = |place| {
            let point = self.space.whole.cell_centre(side, place);
            let parent = self.space.plane.profiled().and_then(|_| self.above(depth, point));
            let hint = parent.filter(|parent| parent.cell.rank > 0).map_or(f32::NAN, |parent| parent.cell.hidden);
            Site { point, hints: [hint, f32::NAN] }
        };
        Some((places.into_iter().map(site).collect(), slots))
    }

    pub fn record(&mut self, slots: &Slots, cells: &[Cell]) {
        self.best_rank = cells.iter().map(|cell| cell.rank).filter(|&rank| rank > 0).fold(self.best_rank, u16::min);
        match slots.part {
            Part::Raster(_) => {
                let side = self.base.lattice.side;
                let is_at_side =
                    |(slot, cell): (&usize, &Cell)| cell.is_inside(self.effort.m - 1) && slot % side == side - 1;
                self.reaches_right_side |= slots.indices.iter().zip(cells).any(is_at_side);
                self.base.record(slots, cells);
            }
            Part::Subgrid(depth) => {
                self.spent += cells.iter().map(|cell| usize::from(cell.tests)).sum::<usize>();
                self.subgrids[depth].record(slots, cells);
            }
            Part::Edge => self.edge.record(slots, cells),
        }
        self.refine();
    }

    /// Whether any θ at all that was tested has a rank of at most `cut`.
    pub fn accepts_any(&self, cut: usize) -> bool {
        self.best_rank as usize <= cut
    }

    /// The lowest rank of any θ that was tested.
    pub fn best_rank(&self) -> Option<usize> {
        (self.best_rank < u16::MAX).then_some(self.best_rank as usize)
    }

    pub fn is_done(&self) -> bool {
        self.settled && self.edge.progress().left() == 0
    }

    pub fn tested_count(&self) -> usize {
        self.base.tested_count() + self.refinements().filter(|tested| tested.cell.rank > 0).count()
    }

    pub fn progress(&self) -> Progress {
        self.subgrids.iter().map(Subgrid::progress).fold(self.base.progress(), Progress::plus)
    }

    /// The same with the subgrids that may still come.
    pub fn filtered(&self) -> Progress {
        let (progress, Effort { enough, skips_far_cells, .. }) = (self.progress(), self.effort);
        let one_subgrid = 4 * CHEAP_SPLIT * enough;
        let guess = match self.settled {
            true => 0,
            // Where cells are costly, the subgrids often take half as many again.
            false if skips_far_cells => progress.total.min(MOST_IN_SUBGRID * enough) / 2,
            // Beside a large raster, which most regions need no more than, a subgrid hardly counts.
            false if self.subgrids.is_empty() && progress.total > 8 * one_subgrid => 0,
            false => one_subgrid,
        };
        progress.plus(Progress::guess(guess))
    }

    pub fn finest_side(&self) -> usize {
        self.subgrids.last().map_or(self.base.lattice.side, |subgrid| subgrid.side)
    }

    /// Adds a subgrid if the last is complete and leaves the region too thin to measure.
    fn refine(&mut self) {
        let Some(focus) = self.focus.filter(|_| !self.settled && self.progress().left() == 0) else { return };
        let most = MOST_IN_SUBGRID * self.effort.enough.max(LEAST_ENOUGH);
        if let Some(subgrid) = self.subgrids.last_mut().filter(|subgrid| subgrid.progress().total < most) {
            subgrid.follow_near_misses(&self.effort);
        }
        if self.progress().left() == 0 && !self.is_measured() && self.finest_side() < self.effort.finest_side {
            let mut subgrid = Subgrid::new(2 * self.finest_side());
            subgrid.split(self.promising(focus));
            self.subgrids.push(subgrid);
        }
        self.keep_to_budget();
        self.settled = self.progress().left() == 0;
    }

    /// Gives up the round that has just been planned, if at the cost of the cells so far it would pass the budget.
    fn keep_to_budget(&mut self) {
        let refined: usize = self.subgrids.iter().map(|subgrid| subgrid.progress().finished).sum();
        let Some(last) = self.subgrids.last_mut() else { return };
        let planned = last.progress().left();
        self.has_spent_budget =
            planned > 0 && self.spent + planned * self.spent.div_ceil(refined.max(1)).max(1) > self.effort.budget;
        if self.has_spent_budget {
            last.drop_untested();
            self.subgrids.pop_if(|last| last.progress().total == 0);
        }
    }

    fn finest_cells(&self) -> Box<dyn Iterator<Item = (Place, Cell)> + '_> {
        match self.subgrids.last() {
            Some(subgrid) => Box::new(subgrid.results()),
            None => Box::new(self.base.lattice.places(1).map(|place| (place, self.base.lattice.get(place).cell))),
        }
    }

    fn finest_cell(&self, place: Place) -> Option<Cell> {
        match self.subgrids.last() {
            Some(subgrid) => subgrid.get(place).copied().flatten(),
            None => Some(self.base.lattice.get(place).cell)
                .filter(|_| !self.base.lattice.is_untested(self.base.lattice.slot(place))),
        }
    }

    /// Whether the finest cells show the region in enough of them, and thickly enough.
    fn is_measured(&self) -> bool {
        let (enough, low_rank, side) = (self.effort.enough, self.effort.low_rank(), self.finest_side());
        let (mut low_cells, mut columns, mut rows) = (0, vec![false; side], vec![false; side]);
        for ([column, row], _) in self.finest_cells().filter(|(_, cell)| cell.is_inside(low_rank)) {
            (low_cells, columns[column], rows[row]) = (low_cells + 1, true, true);
        }
        let crossed = |lines: &[bool]| lines.iter().filter(|&&is_crossed| is_crossed).count();
        let length = crossed(&columns).max(crossed(&rows));
        let is_thick = low_cells >= (LEAST_THICKNESS * length).min(ENOUGH_FOR_ANY_BAND * enough);
        let is_broad =
            low_cells >= LEAST_BROAD_CELLS && low_cells as f64 > THIN_SHARE * self.base.lattice.admitted() as f64;
        (low_cells >= enough && is_thick) || (self.subgrids.is_empty() && is_broad)
    }

    /// The finest cells that are worth splitting: the best, and those around the focus.
    fn promising(&self, focus: Point) -> Vec<Place> {
        let side = self.finest_side();
        let mut best_first: Vec<(Place, Cell)> = self.finest_cells().filter(|(_, cell)| cell.rank > 0).collect();
        sort_by(&mut best_first, |(_, one), (_, other)| one.merit(other));
        let is_outside_model = |&place: &Place| self.finest_cell(place).is_some_and(|cell| cell.rank == 0);
        let mut places = Vec::new();
        let near_misses = best_first.iter().take_while(|(_, cell)| self.effort.is_promising(cell)).count();
        let count = if self.effort.is_selective {
            near_misses.min(MOST_SPLIT * self.effort.enough)
        } else {
            CHEAP_SPLIT * self.effort.enough
        };
        if self.effort.closest_rank.is_some() {
            // A region's rim is ragged, so the cells that are rejected most narrowly hold some of it.
            places.extend(best_first.iter().skip(count).take(count / 2).map(|&(place, _)| place));
        }
        if count < Effort::BEST_FEW {
            places.extend(best_first.iter().take(Effort::BEST_FEW).flat_map(|&(place, _)| around(place, side)));
        }
        for &(place, _) in best_first.iter().take(count) {
            places.push(place);
            // A region often hugs the model's edge, inside cells whose centres are outside.
            places.extend(around(place, side).filter(is_outside_model));
        }
        if let Some(place) = self.space.whole.cell_of(side, focus) {
            places.extend(around(place, side));
        }
        places
    }

    fn placed(&self, side: usize, place: Place, cell: Cell) -> TestedCell {
        TestedCell { point: self.space.whole.cell_centre(side, place), size: self.space.whole.cell_size(side), cell }
    }

    /// The cells below the base grid, coarsest first.
    pub fn refinements(&self) -> impl Iterator<Item = TestedCell> {
        self.subgrids
            .iter()
            .flat_map(move |subgrid| subgrid.results().map(move |(place, cell)| self.placed(subgrid.side, place, cell)))
    }

    /// The cells of rank at most `cut` that were not split: they tile the region.
    pub fn accepted(&self, cut: usize) -> Vec<TestedCell> {
        self.accepted_cells(cut, false)
    }

    /// The other θ of rank at most `cut`, which stand for no area: the centres of split cells, and those on α = 0.
    pub fn accepted_points(&self, cut: usize) -> Vec<TestedCell> {
        let centres = self.accepted_cells(cut, true).into_iter().map(|tested| (tested.point, tested.cell));
        let on_edge = self.edge.results().filter(|(_, cell)| cell.is_inside(cut));
        let points = centres.chain(on_edge.map(|(place, cell)| (self.edge_point(place), cell)));
        points.map(|(point, cell)| TestedCell::point(point, cell)).collect()
    }

    fn accepted_cells(&self, cut: usize, are_split: bool) -> Vec<TestedCell> {
        let is_wanted = |depth: usize, [column, row]: Place| {
            are_split == self.subgrids.get(depth).is_some_and(|finer| finer.get([2 * column, 2 * row]).is_some())
        };
        let lattice = &self.base.lattice;
        let coarsest = lattice.accepted(cut).into_iter().filter(|&place| is_wanted(0, place));
        let mut cells: Vec<TestedCell> = coarsest.map(|place| lattice.get(place)).collect();
        for (subgrid, depth) in self.subgrids.iter().zip(1..) {
            let own = subgrid.results().filter(|&(place, cell)| cell.is_inside(cut) && is_wanted(depth, place));
            cells.extend(own.map(|(place, cell)| self.placed(subgrid.side, place, cell)));
        }
        cells
    }

    /// Every θ of rank at most `cut`, with its cell. There are none in the drift plane.
    pub fn accepted_thetas(&self, cut: usize) -> impl Iterator<Item = (Params, TestedCell)> {
        let all = self.accepted(cut).into_iter().chain(self.accepted_points(cut));
        all.filter_map(|tested| Some((tested.theta(&self.space.plane)?, tested)))
    }

    /// The finest tested cell at `point`.
    pub fn at(&self, point: Point) -> Option<TestedCell> {
        self.above(self.subgrids.len(), point)
    }

    /// The same among the cells that are coarser than the subgrid at `depth`.
    fn above(&self, depth: usize, point: Point) -> Option<TestedCell> {
        let in_subgrid = |subgrid: &Subgrid| {
            let place = self.space.whole.cell_of(subgrid.side, point)?;
            Some(self.placed(subgrid.side, place, (*subgrid.get(place)?)?))
        };
        self.subgrids[..depth].iter().rev().find_map(in_subgrid).or_else(|| self.base.lattice.at(point))
    }

    /// The lowest rank along α = 0, in a plane where that means no clustering.
    pub fn edge_rank(&self) -> Option<usize> {
        self.edge.results().map(|(_, cell)| cell.rank as usize).filter(|&rank| rank > 0).min()
    }
}
