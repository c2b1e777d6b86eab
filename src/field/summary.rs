//! What is read off a whole region.

use super::{Picture, Survey, Window};

/// A piece smaller than this share of the region is a speck of the permutations' own noise.
const SPECK_SHARE: f64 = 0.01;

#[derive(Debug, Clone, PartialEq)]
pub struct Summary {
    /// The region's share of the plane's stationary part.
    pub relative_area: f64,
    /// The box around its cells; none if it is empty.
    pub bounds: Option<Window>,
    pub bounds_without_specks: Option<Window>,
    pub persistence: Option<[f64; 2]>,
    pub pieces: usize,
    pub specks: usize,
    /// Whether every cell on α = 0 is rejected, in planes that have that edge.
    pub rules_out_no_clustering: Option<bool>,
}

/// The steps that it takes for a shock's effect on the variance to halve. Infinite from a persistence of 1.
pub fn half_life(persistence: f64) -> f64 {
    if persistence < 1.0 - 1e-9 { -std::f64::consts::LN_2 / libm::log(persistence.max(0.0)) } else { f64::INFINITY }
}

impl Summary {
    /// `cut` is m − r.
    pub fn of(survey: &Survey, cut: usize) -> Self {
        let (space, base) = (&survey.space, &survey.base);
        let (counts, form) = (space.counts_for_area(), space.plane.persistence_form());
        let (mut area, mut bounds, mut sums) = (0.0, None::<Window>, [f64::INFINITY, f64::NEG_INFINITY]);
        for tested in survey.leaves().filter(|tested| tested.cell.is_inside(cut)) {
            let cell = Window::around(tested.point, tested.size);
            area += if counts(tested.point) { tested.size[0] * tested.size[1] } else { 0.0 };
            bounds = Some(bounds.map_or(cell, |so_far| so_far.union(&cell)));
            if let Some((constant, [a, b])) = form {
                let [low, high] = [cell.low, cell.high].map(|[x, y]| constant + a * x + b * y);
                sums = [sums[0].min(low), sums[1].max(high)];
            }
        }
        let [width, height] = base.window.cell_size(base.side);
        let cells = base.places().filter(|&place| counts(base.window.cell_centre(base.side, place))).count();
        let sizes = match bounds {
            Some(bounds) if survey.finest_side() > base.side => Picture::of(survey, bounds, 512).pieces(cut),
            _ => Picture::of(survey, base.window, base.side).pieces(cut),
        };
        let least = SPECK_SHARE * sizes.iter().map(|&(size, _)| size).sum::<usize>() as f64;
        let large = || sizes.iter().filter(|&&(size, _)| size as f64 >= least).map(|&(_, bounds)| bounds);
        let pieces = large().count();
        Self {
            relative_area: (area / (cells.max(1) as f64 * width * height)).min(1.0),
            bounds,
            bounds_without_specks: large().reduce(|all, one| all.union(&one)),
            persistence: form.and(bounds).map(|_| [sums[0], if space.beyond { sums[1] } else { sums[1].min(1.0) }]),
            pieces,
            specks: sizes.len() - pieces,
            rules_out_no_clustering: survey.edge_rank().map(|rank| rank > cut),
        }
    }

    pub fn range(&self, axis: usize) -> Option<[f64; 2]> {
        self.bounds.map(|bounds| [bounds.low[axis], bounds.high[axis]])
    }
}
