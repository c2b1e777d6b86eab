//! The public library, as a program uses it, against the command line and against plain recomputation.

#![cfg(all(feature = "cli", not(target_arch = "wasm32")))]

#[allow(dead_code, reason = "it serves the tests of the command line too")]
mod support;

use std::ops::ControlFlow;

use scope_garch::field::{Emptiness, Options, Region, RiskOptions, analyse, backtest, region, test_fit};
use scope_garch::garch::{Model, Noise, Order, Params, Start, simulate, variances};
use scope_garch::inference::{Scope, Statistic};
use scope_garch::series::{Kind, Series, read};
use scope_garch::{ErrorKind, Progress, study};
use serde_json::Value;

const CRISIS: &str = "www/samples/sp500-2007-2008.csv";

fn series(path: &str) -> Series {
    read(&std::fs::read(path).unwrap(), &Default::default()).unwrap()
}

fn quick() -> Options {
    let mut options = Options::default();
    (options.m, options.r) = (20, 2);
    options
}

fn analysed(path: &str, options: &Options) -> Region {
    analyse(&series(path), options, |_| ControlFlow::Continue(())).unwrap()
}

fn scope(arguments: &str) -> Value {
    support::json(arguments, "")
}

fn json(value: impl serde::Serialize) -> Value {
    serde_json::to_value(value).unwrap()
}

fn standardised(returns: &[f64]) -> (Vec<f64>, f64) {
    let n = returns.len() as f64;
    let mean = returns.iter().sum::<f64>() / n;
    let deviation = (returns.iter().map(|x| (x - mean) * (x - mean)).sum::<f64>() / n).sqrt();
    (returns.iter().map(|x| (x - mean) / deviation).collect(), deviation)
}

#[test]
fn it_goes_from_returns_to_ranges() {
    let mut options = Options::default();
    (options.model, options.m, options.r) = (Model::Gjr, 40, 4);
    let truth = Params::of(Model::Gjr, &[0.05, 0.024, 0.192, 0.83]).unwrap();
    let found = region(&simulate(&truth, &Noise::GAUSSIAN, 1500, 1000, 1).unwrap().returns, &options).unwrap();
    let ([least_tilt, most_tilt], [least_beta, most_beta]) = (found.tilt().unwrap(), found.beta().unwrap());
    assert!(0.0 < least_tilt && least_tilt < 0.8 && 0.8 < most_tilt, "{found:?}");
    assert!(least_beta < 0.83 && 0.83 < most_beta, "{found:?}");
}

#[test]
fn bad_input_is_an_error_of_its_kind() {
    let returns = series(CRISIS).returns();
    let with_gap = [&returns[..], &[f64::NAN]].concat();
    for (returns, kind) in
        [(vec![1.0; 50], ErrorKind::BadInput), (with_gap, ErrorKind::BadInput), (vec![1.0, 2.0], ErrorKind::PastLimit)]
    {
        assert_eq!(region(&returns, &quick()).unwrap_err().kind(), kind);
    }
    let changes: [(fn(&mut Options), _); 4] = [
        (|options| options.threads = Some(0), ErrorKind::PastLimit),
        (|options| options.r = 20, ErrorKind::BadInput),
        (|options| options.start = Start::Known { x2: -1.0, variance: f64::NAN }, ErrorKind::BadInput),
        (|options| options.model = Model::Garch(Order::new(2, 1).unwrap()), ErrorKind::BadInput),
    ];
    for (change, kind) in changes {
        let mut options = quick();
        change(&mut options);
        assert_eq!(region(&returns, &options).unwrap_err().kind(), kind, "{options:?}");
    }
}

#[test]
fn it_gives_what_the_command_gives() {
    for (model, start, threads, flags) in [
        (Model::GARCH11, Start::SampleVariance, Some(1), "--start sample-variance"),
        (Model::Gjr, Start::Data, Some(3), "--model gjr"),
    ] {
        let mut options = quick();
        (options.model, options.start, options.threads) = (model, start, threads);
        let (found, flags) = (analysed(CRISIS, &options), format!("{CRISIS} -m 20 -r 2 {flags}"));
        let mut field = scope(&format!("field {flags} --statistic likelihood --beyond"));
        assert_eq!([&field["answer"], &field["promise"]], [&json(found.answer()), &json(found.promise())]);
        assert_eq!(
            [&field["theta"], &field["checks"]],
            [&json(found.estimate().params.theta()), &json(found.checks())]
        );
        field["data"]["name"] = json(series(CRISIS).column());
        assert_eq!(field, serde_json::from_str::<Value>(&found.to_json()).unwrap());

        let forecast = scope(&format!("forecast {flags} --tail 0.05"));
        assert_eq!(forecast["quantile"], json(found.quantile(0.05).unwrap()));
        assert_eq!(forecast["volatility_band"], json(found.volatility_band()));
        assert!(found.describe_quantile(0.05).unwrap().starts_with(forecast["answer"].as_str().unwrap()));
        assert!(found.describe_quantile(0.95).unwrap().starts_with("On 1 day in 20, expect to gain"));
        assert!([1e-300, f64::NAN, 1.0].iter().all(|&tail| found.describe_quantile(tail).is_err()));
    }
}

