//! Laws of the reader. Its outcomes on particular files are in `tests/reader/`.

use proptest::prelude::*;

use super::*;
use crate::support::testing::property_config;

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
    let mut paths: Vec<_> = ["price-files", "workbooks"]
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

proptest! {
    #![proptest_config(property_config())]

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
