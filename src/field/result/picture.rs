//! A field flattened to a rectangle of ranks, ready to colour and outline.

use crate::field::search::driver::Search;
use crate::field::search::lattice::{Lattice, UNTESTED};
use crate::field::search::raster::Raster;
use crate::field::search::survey::Survey;
use crate::field::space::window::{Place, Point, Window, on_axes};

/// A screen shows no more detail than this, unless a finer grid was asked for.
pub const MOST_SIDE: usize = 512;
/// Until a zoomed view has its own first pass, the whole plane's cells show through it at this many a side.
const LEAST_ZOOMED_SIDE: usize = 32;

#[derive(Clone)]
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

    /// All that a search and a `zoomed` view of it know of a window, with a pixel for each of the finest cells that are
    /// complete. A coarse pass is quicker to draw at its own size.
    pub fn of_search(search: &Search, zoomed: Option<&Raster>, window: Window) -> Self {
        let size = if let Some(raster) = zoomed.filter(|raster| raster.lattice.window == window) {
            [raster.resolution().unwrap_or(0).max(raster.lattice.side.min(LEAST_ZOOMED_SIDE)); 2]
        } else {
            let (survey, base) = (&search.survey, &search.survey.base);
            let side = if survey.is_done() { survey.finest_side() } else { base.resolution().unwrap_or(1) };
            let (size, cell) = (window.size(), survey.space.whole.cell_size(side));
            [0, 1].map(|axis| ((size[axis] / cell[axis]).round() as usize).clamp(2, MOST_SIDE.max(base.lattice.side)))
        };
        let mut picture = Self::blank(window, size);
        search.surveys().into_iter().for_each(|survey| picture.paint_survey(survey));
        zoomed.into_iter().for_each(|raster| picture.paint_lattice(&raster.lattice));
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
            let Window { low, high } = tested.extent();
            let [from, to] = [low, high].map(|corner| self.nearest_corner(corner));
            for row in from[1]..to[1] {
                self.ranks[row * self.size[0]..][from[0]..to[0]].fill(tested.cell.rank);
            }
        }
    }

    fn nearest_corner(&self, point: Point) -> Place {
        let shares = self.window.shares(point);
        [0, 1].map(|axis| ((shares[axis] * self.size[axis] as f64).round() as usize).min(self.size[axis]))
    }

    /// Paints over with what a lattice knows.
    fn paint_lattice(&mut self, lattice: &Lattice) {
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
