//! Where a table's data begin, and what each column is called and holds.

use std::collections::BTreeSet;

use super::date_column::DateColumn;
use super::dates::{Stamp, time_of_day};
use super::numbers::{self, is_number, is_sentinel};
use super::table::{Row, Table};
use super::vocabulary::{Role, is_missing, role};
use super::{Decimal, Result};
use crate::support::limits::MIN_RETURNS;
use crate::support::text::{joined, shortened};

const MAX_COLUMNS: usize = 2000;
const MAX_HEADER_ROWS: usize = 3;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Content {
    Empty,
    Text,
    Time,
    Number,
    Date,
}

pub struct Column {
    /// The header rows joined by a space, or else the column's number.
    pub name: String,
    pub role: Role,
    pub content: Content,
    /// The numbers in a sample of the rows.
    pub sample: Vec<f64>,
    /// That sample's cells, if they are text.
    pub texts: Vec<String>,
    /// The length of its shortest cell.
    pub least_width: usize,
    /// How many different cells that sample has.
    pub distinct: usize,
    pub is_counter: bool,
}

pub struct Layout<'a> {
    pub table: &'a Table,
    /// The index of the first row of data.
    pub first: usize,
    /// The row that names the columns, and how many columns it accounts for.
    pub header: Option<(Row<'a>, usize)>,
    pub columns: Vec<Column>,
    pub dates: Option<DateColumn>,
}

fn content(cell: &str) -> Content {
    if is_missing(cell) {
        Content::Empty
    } else if is_number(cell) {
        Content::Number
    } else if Stamp::parse(cell).is_some() {
        Content::Date
    } else if time_of_day(cell).is_some() {
        Content::Time
    } else {
        Content::Text
    }
}

/// What most of each column's cells are.
fn contents(rows: &[Row]) -> Vec<Content> {
    let of_column = |column: usize| {
        let found: Vec<Content> =
            rows.iter().map(|row| content(row.get(column))).filter(|&kind| kind != Content::Empty).collect();
        let kinds = [Content::Text, Content::Time, Content::Number, Content::Date].into_iter();
        let commonest = kinds.max_by_key(|kind| found.iter().filter(|other| *other == kind).count());
        // A stray cell or two make no column.
        commonest.filter(|_| found.len() > 2.min(rows.len() / 10)).unwrap_or(Content::Empty)
    };
    (0..rows.iter().map(|row| row.len).max().unwrap_or(0).min(MAX_COLUMNS)).map(of_column).collect()
}

fn known_words(row: &Row) -> usize {
    row.cells().take(100).filter(|cell| role(cell) != Role::Unknown).count()
}

