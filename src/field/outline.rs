//! A region's outline: the contour between its cells and the rejected ones, by marching squares.
//!
//! It is left open where the picture or the search ends, since nothing is known of a boundary there.

use std::collections::BTreeMap;

use super::picture::Picture;
use super::window::Point;
use crate::numeric::sorting::sort_by;

/// The link from a cell's centre to the next along an axis, as column, row and axis.
type Link = (usize, usize, usize);

/// The picture's ranks less the cut, with its outermost cells repeated at its frame.
struct Heights<'a> {
    picture: &'a Picture,
    cut: usize,
    was_searched: &'a dyn Fn(Point) -> bool,
}

impl Heights<'_> {
    fn rank(&self, column: usize, row: usize) -> u16 {
        let [columns, rows] = self.picture.size;
        self.picture.rank([column.clamp(1, columns) - 1, row.clamp(1, rows) - 1])
    }

    fn is_inside(&self, column: usize, row: usize) -> bool {
        usize::from(self.rank(column, row).wrapping_sub(1)) < self.cut
    }

    fn point(&self, place: [f64; 2]) -> Point {
        self.picture.point([0, 1].map(|axis| (place[axis] - 1.0).clamp(-0.5, self.picture.size[axis] as f64 - 0.5)))
    }

    fn is_known(&self, column: usize, row: usize) -> bool {
        self.rank(column, row) > 0 || (self.was_searched)(self.point([column as f64, row as f64]))
    }

    /// Where the rank passes the cut along a link. The model's edge is taken to lie halfway.
    fn crossing(&self, (column, row, axis): Link) -> Point {
        let (from, to) = (self.rank(column, row), self.rank(column + 1 - axis, row + axis));
        let mut place = [column as f64, row as f64];
        place[axis] += match (from, to) {
            (0, _) | (_, 0) => 0.5,
            _ => (self.cut as f64 + 0.5 - f64::from(from)) / (f64::from(to) - f64::from(from)),
        };
        self.point(place)
    }

    /// For each link that the contour crosses, the next, with the region on the left.
    fn segments(&self) -> BTreeMap<Link, Link> {
        let mut next = BTreeMap::new();
        for row in 0..=self.picture.size[1] {
            let mut left = [self.is_inside(0, row), self.is_inside(0, row + 1)];
            for column in 0..=self.picture.size[0] {
                let right = [self.is_inside(column + 1, row), self.is_inside(column + 1, row + 1)];
                // The square's corners anticlockwise, and the link from each to the next.
                let inside = [left[0], right[0], right[1], left[1]];
                left = right;
                let corners = [(column, row), (column + 1, row), (column + 1, row + 1), (column, row + 1)];
                if inside == [inside[0]; 4] || !corners.iter().all(|&(column, row)| self.is_known(column, row)) {
                    continue;
                }
                let links = [(column, row, 0), (column + 1, row, 1), (column, row + 1, 0), (column, row, 1)];
                for exit in (0..4).filter(|&side| inside[side] && !inside[(side + 1) % 4]) {
                    let entry = (exit + 1..exit + 4).map(|side| side % 4).find(|&side| inside[(side + 1) % 4]);
                    next.extend(entry.map(|entry| (links[exit], links[entry])));
                }
            }
        }
        next
    }
}

/// Paths around the cells of rank at most `cut`. A closed one ends where it begins. `was_searched` tells a cell that
/// proved to be outside the model from one that was never looked at.
pub fn outline(picture: &Picture, cut: usize, was_searched: &dyn Fn(Point) -> bool) -> Vec<Vec<Point>> {
    let heights = Heights { picture, cut, was_searched };
    let mut next = heights.segments();
    let mut ends: Vec<Link> = next.values().copied().collect();
    sort_by(&mut ends, Ord::cmp);
    let (open, closed): (Vec<Link>, Vec<Link>) = next.keys().partition(|link| ends.binary_search(link).is_err());
    let mut paths = Vec::new();
    for first in open.into_iter().chain(closed) {
        let links = std::iter::successors(Some(first), |link| next.remove(link));
        let path: Vec<Point> = links.map(|link| heights.crossing(link)).collect();
        if path.len() > 1 {
            paths.push(smoothed(&path));
        }
    }
    paths
}

/// Cuts each corner (Chaikin), which moves the path by a quarter of a cell at most.
fn smoothed(path: &[Point]) -> Vec<Point> {
    let between = |from: Point, to: Point, share: f64| [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]));
    let mut smooth: Vec<Point> =
        path.windows(2).flat_map(|pair| [0.25, 0.75].map(|share| between(pair[0], pair[1], share))).collect();
    let (first, last) = (path[0], path[path.len() - 1]);
    if first == last {
        smooth.push(smooth[0]);
    } else {
        smooth.insert(0, first);
        smooth.push(last);
    }
    smooth
}
