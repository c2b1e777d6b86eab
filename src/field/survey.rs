//! The search for the whole region, whatever is in view.
//!
//! The whole plane is scanned first, as regions can be disconnected. Where that finds few accepted cells, the most
//! promising ones are split in four, again and again, so a region thinner than a cell is found too. At each level
//! the cells next to near misses are added until there are none left, which follows a thin band to its ends.

use std::collections::BTreeMap;

use super::{Batch, Cell, Point, Raster, Space, Tested};

/// Cells along α = 0, to see whether "no clustering" is ruled out.
const EDGE_CELLS: usize = 64;
const EDGE_STAGE: usize = usize::MAX;
/// A region with more than this share of the cells needs no closer look.
const THIN_SHARE: f64 = 0.03;

/// A band must be this many cells thick, on average, for its area to be measured well.
const LEAST_THICKNESS: usize = 4;
/// A cell whose statistic is within this factor of being accepted at some r is a near miss.
const NEAR_MISS: f32 = 2.0;

/// How hard to look for a thin region.
#[derive(Clone, Copy)]
pub struct Effort {
    /// Stop once a level has this many cells of low rank. It also sets how many cells a level may have.
    pub enough: usize,
    /// The ranks that count as low. Fixed, not m − r, so that changing r tests nothing anew.
    pub low_rank: usize,
    pub finest_side: usize,
    pub test_edge: bool,
}

impl Effort {
    pub const FRUGAL_GRID: usize = 32;

    pub fn scope(m: usize, n: usize) -> Self {
        Self { enough: 256, low_rank: (m * 9 / 10).max(1), finest_side: 64 * n.isqrt(), test_edge: true }
    }

    /// For a method that takes m fits a cell.
    pub fn frugal(m: usize, n: usize) -> Self {
        Self { enough: 16, finest_side: 8 * n.isqrt(), test_edge: false, ..Self::scope(m, n) }
    }
}

type Place = [usize; 2];

fn around([column, row]: Place, side: usize) -> impl Iterator<Item = Place> {
    let near = move |index: usize| index.saturating_sub(1)..(index + 2).min(side);
    near(row).flat_map(move |row| near(column).map(move |column| [column, row]))
}

/// A sparse set of cells of one size.
#[derive(Default)]
struct Level {
    side: usize,
    places: Vec<Place>,
    cells: Vec<Option<Cell>>,
    slots: BTreeMap<Place, usize>,
    handed_out: usize,
    recorded: usize,
    /// How many cells have had their neighbours considered.
    followed: usize,
}

impl Level {
    /// Adds the quarters of cells of the level above, row by row, as cells of one β share work.
    fn split(&mut self, parents: impl IntoIterator<Item = Place>) {
        let quarters = |[column, row]: Place| [0, 1, 2, 3].map(|k| [2 * column + k % 2, 2 * row + k / 2]);
        let mut places: Vec<Place> = parents.into_iter().flat_map(quarters).collect();
        places.sort_unstable_by_key(|&[column, row]| (row, column));
        places.into_iter().for_each(|place| self.add(place));
    }

    fn add(&mut self, place: Place) {
        self.slots.entry(place).or_insert_with(|| {
            self.places.push(place);
            self.cells.push(None);
            self.places.len() - 1
        });
    }

    fn follow_near_misses(&mut self) {
        let fresh = self.results().skip(self.followed).filter(|(_, cell)| cell.excess < NEAR_MISS || cell.rank == 1);
        let parents: Vec<Place> =
            fresh.flat_map(|(place, _)| around(place.map(|index| index / 2), self.side / 2)).collect();
        self.followed = self.places.len();
        self.split(parents);
    }

    fn remaining(&self) -> usize {
        self.places.len() - self.recorded
    }

    fn hand_out(&mut self, most: usize, stage: usize, point: impl Fn(Place) -> Point) -> Option<Batch> {
        let slots: Vec<usize> = (self.handed_out..self.places.len()).take(most).collect();
        self.handed_out += slots.len();
        let points = slots.iter().map(|&slot| point(self.places[slot])).collect();
        (!slots.is_empty()).then_some(Batch { points, stage, slots })
    }

    fn get(&self, place: Place) -> Option<&Option<Cell>> {
        self.slots.get(&place).map(|&slot| &self.cells[slot])
    }

