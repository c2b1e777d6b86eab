//! Checks on data that cannot ship with the project. SCOPE_DATA names their folder: see `docs/reproduction.md`.

#![cfg(all(feature = "cli", not(target_arch = "wasm32")))]

mod support;

use support::{json, numbers};

fn data(name: &str) -> String {
    let folder = std::env::var("SCOPE_DATA").expect("SCOPE_DATA names the folder of the data");
    std::fs::read_to_string(std::path::Path::new(&folder).join(name)).unwrap()
}

/// Fiorentini, Calzolari and Panattoni (1996).
#[test]
#[ignore = "needs SCOPE_DATA"]
fn the_qmle_meets_the_dem_gbp_benchmark() {
    let returns = numbers(&json("read - --kind returns-percent", &data("dem2gbp.csv"))["values"]);
    let centred: Vec<String> = returns.iter().map(|x| (x + 0.00619041).to_string()).collect();
    let fit = json("fit - --kind returns --raw --start sample-variance", &centred.join("\n"));
    assert_eq!((returns.len(), &fit["converged"]), (1974, &true.into()));
    for (found, published) in numbers(&fit["theta"]).iter().zip([0.0107613, 0.153134, 0.805974]) {
        assert!((found / published - 1.0).abs() < 5e-5, "{found} is not {published}");
    }
    assert!((fit["log_likelihood"].as_f64().unwrap() + 1106.60788).abs() < 5e-5);
    // The published errors are for a jointly estimated mean. These hold it fixed, and come from numerical
    // derivatives in NumPy that give the published ones to five digits when the mean is free.
    for (found, expected) in numbers(&fit["std_errors"]).iter().zip([0.0064516, 0.052943, 0.071716]) {
        assert!((found / expected - 1.0).abs() < 5e-5, "{found} is not {expected}");
    }
}

/// The expected areas are means over 20 seeds of an independent NumPy implementation.
#[test]
#[ignore = "needs SCOPE_DATA"]
fn table_2_agrees_with_the_independent_figures() {
    const SEEDS: usize = 20;
    for (index, expected) in
        [("nasdaq100", [0.416, 0.502, 0.441]), ("sp500", [0.322, 0.282, 0.158]), ("ftse100", [0.289, 0.115, 0.138])]
    {
        let closes = data(&format!("{index}-2014.csv"));
        for (statistic, expected) in ["paper", "whitened", "robust"].into_iter().zip(expected) {
            let command = format!("field - --plane unit-variance --grid 64 --statistic {statistic} --seed");
            let area = |seed| json(&format!("{command} {seed}"), &closes)["relative_area"].as_f64().unwrap();
            let areas: Vec<f64> = (1..=SEEDS).map(area).collect();
            let mean = areas.iter().sum::<f64>() / SEEDS as f64;
            let variance = areas.iter().map(|area| (area - mean).powi(2)).sum::<f64>() / (SEEDS - 1) as f64;
            let error_of_difference = (2.0 * variance / SEEDS as f64).sqrt();
            assert!(
                (mean - expected).abs() < 4.0 * error_of_difference,
                "{index}, {statistic}: {mean} is not {expected}"
            );
        }
    }
}
