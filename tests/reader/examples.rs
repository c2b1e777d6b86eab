//! The common series, and ways to write it and read it back.

use std::io::{Cursor, Write};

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
