use rayon::prelude::*;

use super::*;
use crate::adjustment::testing::*;
use crate::formats::Settings;
use crate::formats::link::Link;
use crate::garch::{Noise, simulate};
use crate::present::wording::checks::{Check, checks, line};
use crate::present::wording::remedy::patch;
use crate::series::Series;
use crate::support::testing::{SIGMAS, check_vectors, get, gjr};

fn garch(noise: &Noise, n: usize, seed: u64) -> Vec<f64> {
    simulate(&Params::garch11(0.05, 0.1, 0.85), noise, n, 1000, seed).unwrap().returns
}

/// With these settings, written as in a link.
fn diagnosed(series: &Series, settings: &str) -> (Data, Diagnosis) {
    let Settings { options, read, .. } = Link::parse(settings).unwrap().settings;
    let series = series.clone().between(read.date_range().unwrap()).unwrap();
    let data = Data::of("", series, false).adjusted(options.adjustments()).unwrap();
    let (_, diagnosis) = fit_and_check(&data, options.model, Start::Data, options.seed).unwrap();
    (data, diagnosis)
}

fn diagnosis(series: &Series, settings: &str) -> Diagnosis {
    diagnosed(series, settings).1
}

fn check(series: &Series, fault: Fault) -> Check {
    let (data, diagnosis) = diagnosed(series, "");
    checks(&data, Some(&diagnosis)).remove(fault as usize)
}

#[test]
fn the_statistics_match_the_reference_vectors() {
    let (vectors, residuals) = check_vectors();
    let (scores, slots) = (Scores::of(&residuals), Slots::to_check(&daily(&residuals).dates).unwrap());
    for &fault in Fault::ALL {
        let expected: f64 = get(&vectors["statistics"], fault.name());
        assert!((scores.statistic(fault, &slots.of_returns) / expected - 1.0).abs() < 1e-10, "{fault}");
    }
}

/// The share of series from the right model that fail any check.
fn false_alarms(noise: &str, n: usize, trials: u64) -> f64 {
    let fails = |&seed: &u64| {
        let series = daily(&garch(&noise.parse().unwrap(), n, seed));
        diagnosis(&series, &format!("seed={seed}")).first_failure().is_some()
    };
    (0..trials).into_par_iter().filter(fails).count() as f64 / trials as f64
}

/// The true share is about 4 %, which 800 trials put four standard errors below the bound. So no tolerance is added.
#[test]
fn with_the_right_model_at_most_seven_per_cent_of_series_fail() {
    for noise in ["gaussian", "student-t:3", "skewed"] {
        let share = false_alarms(noise, 252, 800);
        assert!(share <= 0.07, "{noise}: {share}");
    }
}

/// Returns whose volatility is multiplied by `factor` in their first half.
fn shifted(theta: Params, n: usize, factor: f64, seed: u64) -> Series {
    let mut returns = simulate(&theta, &Noise::student_t(5.0).unwrap(), n, 1000, seed).unwrap().returns;
    returns[..n / 2].iter_mut().for_each(|x| *x *= factor);
    daily(&returns)
}

/// A series with one fault, and the settings that are wrong for it.
fn with_fault(fault: Fault, seed: u64) -> (Series, &'static str) {
    let noise = Noise::student_t(5.0).unwrap();
    let returns = |theta: Params| simulate(&theta, &noise, 1300, 1000, seed).unwrap().returns;
    match fault {
        Fault::Clock => (u_shaped(&garch(&noise, 1300, seed), 13), ""),
        Fault::Autocorrelation => (daily(&with_ar1(garch(&noise, 1300, seed), 0.3)), ""),
        Fault::Leverage => (daily(&returns(gjr([0.05, 0.0, 0.3, 0.8]))), ""),
        Fault::Clustering => (daily(&garch(&noise, 1300, seed)), "order=1,0"),
        // This check needs more data than the others, and a process whose own persistence is low.
        Fault::Shift => (shifted(Params::garch11(0.2, 0.1, 0.7), 2600, 1.5, seed), ""),
    }
}

