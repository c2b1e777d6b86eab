//! A square grid of cells, tested from coarse to fine.
//!
//! Each pass halves the stride over the final grid's own cell centres, so no test is wasted or repeated. Until a
//! cell is tested it is drawn, and read, as the tested corner of its block.

use super::cell::{Batch, Cell, Part, Tested};
use super::job::Progress;
use super::plane::Space;
use super::window::{Point, Window};

/// The first pass has at most this many cells a side.
const COARSEST: usize = 16;
pub(super) const UNTESTED: u16 = u16::MAX;

pub struct Raster {
    pub window: Window,
    pub side: usize,
    /// Apart from the cells, so that drawing reads little memory.
    ranks: Vec<u16>,
    cells: Vec<Cell>,
    /// How many cells at the start of each row the space admits.
    row_lengths: Vec<usize>,
    /// The results still to come at stride 1, 2, 4, ….
    missing: Vec<usize>,
    /// The stride, column and row to hand out next. The stride is zero at the end.
    cursor: (usize, usize, usize),
    tested: usize,
}

impl Raster {
    pub fn new(space: &Space, window: Window, side: usize) -> Self {
        let columns: Vec<usize> = (0..side).collect();
        let row_length = |row| columns.partition_point(|&column| space.admits(window.cell_centre(side, [column, row])));
        let row_lengths: Vec<usize> = (0..side).map(row_length).collect();
        let mut ranks = vec![0; side * side];
        ranks.chunks_exact_mut(side).zip(&row_lengths).for_each(|(row, &length)| row[..length].fill(UNTESTED));

        let first = side.div_ceil(COARSEST).next_power_of_two();
        let on_lattice =
            |stride: usize| row_lengths.iter().step_by(stride).map(|length| length.div_ceil(stride)).sum::<usize>();
        let new_at = |stride: usize| on_lattice(stride) - if stride < first { on_lattice(2 * stride) } else { 0 };
        let missing = (0..=first.ilog2()).map(|pass| new_at(1 << pass)).collect();
        let cells = bytemuck::zeroed_vec(side * side);
        Self { window, side, ranks, cells, row_lengths, missing, cursor: (first, 0, 0), tested: 0 }
    }

    fn first_stride(&self) -> usize {
        1 << (self.missing.len() - 1)
    }

    /// Up to `most` untested cells of one pass.
    pub fn next_batch(&mut self, most: usize) -> Option<(Vec<Point>, Batch)> {
        let first = self.first_stride();
        let mut slots = Vec::new();
        while let (stride @ 1.., column, row) = self.cursor
            && slots.len() < most
        {
            if row >= self.side {
                self.cursor = (stride / 2, 0, 0);
                if !slots.is_empty() {
                    break;
                }
            } else if column >= self.row_lengths[row] {
                self.cursor = (stride, 0, row + stride);
            } else {
                slots.extend((stride == first || (column | row) & stride != 0).then_some(row * self.side + column));
                self.cursor.1 += stride;
            }
        }
        let points =
            slots.iter().map(|slot| self.window.cell_centre(self.side, [slot % self.side, slot / self.side])).collect();
        (!slots.is_empty()).then_some((points, Batch { part: Part::Raster, slots }))
    }

    /// Whether the next batch begins with the coarsest picture's cells.
    pub fn is_in_first_pass(&self) -> bool {
        self.cursor.0 == self.first_stride()
    }

    pub fn record(&mut self, batch: &Batch, cells: &[Cell]) {
        for (&slot, &cell) in batch.slots.iter().zip(cells) {
            let pass =
                (((slot % self.side) | (slot / self.side)).trailing_zeros() as usize).min(self.missing.len() - 1);
            self.missing[pass] -= 1;
            (self.ranks[slot], self.cells[slot]) = (cell.rank as u16, cell);
            self.tested += usize::from(cell.rank > 0);
        }
    }

    /// The cells that have been given a rank.
    pub fn tested(&self) -> usize {
        self.tested
    }

    pub fn progress(&self) -> Progress {
        let total = self.row_lengths.iter().sum();
        Progress { finished: total - self.missing.iter().sum::<usize>(), total }
    }

    /// Cells a side of the finest whole picture so far.
    pub fn resolution(&self) -> Option<usize> {
        let finished = self.missing.iter().rev().take_while(|&&missing| missing == 0).count();
        (finished > 0).then(|| self.side.div_ceil(1 << (self.missing.len() - finished)))
    }

    /// The slot whose result stands for this cell.
    #[inline]
    fn stand_in(&self, [column, row]: [usize; 2]) -> usize {
        let mut slot = row * self.side + column;
        for pass in 1..self.missing.len() {
            if self.ranks[slot] != UNTESTED {
                break;
            }
            slot = (row >> pass << pass) * self.side + (column >> pass << pass);
        }
        slot
    }

    #[inline]
    pub(super) fn shown_rank(&self, cell: [usize; 2]) -> u16 {
        self.ranks[self.stand_in(cell)]
    }

    /// The tested cell whose colour is shown at `point`.
    pub fn at(&self, point: Point) -> Option<Tested> {
        let slot = self.stand_in(self.window.cell_of(self.side, point)?);
        (self.ranks[slot] != UNTESTED).then(|| self.get([slot % self.side, slot / self.side]))
    }

    /// An untested cell has rank zero.
    #[inline]
    pub fn get(&self, cell: [usize; 2]) -> Tested {
        let (point, size) = (self.window.cell_centre(self.side, cell), self.window.cell_size(self.side));
        Tested { point, size, cell: self.cells[cell[1] * self.side + cell[0]] }
    }

    /// The column and row of every cell that the space admits.
    pub fn places(&self) -> impl Iterator<Item = [usize; 2]> {
        self.row_lengths.iter().enumerate().flat_map(|(row, &length)| (0..length).map(move |column| [column, row]))
    }

    /// Rows of ranks, with none outside the model.
    pub fn rows(&self) -> Vec<Vec<Option<u16>>> {
        let row = |row: &[u16]| row.iter().map(|&rank| (1..UNTESTED).contains(&rank).then_some(rank)).collect();
        self.ranks.chunks_exact(self.side).map(row).collect()
    }
}
