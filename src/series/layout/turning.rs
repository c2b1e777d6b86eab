//! Tables that run along their rows.

use crate::series::cell::blanks::is_missing;
use crate::series::cell::numbers::is_number;
use crate::series::cell::types::{CellType, cell_type};
use crate::series::problem::Result;
use crate::series::table::{MAX_COLUMNS, Row, Table};
use crate::support::limits::MIN_RETURNS;

fn is_long(row: &Row) -> bool {
    row.len > MIN_RETURNS
}

fn has_dates_along(row: Row) -> bool {
    let dates = row.cells().take(MIN_RETURNS).filter(|cell| cell_type(cell) == CellType::Date);
    is_long(&row) && dates.count() > MIN_RETURNS / 2
}

/// A row of prices, perhaps under a title or a row of labels.
fn is_one_strip(table: &Table) -> bool {
    let has_numbers = |row: Row| row.cells().filter(|cell| is_number(cell)).nth(3).is_some();
    let is_short_data = |row: Row| row.len <= 3 && is_number(row.get(row.len.saturating_sub(1)));
    table.len() <= 3
        && table.rows().any(has_numbers)
        && !table.rows().any(is_short_data)
        && (table.len() == 1 || table.rows().any(|row| is_long(&row)))
}

/// Turns a table that runs along its rows, such as one row of prices, so that it runs down its columns.
pub fn upright(table: &Table) -> Result<Option<Table>> {
    let is_sideways = is_one_strip(table) || (table.len() <= MAX_COLUMNS && table.rows().take(5).any(has_dates_along));
    if !is_sideways {
        return Ok(None);
    }
    let rows: Vec<Row> = table.rows().filter(|row| row.len > 3).collect();
    let Some(last) = rows.last() else { return Ok(None) };
    let mut turned = Table::default();
    turned.counts_records = table.counts_records;
    for index in 0..rows.iter().map(|row| row.len).max().unwrap_or(0) {
        turned.push_row(last.line, rows.iter().map(|row| row.get(index)))?;
    }
    Ok(Some(turned))
}

/// R prints a vector with dates for names as lines of dates, each above a line of values.
pub fn unfolded(table: &Table) -> Result<Option<Table>> {
    let is_all = |row: &Row, wanted: CellType| row.cells().all(|cell| cell_type(cell) == wanted || is_missing(cell));
    let pairs = || (0..table.len() / 2).map(|pair| (table.row(2 * pair), table.row(2 * pair + 1)));
    let is_pair = |(dates, values): (Row, Row)| {
        dates.len == values.len && is_all(&dates, CellType::Date) && is_all(&values, CellType::Number)
    };
    if table.len() < 4 || !table.len().is_multiple_of(2) || !pairs().all(is_pair) {
        return Ok(None);
    }
    let mut unfolded = Table::default();
    unfolded.is_reordered = true;
    for (dates, values) in pairs() {
        dates
            .cells()
            .zip(values.cells())
            .try_for_each(|(date, value)| unfolded.push_row(values.line, [date, value]))?;
    }
    Ok(Some(unfolded))
}
