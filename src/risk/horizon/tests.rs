use super::members::Members;
use super::next_shortfall::Depth;
use super::paths::{Future, Paths};
use super::simulation::tail_mean;
use crate::adjustment::testing::{u_shaped, with_ar1};
use crate::adjustment::{Adjustments, Clock, Mean, Transform, When};
use crate::field::testing::{gjr_map, sample, search, sharp};
use crate::field::{Site, Summary};
use crate::garch::filter::Sample;
use crate::garch::{Coordinate, Model, Params, Start};
use crate::inference::Interval;
use crate::numeric::moments::{mean, mean_and_deviation, standardised};
use crate::numeric::normal::normal_quantile;
use crate::numeric::random::{Purpose, generator, permute};
use crate::numeric::sorting::quantile;
use crate::risk::Compounding;
use crate::support::testing::{SIGMAS, assert_all_near, egarch, gjr};

const PATHS: usize = 200_000;
const START: Start = Start::Known { x2: 1.0, variance: 1.0 };

/// Normal scores in a random order: symmetric, with mean 0 and mean square 1. The last is a large fall.
fn noise() -> Vec<f64> {
    let mut order = vec![0; 4000];
    permute(&mut generator(1, Purpose::Noise, 0), &mut order);
    let lowest = order.iter().position(|&place| place == 0).unwrap();
    order.swap(lowest, 3999);
    standardised(&order.iter().map(|&place| normal_quantile((f64::from(place) + 0.5) / 4000.0)).collect::<Vec<_>>())
}

/// Returns whose residuals under θ are that noise, and their paths.
fn paths(theta: &Params, future: &Future) -> (Sample, Paths) {
    let mut returns = noise();
    theta.model.specification().recursion(&theta.values, START, 1.0).generate(&mut returns);
    let sample = Sample::new(&returns).unwrap();
    let paths = Paths::new(&sample, theta, START, future);
    (sample, paths)
}

fn unchanged(steps: usize) -> Future {
    Future::new(&Transform::plain(&[], true).0, 0.0, steps, Compounding::None)
}

fn sums(paths: &Paths, steps: usize) -> Vec<f64> {
    paths.sums(&[steps], PATHS, &mut generator(1, Purpose::Paths, 0)).remove(0)
}

/// E σ² at each step ahead.
fn closed_form(theta: &Params, next_variance: f64, steps: usize) -> Vec<f64> {
    let [omega, alpha, gamma, beta, ..] = theta.values;
    let of_egarch = |ahead: i32| {
        let of_shock = |lag: i32| {
            let factors = noise().into_iter().map(|e| (beta.powi(lag) * (omega + alpha * e.abs() + gamma * e)).exp());
            mean(&factors.collect::<Vec<_>>())
        };
        next_variance.powf(beta.powi(ahead)) * (0..ahead).map(of_shock).product::<f64>()
    };
    let level = omega / (1.0 - theta.persistence());
    let of_linear = |ahead: i32| level + theta.persistence().powi(ahead) * (next_variance - level);
    (0..steps as i32)
        .map(|ahead| if theta.model == Model::Egarch { of_egarch(ahead) } else { of_linear(ahead) })
        .collect()
}

#[track_caller]
fn assert_mean(values: impl Iterator<Item = f64>, expected: f64) {
    let (found, deviation) = mean_and_deviation(&values.collect::<Vec<_>>());
    assert!((found - expected).abs() < SIGMAS * deviation / (PATHS as f64).sqrt(), "{found} is not {expected}");
}

#[test]
fn the_simulated_volatility_is_the_closed_forms() {
    for theta in [Params::garch11(0.05, 0.1, 0.85), gjr([0.05, 0.02, 0.16, 0.85]), egarch([-0.12, 0.15, -0.1, 0.95])] {
        let (sample, paths) = paths(&theta, &unchanged(20));
        let next_variance = sample.variances(&theta, START, 1)[4000];
        assert!((mean_and_deviation(&sums(&paths, 1)).1 / next_variance.sqrt() - 1.0).abs() < 1e-9);
        for steps in [2, 20] {
            let variance = closed_form(&theta, next_variance, steps).iter().sum();
            assert_mean(sums(&paths, steps).into_iter().map(|sum| sum * sum), variance);
        }
    }
}

#[test]
fn each_step_has_its_own_slot_and_passes_its_share_on_to_the_next() {
    let series = u_shaped(&noise()[..1304], 13);
    let (own, adjustments) = (with_ar1(series.values, 0.4), Adjustments { mean: Mean::Ar1, clock: Clock::TimeOfDay });
    let (transform, _) = Transform::fit(&own, &series.dates, adjustments, false).unwrap();
    let (slope, sizes) = (transform.ar1().unwrap().slope, &transform.pattern().unwrap().sizes);
    let (_, paths) = paths(&Params::garch11(1.0, 0.0, 0.0), &Future::new(&transform, 5.0, 10, Compounding::None));

    let weight = |step: usize| (1.0 - slope.powi(10 - step as i32)) / (1.0 - slope);
    let slot = |step: usize| (1304 + step) % 13;
    let constants: f64 = (0..10).map(|step| weight(step) * transform.placement(0.0, When::Ahead(step)).mean).sum();
    let drift = constants + weight(0) * slope * 5.0;
    let variance = (0..10).map(|step| (weight(step) * transform.scale * sizes[slot(step)]).powi(2)).sum();
    assert_mean(sums(&paths, 10).into_iter(), drift);
    assert_mean(sums(&paths, 10).into_iter().map(|sum| (sum - drift).powi(2)), variance);
}

