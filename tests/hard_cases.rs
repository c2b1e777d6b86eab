//! Small inputs that invite a wrong answer, each with the right one.

#![cfg(all(feature = "cli", not(target_arch = "wasm32")))]

mod support;

use std::path::PathBuf;

use serde_json::Value;
use support::{json, numbers, printed, run};

const CASES: &str = "tests/fixtures/hard-cases";
const FRANC: &str = "www/samples/eurchf-2014-2015.csv";
const YEAR: &str = "www/samples/sp500-2014.csv";

fn forecast(arguments: &str) -> Value {
    json(&format!("forecast {CASES}/{arguments}"), "")
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[track_caller]
fn assert_says(text: impl ToString, phrase: &str) {
    let text = text.to_string().replace('\u{a0}', " ").replace("\\\"", "\"");
    assert!(text.contains(phrase), "{phrase:?} is not in {text}");
}

fn scratch(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name)
}

#[test]
fn a_figure_is_in_the_unit_that_the_file_shows_or_says_which_it_took() {
    let formatted = forecast("percent-format.xlsx");
    assert_says(&formatted["answer"], "lose more than 1.91 %");
    assert_eq!(formatted["warnings"], serde_json::json!([]));
    assert_says(&forecast("profit-and-loss.csv")["answer"], "lose more than 48,200; the data allow");
    assert_says(&forecast("realised-variance.csv")["warnings"], "not prices");

    assert_says(printed(&format!("forecast {CASES}/calm-percent.csv"), ""), "add --kind returns-percent");
    assert_says(&forecast("calm-percent.csv --kind returns-percent")["answer"], "lose more than 0.138 %");
    assert_says(&forecast("wild-fractions.csv")["warnings"], "taken to be fractions");
    assert_says(&forecast("wild-fractions.csv --return-type simple")["answer"], "lose more than 50.9 %");
}

#[test]
fn money_and_sentences_follow_the_price_for_either_type_of_return() {
    let [simple, log] =
        ["", " --return-type log"].map(|flag| forecast(&format!("simple-returns.csv --tail 0.01 --amount 1000{flag}")));
    assert_eq!(simple["quantile"], log["quantile"]);
    for (found, percent, money) in [(&simple, "34.2 %", -342.0), (&log, "29.0 %", -290.0)] {
        assert_says(&found["answer"], percent);
        assert_eq!(number(&found["money"]["quantile"]["estimate"]).round(), money);
    }
    for flags in ["--amount 5", "--horizon 2"] {
        assert_says(
            &forecast(&format!("returns.csv --grid 16 {flags}"))["sentences"]["assumption"],
            "taken for log returns",
        );
    }
    assert_eq!(forecast("returns.csv --grid 16")["sentences"]["assumption"], "");

    // Over a year these log returns sum to less than −1, but no holder loses more than all.
    let [simple, log] =
        ["simple", "log"].map(|kind| forecast(&format!("simple-returns.csv --horizon 250 --return-type {kind}")));
    let total = number(&log["quantile"]["estimate"]);
    assert!(total < -1.0 && (-1.0..-0.5).contains(&number(&simple["quantile"]["estimate"])));
    assert_says(&log["answer"], &format!("lose more than {:.1} %", -100.0 * total.exp_m1()));
}

#[test]
fn a_gain_is_called_a_gain() {
    for flags in ["--amount 1000000", "--amount 1000000 --horizon 10"] {
        let text = printed(&format!("forecast {CASES}/steady-gain.csv {flags}"), "");
        assert!(text.contains("gain less than") && !text.contains('−') && !text.contains("loss"), "{text}");
    }
    assert_says(&forecast("steady-gain.csv")["answer"], "gain less than 0.00959 %");
}

#[test]
fn an_amount_is_read_with_the_datas_decimal_mark_and_shown_back() {
    let with_point = std::fs::read_to_string(YEAR).unwrap();
    let with_comma = with_point.replace(',', ";").replace('.', ",");
    for (typed, data, shown) in [
        ("250.000", &with_comma, "250,000"),
        ("250.000", &with_point, "250"),
        ("1.250.000", &with_point, "1,250,000"),
        ("250\u{a0}000", &with_point, "250,000"),
        ("250'000.50", &with_comma, "250,000.50"),
        ("1.250,50", &with_point, "1,250.50"),
        ("250,000", &with_comma, "250,000"),
        ("1000,000", &with_point, "1,000,000"),
    ] {
        let found = json(&format!("forecast - --grid 8 --amount {typed}"), data);
        assert_says(&found["sentences"]["money"], &format!("On {shown} held"));
        assert_eq!(found["warnings"].to_string().contains("is read as"), typed == "250.000", "{typed}");
    }
}

