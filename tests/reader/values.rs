//! Which values are prices, and what is said about them.

use scope_garch::ErrorKind;
use scope_garch::series::{Kind, ReadOptions, read};

use crate::examples::*;

fn other_price(index: usize) -> f64 {
    64.0 + (index * index % 11) as f64 / 4.0
}

/// The common series with rows put in on two holidays.
fn with_holidays(text: &str, cell: &str) -> String {
    let row = |before: &str, holiday: &str| (format!("\n{before}"), format!("\n{holiday},{cell}\n{before}"));
    [row("2014-09-02", "2014-09-01"), row("2014-11-28", "2014-11-27")]
        .iter()
        .fold(text.into(), |text, (from, to)| text.replace(from, to))
}

#[test]
fn a_ticker_that_is_a_word_keeps_its_column() {
    for ticker in ["DD", "DAY", "MM", "ID", "YY", "MO", "TAG", "DT", "DATA", "SYM", "CAP", "OI", "dd"] {
        let text = written(&format!("Date,ACME,{ticker}\n"), |index, date, close| {
            format!("{},{},{close}", date.join("-"), other_price(index))
        });
        assert_eq!(
            plain(&text).map(|series| series.column().to_owned()).unwrap_err().answers().unwrap(),
            ["ACME", ticker]
        );
        assert_common([&text], &options(|options| options.ticker = Some(ticker.into())), Days::Common);
    }
    for name in ["DD", "ID", "DT", "CAP", "10 Yr"] {
        let returns = written(&format!("Date,ACME,{name}\n"), |index, date, close| {
            format!("{},{},{}", date.join("-"), other_price(index) - 65.1, close.fract() - 0.5)
        });
        assert_eq!(plain(&returns).unwrap_err().answers().unwrap(), ["ACME", name]);
    }
    let all_words = written("Date,YY,MM,DD\n", |index, date, close| {
        format!("{},{},{},{close}", date.concat(), other_price(index) / 4.0, other_price(index) / 8.0)
    });
    assert_common([all_words], &options(|options| options.ticker = Some("DD".into())), Days::Common);
    let two_sides = written("Date,ACME,LOW,MA\n", |index, date, close| {
        format!("{},{close},{},{}", date.join("-"), other_price(index), other_price(index) * 3.0)
    });
    assert_eq!(plain(&two_sides).unwrap_err().answers().unwrap(), ["ACME", "LOW", "MA"]);
}

#[test]
fn parts_of_a_date_beside_it_are_still_no_series() {
    let text = written("Date,Year,MM,DD,ID,ACME\n", |index, [y, m, d], close| {
        format!("{y}-{m}-{d},{y},{m},{d},{index},{close}")
    });
    assert_common([text], &ReadOptions::default(), Days::Common);
}

#[test]
fn numeric_codes_separate_stacked_series() {
    for (header, [wanted, other]) in
        [("Stkcd,Trddt,Clsprc\n", ["600519", "600036"]), ("", ["7203", "6758"]), ("k,d,v\n", ["2", "1"])]
    {
        let row = |code: &str, date: [&str; 3], price: f64| format!("{code},{},{price}", date.join("-"));
        let interleaved = written(header, |index, date, close| {
            row(other, date, other_price(index)) + "\n" + &row(wanted, date, close)
        });
        let in_blocks = written(header, |_, date, close| row(wanted, date, close))
            + &written("", |index, date, _| row(other, date, other_price(index)));
        assert_eq!(plain(&in_blocks).unwrap_err().answers().unwrap(), [other, wanted]);
        assert_common([interleaved, in_blocks], &options(|options| options.ticker = Some(wanted.into())), Days::Common);
    }
}

#[test]
fn codes_and_infinities_among_returns_are_left_out_with_a_warning() {
    for unit in [1.0, 100.0] {
        let returns: Vec<f64> = closes()
            .iter()
            .scan(1920.0, |last, &close| Some(unit * (close / std::mem::replace(last, close) - 1.0)))
            .collect();
        let text = iso(|index, _| returns[index]).replace("Close", "vwretd");
        for cell in
            ["-66", "-77.000000", "-88", "-99.99", "-99999", "9999", "999.99", "B", ".a", "inf", "-Inf", "Infinity"]
        {
            let series = plain(&with_holidays(&text, cell)).unwrap();
            assert_eq!(series.values(), returns, "{cell}");
            assert_eq!(series.kind(), if unit == 1.0 { Kind::Returns } else { Kind::ReturnsPercent });
            assert_warns(&series, "2 rows, such as");
            assert_warns(&series, "2014-09-01");
        }
        let crash = plain(&with_holidays(&text, &(-0.22 * unit).to_string())).unwrap();
        assert_eq!(crash.values().len(), 122);
    }
}

