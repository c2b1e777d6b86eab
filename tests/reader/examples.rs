//! The common series, and ways to write it and read it back.

use std::io::{Cursor, Write};
use std::sync::LazyLock;

use scope_garch::ErrorKind;
use scope_garch::series::{ReadError, ReadOptions, Series, read};
use serde_json::Value;

pub fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("tests/fixtures/{name}")).unwrap()
}

pub fn expected() -> &'static Value {
    static EXPECTED: LazyLock<Value> =
        LazyLock::new(|| serde_json::from_slice(&fixture("price-files/expected.json")).unwrap());
    &EXPECTED
}

pub fn closes() -> Vec<f64> {
    serde_json::from_value(expected()["closes"].clone()).unwrap()
}

pub fn options(set: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut options = ReadOptions::default();
    set(&mut options);
    options
}

pub fn plain(text: &str) -> Result<Series, ReadError> {
    read(text.as_bytes(), &ReadOptions::default())
}

/// The common series under `head`, each row written by `row(index, [year, month, day], close)`.
pub fn written(head: &str, row: impl Fn(usize, [&str; 3], f64) -> String) -> String {
    let dates = dates();
    let lines = dates
        .iter()
        .zip(closes())
        .enumerate()
        .map(|(i, (date, close))| row(i, [&date[..4], &date[5..7], &date[8..]], close) + "\n");
    head.to_string() + &lines.collect::<String>()
}

pub fn iso(change: impl Fn(usize, f64) -> f64) -> String {
    written("Date,Close\n", |i, date, close| format!("{},{}", date.join("-"), change(i, close)))
}

pub fn newest_first(text: &str) -> String {
    text.lines()
        .take(1)
        .chain(text.lines().skip(1).collect::<Vec<_>>().into_iter().rev())
        .collect::<Vec<_>>()
        .join("\n")
}

pub fn is_close(found: &[f64], wanted: &[f64], tolerance: f64) -> bool {
    found.len() == wanted.len() && found.iter().zip(wanted).all(|(a, b)| (a - b).abs() <= tolerance)
}

/// The series' days, as 2014-07-14. Only its serialised form shows them.
pub fn days(series: &Series) -> Vec<String> {
    let bytes: Vec<u8> = serde_json::from_value(serde_json::to_value(series).unwrap()["dates"].take()).unwrap();
    let day = |moment: &[u8; 8]| {
        let since_1970 = jiff::SignedDuration::from_millis(f64::from_ne_bytes(*moment) as i64);
        let day = jiff::civil::date(1970, 1, 1).at(0, 0, 0, 0).checked_add(since_1970).unwrap();
        format!("{:04}-{:02}-{:02}", day.year(), day.month(), day.day())
    };
    bytes.as_chunks().0.iter().map(day).collect()
}

pub fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A zip archive whose last file claims to unpack to 1,000 bytes.
pub fn understated(archive: &[u8]) -> Vec<u8> {
    let mut bytes = archive.to_vec();
    let entry = bytes.windows(4).rposition(|four| four == b"PK\x01\x02").unwrap();
    bytes[entry + 24..entry + 28].copy_from_slice(&1000u32.to_le_bytes());
    bytes
}

pub fn dates() -> Vec<String> {
    serde_json::from_value(expected()["dates"].clone()).unwrap()
}

/// The common series, each day written by `item(date, days since 1970, close)`, with `separator` between.
pub fn each_day(separator: &str, item: impl Fn(&str, i64, f64) -> String) -> String {
    let day_number = |date: &str| {
        let [year, month, day] = [0..4, 5..7, 8..10].map(|part| date[part].parse::<i16>().unwrap());
        jiff::civil::date(year, month as i8, day as i8).duration_since(jiff::civil::date(1970, 1, 1)).as_secs() / 86_400
    };
    dates()
        .iter()
        .zip(closes())
        .map(|(date, close)| item(date, day_number(date), close))
        .collect::<Vec<_>>()
        .join(separator)
}

pub fn month_name(month: &str) -> &'static str {
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
        [month.parse::<usize>().unwrap() - 1]
}

pub fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[derive(Clone, Copy, PartialEq)]
pub enum Days {
    Common,
    Any,
}

/// Requires that each file gives the common series, and reports all that do not.
#[track_caller]
pub fn assert_common(files: impl IntoIterator<Item = impl AsRef<[u8]>>, options: &ReadOptions, wanted: Days) {
    let mut misread = Vec::new();
    for file in files {
        let found = read(file.as_ref(), options).map(|series| (series.values().to_vec(), days(&series)));
        let is_right =
            |(values, days): &(Vec<f64>, Vec<String>)| *values == closes() && (wanted == Days::Any || *days == dates());
        if !found.as_ref().is_ok_and(is_right) {
            let head: String = String::from_utf8_lossy(file.as_ref()).chars().take(130).collect();
            let found = found.map(|(values, days)| (values.len(), values[0], days.first().cloned()));
            misread.push(format!("{head:?} gave {:?}", found.map_err(|error| error.to_string())));
        }
    }
    assert!(misread.is_empty(), "{}", misread.join("\n"));
}

#[track_caller]
pub fn assert_refused(file: impl AsRef<[u8]>, kind: ErrorKind, cause: &str) {
    let error = read(file.as_ref(), &ReadOptions::default()).map(|series| series.values().len()).expect_err(cause);
    assert!(error.kind() == kind && error.to_string().contains(cause), "{cause}: {:?}, {error}", error.kind());
}

#[track_caller]
pub fn assert_warns(series: &Series, phrase: &str) {
    assert!(series.warnings().iter().any(|warning| warning.contains(phrase)), "{phrase}: {:?}", series.warnings());
}
