//! The connected pieces of a region in a picture.

use super::picture::Picture;
use super::window::Window;

impl Picture {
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
