//! Where a table's data begin, and which rows name its columns.

use std::collections::BTreeSet;

use super::sampling::column_samples;
use crate::series::cell::blanks::is_missing;
use crate::series::cell::numbers::is_number;
use crate::series::cell::types::{CellType, cell_type};
use crate::series::cell::vocabulary::{Role, role, role_of_initial};
use crate::series::table::{Row, Table};
use crate::support::text::{joined, shortened};

const MAX_HEADER_ROWS: usize = 3;

/// The rows that name a table's columns.
pub struct Header<'a> {
    rows: Vec<Row<'a>>,
    /// The one that says most.
    main: Option<Row<'a>>,
    /// 1 where the header leaves out the column of row names, as R and pandas do.
    shift: usize,
}

impl<'a> Header<'a> {
    pub fn above(table: &'a Table, first: usize, width: usize, types: &[CellType], is_numbered: bool) -> Self {
        let rows = header_rows(table, first, width);
        let main = rows.iter().copied().max_by_key(|row| (known_words(row), row.len));
        let has_row_names = types[0] == CellType::Date || is_numbered;
        let starts_at_second_column = |row: Row| {
            let is_one_short = row.len + 1 == width && !row.get(0).is_empty();
            is_one_short
                && (role(row.get(0)) >= Role::Side || (types[0] != CellType::Date && types[1] != CellType::Number))
        };
        Self { shift: usize::from(has_row_names && main.is_some_and(starts_at_second_column)), rows, main }
    }

    fn heading(&self, row: &Row<'a>, column: usize) -> &'a str {
        column.checked_sub(self.shift).map_or("", |index| row.get(index))
    }

    /// The column's headings joined by a space, or else its number.
    pub fn name(&self, column: usize) -> String {
        let name = joined(self.rows.iter().flat_map(|row| self.heading(row, column).split_whitespace()), " ");
        if name.is_empty() { (column + 1).to_string() } else { shortened(&name, 120) }
    }

    pub fn role(&self, column: usize) -> Role {
        let Some(main) = self.main else { return Role::Unknown };
        let heading = self.heading(&main, column).trim_start_matches(shared_prefix(&main));
        let has_initial = |initial: &&str| main.cells().any(|cell| cell.eq_ignore_ascii_case(initial));
        let spells_a_bar = || ["o", "h", "l", "c"].iter().all(has_initial);
        role_of_initial(heading).filter(|_| spells_a_bar()).unwrap_or_else(|| role(heading))
    }

    /// The main row, and how many columns the header accounts for.
    pub fn extent(&self) -> Option<(Row<'a>, usize)> {
        Some((self.main?, self.shift + self.rows.iter().map(|row| row.len).max()?))
    }
}

fn known_words(row: &Row) -> usize {
    row.cells().take(100).filter(|cell| role(cell) != Role::Unknown).count()
}

/// The "MA." of MA.Open, MA.High, …: a ticker, whatever it may mean as a word.
fn shared_prefix<'a>(header: &Row<'a>) -> &'a str {
    let last = header.get(header.len.saturating_sub(1));
    let prefix = last.find(['.', '_', ' ']).map_or("", |end| &last[..=end]);
    if header.len > 4 && header.cells().skip(1).all(|cell| cell.starts_with(prefix)) { prefix } else { "" }
}

pub fn first_data_row(table: &Table) -> Option<usize> {
    let types: Vec<CellType> = column_samples(table, 0..table.len()).iter().map(|sample| sample.cell_type).collect();
    let numeric: Vec<usize> = (0..types.len()).filter(|&column| types[column] == CellType::Number).collect();
    let (leading, dates) = (*numeric.first()?, types.iter().position(|&content| content == CellType::Date));
    let count =
        |row: &Row, kind: CellType| numeric.iter().filter(|&&column| cell_type(row.get(column)) == kind).count();
    let is_data = |row: &Row| match dates {
        Some(column) => cell_type(row.get(column)) == CellType::Date,
        None if numeric.len() == 1 => {
            is_number(row.get(leading))
                || (row.len > leading && !row.get(leading).is_empty() && is_missing(row.get(leading)))
        }
        None => is_number(row.get(leading)) && count(row, CellType::Number) >= count(row, CellType::Text),
    };
    let data_from = |from: usize| (from..table.len()).find(|&index| is_data(&table.row(index)));
    let first = data_from(0)?;
    // A title can be a year or a date. Then the real header is still to come.
    let is_header = |row: Row| {
        !is_data(&row)
            && count(&row, CellType::Number) == 0
            && known_words(&row) >= numeric.len().min(2)
            && row.len > leading
    };
    let had_header = first.checked_sub(1).is_some_and(|above| is_header(table.row(above)));
    let later = (first + 1..table.len()).take(4).find(|&index| !had_header && is_header(table.row(index)));
    later.and_then(data_from).or(Some(first))
}

fn header_rows(table: &Table, first: usize, width: usize) -> Vec<Row<'_>> {
    let spans = |row: &Row| {
        row.cells().filter(|cell| !cell.is_empty()).count() >= width.div_ceil(3).min(width - 1).max(1)
            && (row.len > 1 || width <= 2)
    };
    let is_rule = |row: &Row| row.cells().all(|cell| cell.chars().all(|c| "-=:+_ ".contains(c)));
    // Upwards from the data, as far as a title or a gap. pandas adds a row that only names the index.
    let mut block: Vec<Row> = Vec::new();
    let mut below = None;
    for row in (0..first).rev().take(30).map(|index| table.row(index)) {
        let wraps = row.cells().any(|cell| cell.contains('\n'));
        if !block.is_empty() && below.is_some_and(|line| row.line + 1 < line) && !wraps {
            break;
        }
        below = Some(row.line);
        let names_index =
            row.len == 1 && width > 1 && block.is_empty() && matches!(role(row.get(0)), Role::Date | Role::Time);
        if is_rule(&row) || names_index || (block.is_empty() && row.get(0).starts_with('#') && known_words(&row) == 0) {
            continue;
        } else if !spans(&row) || (row.len == 1 && !block.is_empty()) {
            break;
        }
        block.insert(0, row);
    }
    let Some(&nearest) = block.last() else { return block };
    let has_repeats = nearest.cells().collect::<BTreeSet<_>>().len() < nearest.len;
    let stands_alone =
        !has_repeats && known_words(&nearest) > 0 && role(nearest.get(0)) != Role::Ticker && nearest.len >= width;
    if stands_alone && (matches!(role(nearest.get(0)), Role::Date | Role::Time) || known_words(&nearest) > 1) {
        vec![nearest]
    } else if block.len() > MAX_HEADER_ROWS {
        let names_dates = |row: &&Row| role(row.get(0)) == Role::Date;
        vec![*block.iter().rev().find(names_dates).unwrap_or(&block[0])]
    } else {
        block
    }
}
