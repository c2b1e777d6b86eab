//! A field flattened to a square of ranks, ready to colour and outline.

use super::raster::UNTESTED;
use super::{Point, Raster, Survey, Window};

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

    fn mask(&self, cut: usize) -> Vec<bool> {
        // With a border, so that every cell has all its neighbours.
        let mut mask = vec![false; (self.side + 2) * (self.side + 2)];
        for (to, from) in mask.chunks_exact_mut(self.side + 2).skip(1).zip(self.ranks.chunks_exact(self.side)) {
            to[1..].iter_mut().zip(from).for_each(|(inside, &rank)| *inside = usize::from(rank.wrapping_sub(1)) < cut);
        }
        mask
    }

    /// Closed paths around the cells of rank at most `cut`, through the midpoints of their outer edges.
    pub fn outline(&self, cut: usize) -> Vec<Vec<Point>> {
        let (mask, width) = (self.mask(cut), self.side + 2);
        // East, north, west and south: each a left turn from the last.
        let steps = [1, width as isize, -1, -(width as isize)];
        let step = |at: usize, heading: usize| at.wrapping_add_signed(steps[heading % 4]);
        let (mut walked, mut paths) = (vec![false; mask.len()], Vec::new());
        for first in width..mask.len() {
            if !mask[first] || mask[first - width] || walked[first] {
                continue;
            }
            // Walk with the region on the left, from the bottom edge of a cell.
            let (mut at, mut heading, mut path) = (first, 0, Vec::<[usize; 2]>::new());
            loop {
                let outside = step(at, heading + 3);
                let corner = [at % width + outside % width - 1, at / width + outside / width - 1];
                if let [.., a, b] = path[..]
                    && [0, 1].map(|i| (b[i] as isize - a[i] as isize).signum())
                        == [0, 1].map(|i| (corner[i] as isize - b[i] as isize).signum())
                {
                    path.pop();
                }
                path.push(corner);
                if heading == 0 && std::mem::replace(&mut walked[at], true) {
                    break;
                }
                (at, heading) = match (mask[step(outside, heading)], mask[step(at, heading)]) {
                    (true, _) => (step(outside, heading), (heading + 3) % 4),
                    (false, true) => (step(at, heading), heading),
                    (false, false) => (at, (heading + 1) % 4),
                };
            }
            let in_plane =
                |corner: [usize; 2]| self.window.at(corner.map(|halves| halves as f64 / (2 * self.side) as f64));
            paths.push(path.into_iter().map(in_plane).collect());
        }
        paths
    }

    /// The cell count and the bounds of each connected piece. Cells that touch at a corner are connected.
    pub fn pieces(&self, cut: usize) -> Vec<(usize, Window)> {
        let (mut mask, width) = (self.mask(cut), self.side + 2);
        let (mut pieces, mut stack) = (Vec::new(), Vec::new());
        for first in 0..mask.len() {
            if !std::mem::take(&mut mask[first]) {
                continue;
            }
            let (mut size, mut low, mut high) = (0, [width; 2], [0; 2]);
            stack.push(first);
            while let Some(at) = stack.pop() {
                size += 1;
                let place = [at % width, at / width];
                (low, high) = ([0, 1].map(|i| low[i].min(place[i] - 1)), [0, 1].map(|i| high[i].max(place[i])));
                for row in [at - width, at, at + width] {
                    stack.extend((row - 1..row + 2).filter(|&next| std::mem::take(&mut mask[next])));
                }
            }
            let [low, high] =
                [low, high].map(|corner| self.window.at(corner.map(|cells| cells as f64 / self.side as f64)));
            pieces.push((size, Window { low, high }));
        }
        pieces
    }
}
