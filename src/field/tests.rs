use super::band::{Band, HORIZON, members};
use super::cell::Cell;
use super::effort::Effort;
use super::raster::Raster;
use super::*;
use crate::garch::{Noise, Order, Params, Start, fit, simulate};
use crate::inference::Statistic;
use crate::numeric::moments::standardised;

fn evaluator(theta: Params, n: usize, statistic: Statistic) -> Evaluator {
    let returns = standardised(&simulate(&theta, &Noise::GAUSSIAN, n, 1000, 1).unwrap().returns);
    let space = Space::map(Plane::Fitted, false, Start::Data);
    Evaluator::new(Problem { returns, space, m: 20, statistic, standardise: false, seed: 1, bootstrap_seed: 1 }, None)
        .unwrap()
}

/// Runs a survey with several batches in flight, which come back last first.
fn run(mut survey: Survey, focus: Point, most: usize, test: impl Fn(&[Point]) -> Vec<Cell>) -> Survey {
    survey.set_focus(focus);
    while !survey.is_done() {
        let batches: Vec<_> = std::iter::from_fn(|| survey.next_batch(most)).take(5).collect();
        assert!(!batches.is_empty());
        batches.iter().rev().for_each(|(points, batch)| survey.record(batch, &test(points)));
    }
    survey
}

fn survey(evaluator: &Evaluator, side: usize, focus: Point, most: usize) -> Survey {
    let Problem { space, m, returns, .. } = &evaluator.problem;
    let survey = Survey::new(*space, side, Effort::usual(*m, returns.len()));
    run(survey, focus, most, |points| evaluator.cells(&Judge::OwnTest, points, &mut Default::default()))
}

/// A made-up field whose region is a union of discs.
fn discs(side: usize, discs: &[(Point, f64)]) -> Survey {
    let cell = |&[x, y]: &Point| {
        let excess = discs.iter().map(|([a, b], radius)| (x - a).hypot(y - b) / radius).fold(f64::MAX, f64::min);
        Cell { omega: 1.0, excess: excess as f32, rank: if excess < 1.0 { 1 } else { 100 } }
    };
    let survey = Survey::new(Space::map(Plane::Fitted, false, Start::Data), side, Effort::usual(100, 100_000));
    run(survey, [0.01, 0.01], 100, |points| points.iter().map(cell).collect())
}

#[test]
fn every_cell_is_tested_once_and_coarse_pictures_come_first() {
    for side in [1, 2, 7, 50, 128] {
        let mut raster = Raster::new(&Space::map(Plane::UnitVariance, false, Start::Data), Window::UNIT, side);
        let mut resolutions = Vec::new();
        while let Some((points, batch)) = raster.next_batch(37) {
            raster.record(&batch, &vec![Cell { rank: 1, ..Cell::OUTSIDE }; points.len()]);
            resolutions.extend(raster.resolution());
        }
        resolutions.dedup();
        assert_eq!((raster.tested(), raster.progress().left()), (side * (side - 1) / 2, 0));
        assert!(side != 128 || resolutions == [16, 32, 64, 128]);
    }
}

#[test]
fn areas_ranges_and_pieces_match_the_geometry() {
    for (side, radius) in [(256, 0.1), (32, 0.0012)] {
        let summary = Summary::of(&discs(side, &[([0.2, 0.6], radius), ([0.55, 0.15], radius)]), 90);
        assert!((summary.relative_area / (4.0 * std::f64::consts::PI * radius * radius) - 1.0).abs() < 0.05);
        assert_eq!((summary.pieces, summary.rules_out_no_clustering), (2, Some(true)));
        let [low, high] = summary.range(0).unwrap();
        assert!((low - (0.2 - radius)).abs() < 0.15 * radius && (high - (0.55 + radius)).abs() < 0.15 * radius);
    }
    assert_eq!(Summary::of(&discs(64, &[([0.0, 0.5], 0.1)]), 90).rules_out_no_clustering, Some(false));
    assert_eq!((half_life(0.5), half_life(1.0)), (1.0, f64::INFINITY));
}

