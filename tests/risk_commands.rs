//! `scope backtest`, and the simulated figures of `scope forecast`.

#![cfg(all(feature = "cli", not(target_arch = "wasm32")))]

mod support;

use scope_garch::garch::{Noise, Order, Params, simulate};
use serde_json::Value;
use support::{json, numbers, printed};

const EIGHT_YEARS: &str = "www/samples/sp500-1999-2018.csv --from 2001-01-01 --to 2008-12-31";
const CRISIS: &str = "www/samples/sp500-2007-2008.csv";
const METHODS: [&str; 4] = ["filtered", "gaussian", "ewma", "historical"];

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// The greatest relative gap on the days that the vectors hold.
fn greatest_gap(found: &Value, expected: &Value) -> f64 {
    let (found, expected) = (numbers(&found["quantiles"]), numbers(expected));
    assert_eq!(found.len().div_ceil(7), expected.len());
    found.iter().step_by(7).zip(expected).map(|(own, other)| (own / other - 1.0).abs()).fold(0.0, f64::max)
}

#[test]
fn the_backtest_agrees_with_arch_pandas_and_scipy() {
    let vectors: Value = serde_json::from_str(include_str!("fixtures/backtest-vectors.json")).unwrap();
    for model in ["garch", "gjr"] {
        let command = format!("backtest {EIGHT_YEARS} --tail 0.01 --model {model} --start sample-variance");
        let methods = &json(&command, "")["methods"];
        // Both maximise the same likelihood, so only arch's tolerance is between them.
        for method in ["gaussian", "filtered"] {
            assert!(greatest_gap(&methods[method], &vectors[model][method]) < 1e-3, "{model}, {method}");
        }
        for method in ["ewma", "historical"] {
            assert!(greatest_gap(&methods[method], &vectors[method]) < 1e-7, "{method}");
        }
        for method in METHODS.map(|method| &methods[method]) {
            let expected = &vectors["count_p_values"][number(&method["breaches"]) as usize];
            assert!((number(&method["count_p_value"]) / number(expected) - 1.0).abs() < 1e-8, "{expected}");
        }
    }
}

#[test]
fn the_rows_of_the_csv_add_up_to_the_json_on_either_side() {
    for (side, sign, probability) in [("loss", -1.0, 0.01), ("gain", 1.0, 0.99)] {
        let command = format!("backtest {EIGHT_YEARS} --tail 0.01 --side {side} --model egarch --mean ar1");
        let (found, csv) =
            (json(&format!("{command} --threads 1"), ""), printed(&format!("{command} --csv --threads 3"), ""));
        let rows: Vec<Vec<&str>> = csv.lines().skip(1).map(|line| line.split(',').collect()).collect();
        assert_eq!((Value::from(rows.len()), rows[rows.len() - 1][0]), (found["days"].clone(), "2008-12-31"));
        for (index, name) in METHODS.into_iter().enumerate() {
            let column = |index: usize| rows.iter().map(|row| row[index].parse().unwrap()).collect::<Vec<f64>>();
            let (method, returns, quantiles, flags) =
                (&found["methods"][name], column(1), column(2 + index), column(6 + index));
            assert_eq!(quantiles, numbers(&method["quantiles"]));
            let excesses: Vec<f64> = returns.iter().zip(quantiles).map(|(x, quantile)| x - quantile).collect();
            assert!(excesses.iter().zip(&flags).all(|(excess, &flag)| f64::from(sign * excess > 0.0) == flag));
            assert_eq!(flags.iter().sum::<f64>(), number(&method["breaches"]));
            assert_eq!(flags[flags.len() - 250..].iter().sum::<f64>(), number(&method["recent_breaches"]));
            let loss: f64 =
                excesses.iter().map(|excess| f64::max(probability * excess, (probability - 1.0) * excess)).sum();
            assert!((loss / rows.len() as f64 / number(&method["loss"]) - 1.0).abs() < 1e-9);
        }
    }
}

