//! The view that shows a region large.

use crate::field::{Plane, Point, Search, Space, Window, box_around};

/// The frame is this many times the region's size, which leaves room for a wider outline around it.
const MARGIN: f64 = 2.0;
/// A frame that takes this much of the plane both ways gains too little.
const NEARLY_ALL: f64 = 0.7;

/// Around the region and the `marks`, on the lines of the grid. None where the whole plane serves.
pub fn frame(search: &Search, marks: &[Point]) -> Option<Window> {
    let (space, surveys) = (&search.problem.space, search.surveys());
    let whole = admitted_part(space).unwrap_or(space.whole);
    // At lower levels the frame stays put, so that the region is seen to shrink.
    let cut = search.cut().max(search.survey.effort.low_rank());
    let region = box_around(&surveys.iter().flat_map(|survey| survey.accepted(cut)).collect::<Vec<_>>())?;
    let bounds = marks.iter().fold(region, |all, &mark| all.union(&Window::around(mark, [0.0; 2])));

    let shares = [0, 1].map(|axis| MARGIN * bounds.size()[axis] / whole.size()[axis]);
    let mut limits = whole;
    if space.plane.fits_omega() {
        limits.high[0] = whole.high[0].max((1.1 * bounds.high[0]).min(surveys.last()?.space.whole.high[0]));
    }
    if shares.iter().all(|&share| share > NEARLY_ALL) && bounds.high[0] <= whole.high[0] {
        return None;
    }
    let size = [0, 1].map(|axis| shares[axis].max(shares[1 - axis] / 3.0) * whole.size()[axis]);
    let padded = Window::around(bounds.at([0.5; 2]), size).within(&limits);

    // Lines about an eighth of the frame apart, so that a small change of the region seldom moves it.
    let (side, mut snapped) = (search.survey.base.lattice.side, padded);
    for (axis, cell) in space.whole.cell_size(side).into_iter().enumerate() {
        let spacing = cell * ((padded.size()[axis] / cell / 12.0) as usize).next_power_of_two() as f64;
        let line =
            |value: f64, round: fn(f64) -> f64| whole.low[axis] + spacing * round((value - whole.low[axis]) / spacing);
        snapped.low[axis] = line(padded.low[axis], f64::floor);
        snapped.high[axis] = line(padded.high[axis], f64::ceil).min(limits.high[axis]);
    }
    Some(snapped)
}

/// Of a slice whose held values leave the model less than all of its axes.
pub fn admitted_part(space: &Space) -> Option<Window> {
    let Space { plane: Plane::Slice { .. }, whole, .. } = *space else { return None };
    let shares: Vec<f64> = (1..=200).map(|step| f64::from(step) / 200.0).collect();
    let reach = |axis: usize| {
        let admits = |share: &f64| space.admits(whole.at(if axis == 0 { [*share, 0.0] } else { [0.0, *share] }));
        shares.get(shares.partition_point(admits)).copied().unwrap_or(1.0)
    };
    let reaches = [reach(0), reach(1)];
    (space.admits(whole.low) && reaches != [1.0; 2]).then(|| Window { high: whole.at(reaches), ..whole })
}
