use rayon::prelude::*;

use super::verdict::{Light, independence_p_value};
use super::*;
use crate::adjustment::testing::*;
use crate::adjustment::{Adjustments, Clock, Mean, Transform, When};
use crate::garch::filter::Sample;
use crate::garch::{Model, Noise, Order, Params, Start, fit_model, simulate};
use crate::numeric::random::{Purpose, generator, uniform};
use crate::risk::first_estimate;
use crate::support::testing::{SIGMAS, assert_share, egarch, gjr};

const PLAIN: Recipe = Recipe {
    model: Model::GARCH11,
    start: Start::Data,
    adjustments: Adjustments { mean: Mean::Constant, clock: Clock::None },
    is_raw: false,
    probability: 0.05,
    refit: 20,
};
const BOTH: Adjustments = Adjustments { mean: Mean::Ar1, clock: Clock::TimeOfDay };

fn simulated(theta: Params, noise: &Noise, n: usize, seed: u64) -> Vec<f64> {
    simulate(&theta, noise, n, 500, seed).unwrap().returns
}

/// With an AR(1) mean and a U-shaped day of 13 bars, and their dates.
fn half_hours(n: usize, seed: u64) -> (Vec<f64>, Vec<f64>) {
    let series = u_shaped(&simulated(gjr([0.05, 0.05, 0.1, 0.85]), &Noise::LAPLACE, n, seed), 13);
    (with_ar1(series.values, 0.3), series.dates)
}

fn record(recipe: Recipe, window: usize, returns: &[f64], dates: &[f64]) -> Record {
    let plan = Plan::new(recipe, returns.len(), Some(window)).unwrap();
    let mut record = empty_record(recipe.probability, returns[window..].to_vec());
    (0..plan.stretches()).for_each(|index| record.extend(&plan.stretch(index, returns, dates).figures().unwrap()));
    record
}

fn empty_record(probability: f64, returns: Vec<f64>) -> Record {
    Record { probability, returns, quantiles: Vec::new(), guards: Vec::new(), may_be_daily: true }
}

#[test]
fn no_days_figure_depends_on_that_day_or_a_later_one() {
    let (returns, dates) = half_hours(700, 1);
    for model in [Model::GARCH11, Model::Garch(Order::new(2, 1).unwrap()), Model::Gjr, Model::Egarch] {
        for recipe in [Recipe { model, ..PLAIN }, Recipe { model, adjustments: BOTH, probability: 0.95, ..PLAIN }] {
            let before = record(recipe, 300, &returns, &dates).quantiles;
            // Between two fits, on the day of a fit, and on the first day of a stretch.
            for day in [33, 100, 260] {
                let mut changed = returns.clone();
                changed[300 + day..].iter_mut().for_each(|x| *x = -9.0 - 3.0 * x.abs());
                let after = record(recipe, 300, &changed, &dates).quantiles;
                assert_eq!(before[..=day], after[..=day], "{recipe:?}");
                assert!((0..4).all(|rule| before[day + 30][rule] != after[day + 30][rule]));
                let cut_short = record(recipe, 300, &returns[..301 + day], &dates[..301 + day]).quantiles;
                assert_eq!(before[..=day], cut_short);
            }
        }
    }
}

#[test]
fn on_the_day_of_a_fit_the_figure_is_the_estimate_that_a_forecast_gives() {
    let (returns, dates) = half_hours(800, 2);
    for model in [Model::GARCH11, Model::Gjr, Model::Egarch] {
        let quantiles = record(Recipe { model, adjustments: BOTH, ..PLAIN }, 600, &returns, &dates).quantiles;
        for day in [0, 20, 180] {
            let (transform, window) =
                Transform::fit(&returns[day..day + 600], &dates[day..day + 600], BOTH, false).unwrap();
            let theta = fit_model(&window, model, Start::Data).unwrap().params;
            let (estimate, _) = first_estimate(&Sample::new(&window).unwrap(), &theta, Start::Data, 0.05).unwrap();
            let next = transform.placement(returns[day + 599], When::Ahead(0));
            assert!((quantiles[day][0] / next.restore(estimate) - 1.0).abs() < 1e-4, "{model:?}, {day}");
        }
    }
}

