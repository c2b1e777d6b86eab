//! What is read off a whole region.

use super::emptiness::Emptiness;
use super::leverage::Leverage;
use super::picture::{MOST_SIDE, Picture};
use super::pieces::pieces;
use crate::field::search::driver::Search;
use crate::field::search::lattice::row_lengths;
use crate::field::search::survey::Survey;
use crate::field::space::bounds::Space;
use crate::field::space::cell::{TestedCell, box_around};
use crate::field::space::plane::Plane;
use crate::field::space::problem::Problem;
use crate::field::space::window::{Point, Span, Window, on_axes, widened};
use crate::garch::filter::{Sample, share_of_falls};
use crate::garch::models::linear::SHARE_OF_FALLS;
use crate::garch::{Coordinate, Model, Params};

/// A piece smaller than this share of the region is a speck of the permutations' own noise.
const SPECK_SHARE: f64 = 0.01;
/// From here on a persistence is on the boundary, where the QMLE stops.
const AT_UNIT_PERSISTENCE: f64 = 1.0 - 2e-6;

#[derive(Debug, Clone, PartialEq)]
pub struct Summary {
    /// The region's share of the plane's stationary part.
    pub relative_area: f64,
    /// The area of its part beyond that, in the same unit.
    pub area_beyond: f64,
    /// The box around its cells and every other θ that was accepted; none if it is empty.
    pub bounds: Option<Window>,
    pub bounds_without_specks: Option<Window>,
    /// Where the search ended.
    pub searched: Window,
    /// In a profiled map: the range of the coordinate that is not shown.
    pub hidden: Option<Span>,
    pub persistence: Option<Span>,
    /// In a fitted plane, by ScoPe.
    pub long_run: Option<LongRun>,
    pub pieces: usize,
    pub specks: usize,
    /// Whether every cell on α = 0 is rejected, in planes that have that edge. An empty region rules nothing out.
    pub rules_out_no_clustering: Option<bool>,
    /// Under an asymmetric model: the range of its asymmetry, whether or not the map shows it.
    pub asymmetry: Option<Span>,
    /// Whether a rise lowers the volatility under every θ of the region.
    pub rises_calm: bool,
    /// The lowest rank that ScoPe or SPS found anywhere.
    pub best_rank: Option<usize>,
    /// Why there is no region, if there is none.
    pub emptiness: Option<Emptiness>,
    pub has_spent_budget: bool,
}

/// With an approximate allowance for the size of this sample's shocks.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LongRun {
    pub alpha: Span,
    pub persistence: Span,
}

/// The steps that it takes for a shock's effect on the variance to halve. Infinite from a persistence of 1.
pub fn half_life(persistence: f64) -> f64 {
    if persistence < AT_UNIT_PERSISTENCE {
        -std::f64::consts::LN_2 / libm::log(persistence.max(0.0))
    } else {
        f64::INFINITY
    }
}

/// The factor by which an accepted cell's α may differ from the long-run α: most in the region's middle, least at its
/// edge. `scale_error` is the relative standard error of the residuals' mean square.
pub fn scale_allowance(scale_error: f64, rank: usize, m: usize, r: usize) -> f64 {
    let p_value_over_threshold = (m + 1 - rank) as f64 / (r as f64 + 0.5);
    libm::exp(scale_error * (2.0 * libm::log(p_value_over_threshold)).sqrt())
}

/// Points have no width of their own, so they get that of the finest cells, as far as the search went.
fn a_cell_wider(points: Window, main: &Survey, searched: &Window) -> Window {
    let half = main.space.whole.cell_size(main.finest_side()).map(|size| size / 2.0);
    let low = on_axes(|axis| (points.low[axis] - half[axis]).max(searched.low[axis]));
    let high = on_axes(|axis| (points.high[axis] + half[axis]).min(searched.high[axis]));
    Window { low, high }.union(&points)
}

/// Under the most plausible θ. The residuals keep their signs, so it hardly changes over a region.
pub(crate) fn share_of_falls_in(search: &Search) -> f64 {
    let Problem { returns, space, .. } = &*search.problem;
    let of_best = || {
        space.plane.model().filter(|model| model.is_asymmetric())?;
        let accepted = search.accepted(search.cut()).into_iter();
        let (best, _) = accepted.min_by(|(_, one), (_, other)| one.cell.merit(&other.cell))?;
        Some(share_of_falls(Sample::new(returns).ok()?.residuals(&best, space.start)))
    };
    of_best().unwrap_or(SHARE_OF_FALLS)
}

