//! Excel's xls. Its parser trusts the file and unpacks each sheet as a full rectangle, so the records are checked first.

use std::collections::BTreeSet;
use std::io::Cursor;

use calamine::{Reader, Xls};

use super::compound::{CompoundFile, little_endian};
use super::sheets::{
    CellVisitor, Origin, Sheet, SheetCell, Workbook, cell_text, damaged, is_percent_format, locked, worksheets,
};
use crate::series::problem::{Result, refusal};

const MAX_EXTENT: u64 = 3_000_000;

const BEGIN_SHEET: usize = 0x809;
const SHEET_POSITION: usize = 0x85;
const DIMENSIONS: usize = 0x200;
const PASSWORD: usize = 0x2f;
const ROW_OF_NUMBERS: usize = 0xbd;
const END_SHEET: usize = 0xa;
const NUMBER_FORMAT: usize = 0x41e;
const STYLE: usize = 0xe0;
const BUILT_IN_PERCENT: [usize; 2] = [9, 10];
const MERGED_CELLS: usize = 0xe5;
const CELL_RECORDS: [usize; 8] = [0x6, ROW_OF_NUMBERS, 0xd6, 0xfd, 0x203, 0x204, 0x205, 0x27e];
/// Records that the parser reads without checking their length, and the least that each has.
const LEAST_LENGTHS: [(usize, usize); 6] =
    [(BEGIN_SHEET, 2), (SHEET_POSITION, 6), (0x17, 2), (0x18, 14), (0x22, 2), (0x42, 2)];

pub fn open(bytes: &[u8]) -> Result<impl Workbook> {
    let broken = || damaged("its sectors do not fit together");
    let file = CompoundFile::open(bytes).ok_or_else(broken)?;
    if file.has("EncryptedPackage") {
        return Err(locked());
    }
    let name = ["Workbook", "Book"].into_iter().find(|name| file.has(name));
    let stream = file.stream(name.ok_or_else(|| damaged("it holds no sheets"))?).ok_or_else(broken)?;
    check(&stream)?;
    Ok(Book { parser: Xls::new(Cursor::new(bytes)).map_err(damaged)?, stream })
}

struct Book<'a> {
    parser: Xls<Cursor<&'a [u8]>>,
    /// The records, for the number formats that the parser does not give.
    stream: Vec<u8>,
}

impl Workbook for Book<'_> {
    fn sheets(&mut self) -> Result<Vec<Sheet>> {
        Ok(worksheets(self.parser.sheets_metadata()))
    }

    fn each_cell(&mut self, sheet: &str, visit: CellVisitor) -> Result<()> {
        let values = self.parser.worksheet_range(sheet).map_err(damaged)?;
        let formulas = self.parser.worksheet_formula(sheet).map_err(damaged)?;
        let number = self.parser.sheets_metadata().iter().position(|other| other.name == sheet);
        let in_percent = number.map_or_else(BTreeSet::new, |number| cells_in_percent(&self.stream, number));
        let (top, left) = values.start().unwrap_or_default();
        for (row, column, value) in values.used_cells() {
            let place = (top + row as u32, left + column as u32);
            let is_formula = formulas.get_value(place).is_some_and(|text| !text.is_empty());
            let origin = if is_formula { Origin::Formula } else { Origin::Typed };
            let has_percent_format = in_percent.contains(&[place.0 as usize, place.1 as usize]);
            let line = top as usize + row + 1;
            visit(SheetCell { line, column, text: cell_text(value), origin, has_percent_format })?;
        }
        Ok(())
    }
}

