//! Spreadsheet files to a table, in memory that follows their filled cells and not their extent.

use std::io::{Cursor, Read};

use calamine::{Data, Reader, SheetVisible, Xls, Xlsx};
use zip::ZipArchive;

use super::ods;
use super::stored::{damaged, number_text};
use crate::series::cell::numbers::is_number;
use crate::series::options::{Choices, find_name};
use crate::series::problem::{Result, listed, refusal};
use crate::series::table::Table;
use crate::support::limits::{MIN_RETURNS, UNPACKED_BYTES};
use crate::support::text::quoted;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
/// An xls sheet is unpacked as a full rectangle.
const MAX_XLS_EXTENT: u64 = 3_000_000;
/// Sheets that are searched for a table before giving up.
const SHEETS_TRIED: usize = 20;
pub const PANIC_CAUSE: &str = "its records contradict each other";

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// The chosen sheet, or the first that holds a table of numbers.
pub fn table(bytes: &[u8], wanted: Option<&str>, choices: &mut Choices) -> Result<Table> {
    // The parsers index into what the file claims. In a browser a panic ends the worker instead, which is reported.
    let open = std::panic::AssertUnwindSafe(|| open(bytes, wanted, choices));
    std::panic::catch_unwind(open).unwrap_or_else(|_| Err(damaged(PANIC_CAUSE)))
}

fn open(bytes: &[u8], wanted: Option<&str>, choices: &mut Choices) -> Result<Table> {
    let visible = |sheets: &[calamine::Sheet]| -> Vec<String> {
        sheets.iter().filter(|sheet| sheet.visible == SheetVisible::Visible).map(|sheet| sheet.name.clone()).collect()
    };
    if bytes.starts_with(COMPOUND_FILE) {
        check_xls_extent(bytes)?;
        let mut book = Xls::new(Cursor::new(bytes)).map_err(damaged)?;
        return pick(visible(book.sheets_metadata()), wanted, choices, |name| {
            let (range, mut table) = (book.worksheet_range(name).map_err(damaged)?, Table::default());
            let top = range.start().map_or(0, |(row, _)| row as usize);
            range
                .used_cells()
                .try_for_each(|(row, column, value)| table.set(top + row + 1, column, &cell_text(value)))?;
            Ok(table)
        });
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    check_unpacked_size(&mut archive)?;
    if archive.index_for_name("content.xml").is_some() {
        let names = ods::sheet_names(archive.by_name("content.xml").map_err(damaged)?)?;
        return pick(names, wanted, choices, |name| ods::sheet(archive.by_name("content.xml").map_err(damaged)?, name));
    }
    if archive.index_for_name("[Content_Types].xml").is_none() {
        return Err(refusal!(None, "This is a zip archive, not a workbook. Unpack it and use the file inside."));
    }
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    pick(visible(book.sheets_metadata()), wanted, choices, |name| {
        let mut table = Table::default();
        let mut cells = match book.worksheet_cells_reader(name) {
            Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok(table),
            reader => reader.map_err(damaged)?,
        };
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let (row, column) = cell.get_position();
            table.set(
                (row as usize).saturating_add(1),
                column as usize,
                &cell_text(&cell.get_value().clone().into()),
            )?;
        }
        Ok(table)
    })
}

fn pick(
    names: Vec<String>,
    wanted: Option<&str>,
    choices: &mut Choices,
    mut load: impl FnMut(&str) -> Result<Table>,
) -> Result<Table> {
    choices.sheets.clone_from(&names);
    if let Some(wanted) = wanted {
        let index = find_name(&names, wanted).ok_or_else(|| {
            refusal!(None, "There is no sheet {}. The sheets are: {}.", quoted(wanted), listed(&names))
        })?;
        choices.sheet = Some(names[index].clone());
        return load(&names[index]);
    }
    let mut fullest = (0, Table::default());
    for name in names.iter().take(SHEETS_TRIED) {
        let table = load(name)?;
        let numbers = table.rows().flat_map(|row| row.cells()).filter(|cell| is_number(cell)).take(MIN_RETURNS).count();
        if numbers > fullest.0 || choices.sheet.is_none() {
            (fullest, choices.sheet) = ((numbers, table), Some(name.clone()));
        }
        if numbers == MIN_RETURNS {
            break;
        }
    }
    Ok(fullest.1)
}

