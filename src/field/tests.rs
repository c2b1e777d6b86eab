use std::sync::Arc;

use super::band::{Band, HORIZON, members};
use super::search::effort::Effort;
use super::space::window::widened;
use super::testing::*;
use super::*;
use crate::garch::{Coordinate, Model, Noise, Order, Params, Start, fit, simulate};
use crate::inference::{Method, Statistic};

/// Every cell, those outside the model too.
fn have_the_same_cells(one: &Survey, other: &Survey) -> bool {
    let base = |survey: &Survey| -> Vec<TestedCell> {
        survey.base.lattice.places(1).map(|place| survey.base.lattice.get(place)).collect()
    };
    base(one) == base(other) && one.refinements().eq(other.refinements())
}

fn summary(survey: &Survey, cut: usize) -> Summary {
    Summary::of_surveys(&[survey], &[], cut, 0.5)
}

/// Runs a survey with several jobs in flight, which come back last first.
fn run(mut survey: Survey, focus: Point, most: usize, test: impl Fn(&[Site]) -> Vec<Cell>) -> Survey {
    survey.set_focus(focus);
    while !survey.is_done() {
        let jobs: Vec<_> = std::iter::from_fn(|| survey.next_sites(most)).take(5).collect();
        assert!(!jobs.is_empty());
        jobs.iter().rev().for_each(|(sites, slots)| survey.record(slots, &test(sites)));
    }
    survey
}

fn survey(evaluator: &Evaluator, side: usize, focus: Point, most: usize) -> Survey {
    let Problem { space, m, returns, .. } = &evaluator.problem;
    let survey = Survey::new(*space, side, Effort::usual(*m, returns.len()));
    run(survey, focus, most, |sites| own_cells(evaluator, &IN_FULL, sites))
}

/// A made-up field whose region is a union of discs.
fn discs(side: usize, discs: &[(Point, f64)]) -> Survey {
    let cell = |&[x, y]: &Point| {
        let excess = discs.iter().map(|([a, b], radius)| (x - a).hypot(y - b) / radius).fold(f64::MAX, f64::min);
        Cell { excess: excess as f32, rank: if excess < 1.0 { 1 } else { 100 }, ..Cell::OUTSIDE }
    };
    let survey = Survey::new(Space::map(garch_map(), false, Start::Data), side, Effort::usual(100, 100_000));
    run(survey, [0.01, 0.01], 100, |sites| sites.iter().map(|site| cell(&site.point)).collect())
}

#[test]
fn every_cell_is_tested_once_and_coarse_pictures_come_first() {
    for side in [1, 2, 7, 50, 128] {
        let mut raster = Raster::new(
            &Space::map(Plane::UnitVariance, false, Start::Data),
            Window::UNIT,
            side,
            Effort::usual(100, 100),
        );
        let mut resolutions = Vec::new();
        while let Some((points, slots)) = raster.next_sites(37) {
            raster.record(&slots, &vec![Cell { rank: 1, ..Cell::OUTSIDE }; points.len()]);
            resolutions.extend(raster.resolution());
        }
        resolutions.dedup();
        assert_eq!((raster.tested_count(), raster.progress().left()), (side * (side - 1) / 2, 0));
        assert!(side != 128 || resolutions == [16, 32, 64, 128]);
    }
}

#[test]
fn areas_ranges_and_pieces_match_the_geometry() {
    for (side, radius) in [(256, 0.1), (32, 0.0012)] {
        let summary = summary(&discs(side, &[([0.2, 0.6], radius), ([0.55, 0.15], radius)]), 90);
        assert!((summary.relative_area / (4.0 * std::f64::consts::PI * radius * radius) - 1.0).abs() < 0.05);
        assert_eq!((summary.pieces, summary.rules_out_no_clustering), (2, Some(true)));
        let [low, high] = summary.range(0).unwrap();
        assert!((low - (0.2 - radius)).abs() < 0.15 * radius && (high - (0.55 + radius)).abs() < 0.15 * radius);
    }
    assert_eq!(summary(&discs(64, &[([0.0, 0.5], 0.1)]), 90).rules_out_no_clustering, Some(false));
    assert_eq!([0.5, 1.0 - 1e-6, 1.0].map(half_life), [1.0, f64::INFINITY, f64::INFINITY]);
}

#[test]
fn a_band_far_thinner_than_a_cell_is_followed_to_its_ends() {
    let (length, width) = (0.1, 0.0002);
    let cell = |&[x, y]: &Point| {
        let excess = ((x + y - 0.99) / width).powi(2) + ((x - 0.15) / length).powi(2);
        Cell { excess: excess as f32, rank: if excess < 1.0 { 1 } else { 100 }, ..Cell::OUTSIDE }
    };
    let survey = Survey::new(Space::map(garch_map(), false, Start::Data), 64, Effort::usual(100, 100_000));
    let summary =
        summary(&run(survey, [0.15, 0.84], 100, |sites| sites.iter().map(|site| cell(&site.point)).collect()), 90);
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
        let bounds = summary(&survey, 18).bounds.unwrap();
        assert!(bounds.contains(garch_map().project(&estimate).unwrap()), "{statistic}: {bounds:?}");
        assert!(survey.finest_side() > 16);
    }
}

