//! What the adjustments cost in coverage. Nothing is proved of them, so it is measured.

use std::ops::ControlFlow;

use bytemuck::Zeroable;
use rayon::prelude::*;

use super::{Analysis, Data, Options};
use crate::adjustment::testing::*;
use crate::adjustment::{Adjustments, Clock, Mean};
use crate::field::{Criterion, Evaluator, Site};
use crate::garch::{Params, simulate, variances};
use crate::inference::{Interval, StoppingRule};
use crate::risk::OneStepForecast;
use crate::support::testing::assert_share;

const SLOPE: f64 = 0.3;

/// Returns from GARCH(1,1) with an AR(1) mean, a U-shaped day of so many bars, or both.
#[derive(Clone, Copy)]
struct Process {
    has_ar1: bool,
    bars: Option<usize>,
    n: usize,
    noise: &'static str,
}

/// One series, with the cell that the promise is for and the next return's true 5 % quantile under Gaussian noise.
struct Trial {
    data: Data,
    true_cell: [f64; 2],
    true_quantile: f64,
}

impl Process {
    fn draw(self, seed: u64, is_adjusted: bool) -> Trial {
        let (theta, n) = (Params::garch11(0.05, 0.1, 0.85), self.n);
        let path = simulate(&theta, &self.noise.parse().unwrap(), n + 1, 1000, seed).unwrap();
        let variances = variances(&path.returns, &theta, path.start.unwrap()).unwrap();
        let (skipped, slope) = if self.has_ar1 { (usize::from(is_adjusted), SLOPE) } else { (0, 0.0) };
        let v = (skipped..n).map(|t| path.returns[t].powi(2) / variances[t]).sum::<f64>() / (n - skipped) as f64;

        let plain = self.bars.map_or_else(|| daily(&path.returns[..n]), |bars| u_shaped(&path.returns[..n], bars));
        let returns = with_ar1(plain.values, slope);
        let next_size = self.bars.map_or(1.0, |bars| u_shape(n, bars));
        let true_quantile = slope * returns[n - 1] - 1.644854 * next_size * variances[n].sqrt();
        let adjustments = Adjustments {
            mean: if is_adjusted && self.has_ar1 { Mean::Ar1 } else { Mean::Constant },
            clock: if is_adjusted && self.bars.is_some() { Clock::TimeOfDay } else { Clock::None },
        };
        let data = Data::of("", series(&returns, plain.dates), false).adjusted(adjustments).unwrap();
        Trial { data, true_cell: [0.1 * v, 0.85], true_quantile }
    }

    fn hits(self, trials: u64, is_adjusted: bool, holds: fn(Trial, Options) -> bool) -> usize {
        let is_hit = |&seed: &u64| holds(self.draw(seed, is_adjusted), Options { seed, ..Options::default() });
        (0..trials).into_par_iter().filter(is_hit).count()
    }

    fn print_row(self, trials: u64, holds: fn(Trial, Options) -> bool) {
        let mean = self.has_ar1.then(|| "AR(1)".into());
        let name: Vec<String> = mean.into_iter().chain(self.bars.map(|bars| format!("{bars} bars a day"))).collect();
        let [before, after] =
            [false, true].map(|is_adjusted| self.hits(trials, is_adjusted, holds) as f64 / trials as f64);
        println!("| {} | {} | {} | {before:.3} | {after:.3} |", name.join(" and "), self.n, self.noise);
    }
}

fn holds_true_cell(Trial { data, true_cell, .. }: Trial, options: Options) -> bool {
    let evaluator = Evaluator::new(options.problem(&data, None).unwrap().unwrap(), None).unwrap();
    let (space, test) = (&evaluator.problem.space, Criterion::OwnTest { stopping: StoppingRule::Never, r: options.r });
    evaluator.cells(space, &test, &[Site::new(true_cell)], &mut Default::default())[0].is_inside(options.cut())
}

fn holds_true_quantile(Trial { data, true_quantile, .. }: Trial, options: Options) -> bool {
    let estimate = options.estimate(&data).unwrap();
    let analysis = Analysis::run(options, data, estimate, &mut |_| ControlFlow::Continue(()));
    let quantile = analysis.unwrap().one_step(0.05).unwrap().quantile;
    !quantile.empty && (quantile.low.unwrap_or(f64::MIN)..=quantile.high.unwrap_or(f64::MAX)).contains(&true_quantile)
}

const AR1: Process = Process { has_ar1: true, bars: None, n: 1000, noise: "gaussian" };
const HALF_HOURS: Process = Process { has_ar1: false, bars: Some(13), n: 1001, ..AR1 };
const FIVE_MINUTES: Process = Process { bars: Some(78), n: 1560, ..HALF_HOURS };
const BOTH: Process = Process { has_ar1: true, ..HALF_HOURS };

#[test]
fn each_adjustment_brings_back_the_level_of_the_map() {
    const TRIALS: u64 = 600;
    for process in [Process { noise: "student-t:3", ..AR1 }, HALF_HOURS, BOTH] {
        assert_share(process.hits(TRIALS, true, holds_true_cell), TRIALS as usize, 0.9);
        assert!(process.hits(100, false, holds_true_cell) < 85);
    }
}

/// The rule is cautious, so no tolerance is allowed below the level.
#[test]
fn with_both_the_value_at_risk_holds_the_next_bars_true_quantile() {
    assert!(Process { n: 520, ..BOTH }.hits(20, true, holds_true_quantile) >= 18);
}

/// The mean size of 20 Gaussian returns has a relative standard error of √(π/2 − 1)/√20.
#[test]
fn the_value_at_risk_allows_for_the_error_in_its_slots_size() {
    let data = Process { n: 78 * 20, bars: Some(78), ..HALF_HOURS }.draw(1, true).data;
    let quantile = Interval::within(-2.0, Some([-2.0, f64::INFINITY]));
    let widened = data
        .in_own_unit(
            &OneStepForecast { volatility: 1.0, quantile, returns_needed: None, guard: Zeroable::zeroed() },
            0.9,
        )
        .quantile;
    let margin = (widened.low.unwrap() - widened.estimate) / (widened.estimate - data.next.mean);
    let expected = 1.644854 * (std::f64::consts::FRAC_PI_2 - 1.0).sqrt() / 20f64.sqrt();
    assert!((margin / expected - 1.0).abs() < 0.1 && widened.high.is_none(), "{margin} against {expected}");
}

#[test]
#[ignore = "prints tables of docs/reproduction.md"]
fn tables_of_the_map() {
    println!("\n| returns | n | noise | not adjusted | adjusted |\n{}|", "| --- ".repeat(5));
    for process in [Process { n: 252, ..AR1 }, AR1, Process { n: 260, ..HALF_HOURS }, HALF_HOURS, FIVE_MINUTES, BOTH] {
        for noise in ["gaussian", "student-t:3", "skewed"] {
            Process { noise, ..process }.print_row(4000, holds_true_cell);
        }
    }
}

#[test]
#[ignore = "prints tables of docs/reproduction.md"]
fn tables_of_the_value_at_risk() {
    println!("\n| returns | n | noise | not adjusted | adjusted |\n{}|", "| --- ".repeat(5));
    for process in [AR1, Process { n: 260, ..HALF_HOURS }, HALF_HOURS, FIVE_MINUTES, BOTH] {
        process.print_row(200, holds_true_quantile);
    }
}