impl Summary {
    /// Of a finished search.
    pub fn of(search: &Search) -> Self {
        let cut = search.cut();
        let further: Vec<TestedCell> = search.accepted_in_follow_up(cut).map(|(_, tested)| tested).collect();
        let mut summary = Self::of_surveys(&search.surveys(), &further, cut, share_of_falls_in(search));
        summary.has_spent_budget = search.has_spent_budget();
        if search.method.is_rival() {
            summary.long_run = None;
        } else {
            summary.best_rank = search.follow_up.best_rank(&search.survey, cut);
        }
        let Some((across, up)) = summary.range(0).zip(summary.range(1)) else {
            return Self { emptiness: Some(Emptiness::of(search)), ..summary };
        };
        match Leverage::of(search, [across, up], summary.hidden) {
            Some(Leverage { hidden, rules_out_no_clustering, asymmetry, rises_calm }) => {
                Self { hidden, rules_out_no_clustering, asymmetry, rises_calm, ..summary }
                    .with_beta_as_persistence(search)
                    .with_persistence_of_companion(search)
            }
            None => summary,
        }
    }

    /// Where β is the persistence, the half-life must have β's own range, even if the map hides β.
    fn with_beta_as_persistence(self, search: &Search) -> Self {
        let plane = &search.problem.space.plane;
        let is_beta = plane.model().is_some_and(Model::persists_by_beta_alone);
        let Some(persistence) = self.range_of(plane, Coordinate::Beta).filter(|_| is_beta) else { return self };
        let long_run = self.long_run.map(|long_run| LongRun { persistence, ..long_run });
        Self { persistence: Some(persistence), long_run, ..self }
    }

    /// So that it does not depend on the choice of axes. Where β is the persistence, its range comes along.
    fn with_persistence_of_companion(mut self, search: &Search) -> Self {
        let usual = search.companion.as_deref().map(Self::of);
        let Some(Self { persistence: Some(persistence), long_run, .. }) = usual else { return self };
        let plane = &search.problem.space.plane;
        if plane.model().is_some_and(Model::persists_by_beta_alone) {
            match plane.axis_of(Coordinate::Beta).zip(self.bounds.as_mut()) {
                Some((axis, bounds)) => [bounds.low[axis], bounds.high[axis]] = persistence,
                None => self.hidden = Some(persistence),
            }
        }
        Self { persistence: Some(persistence), long_run, ..self }
    }

    /// The first of `surveys` is the main one. `further` are accepted points that other searches found. `cut` is m − r.
    pub fn of_surveys(surveys: &[&Survey], further: &[TestedCell], cut: usize, share_of_falls: f64) -> Self {
        let (main, space) = (surveys[0], &surveys[0].space);
        let searched = surveys.iter().fold(space.whole, |all, survey| all.union(&survey.space.whole));
        let leaves: Vec<TestedCell> = surveys.iter().flat_map(|survey| survey.accepted(cut)).collect();
        let mut points: Vec<TestedCell> = surveys.iter().flat_map(|survey| survey.accepted_points(cut)).collect();
        points.extend(further);
        if leaves.is_empty() && !points.iter().any(|tested| searched.contains(tested.point)) {
            // The region, if there is one, lies beyond the picture.
            points.clear();
        }
        let of_leaves = box_around(&leaves);
        let bounds = match (of_leaves, box_around(&points)) {
            (Some(cells), Some(points)) => Some(cells.union(&points)),
            (None, Some(points)) => Some(a_cell_wider(points, main, &searched)),
            (cells, None) => cells,
        };

        let counts = space.counts_for_area();
        let area_of = |is_within: bool| {
            let is_wanted = |point: Point| is_within == (counts(point) && space.whole.contains(point));
            let wanted = leaves.iter().filter(|tested| is_wanted(tested.point));
            wanted.fold(0.0, |area, tested| area + tested.size[0] * tested.size[1])
        };
        let lattice = &main.base.lattice;
        let [width, height] = lattice.window.cell_size(lattice.side);
        let counted: usize =
            row_lengths(lattice.window, lattice.side, &|point| space.admits(point) && counts(point)).iter().sum();

        let whole_area = counted.max(1) as f64 * width * height;
        let mut summary = Self {
            relative_area: (area_of(true) / whole_area).min(1.0),
            area_beyond: area_of(false) / whole_area,
            bounds,
            bounds_without_specks: None,
            searched,
            hidden: None,
            persistence: None,
            long_run: None,
            pieces: 0,
            specks: 0,
            rules_out_no_clustering: bounds.and(main.edge_rank()).map(|rank| rank > cut),
            asymmetry: None,
            rises_calm: false,
            best_rank: None,
            emptiness: None,
            has_spent_budget: false,
        };
        if space.plane.fits_omega() {
            for tested in leaves.iter().chain(&points) {
                summary.take_in(tested, main, cut, share_of_falls);
            }
        } else if let Some((constant, [across, up])) = space.plane.persistence_form() {
            let persistence = |[x, y]: Point| constant + across * x + up * y;
            for tested in leaves.iter().chain(&points) {
                let Window { low, high } = tested.extent();
                summary.persistence = Some(widened(summary.persistence, [persistence(low), persistence(high)]));
            }
        }
        if !space.beyond {
            summary.persistence = summary.persistence.map(|[low, high]| [low, high.min(1.0).max(low)]);
        }
        summary.count_pieces(surveys, of_leaves, cut);
        summary
    }