#[test]
fn the_field_does_not_depend_on_how_it_is_split() {
    let evaluator = evaluator(Params::garch11(0.05, 0.15, 0.8), 2000, Statistic::Whitened);
    let [a, b] = [3, 500].map(|most| survey(&evaluator, 24, [0.15, 0.8], most));
    assert!(have_the_same_cells(&a, &b));
}

#[test]
fn a_point_reads_as_the_colour_that_it_shows() {
    let evaluator = evaluator(Params::garch11(0.2, 0.3, 0.5), 100, Statistic::Paper);
    let mut survey = Survey::new(evaluator.problem.space, 64, Effort::usual(20, 100));
    for _ in 0..9 {
        let (sites, slots) = survey.next_sites(50).unwrap();
        survey.record(&slots, &own_cells(&evaluator, &IN_FULL, &sites));
    }
    for (slot, &rank) in Picture::of(&survey, Window::UNIT, [64; 2]).ranks.iter().enumerate() {
        assert_eq!(survey.at(Window::UNIT.cell_centre(64, [slot % 64, slot / 64])).unwrap().cell.rank, rank);
    }
}

/// Ranks that grow with the distance from a ring, or a disc, about (0.5, 0.5).
fn ring(window: Window, radius: f64) -> Picture {
    let mut picture = Picture::blank(window, [24; 2]);
    for slot in 0..24 * 24 {
        let [x, y] = picture.point([(slot % 24) as f64, (slot / 24) as f64]);
        picture.ranks[slot] = 1 + (1000.0 * ((x - 0.5).hypot(y - 0.5) - radius).abs()) as u16;
    }
    picture
}

#[test]
fn an_outline_follows_the_contour_round_a_piece_and_its_hole() {
    let paths = outline(&ring(Window::UNIT, 0.3), 100, &|_| true);
    assert_eq!(paths.len(), 2);
    for path in paths {
        let distances: Vec<f64> = path.iter().map(|[x, y]| (x - 0.5).hypot(y - 0.5)).collect();
        let radius = if distances[0] > 0.3 { 0.4 } else { 0.2 };
        // Stairs would be off by half a cell, which is 0.02.
        assert!(path.first() == path.last() && distances.iter().all(|distance| (distance - radius).abs() < 0.004));
    }
}

#[test]
fn an_outline_is_open_where_the_view_or_the_search_ends() {
    let half = ring(Window { low: [0.5, 0.0], high: [1.0; 2] }, 0.0);
    let [path] = &outline(&half, 300, &|_| true)[..] else { panic!() };
    assert_eq!([path[0][0], path[path.len() - 1][0]], [0.5; 2]);
    assert!(path.iter().all(|[x, y]| ((x - 0.5).hypot(y - 0.5) - 0.3).abs() < 0.004));

    let mut cut_off = ring(Window::UNIT, 0.0);
    cut_off.ranks[24 * 12..].fill(0);
    let is_closed =
        |was_searched| outline(&cut_off, 300, &|_| was_searched).iter().all(|path| path.first() == path.last());
    assert_eq!([true, false].map(is_closed), [true, false]);
}

#[test]
fn the_band_holds_the_fit_and_the_forecast_tends_to_the_long_run_level() {
    let evaluator = evaluator(Params::garch11(0.3, 0.3, 0.4), 500, Statistic::Paper);
    let estimate = fit(&evaluator.sample.returns, Order::GARCH11, Start::Data).unwrap().params;
    let band = Band::of(&evaluator.sample, Start::Data, &estimate, &members(&search(&evaluator, Some(64), 1)));
    assert!(band.fitted.iter().zip(&band.range).all(|(sigma, [low, high])| low < sigma && sigma < high));
    let long_run = (estimate.omega() / (1.0 - estimate.persistence())).sqrt();
    assert!((band.fitted[499 + HORIZON] - long_run).abs() < 1e-4);
    let (news, sigma, range) = band.news_impact.curve[0];
    let remembered = estimate.beta_sum() * evaluator.sample.mean_square;
    assert!((sigma * sigma - estimate.omega() - estimate.alphas()[0] * news * news - remembered).abs() < 1e-9);
    assert!(range.is_some_and(|[low, high]| low < sigma && sigma < high));
}

