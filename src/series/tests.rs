//! Laws of the reader. Its outcomes on particular files are in `tests/reader/`.

use std::io::{Cursor, Write};

use proptest::prelude::*;

use super::*;
use crate::support::testing::property_config;
use crate::support::text::joined;

const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

fn date_text(day: i64, style: usize) -> String {
    let iso = label(day as f64 * DAY_MS);
    let [y, m, d] = [0..4, 5..7, 8..10].map(|range| iso[range].parse::<usize>().unwrap());
    match style {
        0 => iso,
        1 => format!("{d:02}.{m:02}.{y}"),
        2 => format!("{m}/{d}/{y}"),
        3 => format!("{m:02}/{d:02}/{:02}", y % 100),
        4 => format!("{d:02}-{}-{:02}", MONTHS[m - 1], y % 100),
        5 => format!("{} {d}, {y}", MONTHS[m - 1]),
        6 => format!("{y}{m:02}{d:02}"),
        7 => (day + 25_569).to_string(),
        8 => format!("{iso}T00:00:00+02:00"),
        9 => (day * 86_400).to_string(),
        10 => (day * 86_400_000).to_string(),
        11 => (day * 86_400_000_000).to_string(),
        _ => format!("{y}年{m}月{d}日"),
    }
}

fn price_text(cents: i64, style: usize) -> String {
    let (group, mark, before, after) = [
        ("", ".", "", ""),
        (",", ".", "$", ""),
        ("", ",", "", ""),
        (".", ",", "", " €"),
        ("\u{a0}", ",", "", ""),
        (" ", ",", "", " zł"),
        ("'", ".", "CHF ", ""),
    ][style];
    format!(
        "{before}{}{mark}{:02}{after}",
        crate::support::text::grouped((cents / 100) as usize).replace(',', group),
        cents % 100
    )
}

fn encoded(text: &str, encoding: usize) -> Vec<u8> {
    match encoding {
        0 => text.into(),
        1 => format!("\u{feff}{text}").into(),
        2 => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    }
}

fn fixture(index: usize) -> Vec<u8> {
    let mut paths: Vec<_> = ["awkward-files", "price-files", "workbooks"]
        .iter()
        .flat_map(|folder| std::fs::read_dir(format!("tests/fixtures/{folder}")).unwrap())
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    std::fs::read(&paths[index % paths.len()]).unwrap()
}

/// A parser's panic, which is caught here but not in a browser, counts as neither.
fn gives_a_result_or_an_error(bytes: &[u8]) -> bool {
    match read(bytes, &ReadOptions::default()) {
        Ok(series) => series.returns().iter().all(|value| value.is_finite()),
        Err(error) => !error.to_string().contains(formats::workbook::book::PANIC_CAUSE),
    }
}

