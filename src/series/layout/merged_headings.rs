//! A heading that stands over several columns.
//!
//! A merged cell has its text in its first column alone, in a workbook and in any CSV that is saved from one. It shows
//! in the row beside it, whose headings repeat and are told apart only by the merged ones.

use std::collections::BTreeSet;

use super::header::first_data_row;
use crate::series::problem::Result;
use crate::series::table::{Row, Table};

/// How far above the data such a row may be.
const ROWS_ABOVE: usize = 4;

/// A copy in which each merged heading stands over every one of its columns.
pub fn spread_out(table: &Table) -> Result<Option<Table>> {
    let Some(first) = first_data_row(table) else { return Ok(None) };
    let with_headings = |index: usize| Some((index - 1, spread(&table.row(index - 1), &table.row(index))?));
    let Some((merged, headings)) = (first.saturating_sub(ROWS_ABOVE).max(1)..first).find_map(with_headings) else {
        return Ok(None);
    };
    let mut mended = table.emptied();
    for (index, row) in table.rows().enumerate() {
        if index == merged { mended.push_row(row.line, &headings)? } else { mended.push_row(row.line, row.cells())? }
    }
    Ok(Some(mended))
}

/// The `upper` row with its gaps filled from the left, if that gives each column of the `lower` a name of its own.
fn spread<'a>(upper: &Row<'a>, lower: &Row) -> Option<Vec<&'a str>> {
    let (mut seen, mut headings) = (BTreeSet::new(), Vec::new());
    let repeated = lower.cells().find(|cell| !cell.is_empty() && !seen.insert(*cell))?;
    let first_repeated = lower.cells().position(|cell| cell == repeated)?;
    // Its group can begin before it, but text that stands only over the first column is a title.
    let start = (first_repeated.min(1)..=first_repeated).rfind(|&column| !upper.get(column).is_empty())?;
    for column in 0..lower.len {
        let is_gap = column > start && upper.get(column).is_empty() && !lower.get(column).is_empty();
        headings.push(if is_gap { headings[column - 1] } else { upper.get(column) });
    }
    let names: Vec<_> = headings.iter().zip(lower.cells()).filter(|(_, below)| !below.is_empty()).collect();
    let are_distinct = names.iter().collect::<BTreeSet<_>>().len() == names.len();
    (are_distinct && !headings.iter().copied().eq(upper.cells())).then_some(headings)
}