#[test]
fn skipping_far_cells_gives_the_verdicts_and_ranges_of_the_full_grid() {
    for id in ["sp500-2014", "sp500-2007-2008", "eurusd-2020-2024", "eurchf-2014-2015"] {
        let evaluator = sharp(&sample(id), garch_map(), 30);
        let quick = search(&evaluator, None, 1);
        let full = search(&evaluator, Some(quick.survey.base.lattice.side), 1);
        let verdicts = |search: &Search| {
            search.survey.base.lattice.rows().concat().into_iter().map(|rank| rank.is_some_and(|rank| rank <= 27))
        };
        let differing = verdicts(&quick).zip(verdicts(&full)).filter(|(quick, full)| quick != full).count();
        assert!(
            differing * 1000 <= full.survey.base.tested_count() && quick.tested_count() < full.tested_count(),
            "{id}: {differing}"
        );
        let (cell, [quick, full]) =
            (1.0 / quick.survey.base.lattice.side as f64, [quick, full].map(|search| Summary::of(&search)));
        for axis in 0..2 {
            let (quick, full) = (quick.range(axis).unwrap(), full.range(axis).unwrap());
            assert!((0..2).all(|end| (quick[end] - full[end]).abs() <= cell), "{id}: {quick:?} is not {full:?}");
        }
    }
}

#[test]
fn a_sharp_region_does_not_depend_on_the_workers_or_their_timing() {
    for plane in [garch_map(), gjr_map(Coordinate::USUAL_AXES)] {
        let evaluator = sharp(&sample("sp500-2007-2008"), plane, 20);
        let [one, many] = [1, 7].map(|workers| search(&evaluator, None, workers));
        assert!(have_the_same_cells(&one.survey, &many.survey) && Summary::of(&one) == Summary::of(&many));
    }
}

#[test]
fn only_a_region_that_is_empty_everywhere_counts_against_the_model() {
    let in_triangle = |returns: &[f64], statistic| {
        Summary::of(&search(&problem(returns, Space::map(garch_map(), false, Start::Data), statistic, 40), Some(32), 1))
    };
    let franc = in_triangle(&sample("eurchf-2014-2015"), Statistic::Robust);
    assert!(matches!(franc.emptiness, Some(Emptiness::Elsewhere([alpha, beta])) if alpha + beta > 1.0), "{franc:?}");
    assert_eq!(franc.rules_out_no_clustering, None);

    // Workers that reject every θ. The verdict comes only after a fine search, and one far beyond the triangle.
    let mut search = Search::new(
        Arc::new(evaluator(Params::garch11(0.3, 0.3, 0.4), 500, Statistic::Paper).problem),
        Method::Scope,
        2,
        Some(8),
    );
    let mut points: Vec<Point> = Vec::new();
    let mut reject = |job: &Job| {
        let Work::Cells { sites, .. } = &job.work else { panic!() };
        points.extend(sites.iter().map(|site| site.point));
        Answer::Cells(
            vec![Cell::new(crate::inference::Outcome::new(20, 9.0), 1.0, 0.0); sites.len()],
            Default::default(),
        )
    };
    search.set_focus([0.3, 0.4]);
    search.run(1, |jobs, _| Ok(jobs.iter().map(&mut reject).collect())).unwrap();
    let summary = Summary::of(&search);
    assert_eq!((summary.emptiness, summary.rules_out_no_clustering), (Some(Emptiness::AllRejected), None));
    assert!(points.iter().any(|&[alpha, _]| alpha > 5.0));
    assert!(points.iter().any(|&[alpha, beta]| (alpha - 0.3).abs().max((beta - 0.4).abs()) < 1e-3));
}

#[test]
fn a_sharp_region_is_followed_past_alpha_one() {
    let returns = simulate(&Params::garch11(0.3, 1.3, 0.1), &Noise::GAUSSIAN, 500, 0, 1).unwrap().returns;
    let mut evaluator = sharp(&returns, garch_map(), 40);
    // The mean of so wild a series is itself wild, so it is left in.
    evaluator = Evaluator::new(Problem { returns, ..evaluator.problem }, None).unwrap();
    let [low, high] = Summary::of(&search(&evaluator, None, 1)).range(0).unwrap();
    assert!(low < 1.3 && 1.3 < high && high < MOST_ALPHA, "{low} to {high}");
}