fn cell_text(value: &Data) -> String {
    match value {
        Data::Float(number) => number_text(*number),
        Data::DateTime(moment) if (0.0..3e6).contains(&moment.as_f64()) => {
            let (year, month, day, hour, minute, second, milli) = moment.to_ymd_hms_milli();
            let time = format!("{hour:02}:{minute:02}:{second:02}.{milli:03}");
            if moment.as_f64() < 1.0 { time } else { format!("{year:04}-{month:02}-{day:02} {time}") }
        }
        Data::Error(_) => "#N/A".into(),
        other => other.to_string(),
    }
}

/// Counts what really comes out, since the sizes that an archive declares can lie.
fn check_unpacked_size(archive: &mut ZipArchive<Cursor<&[u8]>>) -> Result<()> {
    let too_large = || refusal!(PastLimit: "The workbook unpacks to more than the limit of 200 MB. Save the dates and prices alone as CSV.");
    if archive.decompressed_size().is_some_and(|size| size > UNPACKED_BYTES.into()) {
        return Err(too_large());
    }
    let mut room = UNPACKED_BYTES;
    for index in 0..archive.len() {
        let (mut entry, mut head) = (archive.by_index(index).map_err(damaged)?.take(room + 1), Vec::new());
        (&mut entry).take(65_536).read_to_end(&mut head).map_err(damaged)?;
        let size = head.len() as u64 + std::io::copy(&mut entry, &mut std::io::sink()).map_err(damaged)?;
        room = room.checked_sub(size).ok_or_else(too_large)?;
        // The parser reserves room for as many strings as this attribute claims.
        let claimed = String::from_utf8_lossy(&head)
            .split_once("uniqueCount=")
            .and_then(|(_, rest)| rest.split(['"', '\'']).nth(1)?.parse::<u64>().ok());
        if claimed.is_some_and(|strings| strings > size) {
            return Err(damaged("it claims more strings than it holds"));
        }
    }
    Ok(())
}

fn check_xls_extent(bytes: &[u8]) -> Result<()> {
    const BEGIN_SHEET: u64 = 0x809;
    const DIMENSIONS: u64 = 0x200;
    const CELL_RECORDS: [u64; 8] = [0x6, 0xbd, 0xd6, 0xfd, 0x203, 0x204, 0x205, 0x27e];
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    if file.exists("EncryptedPackage") {
        return Err(refusal!(None, "The workbook is protected by a password. Save a copy without one."));
    }
    let mut stream = Vec::new();
    let name = if file.exists("Workbook") { "Workbook" } else { "Book" };
    file.open_stream(name)
        .and_then(|entry| entry.take(bytes.len() as u64).read_to_end(&mut stream))
        .map_err(damaged)?;
    let number = |data: &[u8], at: usize, size: usize| {
        data.iter().skip(at).take(size).rev().fold(0, |sum, &byte| sum << 8 | u64::from(byte))
    };
    let (mut rest, mut earlier_sheets, mut rows, mut columns) = (&stream[..], 0, 0, 0);
    while let Some((record, after)) = rest.split_at_checked(4 + number(rest, 2, 2) as usize) {
        let (row, column) = match number(record, 0, 2) {
            BEGIN_SHEET => {
                earlier_sheets += std::mem::take(&mut rows) * std::mem::take(&mut columns);
                (0, 0)
            }
            DIMENSIONS if record.len() == 14 => (number(record, 6, 2), number(record, 10, 2)),
            DIMENSIONS => (number(record, 8, 4), number(record, 14, 2)),
            kind if CELL_RECORDS.contains(&kind) => (number(record, 4, 2) + 1, number(record, 6, 2) + 1),
            _ => (0, 0),
        };
        (rows, columns, rest) = (rows.max(row), columns.max(column), after);
        if earlier_sheets + rows * columns > MAX_XLS_EXTENT {
            return Err(refusal!(
                PastLimit: "A sheet reaches row {rows} and column {columns}, past the limit of 3 million cells for an xls file. Delete any stray cells, or save it as xlsx."
            ));
        }
    }
    Ok(())
}
