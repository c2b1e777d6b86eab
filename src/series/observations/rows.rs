//! Which of a table's rows are data.

use super::notes::Notes;
use crate::series::cell::blanks::is_missing;
use crate::series::cell::numbers::is_number;
use crate::series::cell::types::CellType;
use crate::series::cell::vocabulary::{is_event, is_summary};
use crate::series::layout::outline::Outline;
use crate::series::problem::{Result, refusal};
use crate::series::table::Row;

/// The rows that should hold a value, without titles, notes and footers.
pub fn data_rows<'a>(outline: &Outline<'a>, column: usize, notes: &mut Notes) -> Result<Vec<Row<'a>>> {
    let table = outline.table;
    let last = (outline.first..table.len()).rfind(|&index| is_data(outline, &table.row(index), column)).unwrap_or(0);
    let (mut rows, mut line_above) = (Vec::<Row>::new(), None);
    for (index, row) in (outline.first..).zip(outline.body()) {
        // A last row with a garbled date is no footer, and a stray number far below the data is not part of them.
        let follows_data = index == last + 1 && line_above.is_some_and(|above| above + 1 == row.line);
        let is_garbled = follows_data && is_nearly_data(outline, &row, column);
        let is_stray =
            !table.is_reordered && index == last && index > outline.first && row.line > table.row(index - 1).line + 100;
        if (index > last && !is_garbled) || is_stray {
            notes.skip("footer", row.line, 1);
            continue;
        }
        if let Some(above) = line_above.replace(row.line).filter(|_| !table.is_reordered) {
            notes.skip("empty row", above + 1, row.line.saturating_sub(above + 1));
        }
        if outline.columns.len() > 1 && row.cells().all(|cell| cell == "..." || cell == "..") {
            return Err(refusal!(row.line, "The table is shortened with \"...\". Print or copy all of it."));
        } else if outline.header.is_some_and(|(header, _)| header.cells().eq(row.cells())) {
            if begins_another_table(outline, index) {
                notes.warn([format!("Only the first table is read: another begins at {} {}.", row.unit(), row.line)]);
                notes.skip("later table", row.line, table.len() - index);
                break;
            }
            notes.skip("repeated header", row.line, 1);
        } else if notes_an_event(outline, &row, column) {
            notes.skip("dividend, split or holiday", row.line, 1);
        } else if is_data(outline, &row, column) {
            check_width(outline, &row, column)?;
            rows.push(row);
        } else if is_note(outline, &row, column) {
            notes.skip("note", row.line, 1);
        } else if let Some(dates) = outline.dates {
            return Err(dates.not_a_date(&row));
        } else {
            rows.push(row);
        }
    }
    Ok(rows)
}

fn is_data(outline: &Outline, row: &Row, column: usize) -> bool {
    if let Some(dates) = outline.dates {
        return dates.is_in(row);
    }
    let has_value = is_number(row.get(column)) || (row.len > column && is_missing(row.get(column)));
    let is_statistic = is_summary(row.get(0)) && row.get(0) != outline.table.row(outline.first).get(0);
    has_value && !is_statistic
}

/// A value beside something that begins like a date.
fn is_nearly_data(outline: &Outline, row: &Row, column: usize) -> bool {
    let date = outline.dates.map_or("", |dates| row.get(dates.index));
    date.starts_with(|c: char| c.is_ascii_digit()) && is_number(row.get(column))
}

fn notes_an_event(outline: &Outline, row: &Row, column: usize) -> bool {
    let names_event = || row.cells().take(4).any(|cell| cell.len() > 4 && !is_number(cell) && is_event(cell));
    // Between spaces, a dividend's amount can slide into the column.
    let may_have_slid = row.len < outline.columns.len() && outline.table.delimiter == Some(' ');
    (may_have_slid || !is_number(row.get(column))) && names_event()
}

fn is_note(outline: &Outline, row: &Row, column: usize) -> bool {
    row.get(0).starts_with('#') || (outline.dates.is_some() && !is_number(row.get(column))) || row.len <= column
}

/// A header under a title starts a new table if the dates start over or change their form, as from months to years.
fn begins_another_table(outline: &Outline, header: usize) -> bool {
    let date = |index: usize| {
        outline.dates.filter(|_| index < outline.table.len()).map(|dates| outline.table.row(index).get(dates.index))
    };
    let is_titled = outline.table.row(header - 1).len == 1 && outline.columns.len() > 1;
    is_titled
        && date(outline.first)
            .zip(date(header + 1))
            .is_some_and(|(first, next)| first == next || first.len() >= next.len() + 2)
}

/// An unquoted separator inside a number, or a blank cell between spaces, would shift the columns.
fn check_width(outline: &Outline, row: &Row, column: usize) -> Result<()> {
    let (Some((_, width)), Some(delimiter @ (',' | ' '))) = (outline.header, outline.table.delimiter) else {
        return Ok(());
    };
    let is_fragment = |cell: &str| cell.starts_with(|c: char| c.is_ascii_digit()) && is_number(cell);
    let follows_digits = (1..row.len).any(|index| {
        row.get(index - 1).trim_start_matches(['-', '$']).parse::<u32>().is_ok() && is_fragment(row.get(index))
    });
    if row.len > width && width > 1 && follows_digits {
        let name = if delimiter == ',' { "comma" } else { "space" };
        return Err(refusal!(
            row.line,
            "This row has {} cells but the header has {width}. If a number contains a {name}, put it in quotes or save with semicolons.",
            row.len
        ));
    }
    if delimiter == ' '
        && row.len < width
        && row.len > column
        && outline.columns.get(row.len).is_some_and(|next| next.cell_type == CellType::Number)
    {
        return Err(refusal!(
            row.line,
            "This row has {} cells but the header has {width}, and spaces do not show which is missing.",
            row.len
        ));
    }
    Ok(())
}
