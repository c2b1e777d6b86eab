//! The stages in their order.

use super::formats::opening::Opener;
use super::layout::choice;
use super::layout::outline::Outline;
use super::layout::reshaping::reshaped;
use super::observations::assembly;
use super::options::{Choices, ReadOptions};
use super::problem::{ReadError, Result, refusal};
use super::returns::checked::Series;
use super::table::Table;
use crate::support::limits::check_file;
use crate::support::text::quoted;

/// Reads a series from delimited text or JSON in any common encoding, from an xlsx, xls or ods workbook, or from a zip
/// or gzip archive of one of these.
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
    check_file(bytes.len() as u64)?;
    read_table(Opener::default().table(bytes, options.sheet.as_deref(), choices)?, options, choices)
}

fn read_table(table: Table, options: &ReadOptions, choices: &mut Choices) -> Result<Series> {
    let table = reshaped(table)?;
    let mut outline = Outline::of(&table).ok_or_else(|| no_numbers(&table))?;
    let column = choice::choose(&outline, options, choices)?;
    outline.take_dates_for(column);
    let mut outcome = assembly::series(&outline, column, options, choices);
    if table.counts_records {
        outcome = outcome.map_err(ReadError::in_records);
        outcome.iter_mut().flat_map(|series| &mut series.skipped).for_each(|skipped| skipped.first_line = 0);
    }
    outcome
}

fn no_numbers(table: &Table) -> ReadError {
    match table.rows().next() {
        Some(row) => {
            refusal!(None, "No prices were found: expected a column of numbers, but it begins {}.", quoted(row.get(0)))
        }
        None => refusal!(None, "There is nothing to read: it is empty."),
    }
}
