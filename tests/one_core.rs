//! The command and the library are clients of one analysis, with one set of options and of results.

#![cfg(all(feature = "cli", not(target_arch = "wasm32")))]

#[allow(dead_code, reason = "it serves the tests of the command line too")]
mod support;

use std::ops::ControlFlow;

use scope_garch::{Guarantee, Method, Model, Options, Order, PlaneKind, Progress, Region, Series};
use serde_json::{Value, json};
use support::printed;

const YEAR: &str = "www/samples/sp500-2014.csv";

fn go_on(_: Progress) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

fn year() -> Series {
    scope_garch::read(&std::fs::read(YEAR).unwrap(), &Default::default()).unwrap()
}

fn scope(command: &str, flags: &str) -> Value {
    support::json(format!("{command} {YEAR} {flags}").trim(), "")
}

/// The default with a small grid, and then these keys as in a link.
fn options(keys: &str) -> Options {
    let mut options = Options::default();
    (options.grid, options.name) = (Some(16), Some("sp500-2014.csv".into()));
    keys.split('&').filter_map(|pair| pair.split_once('=')).for_each(|(key, text)| options.set(key, text).unwrap());
    options
}

fn region(options: &Options) -> Region {
    scope_garch::analyse(&year(), options, go_on).unwrap()
}

fn file_of(region: &Region) -> Value {
    serde_json::from_str(&region.to_json()).unwrap()
}

#[test]
fn region_is_field_with_the_librarys_defaults() {
    let sharp = "--statistic likelihood --beyond";
    assert_eq!(
        printed(&format!("region {YEAR} --grid 16"), ""),
        printed(&format!("field {YEAR} --grid 16 {sharp}"), "")
    );
    assert_eq!(scope("region", "--grid 16"), file_of(&region(&options(""))));
    assert_eq!(scope("region", "--grid 16 --statistic paper --no-beyond"), scope("field", "--grid 16"));
    assert!(printed("region --help", "").contains("the sharpest [default: likelihood]"));
    assert!(printed("field --help", "").contains("the sharpest [default: paper]"));
}

