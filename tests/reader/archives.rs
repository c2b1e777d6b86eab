//! Zip and gzip archives.

use scope_garch::ErrorKind;
use scope_garch::series::{ReadOptions, read};

use crate::examples::*;

fn choosing(file: &str) -> ReadOptions {
    options(|options| options.sheet = Some(file.into()))
}

#[test]
fn an_archive_with_one_table_is_read_as_that_table() {
    let csv = iso(|_, close| close).into_bytes();
    let licence = "Use of these data is governed by section 3 of the terms, as amended in 2014 by us.\n".repeat(30);
    let files = [
        gzipped(&fixture("awkward-files/yahoo-chart.json")),
        gzipped(&fixture("price-files/netease-gbk.csv")),
        [gzipped(&csv[..1000]), gzipped(&csv[1000..])].concat(),
        zipped(&[("prices.xlsx", &fixture("price-files/workbook.xlsx"))]),
        zipped(&[("data/prices.csv.gz", &gzipped(&csv))]),
        zipped(&[("__MACOSX/._a.csv", b"\0\0"), (".DS_Store", b"\0"), ("a.csv", &csv)]),
        zipped(&[
            ("terms.txt", licence.as_bytes()),
            ("guide.pdf", b"%PDF-1.4"),
            ("a.csv", &csv),
            ("meta.json", b"{\"id\":1}"),
        ]),
    ];
    assert_common(files, &ReadOptions::default(), Days::Common);
}

#[test]
fn an_archive_with_several_tables_is_a_question() {
    let (acme, bolt) = (iso(|_, close| close), iso(|_, close| close / 2.0));
    let book = fixture("workbooks/sheets.xlsx");
    let archive = zipped(&[
        ("README", b"Prices"),
        ("us/bolt.csv", bolt.as_bytes()),
        ("us/acme.csv", acme.as_bytes()),
        ("b.xlsx", &book),
    ]);
    let question = read(&archive, &ReadOptions::default()).unwrap_err();
    assert_eq!(question.answers().unwrap(), ["us/bolt.csv", "us/acme.csv", "b.xlsx"]);
    for choice in ["us/acme.csv", "acme.csv", "3", "b.xlsx"] {
        assert_common([&archive], &choosing(choice), Days::Any);
    }
    assert_eq!(read(&archive, &choosing("b.xlsx/doubled")).unwrap().values()[0], 2.0 * closes()[0]);
    assert_eq!(read(&gzipped(&book), &choosing("doubled")).unwrap().values()[0], 2.0 * closes()[0]);
    assert!(read(&archive, &choosing("c.csv")).unwrap_err().to_string().contains("no file \"c.csv\""));
}

#[test]
fn an_archive_that_cannot_be_read_names_the_cause() {
    let archive = zipped(&[("a.csv", iso(|_, close| close).as_bytes())]);
    let mut locked = archive.clone();
    let entry = locked.windows(4).rposition(|four| four == b"PK\x01\x02").unwrap();
    locked[entry + 8] |= 1;
    assert_refused(locked, ErrorKind::BadInput, "password");
    assert_refused(&archive[..500], ErrorKind::BadInput, "incomplete");
    assert_refused(&fixture("awkward-files/prices.csv.gz")[..900], ErrorKind::BadInput, "incomplete");
    assert_refused(zipped(&[]), ErrorKind::BadInput, "no files");
    assert_refused(zipped(&[("a.txt", b"one"), ("b.txt", b"two")]), ErrorKind::BadInput, "a.txt, b.txt");
    assert_refused(gzipped(&[&[0; 257][..], b"ustar\0"].concat()), ErrorKind::BadInput, "tar archive");
}

#[test]
fn the_limits_apply_to_what_is_unpacked() {
    let megabyte = gzipped(&vec![b' '; 1_000_000]);
    assert_refused(megabyte.repeat(2000), ErrorKind::PastLimit, "50 MB");
    let large = zipped(&[("a.csv", &vec![b' '; 50_000_001])]);
    assert_refused(understated(&large), ErrorKind::BadInput, "larger than its declared");
    assert_refused(large, ErrorKind::PastLimit, "50 MB");
    assert_refused(gzipped(&gzipped(&gzipped(&gzipped(b"1")))), ErrorKind::PastLimit, "nested");
}