/// Against every cell's test at 41 values of the hidden coordinate.
#[test]
fn the_search_along_the_hidden_coordinate_misses_under_one_per_cent() {
    use Coordinate::{Alpha, Asymmetry as Tilt, Beta};
    let leverage =
        simulate(&Params::at(Model::Gjr, 0.1, [0.15, -0.5, 0.75]), &Noise::student_t(5.0).unwrap(), 300, 1000, 2)
            .unwrap()
            .returns;
    let cases = [
        ("2014", sample("sp500-2014"), [Alpha, Beta]),
        ("2014", sample("sp500-2014"), [Tilt, Beta]),
        ("2014", sample("sp500-2014"), [Alpha, Tilt]),
        ("2007", sample("sp500-2007-2008")[..252].to_vec(), [Alpha, Beta]),
        ("EUR/USD", sample("eurusd-2020-2024")[..300].to_vec(), [Alpha, Beta]),
        ("rises count", leverage, [Alpha, Beta]),
    ];
    let (mut all_missed, mut all_accepted) = (0, 0);
    for (name, returns, axes) in cases {
        let (plane, hidden) = (gjr_map(axes), gjr_map(axes).profiled().unwrap());
        let evaluator = sharp(&returns, plane, 100);
        let search = search(&evaluator, Some(20), 1);
        let (lattice, [least, most]) = (&search.survey.base.lattice, plane.ends(hidden));
        let (mut accepted, mut missed, mut hidden_values) = (0, 0, None);
        for tested in lattice.places(1).map(|place| lattice.get(place)) {
            let site = |step| Site {
                point: tested.point,
                hints: [(least + (most - least) * f64::from(step) / 40.0) as f32; 2],
            };
            let mut line = own_cells(&evaluator, &Criterion::AtGivenHidden, &(0..=40).map(site).collect::<Vec<_>>());
            line.retain(|cell| cell.is_inside(90));
            accepted += usize::from(!line.is_empty());
            missed += usize::from(!line.is_empty() && !tested.cell.is_inside(90));
            hidden_values = line.iter().fold(hidden_values, |span, cell| Some(widened(span, [cell.hidden.into(); 2])));
        }
        let (dense, found) = (hidden_values.unwrap(), Summary::of(&search).range_of(&plane, hidden).unwrap());
        println!("{name} {axes:?}: missed {missed} of {accepted}; {hidden:?} {found:?}, densely {dense:?}");
        (all_missed, all_accepted) = (all_missed + missed, all_accepted + accepted);
        assert!(found[0] <= dense[0] && dense[1] <= found[1], "{name} {axes:?}");
    }
    assert!(all_missed * 100 < all_accepted, "{all_missed} of {all_accepted}");
}

#[test]
fn every_range_holds_every_theta_that_was_accepted() {
    let is_near = |theta: &Params| (theta.shock_weight() - 0.3).hypot(theta.beta_sum() - 0.4) < 0.15;
    type Accepts<'a> = &'a dyn Fn(&Params) -> bool;
    let cases: [(Plane, Accepts); 6] = [
        // Only the edge α = 0, and only a coarse cell's centre, whose quarters are all rejected.
        (garch_map(), &|theta| theta.shock_weight() == 0.0 && theta.beta_sum() > 0.7),
        (garch_map(), &|theta| theta.theta()[1..] == [4.5 / 16.0, 6.5 / 16.0]),
        // Symmetric θ alone, and symmetric θ far from the map's own.
        (gjr_map(Coordinate::USUAL_AXES), &|theta| theta.coordinate(Coordinate::Asymmetry) == 0.0 && is_near(theta)),
        (gjr_map(Coordinate::USUAL_AXES), &|theta| {
            is_near(theta) || (theta.coordinate(Coordinate::Asymmetry) == 0.0 && theta.beta_sum() > 0.9)
        }),
        (gjr_map([Coordinate::Asymmetry, Coordinate::Beta]), &|theta| {
            theta.coordinate(Coordinate::Asymmetry) == 0.0 && is_near(theta)
        }),
        // θ that only the search for the hidden range tries.
        (gjr_map(Coordinate::USUAL_AXES), &|theta| is_near(theta) || theta.coordinate(Coordinate::Asymmetry) > 0.6),
    ];
    for (number, (plane, accepts)) in cases.into_iter().enumerate() {
        let (search, accepted) = made_up_search(plane, |theta| if accepts(theta) { 50 } else { 95 });
        let (summary, candidates) = (Summary::of(&search), search.accepted(90));
        assert!(!accepted.is_empty() && summary.emptiness.is_none(), "{number}: {summary:?}");
        for theta in accepted.iter().filter(|theta| theta.shock_weight() <= 1.0) {
            let holds = |span: Option<Span>, value: f64| {
                span.is_some_and(|[low, high]| low - 1e-6 < value && value < high + 1e-6)
            };
            let coordinates =
                Coordinate::ALL.iter().filter(|&&axis| axis != Coordinate::Asymmetry || plane != garch_map());
            for &coordinate in coordinates {
                assert!(
                    holds(summary.range_of(&plane, coordinate), theta.coordinate(coordinate)),
                    "{number}: {theta:?} {summary:?}"
                );
            }
            let persistence = theta.persistence_given(result::summary::share_of_falls_in(&search));
            assert!(holds(summary.persistence, persistence), "{number}: {theta:?} {summary:?}");
            assert!(candidates.iter().any(|(candidate, _)| candidate == theta), "{number}: {theta:?}");
        }
    }
}
