//! A field flattened to a square of ranks, ready to colour and outline.

use super::raster::{Raster, UNTESTED};
use super::survey::Survey;
use super::window::Window;

pub struct Picture {
    pub window: Window,
    pub side: usize,
    /// Row by row from the bottom. Zero outside the model, or where nothing is known yet.
    pub ranks: Vec<u16>,
}

impl Picture {
    pub fn of(survey: &Survey, window: Window, side: usize) -> Self {
        let mut picture = Self { window, side, ranks: vec![0; side * side] };
        picture.overlay(&survey.base);
        for tested in survey.refinements() {
            let Window { low, high } = Window::around(tested.point, tested.size);
            let [from, to] = [low, high].map(|corner| {
                window.shares(corner).map(|share| (share * side as f64).round().clamp(0.0, side as f64) as usize)
            });
            for row in from[1]..to[1] {
                picture.ranks[row * side..][from[0]..to[0]].fill(tested.cell.rank as u16);
            }
        }
        picture
    }

    /// Paints over with what a raster knows.
    pub fn overlay(&mut self, raster: &Raster) {
        let sources = |axis: usize| -> Vec<Option<usize>> {
            let source = |index| {
                let share = raster.window.shares(self.window.cell_centre(self.side, [index; 2]))[axis];
                (0.0..1.0).contains(&share).then_some((share * raster.side as f64) as usize)
            };
            (0..self.side).map(source).collect()
        };
        let (columns, rows) = (sources(0), sources(1));
        for (pixels, row) in self.ranks.chunks_exact_mut(self.side).zip(rows) {
            let Some(row) = row else { continue };
            for (pixel, column) in pixels.iter_mut().zip(&columns) {
                if let Some(rank) =
                    column.map(|column| raster.shown_rank([column, row])).filter(|&rank| rank != UNTESTED)
                {
                    *pixel = rank;
                }
            }
        }
    }

    pub(super) fn mask(&self, cut: usize) -> Vec<bool> {
        // With a border, so that every cell has all its neighbours.
        let mut mask = vec![false; (self.side + 2) * (self.side + 2)];
        for (to, from) in mask.chunks_exact_mut(self.side + 2).skip(1).zip(self.ranks.chunks_exact(self.side)) {
            to[1..].iter_mut().zip(from).for_each(|(inside, &rank)| *inside = usize::from(rank.wrapping_sub(1)) < cut);
        }
        mask
    }
}
