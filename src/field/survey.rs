//! The search for the whole region, whatever is in view.
//!
//! The whole plane is scanned first, as regions can be disconnected. Where that finds few accepted cells, the most
//! promising ones are split in four, again and again, so a region thinner than a cell is found too. At each level
//! the cells next to near misses are added until there are none left, which follows a thin band to its ends.

use super::cell::{Batch, Cell, Part, Tested};
use super::effort::Effort;
use super::job::Progress;
use super::level::{Level, around};
use super::plane::Space;
use super::raster::Raster;
use super::window::{Place, Point};

/// Cells along α = 0, to see whether "no clustering" is ruled out.
const EDGE_CELLS: usize = 64;
/// A region with more than this share of the cells needs no closer look.
const THIN_SHARE: f64 = 0.03;

/// A band must be this many cells thick, on average, for its area to be measured well.
const LEAST_THICKNESS: usize = 4;

pub struct Survey {
    pub space: Space,
    pub base: Raster,
    effort: Effort,
    levels: Vec<Level>,
    edge: Level,
    /// The estimate, whose cell is always split. Refinement waits for it.
    focus: Option<Point>,
    settled: bool,
}

impl Survey {
    pub fn new(space: Space, side: usize, effort: Effort) -> Self {
        let mut edge = Level::default();
        if effort.test_edge && space.plane.is_map() {
            (0..EDGE_CELLS).for_each(|row| edge.add([0, row]));
        }
        Self {
            space,
            base: Raster::new(&space, space.whole, side),
            effort,
            levels: Vec::new(),
            edge,
            focus: None,
            settled: false,
        }
    }

    pub fn set_focus(&mut self, focus: Point) {
        self.focus = Some(focus);
        self.refine();
    }

    /// None may also mean that the next batch depends on results still to come.
    pub fn next_batch(&mut self, most: usize) -> Option<(Vec<Point>, Batch)> {
        let on_edge = |[_, row]: Place| [0.0, row as f64 / EDGE_CELLS as f64];
        // The edge runs on the general kernel, which is slower.
        let most_on_edge = most.div_ceil(16).max(4);
        let batch = self.base.next_batch(most).or_else(|| self.edge.hand_out(most_on_edge, Part::Edge, on_edge));
        batch.or_else(|| {
            let (depth, level) = self.levels.iter_mut().enumerate().next_back()?;
            let (whole, side) = (self.space.whole, level.side);
            level.hand_out(most, Part::Level(depth), |place| whole.cell_centre(side, place))
        })
    }

    pub fn record(&mut self, batch: &Batch, cells: &[Cell]) {
        match batch.part {
            Part::Raster => self.base.record(batch, cells),
            Part::Level(depth) => self.levels[depth].record(batch, cells),
            Part::Edge => self.edge.record(batch, cells),
        }
        self.refine();
    }

    pub fn is_done(&self) -> bool {
        self.settled && self.edge.progress().left() == 0
    }

    pub fn tested(&self) -> usize {
        self.base.tested() + self.refinements().filter(|tested| tested.cell.rank > 0).count()
    }

    pub fn progress(&self) -> Progress {
        self.levels.iter().map(Level::progress).fold(self.base.progress(), Progress::plus)
    }

    pub fn finest_side(&self) -> usize {
        self.levels.last().map_or(self.base.side, |level| level.side)
    }

    /// Adds a level if the last is complete and leaves the region too thin to measure.
    fn refine(&mut self) {
        let Some(focus) = self.focus.filter(|_| !self.settled && self.progress().left() == 0) else { return };
        if let Some(level) = self.levels.last_mut().filter(|level| level.progress().total < 64 * self.effort.enough) {
            level.follow_near_misses();
            if level.progress().left() > 0 {
                return;
            }
        }
        if self.is_measured() || self.finest_side() >= self.effort.finest_side {
            self.settled = true;
            return;
        }
        let mut level = Level::new(2 * self.finest_side());
        level.split(self.promising(focus));
        self.settled = level.progress().total == 0;
        self.levels.push(level);
    }