#[test]
fn the_shortfalls_range_lies_beyond_the_value_at_risks_at_both_ends() {
    for (flags, outwards) in [("--tail 0.01", -1.0), ("--tail 0.01 --side gain", 1.0), ("--tail 0.5", -1.0)] {
        let found = forecast(&format!("shortfall-range.csv --amount 100 {flags}"));
        for (figures, key) in
            [&found, &found["money"]].into_iter().flat_map(|all| ["low", "estimate", "high"].map(|key| (all, key)))
        {
            let gap = number(&figures["expected_shortfall"][key]) - number(&figures["quantile"][key]);
            assert!(outwards * gap >= 0.0, "{flags}, {key}: {figures}");
        }
    }
}

#[test]
fn a_fit_that_has_failed_is_doubted_first_and_a_sound_one_is_not() {
    for (case, by_ewma) in [
        ("egarch-spike.csv --model egarch --tail 0.01 --to 2019-12-24", "EWMA gives a loss of 2.98 %"),
        ("peg.csv", "EWMA gives a loss of 3.76 %"),
        ("peg-last-day.csv", "EWMA gives a loss of 12.3 %"),
        ("peg-last-day.csv --horizon 10 --side gain", "EWMA gives a gain of"),
    ] {
        let found = forecast(case);
        assert!(found["answer"].as_str().unwrap().starts_with(found["doubt"].as_str().unwrap()), "{case}");
        assert_says(&found["doubt"], by_ewma);
    }
    assert!(!printed(&format!("forecast {CASES}/peg-last-day.csv"), "").contains("No sign that the model is wrong"));
    let found = json(&format!("backtest {CASES}/peg.csv"), "");
    assert!(found["answer"].as_str().unwrap().starts_with(found["doubt"].as_str().unwrap()));
    for command in ["forecast", "backtest"] {
        assert_eq!(json(&format!("{command} {YEAR}"), "").get("doubt"), Some(&Value::Null));
    }
}

#[test]
fn the_francs_broken_peg_gives_no_absurd_end_and_no_false_explosion() {
    for horizon in [1, 10] {
        let found = json(&format!("forecast {FRANC} --model egarch --to 2015-01-15 --horizon {horizon}"), "");
        assert!(found["doubt"].is_string() && found["quantile"]["low"].is_null(), "{}", found["answer"]);
    }
    let ten_days = json(&format!("forecast {FRANC} --horizon 10"), "");
    assert!((-0.1..0.0).contains(&number(&ten_days["quantile"]["estimate"])), "{}", ten_days["answer"]);
}

#[test]
fn an_estimate_that_was_moved_says_so() {
    let found = json(&format!("forecast {FRANC} --model egarch --to 2015-01-15 --horizon 10"), "");
    assert!(found["quantile"]["moved"] == true && found["quantile"]["estimate"] == found["quantile"]["high"]);
    assert_says(&found["answer"], "was moved");
    assert!(!found["doubt"].as_str().unwrap().contains("this fit gives"));
    assert_eq!(json(&format!("forecast {YEAR}"), "")["quantile"]["moved"], false);
}

#[test]
fn a_tail_above_a_half_keeps_its_meaning_with_a_note() {
    let [high, gain] =
        ["--tail 0.95", "--side gain"].map(|flags| json(&format!("forecast {YEAR} --grid 16 {flags}"), ""));
    assert_eq!(high["quantile"], gain["quantile"]);
    assert_says(&high["warnings"], "For the 95 % value at risk, choose the tail 5 %");
}

#[test]
fn a_search_that_would_never_end_stops_at_its_budget_and_says_so() {
    let found = json(&format!("field {CASES}/peg-last-day.csv --model egarch --statistic likelihood"), "");
    assert_eq!(found["budget_used_up"], true);
    assert_says(&found["answer"], "used up its budget");
    assert_says(&found["promise"], "approximate");
    assert_eq!(json(&format!("field {FRANC} --model egarch --statistic likelihood"), "")["budget_used_up"], false);
}

#[test]
fn a_shift_that_the_fit_absorbs_is_found_at_its_date() {
    let check = &json(&format!("check {CASES}/shift.csv"), "")["checks"][4];
    assert!(check["failed"] == true && check["remedy"] == serde_json::json!(["--from", "2020-12-01"]), "{check}");
}

#[test]
fn merged_headings_and_ticks_are_read() {
    let bolt = json(&format!("read {CASES}/merged-headers.xlsx --ticker BOLT"), "");
    assert_eq!(numbers(&bolt["values"]).last(), Some(&47.44));
    let ticks = json(&format!("read {CASES}/ticks.csv"), "");
    let dates = ticks["dates"].as_array().unwrap();
    assert!(dates.len() == 200 && dates.iter().all(|date| date.as_str().unwrap().starts_with("2024-03-05 ")));
}

