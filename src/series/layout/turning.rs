//! Tables that run along their rows.

use crate::series::cell::numbers::is_number;
use crate::series::cell::types::{CellType, cell_type};
use crate::series::problem::Result;
use crate::series::table::{MAX_COLUMNS, Row, Table};
use crate::support::limits::MIN_RETURNS;

/// Turns a table that runs along its rows, such as one row of prices, so that it runs down its columns.
pub fn upright(table: Table) -> Result<Table> {
    let is_long = |row: &Row| row.len > MIN_RETURNS;
    let has_dates_along = |row: Row| {
        is_long(&row)
            && row.cells().take(MIN_RETURNS).filter(|cell| cell_type(cell) == CellType::Date).count() > MIN_RETURNS / 2
    };
    let is_sideways = (table.len() <= 3
        && table.rows().any(|row| row.cells().filter(|cell| is_number(cell)).nth(3).is_some())
        && table.rows().all(|row| row.len > 3 || !is_number(row.get(row.len - 1)))
        && (table.len() == 1 || table.rows().any(|row| is_long(&row))))
        || (table.len() <= MAX_COLUMNS && table.rows().take(5).any(has_dates_along));
    if !is_sideways {
        return Ok(table);
    }
    let (mut turned, rows) = (Table::default(), table.rows().filter(|row| row.len > 3).collect::<Vec<_>>());
    let Some(last) = rows.last() else { return Ok(table) };
    for index in 0..rows.iter().map(|row| row.len).max().unwrap_or(0) {
        if rows.iter().any(|row| !row.get(index).is_empty()) {
            turned.start_row(last.line);
            rows.iter().enumerate().try_for_each(|(column, row)| turned.set(last.line, column, row.get(index)))?;
        }
    }
    Ok(turned)
}
