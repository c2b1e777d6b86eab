//! What a program does with the reader's results.

use scope_garch::series::{ReadOptions, Series, read};
use scope_garch::{Error, ErrorKind};
use serde_json::json;

use crate::examples::*;

#[test]
fn an_error_keeps_its_kind_and_text_as_the_crates_error() {
    for (bytes, kind) in [
        (fixture("price-files/text-cell.csv"), ErrorKind::BadInput),
        (fixture("price-files/two-tickers-long.csv"), ErrorKind::OpenQuestion),
        (fixture("price-files/too-few-rows.csv"), ErrorKind::PastLimit),
        (fixture("workbooks/far-corner.xls"), ErrorKind::PastLimit),
        (vec![b'1'; 50_000_001], ErrorKind::PastLimit),
    ] {
        let problem = read(&bytes, &ReadOptions::default()).unwrap_err();
        let error = Error::from(problem.clone());
        assert_eq!((problem.kind(), error.kind(), error.to_string()), (kind, kind, problem.to_string()));
    }
}

#[test]
fn a_series_survives_its_own_json() {
    let text = iso(|index, close| if index < 50 { close } else { close / 2.0 }) + "Source: an example";
    let series = plain(&text).unwrap();
    let json = serde_json::to_value(&series).unwrap();
    assert_eq!((json["skipped"][0]["reason"].as_str(), series.warnings().len()), (Some("footer"), 1));
    assert_eq!(serde_json::from_str::<Series>(&json.to_string()).unwrap(), series);
}

#[test]
fn json_cannot_make_an_invalid_series() {
    let sound = serde_json::to_value(plain(&iso(|_, close| close)).unwrap()).unwrap();
    for (key, numbers, cause) in [
        ("values", vec![], "Too few"),
        ("values", vec![5.0; 120], "never changes"),
        ("values", closes().iter().map(|close| -close).collect(), "not all positive"),
        ("values", [&closes()[1..], &[f64::NAN]].concat(), "usable"),
        ("dates", vec![0.0; 3], "3 dates for 120"),
        ("dates", vec![f64::NAN; 120], "out of range"),
    ] {
        let mut json = sound.clone();
        json[key] = json!(numbers.iter().flat_map(|number| number.to_ne_bytes()).collect::<Vec<u8>>());
        let error = serde_json::from_value::<Series>(json).unwrap_err().to_string();
        assert!(error.contains(cause), "{cause}: {error}");
    }
}