#[test]
fn a_merged_heading_can_begin_before_the_first_repeated_one() {
    let row = |day: usize| {
        format!("{},{},{},{},{},{}\n", 20_140_101 + day, 900 + day * day % 7, 200 + day, 201 + day, 20 + day, 21 + day)
    };
    let file = format!(",ACME,,,BOLT,\nDate,Volume,Open,Close,Open,Close\n{}", (0..25).map(row).collect::<String>());
    assert_eq!(json("read - --ticker BOLT", &file)["column"], "BOLT Close");
}

#[test]
fn ticks_get_their_own_times_or_none_and_never_false_dates() {
    let dates = |heading: &str, lead: &dyn Fn(usize) -> String| {
        let row = |tick: usize| format!("{},{:.2}\n", lead(tick), 100.0 + (tick * tick * 37 % 101) as f64 / 100.0);
        json("read -", &format!("{heading},price\n{}", (0..200).map(row).collect::<String>()))["dates"].clone()
    };
    assert_eq!(dates("time", &|tick| format!("{:.6}", 34_205.194445 + 54.327191 * tick as f64)), Value::Null);
    assert_eq!(
        dates("seq,time", &|tick| format!("{},{}:{:02}:05", 41_000_000 + 37 * tick, 10 + tick / 60, tick % 60)),
        Value::Null
    );
    assert_eq!(
        dates("date,ms_of_day", &|tick| format!("2024-03-05,{}", 34_205_000 + 9000 * tick))[1],
        "2024-03-05 09:30:14"
    );
    assert_eq!(dates("time", &|day| format!("{:.5}", 41_641.666_67 + 3.0 * day as f64))[0], "2014-01-02 16:00:00");
}

#[test]
fn other_packages_fits_are_read_in_their_own_terms() {
    let rescaled = json(&format!("test {CASES}/coin.csv --fit {CASES}/coin-rescaled.txt"), "");
    assert!(rescaled["inside"] == true && rescaled["fit"]["unit"] == "1e1");

    let table = |name: &str| std::fs::read_to_string(format!("{CASES}/{name}.txt")).unwrap();
    let (command, gjr, egarch) =
        (format!("test {CASES}/returns.csv --fit -"), [0.0612, 0.0517, 0.1012, 0.8511], [-0.148, 0.2, -0.08, 0.95]);
    // Under a t(7.3), E|ε| is 0.7613.
    let of_tsgarch = [0.00084 - 0.13371 * 0.7613, 0.1337, -0.1517, 0.9738];
    for (text, theta) in [
        (table("tsgarch-gjr"), gjr),
        (table("julia-tgarch"), gjr),
        (table("julia-egarch"), egarch),
        (format!("EGARCH\n{}", table("headless-egarch")), egarch),
        (format!("Distribution: std\n{}", table("tsgarch-egarch-t")), of_tsgarch),
        (format!("{}\nDistribution: std", table("tsgarch-egarch-t")), of_tsgarch),
    ] {
        let found = numbers(&json(&command, &text)["fit"]["theta"]);
        assert!(found.iter().zip(theta).all(|(found, right)| (found - right).abs() < 1e-4), "{found:?} from {text}");
    }
    for (name, refusal) in [
        ("tsgarch-egarch-t", "\"Distribution: std\""),
        ("headless-egarch", "write EGARCH above"),
        ("arch-ngarch", "a fit of NGARCH"),
    ] {
        assert_says(printed(&command, &table(name)), refusal);
    }
    let calm = table("headless-egarch").replace("0.950021", "0.75");
    assert_says(&json(&command, &calm)["warnings"], "ambiguous");
    assert_eq!(json(&format!("{command} --model gjr"), &calm)["warnings"], serde_json::json!([]));
}

/// The residuals and their share are worked out here, from the model's equation.
#[test]
fn gjrs_persistence_and_band_take_the_residuals_own_share_of_falls() {
    let subject = "www/samples/sp500-1999-2018.csv --from 2010-01-01 --model gjr --grid 8";
    let found = json(&format!("forecast {subject}"), "");
    let volatility = numbers(&found["volatility_band"]["fitted"]);
    let plain = subject.replace(" --grid 8", "");
    let [_, alpha, gamma, beta] = numbers(&json(&format!("fit {plain}"), "")["theta"])[..] else { panic!() };
    let prices = numbers(&json(&format!("read {}", plain.replace(" --model gjr", "")), "")["values"]);
    let residual = |(pair, sigma): (&[f64], &f64)| ((pair[1] / pair[0]).ln() - number(&found["mean"])) / sigma;
    let residuals: Vec<f64> = prices.windows(2).zip(&volatility).map(residual).collect();
    let squares = |of_falls: bool| residuals.iter().filter(|&&e| !of_falls || e < 0.0).map(|e| e * e).sum::<f64>();
    let share = squares(true) / squares(false);
    let persistence = alpha + share * gamma + beta;

    let [first, second, third] = [0, 1, 2].map(|ahead| volatility[residuals.len() + ahead].powi(2));
    assert!(share > 0.55 && ((third - second) / (second - first) - persistence).abs() < 1e-6, "{share}");
    let table = printed(&format!("report {subject} --statistic paper --table cells"), "");
    let row = table.lines().find(|row| row.starts_with("persistence\t")).unwrap();
    assert!((row.split('\t').nth(3).unwrap().parse::<f64>().unwrap() - persistence).abs() < 1e-6, "{row}");
}