    /// Widens the hidden coordinate's range, the persistence and the long-run ranges to an accepted cell of a fitted plane.
    fn take_in(&mut self, tested: &TestedCell, main: &Survey, cut: usize, share_of_falls: f64) {
        let (Some(axes), m) = (main.space.plane.map_axes(), main.effort.m) else { return };
        if axes.is_profiled {
            self.hidden = Some(widened(self.hidden, [tested.cell.hidden.into(); 2]));
        }
        let Window { low, high } = tested.extent();
        let [[least_alpha, _, least_beta], [most_alpha, _, most_beta]] =
            [low, high].map(|corner| axes.coordinates(corner, tested.cell.hidden.into()));
        let [_, asymmetry, _] = axes.coordinates(tested.point, tested.cell.hidden.into());
        let at = |alpha, beta| Params::at(axes.model, 0.0, [alpha, asymmetry, beta]).persistence_given(share_of_falls);
        let persistence = |[least_alpha, most_alpha]: Span| [at(least_alpha, least_beta), at(most_alpha, most_beta)];
        self.persistence = Some(widened(self.persistence, persistence([least_alpha, most_alpha])));

        let error = axes.model.axis(Coordinate::Alpha).scale_power * f64::from(tested.cell.scale_error);
        let factor = scale_allowance(error, tested.cell.rank as usize, m, m - cut);
        let (allowed, so_far) = ([least_alpha / factor, most_alpha * factor], self.long_run);
        self.long_run = Some(LongRun {
            alpha: widened(so_far.map(|so_far| so_far.alpha), allowed),
            persistence: widened(so_far.map(|so_far| so_far.persistence), persistence(allowed)),
        });
    }

    fn count_pieces(&mut self, surveys: &[&Survey], of_leaves: Option<Window>, cut: usize) {
        let (main, side) = (surveys[0], surveys[0].base.lattice.side);
        let mut picture = match of_leaves {
            Some(bounds) if main.finest_side() > side || surveys.len() > 1 => Picture::blank(bounds, [MOST_SIDE; 2]),
            _ => Picture::blank(main.space.whole, [side; 2]),
        };
        surveys.iter().for_each(|survey| picture.paint_survey(survey));
        let all = pieces(&picture, cut);
        let least = SPECK_SHARE * all.iter().map(|piece| piece.cells).sum::<usize>() as f64;
        let large = || all.iter().filter(|piece| piece.cells as f64 >= least).map(|piece| piece.bounds);
        self.bounds_without_specks = large().reduce(|all, one| all.union(&one));
        (self.pieces, self.specks) = (large().count(), all.len() - large().count());
    }

    pub fn areas(&self) -> [f64; 2] {
        [self.relative_area, self.area_beyond]
    }

    pub fn range(&self, axis: usize) -> Option<Span> {
        self.bounds.map(|bounds| [bounds.low[axis], bounds.high[axis]])
    }

    /// Of a coordinate, in a map that has it.
    pub fn range_of(&self, plane: &Plane, coordinate: Coordinate) -> Option<Span> {
        match coordinate {
            Coordinate::Asymmetry => self.asymmetry,
            Coordinate::Alpha | Coordinate::Beta => {
                plane.axis_of(coordinate).map_or(self.hidden, |axis| self.range(axis))
            }
        }
    }

    /// Where the search along α ended, in a plane that has it.
    pub fn most_alpha(&self, plane: &Plane) -> f64 {
        plane.axis_of(Coordinate::Alpha).map_or(plane.ends(Coordinate::Alpha)[1], |axis| self.searched.high[axis])
    }

    /// Whether each end of a map's coordinate is only where the search stopped.
    pub fn is_cut_off(&self, space: &Space, coordinate: Coordinate) -> [bool; 2] {
        let Some([low, high]) = self.range_of(&space.plane, coordinate) else { return [false; 2] };
        let [least, most] = space.plane.ends(coordinate);
        match coordinate {
            Coordinate::Alpha => [false, space.beyond && high >= self.most_alpha(&space.plane) - 1e-9],
            Coordinate::Asymmetry if space.plane.model().is_some_and(Model::has_signed_asymmetry) => {
                [low <= least + 1e-9, high >= most - 1e-9]
            }
            Coordinate::Asymmetry | Coordinate::Beta => [false; 2],
        }
    }

    pub fn rules_out_symmetry(&self) -> Option<bool> {
        self.asymmetry.map(|[low, high]| low > 0.0 || high < 0.0)
    }
}
