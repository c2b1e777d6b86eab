//! The default search of an asymmetric model's map, against a dense grid over all three coordinates.

use rayon::prelude::*;

use super::search::profile::Profiler;
use super::testing::*;
use super::*;
use crate::garch::{Coordinate, Model, Params, Start};
use crate::inference::kernel::fitted_omega::fitted_omegas;
use crate::inference::{Method, Outcome, StoppingRule};
use crate::support::testing::egarch;

/// Values of the hidden coordinate at so many even steps whose `likelihood` statistic is below the `limit`.
fn screened(evaluator: &Evaluator, point: Point, steps: u32, limit: f32) -> Vec<f64> {
    let (sample, plane) = (&evaluator.sample, evaluator.problem.space.plane);
    let theta = |step: u32| plane.theta(point, 2.0 * f64::from(step) / f64::from(steps) - 1.0, 1.0).unwrap();
    let thetas: Vec<Params> = (0..=steps).map(theta).collect();
    let fitted = thetas.iter().zip(fitted_omegas(sample, Start::Data, &thetas));
    let thetas: Vec<Params> = fitted.filter_map(|(theta, omega)| Some(theta.with_omega(omega?))).collect();
    let outcomes = evaluator.scope().unwrap().outcomes(sample, &thetas, StoppingRule::Screen);
    let low = thetas.iter().zip(outcomes).filter(|(_, outcome)| outcome.excess < limit);
    low.map(|(theta, _)| theta.coordinate(Coordinate::Asymmetry)).collect()
}

/// The cut lies near a statistic of 2, so only values below twice that are tested in full.
fn is_accepted_densely(evaluator: &Evaluator, point: Point) -> bool {
    let steps = if evaluator.problem.space.plane.model() == Some(Model::Egarch) { 200 } else { 40 };
    let is_near = !screened(evaluator, point, 24, 25.0).is_empty();
    let values = if is_near { screened(evaluator, point, steps, 4.0) } else { Vec::new() };
    let sites: Vec<Site> = values.into_iter().map(|hidden| Site { point, hints: [hidden as f32; 2] }).collect();
    own_cells(evaluator, &Criterion::AtGivenHidden, &sites).iter().any(|cell| cell.is_inside(90))
}

/// How many cells the search missed, and how many there are with those. Near the region the grid is that of the finest
/// cells, and elsewhere every second line of the lattice, so that a far piece would show.
fn misses(evaluator: &Evaluator, search: &Search) -> [usize; 2] {
    let (lattice, side) = (&search.survey.base.lattice, search.survey.finest_side());
    let (split, mut weighted) = (side / lattice.side, Vec::new());
    for [column, row] in lattice.places(1) {
        if lattice.around(lattice.slot([column, row]), 1).any(|slot| lattice.cell(slot).is_inside(97)) {
            let part = |k: usize| [split * column + k % split, split * row + k / split];
            weighted.extend((0..split * split).map(|k| (lattice.window.cell_centre(side, part(k)), 1)));
        } else if column % 2 == 1 && row % 2 == 1 {
            weighted.push((lattice.get([column, row]).point, 4 * split * split));
        }
    }
    let (found, others): (Vec<_>, Vec<_>) =
        weighted.into_iter().partition(|&(point, _)| search.at(point).is_some_and(|tested| tested.cell.is_inside(90)));
    let missed = others.into_par_iter().filter(|&(point, _)| is_accepted_densely(evaluator, point));
    let missed: usize = missed.map(|(_, weight)| weight).sum();
    [missed, missed + found.iter().map(|(_, weight)| weight).sum::<usize>()]
}

fn map_of(model: Model, returns: &[f64]) -> Evaluator {
    sharp(returns, Plane::fitted(model, Coordinate::USUAL_AXES), 100)
}

/// Five years of an index and of a currency, and a single year of each.
#[test]
fn the_default_search_misses_under_one_per_cent() {
    let (index, euro) = (sample("sp500-1999-2018"), sample("eurusd-2020-2024"));
    for model in [Model::Gjr, Model::Egarch] {
        let (mut all_missed, mut all_accepted) = (0, 0);
        for returns in [&index[3772..], &euro[..], &euro[..252], &index[4778..]] {
            let evaluator = map_of(model, returns);
            let search = search(&evaluator, None, 1);
            let [missed, accepted] = misses(&evaluator, &search);
            println!(
                "{model:?}, n = {}: {missed} of {accepted} in {} pieces",
                returns.len(),
                Summary::of(&search).pieces
            );
            (all_missed, all_accepted) = (all_missed + missed, all_accepted + accepted);
        }
        assert!(100 * all_missed < all_accepted, "{model:?}: {all_missed} of {all_accepted}");
    }
}

/// A made-up statistic with two valleys, at other asymmetries and far apart on the map. The focus is in the larger.
#[test]
fn a_far_piece_with_another_asymmetry_is_found() {
    let centres = [[0.15, -0.2, 0.9], [0.62, 0.45, 0.3]];
    for model in [Model::Gjr, Model::Egarch] {
        let plane = Plane::fitted(model, Coordinate::USUAL_AXES);
        let cell = |&([alpha, beta], hidden): &(Point, f32)| {
            let squares = centres
                .map(|[a, g, b]| (alpha - a).powi(2) + ((f64::from(hidden) - g) / 4.0).powi(2) + (beta - b).powi(2));
            let excess = (squares[0] / 0.05f64.powi(2)).min(squares[1] / 0.02f64.powi(2));
            Cell::new(Outcome::new((90.0 * excess).clamp(1.0, 100.0) as usize, excess), 1.0, hidden)
        };
        let test = |pairs: &[(Point, f32)], _| pairs.iter().map(cell).collect();
        let profiler = Profiler::new(plane.map_axes().unwrap(), 1250, 100, 10, &test);
        let problem = map_of(model, &sample("eurusd-2020-2024")).problem;
        let mut search = Search::new(problem.into(), Method::Scope, 10, None);
        search.set_focus([0.15, 0.9]);
        while !search.survey.is_done() {
            let (sites, slots) = search.survey.next_sites(64).unwrap();
            search.survey.record(&slots, &profiler.cells(&sites));
        }
        let summary = Summary::of_surveys(&[&search.survey], &[], 90, 0.5);
        let area = std::f64::consts::PI * 0.02 * 0.02;
        let far: f64 = search
            .survey
            .accepted(90)
            .iter()
            .filter(|tested| tested.point[1] < 0.5)
            .map(|tested| tested.size[0] * tested.size[1])
            .sum();
        assert!(summary.pieces == 2 && (far / area - 1.0).abs() < 0.15, "{model:?}: {far} {summary:?}");
    }
}

#[test]
fn rises_are_said_to_calm_only_where_they_do() {
    for (gamma, do_calm) in [(-0.3, true), (-0.1, false), (0.0, false)] {
        let returns = simulated(egarch([-0.08, 0.1, gamma, 0.9]), 1500);
        let summary = Summary::of(&search(&map_of(Model::Egarch, &returns), Some(32), 1));
        assert_eq!((summary.rises_calm, summary.rules_out_symmetry()), (do_calm, Some(gamma < 0.0)), "{gamma}");
    }
}
