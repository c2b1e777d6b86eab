//! Excel's xlsx, read as a stream.

use std::io::Cursor;

use calamine::{DataRef, Reader, Xlsx, XlsxError};

use super::sheets::{
    CellVisitor, Origin, Sheet, SheetCell, Workbook, cell_text, damaged, is_percent_format, worksheets,
};
use crate::series::problem::Result;

pub fn open(bytes: &[u8]) -> Result<impl Workbook> {
    Xlsx::new(Cursor::new(bytes)).map_err(damaged)
}

impl Workbook for Xlsx<Cursor<&[u8]>> {
    fn sheets(&mut self) -> Result<Vec<Sheet>> {
        Ok(worksheets(self.sheets_metadata()))
    }

    fn each_cell(&mut self, sheet: &str, visit: CellVisitor) -> Result<()> {
        let in_percent = cells_in_percent(self, sheet);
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
            let has_percent_format = in_percent.binary_search(&cell.pos).is_ok();
            visit(SheetCell { line, column, text: cell_text(&cell.value.into()), origin, has_percent_format })?;
        }
    }
}

/// Their rows and columns, in reading order. The parser gives a cell's style or its formula but not both, so this is a
/// pass of its own. Any damage is left for the main pass to report.
fn cells_in_percent(book: &mut Xlsx<Cursor<&[u8]>>, sheet: &str) -> Vec<(u32, u32)> {
    let Ok(mut cells) = book.worksheet_cells_reader(sheet) else { return Vec::new() };
    let formats = cells.styles().iter().map(|style| style.number_format.as_ref());
    let is_percent: Vec<bool> =
        formats.map(|format| format.is_some_and(|format| is_percent_format(&format.format_code))).collect();
    if !is_percent.contains(&true) {
        return Vec::new();
    }
    let styled = std::iter::from_fn(|| cells.next_style_id().ok().flatten());
    styled.filter(|&(.., style)| is_percent.get(style) == Some(&true)).map(|(row, column, _)| (row, column)).collect()
}