/// The same bars in one of the shapes that APIs use.
fn json_text(bars: &[(String, f64)], shape: usize) -> String {
    let each = |item: &dyn Fn(&str, f64) -> String| joined(bars.iter().map(|(date, close)| item(date, *close)), ",");
    match shape {
        0 => format!("[{}]", each(&|date, close| format!(r#"{{"volume":7,"close":{close},"date":{date}}}"#))),
        1 => format!(
            "{{{}}}",
            each(&|date, close| format!(r#""{}":{{"open":1,"close":"{close}"}}"#, date.trim_matches('"')))
        ),
        2 => format!(r#"{{"close":{{{}}}}}"#, each(&|date, close| format!(r#""{}":{close}"#, date.trim_matches('"')))),
        3 => format!(
            r#"{{"q":{{"close":[{}]}},"t":[{}]}}"#,
            each(&|_, close| close.to_string()),
            each(&|date, _| date.into())
        ),
        _ => format!("[{}]", each(&|date, close| format!("[{date},{close}]"))),
    }
}

fn packed(bytes: &[u8], is_zip: bool) -> Vec<u8> {
    if is_zip {
        let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
        archive.start_file("prices", zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
        archive.finish().unwrap().into_inner()
    } else {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    }
}

fn any_json() -> impl Strategy<Value = String> {
    let scalar = r#"null|NaN|true|-?[1-9][0-9]{0,12}|[0-9]\.[0-9]{1,3}|"(2014-0[1-9]-1[0-9]|close|1,2|)""#;
    let key = "date|close|name|error|[0-9]|2014-07-[12][0-9]|14[0-9]{8}";
    scalar.prop_recursive(4, 120, 25, move |inner| {
        let list = prop::collection::vec(inner.clone(), 0..25).prop_map(|items| format!("[{}]", items.join(",")));
        let entry = (key, inner).prop_map(|(key, value)| format!("\"{key}\":{value}"));
        prop_oneof![list, prop::collection::vec(entry, 0..5).prop_map(|entries| format!("{{{}}}", entries.join(",")))]
    })
}

#[test]
fn text_is_decoded_from_any_encoding_and_archive() {
    let text = r#"{"format":"scope-analysis","name":"Société"}"#;
    for bytes in (0..4).map(|encoding| encoded(text, encoding)) {
        for bytes in [packed(&bytes, true), packed(&bytes, false), bytes] {
            assert_eq!(decoded_text(&bytes).unwrap().trim_start_matches('\u{feff}'), text);
        }
    }
    assert_eq!(decoded_text(b"%PDF-1.4"), None);
}

proptest! {
    #![proptest_config(property_config())]

    #[test]
    fn a_series_in_any_json_and_archive_reads_back_the_same(
        steps in prop::collection::vec((-450..450i64).prop_map(|half| 2 * half + 1), 21..40),
        (first_day, dates) in (2000..20_000i64, prop::sample::select(vec![0, 8, 9, 10])),
        (shape, encoding, newest_first) in (0..5usize, 0..4usize, any::<bool>()),
        wrappers in prop::collection::vec(0..3usize, 0..6),
        archives in prop::collection::vec(any::<bool>(), 0..3),
    ) {
        let closes: Vec<f64> = steps.iter().scan(100_000, |cents, step| { *cents += step; Some(*cents as f64 / 100.0) }).collect();
        let date = |day: i64| if dates < 9 { format!("\"{}\"", date_text(day, dates)) } else { date_text(day, dates) };
        let mut bars: Vec<(String, f64)> = (first_day..).map(date).zip(closes.iter().copied()).collect();
        if newest_first {
            bars.reverse();
        }
        let wrap = |json: String, wrapper: &usize| match wrapper {
            0 => format!("[{json}]"),
            1 => format!(r#"{{"result":{json},"error":null}}"#),
            _ => format!(r#"{{"meta":{{"count":3,"ranges":["1d","5d"]}},"history":{json}}}"#),
        };
        let json = wrappers.iter().fold(json_text(&bars, shape), wrap);
        let bytes = archives.iter().fold(encoded(&json, encoding), |bytes, &is_zip| packed(&bytes, is_zip));

        let found = read(&bytes, &ReadOptions::default()).map(|series| (series.dates.first().copied(), series.values));
        prop_assert_eq!(found, Ok((Some(first_day as f64 * DAY_MS), closes)), "{}", json);
    }

    #[test]
    fn any_json_gives_a_result_or_an_error(json in any_json()) {
        prop_assert!(gives_a_result_or_an_error(json.as_bytes()));
    }

    #[test]
    fn any_r_like_text_gives_a_result_or_an_error(
        text in r#"(structure\(|> |\[1\] )(c\(|list\(|dim = |index = |names = |1:3|NA|[0-9]{1,9}L?|"Date"|Jan Feb Mar|[(),="`é\n ]){0,40}"#,
    ) {
        prop_assert!(gives_a_result_or_an_error(text.as_bytes()));
    }


    #[test]
    fn a_series_in_any_convention_reads_back_the_same(
        steps in prop::collection::vec((-450..450i64).prop_map(|half| 2 * half + 1), 40..80),
        (first_day, first_price) in (-3000..20_000i64, 90_000..110_000i64),
        (dates, prices, encoding) in (0..13usize, 0..7usize, 0..4usize),
        delimiter in prop::sample::select(vec![",", ";", "\t", "|", "  "]),
        line_end in prop::sample::select(vec!["\n", "\r\n", "\r"]),
        (newest_first, title, footer) in any::<(bool, bool, bool)>(),
    ) {
        // Milliseconds within four months of 1970 are the same numbers as seconds within three centuries.
        prop_assume!(dates < 10 || !(-200..120).contains(&first_day));
        let cents: Vec<i64> = steps.iter().scan(first_price, |price, step| { *price += step; Some(*price) }).collect();
        let cell = |text: String| if text.contains(&delimiter[..1]) { format!("\"{text}\"") } else { text };
        let row = |(day, &cents)| [date_text(day, dates), price_text(cents, prices), "12345".into()].map(cell).join(delimiter);
        let mut lines: Vec<String> = (first_day..).zip(&cents).map(row).collect();
        if newest_first {
            lines.reverse();
        }
        lines.insert(0, ["Date", "Close", "Volume"].join(delimiter));
        lines.splice(0..0, title.then(|| ["Example plc, daily".into(), String::new()]).into_iter().flatten());
        lines.extend(footer.then(|| "Source: an example".into()));

        let series = read(&encoded(&lines.join(line_end), encoding), &ReadOptions::default());
        prop_assert!(series.is_ok(), "{series:?} from {:?}", &lines[..4]);
        let series = series.unwrap();
        prop_assert_eq!(&series.values, &cents.iter().map(|&cents| cents as f64 / 100.0).collect::<Vec<_>>());
        prop_assert_eq!(series.dates[0], first_day as f64 * DAY_MS);
    }

    #[test]
    fn any_bytes_give_a_result_or_an_error(bytes in prop::collection::vec(any::<u8>(), 0..600)) {
        prop_assert!(gives_a_result_or_an_error(&bytes));
    }

    #[test]
    fn any_table_like_text_gives_a_result_or_an_error(
        text in "((Date|Close|Year|Month|Time|Ticker|NA|Jul|1e308|2014|-99\\.99|[0-9]{1,9}|[-+.,;:/()\\[\\]\"#%€年 \t]){0,9}\n){0,50}",
    ) {
        prop_assert!(gives_a_result_or_an_error(text.as_bytes()));
    }

    #[test]
    fn any_damage_to_a_real_file_gives_a_result_or_an_error(
        file in any::<usize>(),
        edits in prop::collection::vec(any::<(prop::sample::Index, u8)>(), 0..12),
        end in any::<Option<prop::sample::Index>>(),
    ) {
        let mut bytes = fixture(file);
        for (at, byte) in edits {
            *at.get_mut(&mut bytes) = byte;
        }
        bytes.truncate(end.map_or(usize::MAX, |end| end.index(bytes.len())));
        prop_assert!(gives_a_result_or_an_error(&bytes));
    }
}
