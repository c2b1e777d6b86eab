//! The outline of a region in a picture.

use super::picture::Picture;
use super::window::Point;

impl Picture {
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
}