#[test]
fn a_level_sets_m_and_r_and_is_never_rounded() {
    for (flags, m, r) in [("0.95", 100, 5), ("97.5%", 120, 3), ("0.95 -m 40", 40, 2), ("0.99", 100, 1)] {
        let settings = &scope("region", &format!("--grid 4 --level {flags}"))["settings"];
        assert_eq!([&settings["m"], &settings["r"]], [m, r].map(|count: u32| json!(count.to_string())).each_ref());
    }
    assert_eq!(scope("forecast", "--grid 8 --level 0.99"), scope("forecast", "--grid 8 -m 200 -r 2"));
    assert_eq!(scope("report", "--grid 8 --level 0.99"), scope("report", "--grid 8 -m 200 -r 2"));
    assert_eq!(support::json("coverage --trials 2 --level 0.8", "")["level"], 0.8);
    let saved = scope("region", "--grid 4 -m 400").to_string();
    assert_eq!(support::json("region - --level 0.95", &saved)["settings"]["r"], "20");
    for (flags, cause) in [
        ("0.95 -m 50", "multiple of 20"),
        ("0.95 -m 10001", "from 2 to 10,000"),
        ("95", "between 0 and 1"),
        ("0.99999", "1 − r/m"),
        ("0.9 -r 5", "cannot be used with"),
    ] {
        let message = printed(&format!("test {YEAR} --theta 0.2,0.2,0.6 --level {flags}"), "");
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn the_quick_commands_ignore_the_number_of_threads() {
    assert_eq!(scope("fit", "--threads 100"), scope("fit", ""));
}

#[test]
fn the_command_prints_the_librarys_own_results() {
    let options = options("horizon=5&amount=1000&tail=0.1");
    let mut forecast = scope("forecast", "--grid 16 --horizon 5 --amount 1000 --tail 0.1");
    forecast.as_object_mut().unwrap().remove("volatility_band");
    assert_eq!(forecast, json!(region(&options).forecast(go_on).unwrap()));

    let (backtest, own) = (scope("backtest", "--tail 0.1"), scope_garch::backtest(&year(), &options, go_on).unwrap());
    assert_eq!((&backtest["methods"]["ewma"], &backtest["answer"]), (&json!(own.methods[2]), &json!(own.answer)));

    let table = "omega 0.077 alpha 0.21 beta 0.64";
    let test = support::json(&format!("test {YEAR} --fit - --statistic likelihood"), table);
    let own =
        json!(scope_garch::test_printed_fit(&year(), &scope_garch::read_fits(table).unwrap()[0], &options).unwrap());
    assert_eq!([&test["rank"], &test["fit"], &test["inside"]], [&own["rank"], &own["fit"], &own["is_inside"]]);
    assert_eq!(own["checks"], scope("check", "")["checks"]);
}

#[test]
fn the_library_has_the_commands_planes_and_methods() {
    let with = |change: fn(&mut Options)| {
        let mut options = options("");
        change(&mut options);
        options
    };
    let arch = |options: &mut Options| {
        (options.model, options.plane) = (Model::Garch(Order::new(1, 0).unwrap()), PlaneKind::Slice)
    };
    for (options, flags) in [
        (with(|options| options.plane = PlaneKind::UnitVariance), "--plane unit-variance"),
        (with(|options| options.plane = PlaneKind::Drift), "--plane drift"),
        (with(|options| options.method = Method::Ellipsoid), "--method ellipsoid"),
        (with(arch), "--order 1,0 --plane slice"),
        (options("plane=slice&x=beta&y=omega"), "--axes beta,omega"),
    ] {
        let (region, file) = (region(&options), scope("region", &format!("--grid 16 {flags}")));
        assert_eq!(file_of(&region), file, "{flags}");
        assert_eq!(
            [json!(region.alpha()), json!(region.beta())],
            ["alpha", "beta"].map(|name| file["ranges"][name].clone())
        );
        // The risk figures are not to be had there, and all else can be asked for.
        assert!(
            region.quantile(0.05).is_err()
                && region.forecast(go_on).is_err()
                && region.describe_quantile(0.05).is_err()
        );
        let has_theta = options.plane != PlaneKind::Drift;
        assert_eq!([region.cells().is_empty(), region.volatility_band().fitted.is_empty()], [!has_theta; 2]);
        assert!(!region.map().ranks.is_empty() && region.table().len() > 2);
        assert_eq!(region.outline().is_empty(), region.emptiness().is_some(), "{flags}");
        assert_eq!(region.report(None, false, go_on).is_ok(), options.method == Method::Scope);
    }
    let refusal = scope_garch::analyse(&year(), &options("model=gjr&plane=unit-variance"), go_on).unwrap_err();
    assert!(refusal.to_string().contains("no unit-variance plane"));
}

#[test]
fn a_guarantee_says_what_the_promise_says() {
    use Guarantee::*;
    for (keys, guarantee, words) in [
        ("", Some(Exact), "is exact for the pair"),
        ("model=gjr", Some(AtLeast), "at least 90"),
        ("mean=ar1", Some(Measured), "measured in simulations"),
        ("beyond=0", Some(Approximate), "is approximate here"),
        ("start=zero", None, "does not hold"),
        ("plane=unit-variance", None, "does not hold"),
        ("plane=slice", None, "no promise for the pair"),
        ("plane=slice&order=1,0", None, "Each cell tests that one θ"),
    ] {
        let region = region(&options(keys));
        assert!(region.guarantee() == guarantee && region.promise().contains(words), "{keys}: {}", region.promise());
    }
}

#[test]
fn an_interval_is_no_surer_than_its_method_or_its_region() {
    use Guarantee::*;
    for (keys, of_quantile, of_beta) in
        [("", AtLeast, AtLeast), ("mean=ar1", Measured, Measured), ("horizon=2", Approximate, AtLeast)]
    {
        let region = region(&options(keys));
        let forecast = region.forecast(go_on).unwrap();
        assert_eq!(
            [forecast.quantile.guarantee, forecast.expected_shortfall.guarantee],
            [of_quantile, Approximate].map(Some)
        );
        let of = |name| region.quantities().iter().find(|quantity| quantity.name == name).unwrap().guarantee;
        assert_eq!([of("beta"), of("long_run_alpha"), of("half_life")], [of_beta, Approximate, Approximate].map(Some));
    }
}

#[test]
fn a_remedy_is_a_change_of_options_that_mends_its_check() {
    let mut options = options("");
    let leverage = region(&options).checks().remove(2);
    assert_eq!(
        [&json!(leverage)["changes"], &json!(leverage)["remedy"]],
        [&json!({"model": "gjr"}), &json!(["--model", "gjr"])]
    );
    leverage.changes.unwrap().pairs().iter().for_each(|(key, text)| options.set(key, text).unwrap());
    assert!(options.model == Model::Gjr && !region(&options).checks()[2].failed);
}

#[test]
fn options_come_back_from_json_as_they_were() {
    let mut options =
        options("order=2,1&plane=slice&x=beta&held=0.1,0.2,0.1,0.5&start=known:1,2&amount=1250.5&tail=1%");
    options.name = None;
    assert_eq!(serde_json::from_value::<Options>(json!(options)).unwrap(), options);
    assert_eq!(serde_json::from_value::<Options>(json!({})).unwrap(), Options::default());
    assert!(serde_json::from_value::<Options>(json!({"tab": "lab"})).unwrap_err().to_string().contains("no setting"));
}