#[test]
fn zeros_and_codes_among_prices_are_left_out_with_a_warning() {
    for cell in ["0", "0.00", "-1", "-999", "-99999", "99999", "999999.99"] {
        let text = with_holidays(&iso(|_, close| close), cell);
        assert_common([&text], &ReadOptions::default(), Days::Common);
        assert_warns(&plain(&text).unwrap(), "2014-09-01");
    }
    let long_halt = plain(&iso(|index, close| if (10..90).contains(&index) { 0.0 } else { close })).unwrap();
    assert_eq!(long_halt.values(), [&closes()[..10], &closes()[90..]].concat());
    let through_999 = iso(|index, close| if index == 50 { 999.0 } else { close - 870.0 });
    assert_eq!(plain(&through_999).unwrap().values()[50], 999.0);
}

#[test]
fn a_minus_that_only_flags_a_price_is_dropped() {
    for is_flagged in
        [|index| index == 0, |index| index % 2 == 0, |index| index * index % 7 < 3, |index: usize| index > 20]
    {
        let text = with_holidays(&iso(|index, close| if is_flagged(index) { -close } else { close }), "0");
        assert_common([&text], &ReadOptions::default(), Days::Common);
        assert_warns(&plain(&text).unwrap(), "without their sign");
    }
}

#[test]
fn truly_negative_prices_are_offered_a_range_or_differences() {
    let oil = iso(|index, close| if index == 70 { -37.63 } else { close / 100.0 });
    assert_refused(&oil, ErrorKind::BadInput, "from 2014-07-14 to 2014-10-20");
    assert_refused(&oil, ErrorKind::BadInput, "\"differences\"");
    let as_kind = |kind: Kind| read(oil.as_bytes(), &options(|options| options.kind = Some(kind))).unwrap();
    let differences = as_kind(Kind::Differences);
    assert_eq!((differences.returns().len(), differences.returns()[69]), (119, -37.63 - closes()[69] / 100.0));
    assert_warns(&as_kind(Kind::Returns), "look like levels");
    assert!(!differences.warnings().concat().contains("levels"));

    // A yield that drifts through zero.
    assert_refused(iso(|_, close| (close - 1880.0) / 100.0), ErrorKind::BadInput, "negative");
    assert_refused(iso(|_, close| ((close - 1849.13) / 10.0).round() / 100.0), ErrorKind::BadInput, "zero");
}

#[test]
fn a_crash_is_not_called_a_split() {
    let after_fall = |ratio: f64| plain(&iso(|index, close| if index < 50 { close } else { close * ratio })).unwrap();
    for ratio in [0.79, 0.65, 0.52, 0.47, 0.4, 0.19, 1.9] {
        let series = after_fall(ratio);
        assert_warns(&series, "a very large move");
        assert!(!series.warnings().concat().contains("split"), "{ratio}");
    }
    for (ratio, name) in [(2.0 / 3.0, "3-for-2 split"), (0.251, "4-for-1 split"), (10.0, "10-for-1 reverse split")] {
        assert_warns(&after_fall(ratio), name);
    }
    let turmoil = |index: usize| if (51..56).contains(&index) { [0.5, 0.46][index % 2] } else { 0.5 };
    assert_warns(
        &plain(&iso(|index, close| if index < 50 { close } else { close * turmoil(index) })).unwrap(),
        "a very large move",
    );
}

#[test]
fn distortions_are_warned_about_with_their_dates() {
    assert_eq!(plain(&iso(|_, close| close)).unwrap().warnings(), [""; 0]);
    let gap = iso(|_, close| close).lines().filter(|line| !line.starts_with("2014-09")).collect::<Vec<_>>().join("\n");
    for (text, cause, date) in [
        (iso(|i, close| if i < 50 { close } else { close / 2.0 }), "2-for-1 split", "2014-09-23"),
        (iso(|i, close| if i < 50 { close } else { close * 100.0 }), "pence", "2014-09-23"),
        (iso(|i, close| if i == 50 { close * 1.7 } else { close }), "glitch", "2014-09-23"),
        (iso(|i, close| if (50..70).contains(&i) { 1870.0 } else { close }), "zero", "2014-09-24"),
        (gap, "gap", "2014-08-29"),
        (written("", |_, _, close| close.to_string()), "order is taken as given", ""),
    ] {
        let series = plain(&text).unwrap();
        assert!(series.warnings()[0].contains(cause) && series.warnings()[0].contains(date), "{:?}", series.warnings());
    }
}