#[test]
fn the_cells_have_the_ranks_of_the_test_and_the_outline_their_area() {
    let found = analysed(CRISIS, &quick());
    let (returns, cells) = (standardised(&series(CRISIS).returns()).0, found.cells());
    let test = Scope::new(returns.len(), 20, Statistic::Likelihood, 1).unwrap();
    let inside: Vec<_> = cells.iter().filter(|cell| cell.is_inside).collect();
    assert!(inside.len() > 100 && inside.len() < cells.len());
    for cell in inside.iter().step_by(10) {
        assert_eq!(test.test(&returns, &cell.theta).unwrap().rank, cell.rank);
        assert!(found.contains(cell.centre[0], cell.centre[1]));
    }
    let of_cells: f64 = inside.iter().map(|cell| cell.size[0] * cell.size[1]).sum();
    let shoelace = |path: &Vec<[f64; 2]>| {
        path.windows(2).map(|ends| ends[0][0] * ends[1][1] - ends[1][0] * ends[0][1]).sum::<f64>()
    };
    let enclosed = found.outline().iter().map(shoelace).sum::<f64>() / 2.0;
    // The outline runs between the cells' centres, so it can differ by half a cell all round a band a few cells thick.
    assert!((enclosed / of_cells - 1.0).abs() < 0.2, "{enclosed} against {of_cells}");
}

#[test]
fn the_band_is_in_the_datas_unit_and_the_checks_find_the_leverage_of_a_crisis() {
    let found = analysed(CRISIS, &quick());
    let ((returns, deviation), band) = (standardised(&series(CRISIS).returns()), found.volatility_band());
    let fitted = variances(&returns, &found.estimate().params, Start::Data).unwrap();
    assert_eq!([band.fitted.len(), band.range.len()], [returns.len() + 60; 2]);
    assert!(
        fitted
            .iter()
            .zip(&band.fitted)
            .all(|(variance, sigma)| (deviation * variance.sqrt() / sigma - 1.0).abs() < 1e-9)
    );
    assert!(found.checks().iter().any(|check| check.name == "leverage" && check.failed), "{:?}", found.checks());
}

#[test]
fn an_empty_region_says_why() {
    let mut options = Options::default();
    (options.m, options.r, options.statistic, options.beyond, options.grid) =
        (40, 4, Statistic::Robust, false, Some(32));
    let franc = analysed("www/samples/eurchf-2014-2015.csv", &options);
    assert!(matches!(franc.emptiness(), Some(Emptiness::Elsewhere([alpha, beta])) if alpha + beta > 1.0));
    assert!(franc.alpha().is_none() && franc.outline().is_empty() && franc.volatility_band().range.is_empty());
    assert!(franc.best_p_value().unwrap() > 0.1 && franc.answer().contains("lies beyond this picture"));
}