#[test]
fn the_filtered_figure_is_breached_as_it_should_be_where_the_gaussian_one_is_not() {
    const DAYS: usize = 12_000;
    let thetas = [Params::garch11(0.05, 0.1, 0.85), gjr([0.05, 0.02, 0.16, 0.85]), egarch([-0.12, 0.15, -0.1, 0.95])];
    thetas.into_par_iter().for_each(|theta| {
        for (noise, probability) in [(Noise::LAPLACE, 0.01), (Noise::SKEWED, 0.99)] {
            let recipe = Recipe { model: theta.model, probability, refit: 100, ..PLAIN };
            let verdict = record(recipe, 1000, &simulated(theta, &noise, 1000 + DAYS, 1), &[]).verdict(1);
            assert_share(verdict.of(Rule::Filtered).breaches, DAYS, 0.01);
            assert!(verdict.of(Rule::Gaussian).breaches > verdict.band[1], "{theta:?}, {noise}");
            assert!(verdict.of(Rule::Filtered).pinball_loss < verdict.of(Rule::Historical).pinball_loss);
        }
    });
}

#[test]
fn with_its_adjustments_the_figure_is_breached_as_it_should_be_in_each_slot() {
    let (mut returns, mut dates) = half_hours(13 * 2500, 3);
    // Half days, after which the next bar is not the usual one.
    let is_kept = |t: usize| !(t / 13).is_multiple_of(10) || t % 13 < 7;
    for values in [&mut returns, &mut dates] {
        *values = (0..values.len()).filter(|&t| is_kept(t)).map(|t| values[t]).collect();
    }
    let record = record(Recipe { adjustments: BOTH, refit: 100, ..PLAIN }, 2600, &returns, &dates);
    for minute in [600.0, 780.0] {
        let is_in_slot = |day: &usize| dates[2600 + day] / MINUTE_MS % 1440.0 == minute;
        let breaches = record.breaches(Rule::Filtered).into_iter().filter(is_in_slot).count();
        assert_share(breaches, (0..record.returns.len()).filter(is_in_slot).count(), 0.05);
    }
}

#[test]
fn one_vast_return_leaves_every_figure_a_number() {
    let mut returns = simulated(egarch([-0.3, 0.4, -0.1, 0.9]), &Noise::GAUSSIAN, 500, 1);
    returns[305] = -5000.0;
    let quantiles = record(Recipe { model: Model::Egarch, ..PLAIN }, 300, &returns, &[]).quantiles;
    assert!(quantiles.as_flattened().iter().all(|quantile| quantile.abs() < 1e6));
}

#[test]
fn independent_breaches_seldom_count_as_bunched_and_bunches_do() {
    const TRIALS: usize = 1000;
    let is_bunched = |&seed: &u64| {
        let mut random = generator(seed, Purpose::Noise, 0);
        let breaches: Vec<usize> = (0..1000).filter(|_| uniform(&mut random) < 0.02).collect();
        independence_p_value(&breaches, 1000, seed) <= 0.05
    };
    assert_share((0..TRIALS as u64).into_par_iter().filter(is_bunched).count(), TRIALS, 0.05);
    assert_eq!(independence_p_value(&[100, 102, 105, 107, 700, 703, 705], 1000, 1), 0.001);
    assert_eq!([&[][..], &[7]].map(|breaches| independence_p_value(breaches, 1000, 1)), [1.0; 2]);

    // Two breaches in 40 days are on days in a row in 39 of the 780 ways.
    let error = (0.05f64 * 0.95 / 999.0).sqrt();
    assert!((independence_p_value(&[3, 4], 40, 1) - 0.05).abs() < SIGMAS * error);
}

#[test]
fn the_traffic_light_has_basels_zones_and_counts_only_the_last_250_days() {
    for (count, light) in [(4, Light::Green), (5, Light::Yellow), (9, Light::Yellow), (10, Light::Red)] {
        let returns = (0..300).map(|day| if day < 50 + count { -2.0 } else { 0.0 }).collect();
        let verdict = Record { quantiles: vec![[-1.0; 4]; 300], ..empty_record(0.01, returns) }.verdict(1);
        assert_eq!(verdict.of(Rule::Filtered).traffic_light, Some((light, count)));
    }
}