    fn finest_cells(&self) -> Box<dyn Iterator<Item = (Place, Cell)> + '_> {
        match self.levels.last() {
            Some(level) => Box::new(level.results()),
            None => Box::new(self.base.places().map(|place| (place, self.base.get(place).cell))),
        }
    }

    fn finest_cell(&self, place: Place) -> Option<Cell> {
        match self.levels.last() {
            Some(level) => level.get(place).copied().flatten(),
            None => Some(self.base.get(place).cell),
        }
    }

    /// Whether the finest cells show the region in enough of them, and thickly enough.
    fn is_measured(&self) -> bool {
        let (Effort { enough, low_rank, .. }, side) = (self.effort, self.finest_side());
        let (mut low_cells, mut columns, mut rows) = (0, vec![false; side], vec![false; side]);
        for ([column, row], _) in self.finest_cells().filter(|(_, cell)| cell.is_inside(low_rank)) {
            (low_cells, columns[column], rows[row]) = (low_cells + 1, true, true);
        }
        let crossed = |lines: &[bool]| lines.iter().filter(|&&is_crossed| is_crossed).count();
        let length = crossed(&columns).max(crossed(&rows));
        let is_thick = low_cells >= (LEAST_THICKNESS * length).min(12 * enough);
        let is_broad = low_cells >= 8 && low_cells as f64 > THIN_SHARE * self.base.progress().total as f64;
        (low_cells >= enough && is_thick) || (self.levels.is_empty() && is_broad)
    }

    /// The finest cells that are worth splitting: the best, and those around the focus.
    fn promising(&self, focus: Point) -> Vec<Place> {
        let side = self.finest_side();
        let mut best_first: Vec<(Place, Cell)> = self.finest_cells().filter(|(_, cell)| cell.rank > 0).collect();
        best_first.sort_by(|(_, one), (_, other)| one.merit(other));
        let is_outside_model = |&place: &Place| self.finest_cell(place).is_some_and(|cell| cell.rank == 0);
        let mut places = Vec::new();
        for &(place, _) in best_first.iter().take(2 * self.effort.enough) {
            places.push(place);
            // A region often hugs the model's edge, inside cells whose centres are outside.
            places.extend(around(place, side).filter(is_outside_model));
        }
        if let Some(place) = self.space.whole.cell_of(side, focus) {
            places.extend(around(place, side));
        }
        places
    }

    fn placed(&self, side: usize, place: Place, cell: Cell) -> Tested {
        Tested { point: self.space.whole.cell_centre(side, place), size: self.space.whole.cell_size(side), cell }
    }

    /// The cells below the base grid, coarsest first.
    pub fn refinements(&self) -> impl Iterator<Item = Tested> {
        self.levels
            .iter()
            .flat_map(move |level| level.results().map(move |(place, cell)| self.placed(level.side, place, cell)))
    }

    /// The cells that were not split: they tile the plane.
    pub fn leaves(&self) -> impl Iterator<Item = Tested> {
        let is_leaf = move |depth: usize, place: Place| {
            self.levels.get(depth).is_none_or(|finer| finer.get(place.map(|index| 2 * index)).is_none())
        };
        let base = self.base.places().filter(move |&place| is_leaf(0, place)).map(|place| self.base.get(place));
        base.chain(self.levels.iter().zip(1..).flat_map(move |(level, depth)| {
            let leaves = level.results().filter(move |&(place, _)| is_leaf(depth, place));
            leaves.map(move |(place, cell)| self.placed(level.side, place, cell))
        }))
    }

    /// The finest tested cell at `point`.
    pub fn at(&self, point: Point) -> Option<Tested> {
        let in_level = |level: &Level| {
            let place = self.space.whole.cell_of(level.side, point)?;
            Some(self.placed(level.side, place, (*level.get(place)?)?))
        };
        self.levels.iter().rev().find_map(in_level).or_else(|| self.base.at(point))
    }

    /// The lowest rank along α = 0, in a plane where that means no clustering.
    pub fn edge_rank(&self) -> Option<usize> {
        self.edge.results().map(|(_, cell)| cell.rank as usize).filter(|&rank| rank > 0).min()
    }
}
