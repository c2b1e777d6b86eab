//! Spreadsheet files.

use scope_garch::ErrorKind;
use scope_garch::series::{ReadOptions, read};

use crate::examples::*;

/// An xlsx file with one sheet: a header, and then a date and `cells(row, close)` in each row.
fn xlsx(header: &[&str], state: &str, cells: impl Fn(usize, f64) -> String) -> Vec<u8> {
    let text = |cell: &str| format!(r#"<c t="inlineStr"><is><t>{cell}</t></is></c>"#);
    let head = format!("<row>{}</row>", header.iter().map(|cell| text(cell)).collect::<String>());
    let rows =
        written(&head, |index, date, close| format!("<row>{}{}</row>", text(&date.join("-")), cells(index + 2, close)));
    let relation = |kind: &str, target: &str| {
        let kind = format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
        format!(r#"<Relationships><Relationship Id="a" Type="{kind}" Target="{target}"/></Relationships>"#)
    };
    let book = format!(r#"<workbook><sheets><sheet name="Data" state="{state}" r:id="a"/></sheets></workbook>"#);
    zipped(&[
        ("_rels/.rels", relation("officeDocument", "xl/workbook.xml").as_bytes()),
        ("xl/_rels/workbook.xml.rels", relation("worksheet", "worksheets/a.xml").as_bytes()),
        ("xl/workbook.xml", book.as_bytes()),
        ("xl/worksheets/a.xml", format!("<worksheet><sheetData>{rows}</sheetData></worksheet>").as_bytes()),
    ])
}

/// An ods file with one column of `cell(index, close)`.
pub fn ods(cell: impl Fn(usize, f64) -> String) -> Vec<u8> {
    let rows = written("", |index, _, close| format!("<table:table-row>{}</table:table-row>", cell(index, close)));
    zipped(&[("content.xml", format!(r#"<table:table table:name="Data">{rows}</table:table>"#).as_bytes())])
}

/// Each has a sheet of notes first, and a stray cell far below its prices.
#[test]
fn workbooks_offer_their_sheets_and_ignore_stray_cells() {
    for name in ["sheets.xlsx", "sheets.xls", "sheets.ods"] {
        let bytes = fixture(&format!("workbooks/{name}"));
        assert_eq!(read(&bytes, &ReadOptions::default()).unwrap().values(), closes(), "{name}");
        let doubled = read(&bytes, &options(|options| options.sheet = Some("doubled".into()))).unwrap();
        assert_eq!(doubled.values()[0], 2.0 * closes()[0], "{name}");
    }
    let error = read(&fixture("workbooks/far-corner.xls"), &ReadOptions::default()).unwrap_err();
    assert!(error.to_string().contains("stray"), "{error}");
}

#[test]
fn a_workbook_that_unpacks_past_the_limit_is_refused_whatever_it_declares() {
    let honest = zipped(&[("content.xml", &vec![b' '; 201_000_000])]);
    for (bytes, cause) in [(understated(&honest), "larger than its declared"), (honest, "200 MB")] {
        let error = read(&bytes, &ReadOptions::default()).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn error_values_are_missing_and_not_zero() {
    let returns = |index: usize| (index % 5) as f64 / 100.0 - 0.02;
    let wanted: Vec<f64> = (0..120).filter(|&index| index != 50).map(returns).collect();
    for (attributes, shown) in
        [("", "#DIV/0!"), ("", "#ЗНАЧ!"), ("", "Err:502"), ("", "#PUUTTUU"), (r#"calcext:value-type="error""#, "")]
    {
        let book = ods(|index, _| {
            let (attributes, value, shown) =
                if index == 50 { (attributes, 0.0, shown) } else { ("", returns(index), "0") };
            format!(
                r#"<table:table-cell office:value-type="float" office:value="{value}" {attributes}><text:p>{shown}</text:p></table:table-cell>"#
            )
        });
        assert_eq!(read(&book, &ReadOptions::default()).unwrap().values(), wanted, "{shown}");
    }
    for error in ["#CALC!", "#FIELD!", "#BLOCKED!", "#GETTING_DATA"] {
        let book = xlsx(&["Date", "Open", "Close"], "visible", |row, close| {
            let open = if row % 9 == 0 { format!(r#"t="e"><f>A1</f><v>{error}"#) } else { "><v>1.5".into() };
            format!(r#"<c r="B{row}" {open}</v></c><c r="C{row}"><v>{close}</v></c>"#)
        });
        assert_common([book], &ReadOptions::default(), Days::Common);
    }
}

#[test]
fn formulas_without_results_are_refused_only_where_they_are_needed() {
    for result in ["", "<v/>", "<v>0</v>"] {
        let book = |header: [&str; 3]| {
            xlsx(&header, "visible", |_, close| format!("<c><v>{close}</v></c><c><f>B2*2</f>{result}</c>"))
        };
        assert_refused(book(["Date", "Open", "Close"]), ErrorKind::BadInput, "\"Close\" holds formulas");
        assert_refused(book(["Date", "Close", "Adj Close"]), ErrorKind::BadInput, "\"Adj Close\" holds formulas");
        assert_refused(book(["Date", "ACME", "BOLT"]), ErrorKind::OpenQuestion, "ACME, BOLT");
        assert_common([book(["Date", "Close", "Return"])], &ReadOptions::default(), Days::Common);
    }
    assert_refused(ods(|_, _| r#"<table:table-cell table:formula="of:=1"/>"#.into()), ErrorKind::BadInput, "formulas");
    let calculated = xlsx(&["Date", "Close"], "visible", |_, close| format!("<c><f>1</f><v>{close}</v></c>"));
    assert_common([calculated], &ReadOptions::default(), Days::Common);
}

#[test]
fn a_hidden_sheet_is_read_only_on_request() {
    let hidden = xlsx(&["Date", "Close"], "hidden", |_, close| format!("<c><v>{close}</v></c>"));
    assert_eq!(read(&hidden, &ReadOptions::default()).unwrap_err().answers().unwrap(), ["Data"]);
    assert_common([hidden], &options(|options| options.sheet = Some("Data".into())), Days::Common);
    let scratch =
        read(&fixture("awkward-files/hidden-sheet.ods"), &options(|options| options.sheet = Some("Scratch".into())));
    assert_eq!(scratch.unwrap().values()[0], 64.06);
}

#[test]
fn a_workbook_that_cannot_be_read_names_the_cause() {
    assert_refused(zipped(&[("[Content_Types].xml", b""), ("xl/workbook.bin", b"")]), ErrorKind::BadInput, "xlsb");

    let xls = fixture("awkward-files/directory-order.xls");
    let position = |wanted: &[u8]| xls.windows(wanted.len()).position(|found| found == wanted).unwrap();
    let patched = |at: usize, bytes: &[u8]| [&xls[..at], bytes, &xls[at + bytes.len()..]].concat();
    let utf_16 = |name: &str| name.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    assert_refused(
        patched(position(&utf_16("Workbook")), &utf_16("EncryptedPackage\0")),
        ErrorKind::BadInput,
        "password",
    );
    // The record after the first becomes the one that announces a password.
    assert_refused(patched(position(b"\x09\x08\x10\x00") + 20, b"\x2f\x00"), ErrorKind::BadInput, "password");
    // The directory's sector becomes its own successor.
    let field = |at: usize| u32::from_le_bytes(xls[at..at + 4].try_into().unwrap()) as usize;
    assert_refused(patched(512 * (field(76) + 1) + 4 * field(48), &xls[48..52]), ErrorKind::BadInput, "damaged");
}