/// Turns a table that runs along its rows, such as one row of prices, so that it runs down its columns.
pub fn upright(table: Table) -> Result<Table> {
    let is_long = |row: &Row| row.len > MIN_RETURNS;
    let has_dates_along = |row: Row| {
        is_long(&row)
            && row.cells().take(MIN_RETURNS).filter(|cell| content(cell) == Content::Date).count() > MIN_RETURNS / 2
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

impl<'a> Layout<'a> {
    /// None if there is no column of numbers.
    pub fn of(table: &'a Table) -> Option<Self> {
        let first = first_data_row(table)?;
        let sample = table.sample(first..table.len());
        let contents = contents(&sample);
        let width = contents.iter().rposition(|&content| content != Content::Empty)? + 1;
        let headers = header_rows(table, first, width);
        let main = headers.iter().copied().max_by_key(|row| (known_words(row), row.len));
        let run: Vec<Row> = (first..table.len()).take(30).map(|index| table.row(index)).collect();

        // R and pandas leave the row names' column out of the header.
        let has_row_names = contents[0] == Content::Date || counts_up(&run, 0);
        let shift = usize::from(main.is_some_and(|row| {
            row.len + 1 == width
                && has_row_names
                && !row.get(0).is_empty()
                && (role(row.get(0)) > Role::Side
                    || contents[0] != Content::Date && contents[1] != Content::Number
                    || role(row.get(0)) == Role::Side)
        }));
        let heading = |row: &Row<'a>, index: usize| index.checked_sub(shift).map_or("", |index| row.get(index));
        let prefix = main.map_or("", |row| shared_prefix(&row));
        let column = |(index, &content): (usize, &Content)| {
            let cells =
                || sample.iter().map(|row| row.get(index)).filter(|cell| !is_missing(cell) && !is_sentinel(cell));
            let decimal = numbers::evident_mark(cells()).unwrap_or(Decimal::Point);
            let name = joined(headers.iter().flat_map(|row| heading(row, index).split_whitespace()), " ");
            let sample: Vec<f64> = cells().filter_map(|cell| numbers::parse(cell, decimal)).collect();
            let role = match main.map_or(Role::Unknown, |row| role(heading(&row, index).trim_start_matches(prefix))) {
                // As in "Total Return Index" or "taux de change".
                Role::Return
                    if content == Content::Number
                        && sample.iter().all(|&value| value > 0.0)
                        && numbers::roughness(&sample) < 0.2 =>
                {
                    Role::Unknown
                }
                role => role,
            };
            Column {
                name: if name.is_empty() { (index + 1).to_string() } else { shortened(&name, 120) },
                role,
                content,
                sample,
                texts: cells().filter(|_| content == Content::Text).map(String::from).collect(),
                least_width: cells().map(str::len).min().unwrap_or(0),
                distinct: cells().collect::<BTreeSet<_>>().len(),
                is_counter: counts_up(&run, index),
            }
        };
        let columns: Vec<Column> = contents.iter().enumerate().map(column).collect();
        let header = main.map(|row| (row, shift + headers.iter().map(|row| row.len).max().unwrap_or(0)));
        Some(Self { table, first, header, dates: DateColumn::find(&columns), columns })
    }

    /// Where blocks stand side by side, each with its own dates, moves to those of the block that holds `column`.
    pub fn take_dates_for(&mut self, column: usize) {
        let nearest = self.columns[..column].iter().rposition(|other| other.content == Content::Date);
        let Some((nearest, current)) = nearest.zip(self.dates.map(|dates| dates.index)) else { return };
        let between = &self.columns[nearest.min(current)..nearest.max(current)];
        // An option's expiry repeats, and is no such block.
        if between.iter().any(|other| other.content == Content::Number)
            && 2 * self.columns[nearest].distinct > self.columns[column].sample.len()
        {
            self.dates = Some(DateColumn::of_block(&self.columns, nearest));
        }
    }

    pub fn body(&self) -> impl Iterator<Item = Row<'a>> {
        (self.first..self.table.len()).map(|index| self.table.row(index))
    }
}

/// The "MA." of MA.Open, MA.High, …: a ticker, whatever it may mean as a word.
fn shared_prefix<'a>(header: &Row<'a>) -> &'a str {
    let last = header.get(header.len.saturating_sub(1));
    let prefix = last.find(['.', '_', ' ']).map_or("", |end| &last[..=end]);
    if header.len > 4 && header.cells().skip(1).all(|cell| cell.starts_with(prefix)) { prefix } else { "" }
}

/// Whether a column is a row number. Consecutive days as serial numbers are larger.
fn counts_up(run: &[Row], column: usize) -> bool {
    let values: Vec<i64> = run.iter().map_while(|row| row.get(column).parse().ok()).collect();
    let steps_by = |step: i64| {
        values.windows(2).filter(|pair| pair[1].checked_sub(pair[0]) == Some(step)).count() * 10
            >= (values.len() - 1) * 9
    };
    values.len() >= 4 && (0..10_000).contains(&values[0]) && (steps_by(1) || steps_by(-1))
}

fn first_data_row(table: &Table) -> Option<usize> {
    let contents = contents(&table.sample(0..table.len()));
    let numeric: Vec<usize> = (0..contents.len()).filter(|&column| contents[column] == Content::Number).collect();
    let (leading, dates) = (*numeric.first()?, contents.iter().position(|&content| content == Content::Date));
    let count = |row: &Row, kind: Content| numeric.iter().filter(|&&column| content(row.get(column)) == kind).count();
    let is_data = |row: &Row| match dates {
        Some(column) => content(row.get(column)) == Content::Date,
        None if numeric.len() == 1 => {
            is_number(row.get(leading))
                || (row.len > leading && !row.get(leading).is_empty() && is_missing(row.get(leading)))
        }
        None => is_number(row.get(leading)) && count(row, Content::Number) >= count(row, Content::Text),
    };
    let data_from = |from: usize| (from..table.len()).find(|&index| is_data(&table.row(index)));
    let first = data_from(0)?;
    // A title can be a year or a date. Then the real header is still to come.
    let is_header = |row: Row| {
        !is_data(&row)
            && count(&row, Content::Number) == 0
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