/// The figures are from the normal tables: 1.96, and φ(1.96)/0.025 = 2.338.
#[test]
fn with_constant_volatility_the_quantile_and_the_shortfall_are_the_normal_ones() {
    let (_, paths) = paths(&Params::garch11(1.0, 0.0, 0.0), &unchanged(16));
    // Both have a standard error of less than this.
    let error = 3.3 / (PATHS as f64).sqrt();
    for (steps, deviation) in [(1, 1.0), (16, 4.0)] {
        for (probability, sign) in [(0.025, -1.0), (0.975, 1.0)] {
            let sums = &mut sums(&paths, steps);
            assert!((quantile(sums, probability) / deviation - sign * 1.96).abs() < SIGMAS * error);
            assert!((tail_mean(sums, probability, &|sum| sum) / deviation - sign * 2.338).abs() < SIGMAS * error);
        }
    }
    assert_eq!(tail_mean(&mut [4.0, -6.0, 1.0, 0.0], 0.375, &|sum| sum), -4.0);
}

#[test]
fn a_theta_is_explosive_only_over_a_horizon_in_which_it_explodes() {
    let (_, paths) = paths(&Params::garch11(0.01, 0.32, 0.7), &unchanged(250));
    assert!(!paths.is_explosive(10) && paths.is_explosive(250));
}

#[test]
fn members_are_in_the_region_and_spread_along_its_hidden_coordinate() {
    let evaluator = sharp(&sample("eurusd-2020-2024")[..500], gjr_map(Coordinate::USUAL_AXES), 50);
    let search = search(&evaluator, Some(32), 1);
    let members = Members::of(&search).draw(&evaluator, 200, &mut generator(1, Purpose::Members, 0));
    let site = |theta: &Params| Site {
        point: [theta.shock_weight(), theta.beta_sum()],
        hints: [theta.coordinate(Coordinate::Asymmetry) as f32; 2],
    };
    let sites: Vec<Site> = members.iter().map(site).collect();
    let cells = evaluator.at_given_hidden(&evaluator.problem.space, &sites);
    assert!(cells.len() == 200 && cells.iter().all(|cell| cell.is_inside(search.cut())));
    let [low, high] = Summary::of(&search).asymmetry.unwrap();
    let tilts: Vec<f64> = sites.iter().map(|site| site.hints[0].into()).collect();
    assert!(mean_and_deviation(&tilts).1 > (high - low) / 8.0);
}

#[test]
fn simple_returns_compound_and_never_lose_more_than_all() {
    let in_percent = Compounding::Simple { unit: 0.01 };
    let total = |returns: &[f64]| returns.iter().fold(0.0, |total, &next| in_percent.add(total, next));
    assert!((total(&[10.0, -20.0, 50.0]) - 100.0 * (1.1 * 0.8 * 1.5 - 1.0)).abs() < 1e-12);
    assert_eq!(total(&[-130.0, 50.0]), -100.0);
}

/// The value at risk's log distances are ln 2 each way, and the ratio's are ln 1.25 and ln 1.2.
#[test]
fn the_next_shortfalls_log_distances_add_as_squares_and_its_near_end_is_held_back() {
    let members: Vec<[f64; 2]> = [1.2, 1.5, 1.8].map(|ratio| [-1.0, -ratio]).into();
    let shortfall = |value_at_risk: Interval, ratio: f64| {
        Depth { mean: 0.0, outwards: -1.0 }.shortfall(&value_at_risk, [-1.0, -ratio], &members, 0.5)
    };
    let found = shortfall(Interval::within(-2.0, Some([-4.0, -1.0])), 1.5);
    let end = |sign: f64, of_ratio: f64| -3.0 * (sign * 2f64.ln().hypot(of_ratio.ln())).exp();
    assert_all_near(
        &[found.low.unwrap(), found.estimate, found.high.unwrap()],
        &[end(1.0, 1.2), -3.0, end(-1.0, 1.25)],
        1e-12,
    );
    assert!(!found.moved && shortfall(Interval::within(-2.0, Some([-4.0, -1.0])), 2.0).moved);
    assert_eq!(shortfall(Interval::within(-2.0, Some([f64::NEG_INFINITY, -1.0])), 1.5).low, None);
    // A quantile on both sides of the mean has no ratio.
    let across = shortfall(Interval::within(-0.1, Some([-0.5, 0.3])), 1.5);
    assert!(across.low.unwrap() < -0.5 && across.high.unwrap() <= 0.3 && (across.estimate + 0.6).abs() < 1e-12);
}