#[test]
fn a_band_far_thinner_than_a_cell_is_followed_to_its_ends() {
    let (length, width) = (0.1, 0.0002);
    let cell = |&[x, y]: &Point| {
        let excess = ((x + y - 0.99) / width).powi(2) + ((x - 0.15) / length).powi(2);
        Cell { omega: 1.0, excess: excess as f32, rank: if excess < 1.0 { 1 } else { 100 } }
    };
    let survey = Survey::new(Space::map(Plane::Fitted, false, Start::Data), 64, Effort::usual(100, 100_000));
    let summary = Summary::of(&run(survey, [0.15, 0.84], 100, |points| points.iter().map(cell).collect()), 90);
    let [low, high] = summary.range(0).unwrap();
    assert!((low - 0.05).abs() < 0.005 && (high - 0.25).abs() < 0.005, "{summary:?}");
    assert!((summary.relative_area / (2.0 * std::f64::consts::PI * length * width) - 1.0).abs() < 0.2, "{summary:?}");
    assert_eq!(summary.pieces, 1);
}

#[test]
fn a_long_series_has_its_thin_region_found_without_a_hint() {
    for statistic in [Statistic::Paper, Statistic::Whitened] {
        let evaluator = evaluator(Params::garch11(0.005, 0.04, 0.955), 40_000, statistic);
        let estimate = fit(&evaluator.sample.returns, Order::GARCH11, Start::Data).unwrap().params;
        let survey = survey(&evaluator, 16, [0.9, 0.0], 64);
        let bounds = Summary::of(&survey, 18).bounds.unwrap();
        assert!(bounds.contains(Plane::Fitted.project(&estimate).unwrap()), "{statistic}: {bounds:?}");
        assert!(survey.finest_side() > 16);
    }
}

#[test]
fn the_field_does_not_depend_on_how_it_is_split() {
    let evaluator = evaluator(Params::garch11(0.05, 0.15, 0.8), 2000, Statistic::Whitened);
    let [a, b] = [3, 500].map(|most| survey(&evaluator, 24, [0.15, 0.8], most));
    assert!(a.leaves().eq(b.leaves()));
}

#[test]
fn a_point_reads_as_the_colour_that_it_shows() {
    let evaluator = evaluator(Params::garch11(0.2, 0.3, 0.5), 100, Statistic::Paper);
    let mut survey = Survey::new(evaluator.problem.space, 64, Effort::usual(20, 100));
    for _ in 0..9 {
        let (points, batch) = survey.next_batch(50).unwrap();
        survey.record(&batch, &evaluator.cells(&Judge::OwnTest, &points, &mut Default::default()));
    }
    for (slot, &rank) in Picture::of(&survey, Window::UNIT, 64).ranks.iter().enumerate() {
        assert_eq!(survey.at(Window::UNIT.cell_centre(64, [slot % 64, slot / 64])).unwrap().cell.rank, u32::from(rank));
    }
}

#[test]
fn an_outline_goes_round_each_piece_and_hole() {
    let ranks = "1110.1910.1110.0000".replace('.', "").bytes().map(|digit| u16::from(digit - b'0')).collect();
    let paths = Picture { window: Window::UNIT, side: 4, ranks }.outline(5);
    assert_eq!(
        paths.iter().map(|path| (path.len(), path.first() == path.last())).collect::<Vec<_>>(),
        [(9, true), (5, true)]
    );
}

#[test]
fn the_band_holds_the_fit_and_the_forecast_tends_to_the_long_run_level() {
    let evaluator = evaluator(Params::garch11(0.3, 0.3, 0.4), 500, Statistic::Paper);
    let estimate = fit(&evaluator.sample.returns, Order::GARCH11, Start::Data).unwrap().params;
    let band =
        Band::of(&evaluator.sample, Start::Data, &estimate, &members(&survey(&evaluator, 64, [0.3, 0.4], 64), 18));
    assert!(band.fitted.iter().zip(&band.range).all(|(sigma, [low, high])| low < sigma && sigma < high));
    let long_run = (estimate.omega() / (1.0 - estimate.persistence())).sqrt();
    assert!((band.fitted[499 + HORIZON] - long_run).abs() < 1e-4);
}