/// The row and the column of each cell in per cent, on the sheet with this number.
fn cells_in_percent(stream: &[u8], sheet: usize) -> BTreeSet<[usize; 2]> {
    let of_kind = |kind: usize| records(stream).filter(move |record| record.kind == kind);
    // A format's text has one or two bytes a character, and the signs that matter here are all ASCII.
    let code = |record: &Record| String::from_utf8_lossy(record.data.get(5..).unwrap_or_default()).replace('\0', "");
    let own_formats = of_kind(NUMBER_FORMAT).filter(|record| is_percent_format(&code(record)));
    let formats: BTreeSet<usize> = own_formats.map(|record| record.number(0, 2)).chain(BUILT_IN_PERCENT).collect();
    let is_percent: Vec<bool> = of_kind(STYLE).map(|record| formats.contains(&record.number(2, 2))).collect();

    let start = of_kind(SHEET_POSITION).nth(sheet).map_or(stream.len(), |record| record.number(0, 4));
    let own_records = records(stream.get(start..).unwrap_or_default()).take_while(|record| record.kind != END_SHEET);
    let mut cells = BTreeSet::new();
    for record in own_records.filter(|record| CELL_RECORDS.contains(&record.kind)) {
        let Some(([row, first], [_, end])) = record.rectangle() else { continue };
        // In a row of numbers, each takes six bytes and begins with its style.
        let has_format = |column: &usize| is_percent.get(record.number(4 + 6 * (column - first), 2)) == Some(&true);
        cells.extend((first..end).filter(has_format).map(|column| [row, column]));
    }
    cells
}

struct Record<'a> {
    position: usize,
    kind: usize,
    data: &'a [u8],
}

fn records(stream: &[u8]) -> impl Iterator<Item = Record<'_>> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let position = next;
        next += 4 + little_endian(stream, position + 2, 2);
        Some(Record { position, kind: little_endian(stream, position, 2), data: stream.get(position + 4..next)? })
    })
}

impl Record<'_> {
    fn number(&self, at: usize, size: usize) -> usize {
        little_endian(self.data, at, size)
    }

    /// The first row and column that it speaks of, and those past the last.
    fn rectangle(&self) -> Option<([usize; 2], [usize; 2])> {
        let short = |at: usize| self.number(at, 2);
        match self.kind {
            DIMENSIONS if self.data.len() == 10 => Some(([short(0), 0], [short(2), short(6)])),
            DIMENSIONS => Some(([self.number(0, 4), 0], [self.number(4, 4), short(10)])),
            ROW_OF_NUMBERS => {
                Some(([short(0), short(2)], [short(0) + 1, short(self.data.len().saturating_sub(2)) + 1]))
            }
            kind if CELL_RECORDS.contains(&kind) => Some(([short(0), short(2)], [short(0) + 1, short(2) + 1])),
            _ => None,
        }
    }

    fn is_sound(&self) -> bool {
        let least = match self.kind {
            MERGED_CELLS => 2 + 8 * self.number(0, 2),
            kind => LEAST_LENGTHS.iter().find(|&&(known, _)| known == kind).map_or(0, |&(_, least)| least),
        };
        let runs_forwards =
            |(start, end): ([usize; 2], [usize; 2])| end.contains(&0) || (start[0] < end[0] && start[1] < end[1]);
        self.data.len() >= least && self.rectangle().is_none_or(runs_forwards)
    }
}

fn check(stream: &[u8]) -> Result<()> {
    if records(stream).any(|record| record.kind == PASSWORD) {
        return Err(locked());
    }
    let mut beginnings: BTreeSet<usize> =
        records(stream).filter(|record| record.kind == BEGIN_SHEET).map(|record| record.position).collect();
    let mut positions = records(stream).filter(|record| record.kind == SHEET_POSITION);
    let sheets_are_in_place = positions.all(|record| beginnings.remove(&record.number(0, 4)));
    if !sheets_are_in_place || !records(stream).all(|record| record.is_sound()) {
        return Err(damaged("a record is out of place"));
    }
    let (mut earlier_sheets, mut rows, mut columns) = (0, 0, 0);
    for record in records(stream) {
        if record.kind == BEGIN_SHEET {
            earlier_sheets += std::mem::take(&mut rows) * std::mem::take(&mut columns);
        }
        let [row, column] = record.rectangle().map_or([0, 0], |(_, end)| end);
        (rows, columns) = (rows.max(row as u64), columns.max(column as u64));
        if earlier_sheets + rows * columns > MAX_EXTENT {
            return Err(refusal!(
                PastLimit: "A sheet reaches row {rows} and column {columns}, past the limit of 3 million cells for an xls file. Delete any stray cells, or save it as xlsx."
            ));
        }
    }
    Ok(())
}
