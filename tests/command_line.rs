//! The `scope` command, as scripts use it.

#![cfg(all(feature = "cli", not(target_arch = "wasm32")))]

mod support;

use serde_json::Value;
use support::{json, numbers, run};

const YEAR: &str = include_str!("../www/samples/sp500-2014.csv");

#[test]
fn read_gives_the_values_as_in_the_file() {
    let read = json("read www/samples/sp500-2014.csv", "");
    let closes: Vec<f64> = YEAR.lines().skip(1).map(|line| line[11..].parse().unwrap()).collect();
    assert_eq!((&read["column"], &read["kind"]), (&"Close".into(), &"prices".into()));
    assert_eq!(numbers(&read["values"]), closes);
    assert_eq!(read["warnings"], Value::Array(Vec::new()));
    assert_eq!(json("read -", YEAR), read);
}

#[test]
fn the_fitted_theta_has_rank_one_and_a_far_one_is_rejected() {
    let fit = json("fit -", YEAR);
    assert_eq!((&fit["converged"], numbers(&fit["std_errors"]).len()), (&true.into(), 3));
    let theta: Vec<String> = numbers(&fit["theta"]).iter().map(f64::to_string).collect();
    let at_fit = json(&format!("test - --theta {}", theta.join(",")), YEAR);
    assert_eq!((&at_fit["rank"], &at_fit["inside"]), (&1.into(), &true.into()));
    assert!(at_fit["statistic"].as_f64().unwrap() < 1e-10);
    assert_eq!(json("test - --theta 0.01,0.9,0.6 --statistic whitened", YEAR)["inside"], false);
}

#[test]
fn a_field_has_rows_of_beta_and_columns_of_alpha_at_cell_centres() {
    let field = json("field - --grid 16 --plane unit-variance -m 200 -r 20 --seed 5", YEAR);
    let ranks: Vec<Vec<Option<u64>>> = serde_json::from_value(field["ranks"].clone()).unwrap();
    for (row, column) in [(0, 0), (9, 2), (2, 9), (14, 0)] {
        let [alpha, beta] = [column, row].map(|index| (index as f64 + 0.5) / 16.0);
        let test = json(&format!("test - -m 200 --seed 5 --theta {},{alpha},{beta}", 1.0 - alpha - beta), YEAR);
        assert_eq!(ranks[row][column], test["rank"].as_u64());
    }
    let tested: Vec<u64> = ranks.iter().flatten().flatten().copied().collect();
    assert_eq!((tested.len(), ranks[15][0]), (15 * 16 / 2, None));
    let inside = tested.iter().filter(|&&rank| rank <= 180).count() as f64 / tested.len() as f64;
    assert!((field["relative_area"].as_f64().unwrap() - inside).abs() < 1e-12);
}

#[test]
fn results_do_not_depend_on_the_threads() {
    for command in [
        "field - --grid 64",
        "field - --grid 8 --method lr-bootstrap -m 20 -r 2",
        "coverage --trials 200",
        "coverage --trials 20 --method residual-bootstrap",
    ] {
        assert_eq!(json(&format!("{command} --threads 1"), YEAR), json(&format!("{command} --threads 3"), YEAR));
    }
}

#[test]
fn every_command_prints_for_people() {
    for (command, phrase) in [
        ("read -", "253 prices"),
        ("fit - --order 2,0", "ARCH(2)"),
        ("test - --theta 0.2,0.2,0.6", "of 100"),
        ("field - --grid 32", "half-life"),
        ("field - --grid 32 --plane drift", "autocorrelation"),
        ("field - --grid 4 --csv", "omega,alpha,beta,rank,inside"),
        ("coverage --trials 50 --method ellipsoid", "singular"),
    ] {
        let text = String::from_utf8(run(command, YEAR).stdout).unwrap();
        assert!(text.contains(phrase), "{command}: {text}");
    }
}

#[test]
fn an_error_or_a_question_goes_to_standard_error_with_status_one() {
    for (command, cause) in [
        ("read no-such-file.csv", "no-such-file.csv"),
        ("read tests/fixtures/price-files/two-tickers-long.csv", "--ticker"),
        ("read - --column Open", "Open"),
        ("test - --theta 0.1,0.2", "3"),
        ("test - --theta -1,0.2,0.3", "ω"),
        ("field - -m 10 -r 10", "less than m"),
        ("field - -m 10001", "10,000"),
        ("field - --grid 1025", "1024"),
        ("field - --order 6,1", "1 to 5"),
        ("coverage -n 100000 -m 201", "20 million"),
        ("coverage --noise student-t:2", "2"),
        ("coverage --fast", "--fast"),
    ] {
        let output = run(&format!("{command} --json"), YEAR);
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0), "{command}");
        assert!(message.contains(cause), "{command}: {message}");
    }
}

#[test]
fn an_analysis_opens_again_and_flags_override_its_settings() {
    let saved = json("field - --grid 16 -m 50 -r 5 --statistic robust --from 2014-03-01", YEAR);
    assert_eq!(json("field -", &saved.to_string()), saved);
    assert_eq!(json("field - -r 25", &saved.to_string())["settings"]["r"], "25");
    let future = saved.to_string().replace("\"version\":1", "\"version\":2");
    assert!(String::from_utf8(run("field -", &future).stderr).unwrap().contains("version 2"));
}

/// These files were exported under format version 1. They must never be regenerated.
#[test]
fn stored_analyses_give_the_results_that_they_hold() {
    for name in ["own", "simulated"] {
        let stored = std::fs::read_to_string(format!("tests/fixtures/stored/v1-{name}.json")).unwrap();
        let (reopened, stored) = (json("field -", &stored), serde_json::from_str::<Value>(&stored).unwrap());
        for key in ["ranks", "data", "settings", "relative_area"] {
            assert_eq!(reopened[key], stored[key], "{name}: {key}");
        }
    }
}