#[test]
fn the_half_life_does_not_depend_on_the_axes() {
    for (model, asymmetry) in [("gjr", "tilt"), ("egarch", "gamma")] {
        let half_lives = |axes: String| {
            let found =
                json(&format!("field {YEAR} --statistic likelihood --beyond --model {model} --axes {axes}"), "");
            [found["ranges"]["half_life"].clone(), found["long_run"]["half_life"].clone()]
        };
        let usual = half_lives("alpha,beta".into());
        assert!(usual[0].is_array());
        assert_eq!(half_lives(format!("{asymmetry},beta")), usual);
        assert_eq!(half_lives(format!("alpha,{asymmetry}")), usual);
    }
}

#[test]
fn the_step_names_the_half_life_and_only_days_get_a_traffic_light() {
    let returns = std::fs::read_to_string(format!("{CASES}/shift.csv")).unwrap();
    for (seconds, unit) in [(86_400, "days"), (7 * 86_400, "weeks"), (3600, "hours"), (300, "steps of 5 minutes")] {
        let row = |(index, row): (u64, &str)| format!("{},{}\n", 946_857_600 + index * seconds, &row[11..]);
        let data = format!("timestamp,ret\n{}", (0..).zip(returns.lines().skip(1)).map(row).collect::<String>());
        assert_says(printed("field - --grid 8", &data), &format!("half-life ({unit})"));
        let light = &json("backtest - --tail 0.01", &data)["methods"]["filtered"]["traffic_light"];
        assert_eq!(light.is_string(), unit == "days");
    }
}

#[test]
fn a_report_never_overwrites_its_data() {
    let (data, other_name) = (scratch("own-prices.csv"), scratch("same-prices.csv"));
    std::fs::copy(YEAR, &data).unwrap();
    _ = std::fs::remove_file(&other_name);
    std::fs::hard_link(&data, &other_name).unwrap();
    for output in [&data, &other_name] {
        assert_says(printed(&format!("report {} -o {}", data.display(), output.display()), ""), "would overwrite");
    }
    assert_eq!(std::fs::read(data).unwrap(), std::fs::read(YEAR).unwrap());
    assert_says(printed(&format!("report {YEAR} --grid 8 --table markdown -o -"), ""), "| Quantity |");
    assert!(!std::path::Path::new("-").exists());
}

#[test]
fn a_switch_can_be_turned_off_again() {
    let saved =
        String::from_utf8(run(&format!("field {YEAR} --grid 8 --beyond --raw --standardise --json"), "").stdout)
            .unwrap();
    for key in ["beyond", "raw", "standardise"] {
        for (flags, is_on) in [
            (format!("--no-{key}"), false),
            (format!("--no-{key} --{key}"), true),
            (format!("--{key} --no-{key}"), false),
        ] {
            assert_eq!(json(&format!("field - {flags}"), &saved)["settings"].get(key).is_some(), is_on, "{flags}");
        }
    }
}

#[test]
fn a_saved_analysis_keeps_its_notes_and_says_which_rows_it_lacks() {
    let mut rows: Vec<String> =
        std::fs::read_to_string(format!("{CASES}/calm-percent.csv")).unwrap().lines().map(String::from).collect();
    rows[100].replace_range(11.., "inf");
    let saved = json("field - --grid 8 --from 2019-02-02", &rows.join("\n"));
    let opened = json("read -", &saved.to_string());
    assert_eq!(opened["warnings"], saved["warnings"]);
    assert_says(&opened["warnings"], "Infinite values are left out");
    assert_says(&opened["skipped"], "infinite value");
    assert_says(&json("read - --from 2019-01-01", &saved.to_string())["warnings"], "The rows up to 2019-02-01 are not");

    let settled = json("read - --kind returns-percent", &saved.to_string());
    assert!(settled["kind"] == "returns-percent" && !settled["warnings"].to_string().contains("taken to be"));
}