/// How many of so many series fail the fault's own check, and how many of those pass it after its remedy.
fn found_and_mended(
    fault: Fault,
    trials: u64,
    draw: &(dyn Fn(u64) -> (Series, &'static str) + Sync),
) -> (usize, usize) {
    let is_mended = |seed: u64| {
        let (series, settings) = draw(seed);
        let patch = patch(diagnosis(&series, settings).findings[fault as usize].usable_remedy()?);
        Some(!diagnosis(&series, &format!("{settings}&{patch}")).findings[fault as usize].has_failed())
    };
    let outcomes: Vec<bool> = (0..trials).into_par_iter().filter_map(is_mended).collect();
    (outcomes.len(), outcomes.iter().filter(|&&is_mended| is_mended).count())
}

/// Without its fault, a check would fail on 1 series in 100.
#[test]
fn each_check_finds_its_own_fault_in_most_series_and_its_remedy_mends_most_of_those() {
    for &fault in Fault::ALL {
        let (found, mended) = found_and_mended(fault, 20, &|seed| with_fault(fault, seed));
        assert!(found >= 15 && 4 * mended >= 3 * found, "{fault}: {found}, {mended}");
    }
}

#[test]
fn a_shift_that_the_fit_absorbs_fails_its_check_or_is_warned_of() {
    for seed in 0..10 {
        let check = check(&shifted(Params::garch11(0.05, 0.1, 0.85), 1300, 3.0, seed), Fault::Shift);
        assert!(check.failed || check.finding.contains("can hide"), "{seed}: {check:?}");
    }
}

#[test]
#[ignore = "prints tables of docs/reproduction.md"]
fn tables() {
    println!("\n| n | Gaussian | t(3) | skewed |\n{}|", "| --- ".repeat(4));
    for n in [252, 1250] {
        let shares = ["gaussian", "student-t:3", "skewed"].map(|noise| format!("{:.3}", false_alarms(noise, n, 2000)));
        println!("| {n} | {} |", shares.join(" | "));
    }
    println!("\n| check | found, of 200 | mended |\n{}|", "| --- ".repeat(3));
    for &fault in Fault::ALL {
        let (found, mended) = found_and_mended(fault, 200, &|seed| with_fault(fault, seed));
        println!("| `{fault}` | {found} | {mended} |");
    }
    let (found, mended) =
        found_and_mended(Fault::Shift, 200, &|seed| (shifted(Params::garch11(0.05, 0.1, 0.85), 1300, 3.0, seed), ""));
    println!("| `shift`, absorbed by the fit | {found} | {mended} |");
}

#[test]
fn a_remedy_that_cannot_be_applied_is_not_offered_and_the_finding_says_why() {
    let returns = garch(&Noise::GAUSSIAN, 1300, 1);
    let strongly_shaped: Vec<f64> =
        returns[..130].iter().enumerate().map(|(t, x)| x * u_shape(t, 13).powi(3)).collect();
    let undated = series(&with_fault(Fault::Shift, 1).0.values, Vec::new());
    for (series, fault, cause) in
        [(u_shaped(&strongly_shaped, 13), Fault::Clock, "about 20 returns"), (undated, Fault::Shift, "Without dates")]
    {
        let check = check(&series, fault);
        assert!(check.failed && check.remedy.is_none() && check.finding.contains(cause), "{check:?}");
    }
    let clock = check(&series(&returns, Vec::new()), Fault::Clock);
    assert!(!clock.checked && !clock.failed && clock.finding.contains("no dates"), "{clock:?}");
}

#[test]
fn the_line_names_the_direction_of_leverage_and_doubts_a_pass_on_a_short_series() {
    let (falls, _) = with_fault(Fault::Leverage, 1);
    let rises = daily(&falls.values.iter().map(|x| -x).collect::<Vec<_>>());
    let [(data, of_falls), (_, of_rises)] = [falls, rises].map(|series| diagnosed(&series, ""));
    assert!(line(&data, &of_falls).starts_with("Falls raise") && line(&data, &of_rises).starts_with("Rises raise"));

    let passed = Diagnosis { findings: Vec::new(), ..of_falls };
    let passing = |n| line(&Data { returns: data.returns[..n].to_vec(), ..data.clone() }, &passed);
    assert_eq!(passing(1300), "No sign that the model is wrong.");
    assert!(passing(252).ends_with("on 252 returns that means little."));
}

/// The prototype found 14 of 20, and the running sum alone finds about 3.
#[test]
fn a_tripling_that_the_fit_absorbs_is_found_in_most_series() {
    const TRIALS: u64 = 100;
    let fails =
        |&seed: &u64| check(&shifted(Params::garch11(0.05, 0.1, 0.85), 1000, 1.0 / 3.0, seed), Fault::Shift).failed;
    let share = (0..TRIALS).into_par_iter().filter(fails).count() as f64 / TRIALS as f64;
    assert!(share > 0.7 - SIGMAS * (0.7 * 0.3 / TRIALS as f64).sqrt(), "{share}");
}
