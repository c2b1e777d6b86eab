//! A sparse set of cells of one size, finer than a survey's raster.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::effort::Effort;
use super::job::{Part, Slots};
use crate::field::space::cell::Cell;
use crate::field::space::window::Place;
use crate::support::progress::Progress;

/// A cell and its eight neighbours.
pub fn around([column, row]: Place, side: usize) -> impl Iterator<Item = Place> {
    let near = move |index: usize| index.saturating_sub(1)..(index + 2).min(side);
    near(row).flat_map(move |row| near(column).map(move |column| [column, row]))
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Subgrid {
    pub side: usize,
    places: Vec<Place>,
    cells: Vec<Option<Cell>>,
    slots: BTreeMap<Place, usize>,
    handed_out: usize,
    recorded: usize,
    /// How many cells have had their neighbours considered.
    followed: usize,
}

impl Subgrid {
    pub fn new(side: usize) -> Self {
        Self { side, ..Self::default() }
    }

    /// Adds the quarters of cells of the subgrid above, row by row, as cells of one β share work.
    pub fn split(&mut self, parents: impl IntoIterator<Item = Place>) {
        let quarters = |[column, row]: Place| [0, 1, 2, 3].map(|k| [2 * column + k % 2, 2 * row + k / 2]);
        let side = self.side as u64;
        let number = |[column, row]: Place| row as u64 * side + column as u64;
        let mut numbers: Vec<u64> = parents.into_iter().flat_map(quarters).map(number).collect();
        numbers.sort_unstable();
        numbers.into_iter().for_each(|number| self.add([(number % side) as usize, (number / side) as usize]));
    }

    pub fn add(&mut self, place: Place) {
        self.slots.entry(place).or_insert_with(|| {
            self.places.push(place);
            self.cells.push(None);
            self.places.len() - 1
        });
    }

    /// Splits the parents of the near misses' neighbours, or with less selective effort their parents' neighbours.
    pub fn follow_near_misses(&mut self, effort: &Effort) {
        let parent = |place: Place| place.map(|index| index / 2);
        let mut parents = Vec::new();
        for (place, _) in self.results().skip(self.followed).filter(|(_, cell)| effort.is_promising(cell)) {
            match effort.is_selective {
                true => parents.extend(around(place, self.side).map(parent)),
                false => parents.extend(around(parent(place), self.side / 2)),
            }
        }
        self.followed = self.places.len();
        self.split(parents);
    }

    /// None of them may have been handed out.
    pub fn drop_untested(&mut self) {
        self.places.drain(self.recorded..).for_each(|place| _ = self.slots.remove(&place));
        self.cells.truncate(self.recorded);
    }

    pub fn progress(&self) -> Progress {
        Progress::new(self.recorded, self.places.len())
    }

    pub fn hand_out(&mut self, most: usize, part: Part) -> Option<(Vec<Place>, Slots)> {
        let slots: Vec<usize> = (self.handed_out..self.places.len()).take(most).collect();
        self.handed_out += slots.len();
        let places = slots.iter().map(|&slot| self.places[slot]).collect();
        (!slots.is_empty()).then_some((places, Slots { part, indices: slots }))
    }

    pub fn record(&mut self, slots: &Slots, cells: &[Cell]) {
        slots.indices.iter().zip(cells).for_each(|(&slot, &cell)| self.cells[slot] = Some(cell));
        self.recorded += slots.indices.len();
    }

    pub fn get(&self, place: Place) -> Option<&Option<Cell>> {
        self.slots.get(&place).map(|&slot| &self.cells[slot])
    }

    pub fn results(&self) -> impl Iterator<Item = (Place, Cell)> {
        self.places.iter().zip(&self.cells).filter_map(|(&place, cell)| Some((place, (*cell)?)))
    }
}
