//! A workbook to a table, in memory that follows its filled cells and not their extent.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::ods::{self, OpenDocument};
use super::sheets::{Origin, Workbook, damaged, locked};
use super::xls;
use super::xlsx;
use crate::series::bytes::archive::{ZIP, Zip, check_method};
use crate::series::cell::blanks::NO_RESULT;
use crate::series::cell::numbers::{PERCENT_FORMAT, is_number};
use crate::series::options::{Choices, find_name};
use crate::series::problem::{ReadError, Result, Topic, listed, refusal};
use crate::series::table::{MAX_COLUMNS, Table};
use crate::support::limits::{MIN_RETURNS, UNPACKED_BYTES};
use crate::support::text::quoted;

const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
/// Sheets that are searched for a table before giving up.
const SHEETS_TRIED: usize = 20;
pub const PANIC_CAUSE: &str = "its records contradict each other";

/// An xls file, or a zip archive with the parts of an office document.
pub fn is_workbook(bytes: &[u8]) -> bool {
    let has_parts = |archive: Zip| {
        ["content.xml", "[Content_Types].xml", "xl/workbook.xml", "encrypted-package"]
            .iter()
            .any(|part| archive.index_for_name(part).is_some())
    };
    bytes.starts_with(COMPOUND_FILE)
        || (bytes.starts_with(ZIP) && ZipArchive::new(Cursor::new(bytes)).is_ok_and(has_parts))
}

/// The chosen sheet, or the first visible one that holds a table of numbers.
pub fn table(bytes: &[u8], wanted: Option<&str>, choices: &mut Choices) -> Result<Table> {
    // The parsers index into what the file claims. In a browser a panic ends the worker instead, which is reported.
    let read = std::panic::AssertUnwindSafe(|| pick(&mut *open(bytes)?, wanted, choices));
    std::panic::catch_unwind(read).unwrap_or_else(|_| Err(damaged(PANIC_CAUSE)))
}

fn open(bytes: &[u8]) -> Result<Box<dyn Workbook + '_>> {
    if bytes.starts_with(COMPOUND_FILE) {
        return Ok(Box::new(xls::open(bytes)?));
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if (0..archive.len()).any(|index| check_method(&archive, index).is_err()) {
        return Err(refusal!(None, "The workbook is packed by a method that is not read. Open it and save it again."));
    }
    check_unpacked_size(&mut archive)?;
    if archive.index_for_name("xl/workbook.bin").is_some() {
        Err(refusal!(None, "This is a binary Excel workbook (xlsb), which is not read. Save it as xlsx or CSV."))
    } else if ods::is_encrypted(&mut archive) {
        Err(locked())
    } else if archive.index_for_name("content.xml").is_some() {
        Ok(Box::new(OpenDocument(archive)))
    } else {
        Ok(Box::new(xlsx::open(bytes)?))
    }
}

fn pick(book: &mut dyn Workbook, wanted: Option<&str>, choices: &mut Choices) -> Result<Table> {
    let sheets = book.sheets()?;
    let named = |is_hidden: bool| -> Vec<String> {
        sheets.iter().filter(|sheet| sheet.is_hidden == is_hidden).map(|sheet| sheet.name.clone()).collect()
    };
    let (visible, hidden) = (named(false), named(true));
    choices.sheets.clone_from(&visible);
    if let Some(wanted) = wanted {
        let all = [&visible[..], &hidden].concat();
        let index = find_name(&all, wanted).ok_or_else(|| {
            refusal!(None, "There is no sheet {}. The sheets are: {}.", quoted(wanted), listed(&visible))
        })?;
        choices.sheet = Some(all[index].clone());
        return sheet_table(book, &all[index]);
    }
    let mut fullest = (0, Table::default());
    for name in visible.iter().take(SHEETS_TRIED) {
        let table = sheet_table(book, name)?;
        let numbers = table.rows().flat_map(|row| row.cells()).filter(|cell| is_number(cell)).take(MIN_RETURNS).count();
        if numbers > fullest.0 || choices.sheet.is_none() {
            (fullest, choices.sheet) = ((numbers, table), Some(name.clone()));
        }
        if numbers == MIN_RETURNS {
            break;
        }
    }
    if fullest.0 == 0 && !hidden.is_empty() {
        choices.sheets.extend_from_slice(&hidden);
        let question = format!("No numbers were found on the visible sheets. Read a hidden one: {}?", listed(&hidden));
        return Err(ReadError::ask(Topic::Sheet, question, hidden));
    }
    Ok(fullest.1)
}

/// Some programs store 0 or nothing for every formula. Only a whole column of them shows that.
fn sheet_table(book: &mut dyn Workbook, name: &str) -> Result<Table> {
    let (table, idle_columns) = load(book, name, &BTreeSet::new())?;
    if idle_columns.is_empty() {
        return Ok(table);
    }
    drop(table);
    Ok(load(book, name, &idle_columns)?.0)
}

/// The table, and the columns with many formulas of which none gives anything.
fn load(book: &mut dyn Workbook, name: &str, idle_columns: &BTreeSet<usize>) -> Result<(Table, BTreeSet<usize>)> {
    let mut table = Table::default();
    // For each column, its formulas and how many of them give something.
    let mut formulas = BTreeMap::<usize, (usize, usize)>::new();
    book.each_cell(name, &mut |mut cell| {
        let lacks_result = match cell.origin {
            Origin::Typed => false,
            Origin::Formula => {
                let (count, fruitful) = formulas.entry(cell.column.min(MAX_COLUMNS)).or_default();
                *count += 1;
                *fruitful += usize::from(!["", "0"].contains(&cell.text.as_str()));
                idle_columns.contains(&cell.column)
            }
            Origin::FormulaWithoutResult => true,
        };
        if cell.has_percent_format && is_number(&cell.text) {
            cell.text.push(PERCENT_FORMAT);
        }
        table.set(cell.line, cell.column, if lacks_result { NO_RESULT } else { &cell.text })
    })?;
    formulas.retain(|_, (count, fruitful)| *count >= MIN_RETURNS && *fruitful == 0);
    Ok((table, formulas.into_keys().collect()))
}

/// Counts what really comes out, since the sizes that an archive declares can lie.
fn check_unpacked_size(archive: &mut Zip) -> Result<()> {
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
