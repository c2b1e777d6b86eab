//! How often the approximate ranges hold the truth. Nothing is proved of them, so it is measured.

use std::ops::ControlFlow;

use rayon::prelude::*;

use super::{Analysis, Data, Options};
use crate::formats::OPENING;
use crate::formats::link::Link;
use crate::garch::{Model, Noise, Params, simulate, variances};
use crate::numeric::moments::{mean, median};
use crate::numeric::random::{Purpose, generator};
use crate::series::Series;
use crate::support::testing::{SIGMAS, egarch, gjr};

const TAIL: f64 = 0.025;
const TRUE_PATHS: usize = 100_000;

/// The next step's expected shortfall, and the quantile and the expected shortfall of ten steps. The recursions are
/// written out, so that the truth owes nothing to the code that is tested.
fn truth(theta: &Params, noise: &Noise, next_variance: f64, seed: u64) -> [f64; 3] {
    let (omega, alpha, gamma, beta) = (theta.omega(), theta.alphas()[0], theta.gamma(), theta.betas()[0]);
    let (mut random, mut sums) = (generator(seed, Purpose::Noise, 1), [Vec::new(), Vec::new()]);
    for _ in 0..TRUE_PATHS {
        let (mut variance, mut sum) = (next_variance, 0.0);
        for step in 1..=10 {
            let e = noise.draw(&mut random);
            sum += variance.sqrt() * e;
            sums[0].extend((step == 1).then_some(sum));
            variance = match theta.model {
                Model::Egarch => (omega + alpha * e.abs() + gamma * e + beta * variance.ln()).exp(),
                _ => omega + (alpha + gamma * f64::from(e < 0.0)) * variance * e * e + beta * variance,
            };
        }
        sums[1].push(sum);
    }
    sums.iter_mut().for_each(|sums| sums.sort_unstable_by(f64::total_cmp));
    let count = (TAIL * TRUE_PATHS as f64) as usize;
    [mean(&sums[0][..count]), sums[1][count], mean(&sums[1][..count])]
}

/// For each of those figures: the share of trials whose range holds it, and the median width over its size.
fn coverages(theta: &Params, noise: &str, n: usize, trials: u64, link: &str) -> [[f64; 2]; 3] {
    let noise: Noise = noise.parse().unwrap();
    let trial = |seed: u64| {
        let path = simulate(theta, &noise, n + 1, 1000, seed).unwrap();
        let next_variance = variances(&path.returns, theta, path.start.unwrap()).unwrap()[n];
        let data = Data::of("", Series::from_returns(&path.returns[..n]).unwrap(), false);
        let mut options = Options { seed, model: theta.model, ..Link::parse(link).unwrap().settings.options };
        options.risk.tail = TAIL;
        let estimate = options.estimate(&data).unwrap();
        let go_on = &mut |_| ControlFlow::Continue(());
        let mut analysis = Analysis::run(options, data, estimate, go_on).unwrap();
        let [one, ten] = [1, 10].map(|horizon| {
            analysis.options.risk.horizon = horizon;
            analysis.risk(go_on).unwrap().at_horizon
        });
        let (figures, truth) =
            ([one.shortfall, ten.quantile, ten.shortfall], truth(theta, &noise, next_variance, seed));
        [0, 1, 2].map(|index| {
            let (figure, truth) = (figures[index], truth[index]);
            let (low, high) = (figure.low.unwrap_or(f64::MIN), figure.high.unwrap_or(0.0));
            [f64::from(!figure.empty && low <= truth && truth <= high), (low - high) / truth]
        })
    };
    let results: Vec<[[f64; 2]; 3]> = (0..trials).into_par_iter().map(trial).collect();
    let column = |figure: usize, index: usize| results.iter().map(|result| result[figure][index]).collect::<Vec<_>>();
    [0, 1, 2].map(|figure| [mean(&column(figure, 0)), median(column(figure, 1))])
}

#[test]
fn under_gaussian_noise_the_ranges_hold_about_as_often_as_their_level_and_are_narrow() {
    const TRIALS: u64 = 60;
    let quick = format!("{OPENING}&m=30&r=3&grid=32");
    let found = coverages(&Params::garch11(0.05, 0.1, 0.85), "gaussian", 500, TRIALS, &quick);
    // The next step's range is built on the value at risk's, which makes it about 1.7 times as wide as the others' method.
    for ([coverage, width], widest) in found.into_iter().zip([1.7 * 0.5, 0.5, 0.5]) {
        assert!(coverage > 0.9 - SIGMAS * (0.9 * 0.1 / TRIALS as f64).sqrt() && width < widest, "{coverage}, {width}");
    }
}

/// This noise's losses end at a hard limit, so that resampled residuals alone give far too narrow a range.
#[test]
fn the_next_shortfalls_range_holds_under_skewed_noise_too() {
    const TRIALS: u64 = 100;
    let quick = format!("{OPENING}&m=30&r=3&grid=32");
    let [[coverage, _], ..] = coverages(&Params::garch11(0.05, 0.1, 0.85), "skewed", 500, TRIALS, &quick);
    assert!(coverage > 0.9 - SIGMAS * (0.9 * 0.1 / TRIALS as f64).sqrt(), "{coverage}");
}

#[test]
#[ignore = "prints tables of docs/reproduction.md"]
fn tables_of_the_approximate_ranges() {
    println!(
        "\n| model | noise | shortfall, 1 step | value at risk, 10 steps | shortfall, 10 steps |\n{}|",
        "| --- ".repeat(5)
    );
    for theta in [Params::garch11(0.05, 0.1, 0.85), gjr([0.05, 0.02, 0.16, 0.85]), egarch([-0.12, 0.15, -0.1, 0.95])] {
        let trials = if theta.model.is_asymmetric() { 100 } else { 200 };
        for noise in ["gaussian", "student-t:5", "student-t:3", "skewed"] {
            let cells = coverages(&theta, noise, 1000, trials, OPENING)
                .map(|[share, width]| format!("{share:.2} ({width:.2})"));
            println!("| {} | {noise} | {} |", theta.model.title(), cells.join(" | "));
        }
    }
}
