//! Excel's xlsx, read as a stream.

use std::io::Cursor;

use calamine::{DataRef, Reader, Xlsx, XlsxError};

use super::sheets::{CellVisitor, Origin, Sheet, SheetCell, Workbook, cell_text, damaged, worksheets};
use crate::series::problem::Result;

pub fn open(bytes: &[u8]) -> Result<impl Workbook> {
    Xlsx::new(Cursor::new(bytes)).map_err(damaged)
}

impl Workbook for Xlsx<Cursor<&[u8]>> {
    fn sheets(&mut self) -> Result<Vec<Sheet>> {
        Ok(worksheets(self.sheets_metadata()))
    }

    fn each_cell(&mut self, sheet: &str, visit: CellVisitor) -> Result<()> {
        let mut cells = match self.worksheet_cells_reader(sheet) {
            Err(XlsxError::NotAWorksheet(_)) => return Ok(()),
            reader => reader.map_err(damaged)?,
        };
        loop {
            let cell = match cells.next_cell_with_formula_metadata() {
                Ok(Some(cell)) => cell,
                Ok(None) => return Ok(()),
                // An error value that the parser does not know, such as #SPILL!, leaves its cell empty.
                Err(XlsxError::CellError(_)) => continue,
                Err(cause) => return Err(damaged(cause)),
            };
            let origin = match (&cell.formula, &cell.value) {
                (None, _) => Origin::Typed,
                (Some(_), DataRef::Empty) => Origin::FormulaWithoutResult,
                (Some(_), _) => Origin::Formula,
            };
            let (line, column) = ((cell.pos.0 as usize).saturating_add(1), cell.pos.1 as usize);
            visit(SheetCell { line, column, text: cell_text(&cell.value.into()), origin })?;
        }
    }
}
