//! Dates that the delimiter has split differently from their heading.

use std::ops::Range;

use crate::series::cell::clock::Grasp;
use crate::series::cell::conventions::DateOrder;
use crate::series::cell::dates::WrittenDate;
use crate::series::cell::types::{CellType, cell_type};
use crate::series::cell::vocabulary::{Role, role};
use crate::series::problem::Result;
use crate::series::table::{Row, Table};
use crate::support::text::joined;

/// Dates are looked for among the first few columns.
const LEADING_COLUMNS: usize = 6;

fn joined_cells(row: &Row, span: &Range<usize>) -> String {
    joined(span.clone().map(|column| row.get(column)), ", ")
}

/// The row above the first that passes, unless it is only a title.
fn header_above<'a>(table: &'a Table, is_data: impl Fn(&Row) -> bool) -> Option<Row<'a>> {
    table.rows().take_while(|row| !is_data(row)).last().filter(|row| row.len > 1)
}

/// A copy in which the cells in `span` are one, in the rows that pass.
fn with_cells_joined(
    table: &Table,
    span: &Range<usize>,
    passes: impl Fn(&Row) -> bool,
    text: impl Fn(&Row) -> String,
) -> Result<Table> {
    let mut mended = table.emptied();
    for row in table.rows() {
        if passes(&row) {
            let whole = text(&row);
            mended.push_row(
                row.line,
                row.cells().take(span.start).chain([whole.as_str()]).chain(row.cells().skip(span.end)),
            )?;
        } else {
            mended.push_row(row.line, row.cells())?;
        }
    }
    Ok(mended)
}

/// Puts together a date with unquoted commas: "Dec 31, 2014" or "12/31/2014, 4:00 PM". A spreadsheet that
/// has opened such a file keeps the split.
pub fn rejoin_dates(table: &Table) -> Result<Option<Table>> {
    if table.delimiter == Some(' ') || table.counts_records {
        return Ok(None);
    }
    let sample = table.sample(0..table.len());
    let spans = (2..=4).rev().flat_map(|count| (0..LEADING_COLUMNS).map(move |start| start..start + count));
    for span in spans {
        let is_split = |row: &Row| {
            let is_filled = span.clone().all(|column| !row.get(column).is_empty());
            let is_whole = |date: WrittenDate| {
                date.clock.grasp < Grasp::UnknownWord && date.year_month_day(DateOrder::YearFirst)[0] < 2100
            };
            is_filled && WrittenDate::parse(&joined_cells(row, &span)).is_some_and(is_whole)
        };
        let split_rows = || sample.iter().filter(|row| is_split(row));
        // Most spans fail at once.
        let is_likely = sample.iter().skip(sample.len() / 2).take(5).any(is_split);
        if !is_likely || split_rows().count() * 2 <= sample.len() {
            continue;
        }
        let width = split_rows().map(|row| row.len).max().unwrap_or(0) + 1 - span.len();
        let has_whole_dates =
            || split_rows().any(|row| span.clone().any(|column| cell_type(row.get(column)) == CellType::Date));
        let is_meant = match header_above(table, is_split) {
            // The last columns may be empty throughout.
            Some(header) => {
                header.len == width
                    || (header.len > width && !has_whole_dates() && role(header.get(span.start + 1)) > Role::Day)
            }
            None => table.delimiter == Some(',') && width > 1 && !has_whole_dates(),
        };
        if is_meant {
            return with_cells_joined(table, &span, is_split, |row| joined_cells(row, &span)).map(Some);
        }
    }
    Ok(None)
}

/// Between spaces, "14 Jul 2014" and "2014-07-14 16:00" are one cell each. Their headings must be too.
pub fn join_date_headings(table: &Table) -> Result<Option<Table>> {
    let date_column = |row: &Row| (0..LEADING_COLUMNS).find(|&column| cell_type(row.get(column)) == CellType::Date);
    let first = table.rows().take(100).find_map(|row| Some((row, date_column(&row)?)));
    let (Some(' '), Some((first, start))) = (table.delimiter, first) else { return Ok(None) };
    let Some(header) = header_above(table, |row| row.line == first.line) else { return Ok(None) };
    let parts = header.cells().skip(start).take_while(|cell| role(cell) <= Role::Day).count();
    let span = start..start + parts.min(first.get(start).split(' ').count());
    if span.len() < 2 || header.len + 1 != first.len + span.len() {
        return Ok(None);
    }
    with_cells_joined(table, &span, |row| row.line == header.line, |_| "Date".into()).map(Some)
}
