//! What the workbook formats share: named sheets of cells.

use calamine::{Data, SheetType, SheetVisible};

use crate::series::cell::numbers::number_text;
use crate::series::problem::{ReadError, Result, refusal};
use crate::support::text::shortened;

pub struct Sheet {
    pub name: String,
    pub is_hidden: bool,
}

pub struct SheetCell {
    pub line: usize,
    pub column: usize,
    pub text: String,
    pub origin: Origin,
    pub has_percent_format: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Typed,
    Formula,
    FormulaWithoutResult,
}

pub type CellVisitor<'a> = &'a mut dyn FnMut(SheetCell) -> Result<()>;

pub trait Workbook {
    /// The sheets that hold cells. A chart's sheet holds only a copy of its points.
    fn sheets(&mut self) -> Result<Vec<Sheet>>;

    /// Visits a sheet's cells in reading order.
    fn each_cell(&mut self, sheet: &str, visit: CellVisitor) -> Result<()>;
}

pub fn worksheets(sheets: &[calamine::Sheet]) -> Vec<Sheet> {
    let worksheets = sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    worksheets
        .map(|sheet| Sheet { name: sheet.name.clone(), is_hidden: sheet.visible != SheetVisible::Visible })
        .collect()
}

pub fn cell_text(value: &Data) -> String {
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

/// Whether a number format multiplies by 100. A sign in quotes or after a backslash is only shown.
pub fn is_percent_format(code: &str) -> bool {
    code.split('"').step_by(2).any(|unquoted| unquoted.replace("\\%", "").replace("_%", "").contains('%'))
}

pub fn damaged(cause: impl std::fmt::Display) -> ReadError {
    refusal!(
        None,
        "The workbook is damaged or of an unknown kind ({}). Save it again as xlsx or CSV.",
        shortened(&cause.to_string(), 80)
    )
}

pub fn locked() -> ReadError {
    refusal!(None, "The workbook is protected by a password. Save a copy without one.")
}