#[test]
fn progress_comes_on_the_calling_thread_and_can_cancel() {
    for threads in [Some(1), Some(2)] {
        let (mut options, caller) = (quick(), std::thread::current().id());
        options.threads = threads;
        let run = |most_reports: usize| {
            let mut reports: Vec<Progress> = Vec::new();
            let found = analyse(&series(CRISIS), &options, |progress| {
                assert!(std::thread::current().id() == caller && progress.finished <= progress.total);
                reports.push(progress);
                if reports.len() < most_reports { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
            (found.err().map(|error| error.kind()), reports)
        };
        let (error, reports) = run(usize::MAX);
        assert!(
            error.is_none() && reports.len() > 3 && reports.windows(2).all(|pair| pair[0].finished < pair[1].finished)
        );
        let (error, reports) = run(3);
        assert_eq!((error, reports.len()), (Some(ErrorKind::Cancelled), 3));
    }
}

#[test]
fn a_study_gives_the_commands_figures_and_can_be_cancelled() {
    let mut options = study::Options::new(Params::new(Order::GARCH11, &[0.05, 0.1, 0.85]).unwrap());
    (options.n, options.trials, options.area_points, options.threads) = (60, 100, 8, None);
    let found = study::coverage(&options, |_| ControlFlow::Continue(())).unwrap();
    let printed = scope(
        "coverage --theta 0.05,0.1,0.85 -n 60 --trials 100 --area-points 8 --plane fitted --statistic likelihood",
    );
    for (key, mean) in [
        ("coverage", found.of_theta),
        ("coverage_in_sample", found.in_sample),
        ("coverage_long_run", found.long_run),
        ("relative_area", found.relative_area),
    ] {
        assert_eq!(printed[key], mean.unwrap().mean, "{key}");
    }
    assert_eq!(printed["rank_counts"], json(found.rank_counts));
    assert_eq!(study::coverage(&options, |_| ControlFlow::Break(())).unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn a_region_gives_the_commands_forecast_for_any_tail() {
    let mut risk = RiskOptions::default();
    (risk.tail, risk.horizon, risk.amount) = (0.025, 5, Some(1000.0));
    let found = analysed(CRISIS, &quick()).with_risk(&risk).unwrap().forecast(|_| ControlFlow::Continue(())).unwrap();
    let printed = scope(&format!("forecast {CRISIS} -m 20 -r 2 --tail 0.025 --horizon 5 --amount 1000"));
    for key in ["quantile", "expected_shortfall", "mean", "volatility", "gaussian_quantile", "answer", "promise"] {
        assert_eq!(json(&found)[key], printed[key], "{key}");
    }
    assert_eq!(json(found.in_money.unwrap()[1]), printed["money"]["expected_shortfall"]);
}

#[test]
fn the_backtest_is_the_commands() {
    let found = backtest(&series(CRISIS), &Options::default(), |_| ControlFlow::Continue(())).unwrap();
    let printed = scope(&format!("backtest {CRISIS}"));
    for key in ["window", "returns", "expected", "expected_band", "answer"] {
        assert_eq!(json(&found)[key], printed[key], "{key}");
    }
    for method in &found.methods {
        assert_eq!(json(&method.quantiles), printed["methods"][method.name]["quantiles"]);
        assert_eq!(method.breach_days.len(), printed["methods"][method.name]["breaches"]);
    }
}

#[test]
fn a_fit_is_tested_in_the_unit_of_its_series() {
    let in_percent: Vec<f64> = series(CRISIS).returns().iter().map(|x| 100.0 * x).collect();
    assert_eq!(Kind::guess(&in_percent), Kind::ReturnsPercent);
    let in_percent = Series::from_values("x", Kind::ReturnsPercent, &in_percent, &[]).unwrap();
    for (model, theta) in [("garch", "0.04,0.1,0.888"), ("egarch", "-0.05,0.1,-0.2,0.967")] {
        let flags = format!("--model {model} --theta {theta} --unit percent --statistic likelihood");
        let rank = &scope(&format!("test {CRISIS} {flags}"))["rank"];
        assert!(rank != 100, "a rank that any wrong θ gets would show nothing");
        let entries: Vec<f64> = theta.split(',').map(|entry| entry.parse().unwrap()).collect();
        let theta = Params::of(model.parse().unwrap(), &entries).unwrap();
        for (series, theta) in [(&in_percent, theta), (&series(CRISIS), theta.for_returns_times(0.01).unwrap())] {
            assert_eq!(&json(test_fit(series, &theta, &Options::default()).unwrap().rank), rank, "{model}");
        }
    }
}

#[test]
fn each_quantity_has_a_name_of_its_own_and_the_range_of_that_method() {
    for model in [Model::GARCH11, Model::Gjr, Model::Egarch] {
        let mut options = quick();
        options.model = model;
        let region = analysed(CRISIS, &options);
        let ranges: std::collections::HashMap<_, _> =
            region.quantities().into_iter().map(|quantity| (quantity.name, quantity.range)).collect();
        assert_eq!(ranges.len() + 1, region.table().len());
        assert_eq!([ranges["alpha"], ranges["half_life"]], [region.alpha(), region.half_life()]);
    }
}

/// The backtest comes last, and its other errors become a paragraph of the report.
#[test]
fn a_report_can_be_cancelled_from_its_first_step_to_its_last() {
    let (region, mut reports) = (analysed(CRISIS, &quick()), 0);
    let count = |_| {
        reports += 1;
        ControlFlow::Continue(())
    };
    assert!(region.report(None, false, count).unwrap().contains("Over 252 days"));
    for mut left in [1, reports] {
        let stop = |_| {
            left -= 1;
            if left == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        assert_eq!(region.report(None, false, stop).unwrap_err().kind(), ErrorKind::Cancelled);
    }
}

/// A program may keep a region and read it from several threads.
const _: fn() = || {
    fn is_shareable<T: Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    is_shareable::<Region>();
};

#[test]
fn a_quantile_is_described_as_it_is_computed_whatever_the_risk_options() {
    use scope_garch::field::{Options, RiskOptions, Side, region};

    let file = std::fs::read("www/samples/sp500-2014.csv").unwrap();
    let returns = scope_garch::series::read(&file, &Default::default()).unwrap().returns();
    let (of_losses, mut risk) = (region(&returns, &Options::default()).unwrap(), RiskOptions::default());
    (risk.side, risk.horizon) = (Side::Gain, 10);
    for (tail, verb) in [(0.05, "lose more"), (0.95, "gain more")] {
        let text = of_losses.with_risk(&risk).unwrap().describe_quantile(tail).unwrap();
        assert!(text.contains(verb) && text == of_losses.describe_quantile(tail).unwrap(), "{text}");
    }
}
