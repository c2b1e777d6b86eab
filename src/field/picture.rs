//! A field flattened to a rectangle of ranks, ready to colour and outline.

use super::lattice::{Lattice, UNTESTED};
use super::survey::Survey;
use super::window::{Place, Point, Window, on_axes};

pub struct Picture {
    pub window: Window,
    /// Columns and rows.
    pub size: [usize; 2],
    /// Row by row from the bottom. Zero outside the model, or where nothing is known yet.
    pub ranks: Vec<u16>,
}

impl Picture {
    pub fn blank(window: Window, size: [usize; 2]) -> Self {
        Self { window, size, ranks: vec![0; size[0] * size[1]] }
    }

    pub fn of(survey: &Survey, window: Window, size: [usize; 2]) -> Self {
        let mut picture = Self::blank(window, size);
        picture.paint_survey(survey);
        picture
    }

    pub fn rank(&self, [column, row]: Place) -> u16 {
        self.ranks[row * self.size[0] + column]
    }

    /// The point at a column and a row, which need not be whole. Whole ones are cells' centres.
    pub fn point(&self, place: [f64; 2]) -> Point {
        self.window.at(on_axes(|axis| (place[axis] + 0.5) / self.size[axis] as f64))
    }

    pub fn paint_survey(&mut self, survey: &Survey) {
        self.paint_lattice(&survey.base.lattice);
        for tested in survey.refinements() {
            let Window { low, high } = Window::around(tested.point, tested.size);
            let [from, to] = [low, high].map(|corner| self.nearest_corner(corner));
            for row in from[1]..to[1] {
                self.ranks[row * self.size[0]..][from[0]..to[0]].fill(tested.cell.rank as u16);
            }
        }
    }

    fn nearest_corner(&self, point: Point) -> Place {
        let shares = self.window.shares(point);
        [0, 1].map(|axis| ((shares[axis] * self.size[axis] as f64).round() as usize).min(self.size[axis]))
    }

    /// Paints over with what a lattice knows.
    pub fn paint_lattice(&mut self, lattice: &Lattice) {
        let sources = |axis: usize| -> Vec<Option<usize>> {
            let source = |index: usize| {
                let share = lattice.window.shares(self.point([index as f64; 2]))[axis];
                (0.0..1.0).contains(&share).then_some((share * lattice.side as f64) as usize)
            };
            (0..self.size[axis]).map(source).collect()
        };
        let (columns, rows) = (sources(0), sources(1));
        for (pixels, row) in self.ranks.chunks_exact_mut(self.size[0]).zip(rows) {
            let Some(row) = row else { continue };
            for (pixel, &column) in pixels.iter_mut().zip(&columns) {
                match column.map(|column| lattice.shown_rank([column, row])) {
                    None | Some(UNTESTED) => {}
                    Some(rank) => *pixel = rank,
                }
            }
        }
    }

    /// With `factor` times the cells a side, and the ranks interpolated as the outline's are.
    pub fn enlarged(&self, factor: usize) -> Self {
        // For each new cell along an axis: its own old cell, the next nearest, and that one's weight out of 2·factor.
        let sources = |axis: usize| -> Vec<(usize, usize, u32)> {
            let source = |index: usize| {
                let (own, offset) = (index / factor, 2 * (index % factor) as isize + 1 - factor as isize);
                (own, own.saturating_add_signed(offset.signum()).min(self.size[axis] - 1), offset.unsigned_abs() as u32)
            };
            (0..factor * self.size[axis]).map(source).collect()
        };
        let whole = 2 * factor as u32;
        let mix = |own: u32, other: u32, weight: u32| match (own, other) {
            (0, _) | (_, 0) => own * whole,
            _ => own * (whole - weight) + other * weight,
        };
        let (columns, mut ranks, mut between_rows) = (sources(0), Vec::new(), vec![0; self.size[0]]);
        for (own_row, other_row, weight) in sources(1) {
            for (column, mixed) in between_rows.iter_mut().enumerate() {
                *mixed = mix(self.rank([column, own_row]).into(), self.rank([column, other_row]).into(), weight);
            }
            let rank = |&(own, other, weight): &(usize, usize, u32)| {
                ((mix(between_rows[own], between_rows[other], weight) + whole * whole / 2) / (whole * whole)) as u16
            };
            ranks.extend(columns.iter().map(rank));
        }
        Self { window: self.window, size: self.size.map(|cells| cells * factor), ranks }
    }
}
