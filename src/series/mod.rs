//! From the bytes that people download, save and paste to a series of returns.
//!
//! A silent misread would give a confident, wrong region. So the reader decides each convention for a column as a
//! whole, asks where two readings give different results, and otherwise refuses with the line and the cause.

mod bars;
mod columns;
mod date_column;
mod dates;
mod decode;
mod delimited;
mod layout;
mod notes;
mod numbers;
mod observations;
mod ods;
mod options;
mod prices;
mod problem;
mod rows;
mod table;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod tickers;
mod vocabulary;
mod warnings;
mod workbook;

pub(crate) use dates::{DAY_MS, label};
pub(crate) use options::Choices;
pub use options::{DateOrder, Decimal, Kind, ReadOptions};
pub use prices::Series;
pub use problem::ReadError;
pub(crate) use problem::Topic;

use problem::refusal;
use table::Table;

type Result<T> = std::result::Result<T, ReadError>;

/// Reads a series from delimited text in any common encoding, or from an xlsx, xls or ods workbook.
///
/// ```
/// use scope_garch::series::{Kind, ReadOptions, read};
///
/// let rows = (1..=28).map(|day| format!("{day}.02.2014;1.9{:02},50\n", day * day % 97));
/// let text = format!("Datum;Schlusskurs\n{}", rows.collect::<String>());
/// let series = read(text.as_bytes(), &ReadOptions::default())?;
/// assert_eq!((series.kind(), series.values()[0], series.returns().len()), (Kind::Prices, 1901.5, 27));
/// # Ok::<(), scope_garch::series::ReadError>(())
/// ```
///
/// # Errors
/// A refusal that names the cause and, where there is one, the line; or a question that an option answers.
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Series> {
    read_any(bytes, options, &mut Choices::default())
}

/// Fills in `choices` as far as it gets, so that they can be changed even after a refusal.
pub(crate) fn read_any(bytes: &[u8], options: &ReadOptions, choices: &mut Choices) -> Result<Series> {
    crate::support::limits::check_file(bytes.len() as u64)?;
    if workbook::is_workbook(bytes) {
        read_table(workbook::table(bytes, options.sheet.as_deref(), choices)?, options, choices)
    } else {
        read_text(&decode::text(bytes)?, options, choices)
    }
}

/// The bytes as text, if they need neither a code page nor unpacking. The page loads those parts only on demand.
pub(crate) fn plain_text(bytes: &[u8]) -> Option<&str> {
    std::str::from_utf8(bytes).ok().filter(|text| !text.contains('\0') && !text.starts_with("%PDF"))
}

pub(crate) fn read_text(text: &str, options: &ReadOptions, choices: &mut Choices) -> Result<Series> {
    read_table(delimited::table(text)?, options, choices)
}

fn read_table(table: Table, options: &ReadOptions, choices: &mut Choices) -> Result<Series> {
    let table = layout::upright(delimited::unwrapped(table)?)?;
    let Some(mut layout) = layout::Layout::of(&table) else {
        return Err(match table.rows().next() {
            Some(row) => refusal!(
                None,
                "No prices were found: expected a column of numbers, but it begins {}.",
                crate::support::text::quoted(row.get(0))
            ),
            None => refusal!(None, "There is nothing to read: it is empty."),
        });
    };
    let column = columns::choose(&layout, options, choices)?;
    layout.take_dates_for(column);
    observations::series(&layout, column, options, choices)
}