#[test]
fn a_backtest_says_when_it_cannot_tell_and_how_long_a_series_must_be() {
    let year = "backtest www/samples/sp500-2014.csv";
    let short = json(&format!("{year} --tail 0.01"), "");
    assert_eq!((&short["window"], &short["days"]), (&126.into(), &126.into()));
    assert!(short["methods"]["filtered"]["traffic_light"].is_null() && short["too_few_days"] == true);
    let long = json("backtest www/samples/sp500-1999-2018.csv", "");
    assert!(long["answer"].as_str().unwrap().starts_with("Over 4,030 days this figure was breached"));
    assert!(long["methods"]["filtered"]["traffic_light"].is_null() && long["too_few_days"] == false);

    let stale: String = (0..400).map(|t| format!("{}\n", if t < 250 { 100 } else { 100 + t * t % 7 })).collect();
    for (arguments, cause) in [
        (format!("{year} --from 2014-06-01"), "needs at least 200 returns"),
        (format!("{year} --tail 0.005"), "needs at least 398 returns"),
        (format!("{year} --tail 0.0001"), "at least 9,999 returns"),
        (format!("{year} --window 250"), "needs at least 270 returns"),
        (format!("{year} --window 5"), "a window of at least 100"),
        (format!("{year} --refit 0"), "refit must be at least 1"),
        ("backtest - --kind prices".into(), "before return 200 cannot be fitted. Its returns never change"),
    ] {
        assert!(printed(&arguments, &stale).contains(cause), "{}", printed(&arguments, &stale));
    }
}

#[test]
fn a_horizon_leaves_the_one_step_figures_as_they_are_and_is_the_same_on_any_threads() {
    let [one, ten, again] = ["1", "10 --threads 1", "10 --threads 3"]
        .map(|flags| json(&format!("forecast {CRISIS} --grid 48 --model gjr --horizon {flags}"), ""));
    assert_eq!(ten, again);
    assert_eq!((&ten["one_step"]["quantile"], &ten["one_step"]["volatility"]), (&one["quantile"], &one["volatility"]));
    assert_eq!(number(&ten["square_root_of_time"]), number(&one["quantile"]["estimate"]) * 10f64.sqrt());
    for found in [&one, &ten] {
        let [low, estimate, high] = ["low", "estimate", "high"].map(|key| number(&found["expected_shortfall"][key]));
        assert!(low < estimate && estimate < high && estimate < number(&found["quantile"]["estimate"]));
    }
    let promise = ten["promise"].as_str().unwrap();
    assert!(promise.contains("approximate") && !promise.contains("at least"), "{promise}");
    assert!(printed(&format!("forecast {CRISIS} --horizon 251"), "").contains("from 1 to 250"));
}

#[test]
fn money_is_the_change_in_price_and_not_the_log_return() {
    let found = json(&format!("forecast {CRISIS} --grid 32 --horizon 60 --amount 1,000,000"), "");
    let [log, money] = [&found, &found["money"]].map(|figures| number(&figures["quantile"]["estimate"]));
    assert!((money / (1e6 * log.exp_m1()) - 1.0).abs() < 1e-12 && money > 0.9e6 * log);
    // The mean of the changes in price is milder than the change at the mean log return, by Jensen's inequality.
    let [log, shortfall] = [&found, &found["money"]].map(|figures| number(&figures["expected_shortfall"]["estimate"]));
    assert!(1e6 * log.exp_m1() < shortfall && shortfall < money);

    let of_differences = json(&format!("forecast {CRISIS} --grid 8 --kind differences --amount 100"), "");
    assert!(of_differences["money"].is_null());
    assert!(printed(&format!("forecast {CRISIS} --amount 1,5"), "").contains("amount must be a number"));
}

#[test]
fn a_region_that_is_partly_explosive_leaves_only_the_far_ends_unbounded() {
    for horizon in [10, 250] {
        let found = json(&format!("forecast www/samples/eurchf-2014-2015.csv --horizon {horizon}"), "");
        let [quantile, shortfall] = ["quantile", "expected_shortfall"].map(|figure| &found[figure]);
        assert!(number(&shortfall["estimate"]) < number(&quantile["estimate"]), "{found}");
        assert!(shortfall["low"].is_null() && quantile["low"].is_null() == (horizon == 250), "{quantile} {shortfall}");
    }
}

#[test]
fn an_explosive_region_gives_an_unbounded_shortfall() {
    // This process is stationary, but its persistence is 1.3.
    let theta = Params::new(Order::GARCH11, &[0.01, 1.1, 0.2]).unwrap();
    let path = simulate(&theta, &Noise::GAUSSIAN, 3000, 1000, 1).unwrap();
    let returns: String = path.returns.iter().map(|x| format!("{x}\n")).collect();
    let command = "forecast - --kind returns-percent --grid 32 --horizon 250 --amount 500";
    let (found, text) = (json(command, &returns), printed(command, &returns));
    let shortfall = &found["expected_shortfall"];
    assert!(shortfall["estimate"].is_null() && shortfall["low"].is_null(), "{shortfall}");
    assert!(text.contains("is unbounded") && !text.contains("inf") && !text.contains("NaN"), "{text}");
}
