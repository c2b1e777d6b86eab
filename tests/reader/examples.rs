//! The common series, and ways to write it and read it back.

use scope_garch::series::{ReadError, ReadOptions, Series, read};
use serde_json::Value;

pub fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("tests/fixtures/{name}")).unwrap()
}

pub fn expected() -> Value {
    serde_json::from_slice(&fixture("price-files/expected.json")).unwrap()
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
    let dates: Vec<String> = serde_json::from_value(expected()["dates"].clone()).unwrap();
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