    fn results(&self) -> impl Iterator<Item = (Place, Cell)> {
        self.places.iter().zip(&self.cells).filter_map(|(&place, cell)| Some((place, (*cell)?)))
    }
}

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
    pub fn next_batch(&mut self, most: usize) -> Option<Batch> {
        let (whole, stage) = (self.space.whole, self.levels.len());
        // The edge runs on the slow kernel.
        let on_edge = |[_, row]: Place| [0.0, row as f64 / EDGE_CELLS as f64];
        self.base
            .next_batch(most)
            .or_else(|| self.edge.hand_out(most.div_ceil(16).max(4), EDGE_STAGE, on_edge))
            .or_else(|| {
                let level = self.levels.last_mut()?;
                let side = level.side;
                level.hand_out(most, stage, |place| whole.cell_centre(side, place))
            })
    }

    pub fn record(&mut self, batch: &Batch, cells: &[Cell]) {
        if batch.stage == 0 {
            self.base.record(batch, cells);
        } else {
            let level = self.levels.get_mut(batch.stage - 1).unwrap_or(&mut self.edge);
            batch.slots.iter().zip(cells).for_each(|(&slot, &cell)| level.cells[slot] = Some(cell));
            level.recorded += batch.slots.len();
        }
        self.refine();
    }

    pub fn is_done(&self) -> bool {
        self.settled && self.edge.remaining() == 0
    }

    pub fn tested(&self) -> usize {
        self.base.tested() + self.refinements().filter(|tested| tested.cell.rank > 0).count()
    }

    /// Cells finished and cells known to be needed.
    pub fn progress(&self) -> (usize, usize) {
        let total = self.base.total() + self.levels.iter().map(|level| level.places.len()).sum::<usize>();
        (total - self.base.remaining() - self.levels.last().map_or(0, Level::remaining), total)
    }

    pub fn finest_side(&self) -> usize {
        self.levels.last().map_or(self.base.side, |level| level.side)
    }

    /// Adds a level if the last is complete and leaves the region too thin to measure.
    fn refine(&mut self) {
        let busy = self.base.remaining() > 0 || self.levels.last().is_some_and(|level| level.remaining() > 0);
        let Some(focus) = self.focus.filter(|_| !busy && !self.settled) else { return };
        if let Some(level) = self.levels.last_mut().filter(|level| level.places.len() < 64 * self.effort.enough) {
            level.follow_near_misses();
            if level.remaining() > 0 {
                return;
            }
        }
        let (side, last) = (self.finest_side(), self.levels.last());
        let results = || -> Box<dyn Iterator<Item = (Place, Cell)>> {
            match last {
                Some(level) => Box::new(level.results()),
                None => Box::new(self.base.places().map(|place| (place, self.base.get(place).cell))),
            }
        };
        let (mut low, mut lines) = (0, [vec![false; side], vec![false; side]]);
        for ([column, row], _) in results().filter(|(_, cell)| cell.is_inside(self.effort.low_rank)) {
            (low, lines[0][column], lines[1][row]) = (low + 1, true, true);
        }
        let length = lines.iter().map(|line| line.iter().filter(|&&crossed| crossed).count()).max().unwrap_or(0);
        let is_measured = low >= self.effort.enough && low >= (LEAST_THICKNESS * length).min(12 * self.effort.enough);
        let is_broad = last.is_none() && low >= 8 && low as f64 > THIN_SHARE * self.base.total() as f64;
        if is_measured || is_broad || side >= self.effort.finest_side {
            self.settled = true;
            return;
        }
        let mut ranked: Vec<_> = results().filter(|(_, cell)| cell.rank > 0).collect();
        ranked.sort_by(|(_, a), (_, b)| a.rank.cmp(&b.rank).then(a.excess.total_cmp(&b.excess)));
        let cell_at = |place: Place| match last {
            Some(level) => level.get(place).copied().flatten(),
            None => Some(self.base.get(place).cell),
        };
        let mut split = Vec::new();
        for &(place, _) in ranked.iter().take(2 * self.effort.enough) {
            // A region often hugs the model's edge, inside cells whose centres are outside.
            split.extend(
                around(place, side)
                    .filter(|&other| other == place || cell_at(other).is_some_and(|cell| cell.rank == 0)),
            );
        }
        split.extend(self.space.whole.cell_of(side, focus).into_iter().flat_map(|place| around(place, side)));
        let mut level = Level { side: 2 * side, ..Level::default() };
        level.split(split);
        self.settled = level.places.is_empty();
        self.levels.push(level);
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
