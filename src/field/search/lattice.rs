//! A square grid of cells, some of them tested. An untested one is drawn, and read, as the tested corner of its block.

use serde::{Deserialize, Serialize};

use crate::field::space::bounds::Space;
use crate::field::space::cell::{Cell, TestedCell, is_inside};
use crate::field::space::window::{Place, Point, Window};

/// The first pass has at most this many cells a side.
const COARSEST: usize = 16;
pub const UNTESTED: u16 = u16::MAX;

#[derive(Clone, Serialize, Deserialize)]
pub struct Lattice {
    pub window: Window,
    pub side: usize,
    /// The side of the largest blocks: a power of two.
    pub first_stride: usize,
    /// Apart from the cells, so that drawing reads little memory.
    #[serde(with = "crate::support::bulk")]
    ranks: Vec<u16>,
    #[serde(with = "crate::support::bulk")]
    cells: Vec<Cell>,
    /// How many cells at the start of each row the space admits.
    row_lengths: Vec<usize>,
}

/// How many cells at the start of each row have a property that, once lost along a row, does not come back.
pub fn row_lengths(window: Window, side: usize, holds: &dyn Fn(Point) -> bool) -> Vec<usize> {
    let columns: Vec<usize> = (0..side).collect();
    (0..side).map(|row| columns.partition_point(|&column| holds(window.cell_centre(side, [column, row])))).collect()
}

impl Lattice {
    pub fn new(space: &Space, window: Window, side: usize) -> Self {
        let row_lengths = row_lengths(window, side, &|point| space.admits(point));
        let mut ranks = vec![0; side * side];
        for (row, &length) in ranks.chunks_exact_mut(side).zip(&row_lengths) {
            row[..length].fill(UNTESTED);
        }
        let first_stride = side.div_ceil(COARSEST).next_power_of_two();
        Self { window, side, first_stride, ranks, cells: bytemuck::zeroed_vec(side * side), row_lengths }
    }

    pub fn slot(&self, [column, row]: Place) -> usize {
        row * self.side + column
    }

    pub fn place(&self, slot: usize) -> Place {
        [slot % self.side, slot / self.side]
    }

    pub fn set(&mut self, slot: usize, cell: Cell) {
        (self.ranks[slot], self.cells[slot]) = (cell.rank, cell);
    }

    pub fn is_untested(&self, slot: usize) -> bool {
        self.ranks[slot] == UNTESTED
    }

    /// An untested cell has rank zero.
    pub fn cell(&self, slot: usize) -> Cell {
        self.cells[slot]
    }

    pub fn get(&self, place: Place) -> TestedCell {
        let (point, size) = (self.window.cell_centre(self.side, place), self.window.cell_size(self.side));
        TestedCell { point, size, cell: self.cells[self.slot(place)] }
    }

    /// How many cells the space admits.
    pub fn admitted(&self) -> usize {
        self.row_lengths.iter().sum()
    }

    /// Every `stride`-th cell of every `stride`-th row, as far as the space admits them.
    pub fn places(&self, stride: usize) -> impl Iterator<Item = Place> {
        let rows = self.row_lengths.iter().enumerate().step_by(stride);
        rows.flat_map(move |(row, &length)| (0..length).step_by(stride).map(move |column| [column, row]))
    }

    /// The places of the tested cells of rank at most `cut`, row by row.
    pub fn accepted(&self, cut: usize) -> Vec<Place> {
        let mut places = Vec::new();
        for (row, ranks) in self.ranks.chunks_exact(self.side).enumerate() {
            for (column, &rank) in ranks[..self.row_lengths[row]].iter().enumerate() {
                if is_inside(rank, cut) {
                    places.push([column, row]);
                }
            }
        }
        places
    }

    /// The slots of a cell and its eight neighbours at this stride.
    pub fn around(&self, slot: usize, stride: usize) -> impl Iterator<Item = usize> {
        let ([column, row], side) = (self.place(slot), self.side);
        let near = move |index: usize| {
            [index.wrapping_sub(stride), index, index + stride].into_iter().filter(move |&index| index < side)
        };
        near(row).flat_map(move |row| near(column).map(move |column| row * side + column))
    }

    /// The slot whose result stands for this cell.
    #[inline]
    fn stand_in(&self, [column, row]: Place) -> usize {
        let (mut slot, mut block) = (row * self.side + column, 2);
        while self.ranks[slot] == UNTESTED && block <= self.first_stride {
            slot = (row & !(block - 1)) * self.side + (column & !(block - 1));
            block *= 2;
        }
        slot
    }

    #[inline]
    pub fn shown_rank(&self, place: Place) -> u16 {
        self.ranks[self.stand_in(place)]
    }

    /// The tested cell whose colour is shown at `point`.
    pub fn at(&self, point: Point) -> Option<TestedCell> {
        let slot = self.stand_in(self.window.cell_of(self.side, point)?);
        (self.ranks[slot] != UNTESTED).then(|| self.get(self.place(slot)))
    }

    /// Rows of the ranks shown, with none outside the model.
    pub fn rows(&self) -> Vec<Vec<Option<u16>>> {
        let rank = |place| Some(self.shown_rank(place)).filter(|rank| (1..UNTESTED).contains(rank));
        (0..self.side).map(|row| (0..self.side).map(|column| rank([column, row])).collect()).collect()
    }
}
