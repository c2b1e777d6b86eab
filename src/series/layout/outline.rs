//! Where a table's data begin, and what each column is called and holds.

use std::collections::BTreeSet;

use super::date_column::DateColumn;
use super::header::{first_data_row, header_rows, known_words, shared_prefix};
use super::profile::{ColumnProfile, column_types, counts_up};
use crate::series::cell::blanks::is_missing;
use crate::series::cell::conventions::Decimal;
use crate::series::cell::numbers::{self, is_sentinel};
use crate::series::cell::types::CellType;
use crate::series::cell::vocabulary::{Role, role};
use crate::series::table::{Row, Table};
use crate::support::text::{joined, shortened};

pub struct Outline<'a> {
    pub table: &'a Table,
    /// The index of the first row of data.
    pub first: usize,
    /// The row that names the columns, and how many columns it accounts for.
    pub header: Option<(Row<'a>, usize)>,
    pub columns: Vec<ColumnProfile>,
    pub dates: Option<DateColumn>,
}

impl<'a> Outline<'a> {
    /// None if there is no column of numbers.
    pub fn of(table: &'a Table) -> Option<Self> {
        let first = first_data_row(table)?;
        let sample = table.sample(first..table.len());
        let contents = column_types(&sample);
        let width = contents.iter().rposition(|&content| content != CellType::Empty)? + 1;
        let headers = header_rows(table, first, width);
        let main = headers.iter().copied().max_by_key(|row| (known_words(row), row.len));
        let run: Vec<Row> = (first..table.len()).take(30).map(|index| table.row(index)).collect();

        // R and pandas leave the row names' column out of the header.
        let has_row_names = contents[0] == CellType::Date || counts_up(&run, 0);
        let shift = usize::from(main.is_some_and(|row| {
            row.len + 1 == width
                && has_row_names
                && !row.get(0).is_empty()
                && (role(row.get(0)) > Role::Side
                    || contents[0] != CellType::Date && contents[1] != CellType::Number
                    || role(row.get(0)) == Role::Side)
        }));
        let heading = |row: &Row<'a>, index: usize| index.checked_sub(shift).map_or("", |index| row.get(index));
        let prefix = main.map_or("", |row| shared_prefix(&row));
        let column = |(index, &content): (usize, &CellType)| {
            let cells =
                || sample.iter().map(|row| row.get(index)).filter(|cell| !is_missing(cell) && !is_sentinel(cell));
            let decimal = numbers::evident_mark(cells()).unwrap_or(Decimal::Point);
            let name = joined(headers.iter().flat_map(|row| heading(row, index).split_whitespace()), " ");
            let sample: Vec<f64> = cells().filter_map(|cell| numbers::parse(cell, decimal)).collect();
            let role = match main.map_or(Role::Unknown, |row| role(heading(&row, index).trim_start_matches(prefix))) {
                // As in "Total Return Index" or "taux de change".
                Role::Return
                    if content == CellType::Number
                        && sample.iter().all(|&value| value > 0.0)
                        && numbers::roughness(&sample) < 0.2 =>
                {
                    Role::Unknown
                }
                role => role,
            };
            ColumnProfile {
                name: if name.is_empty() { (index + 1).to_string() } else { shortened(&name, 120) },
                role,
                cell_type: content,
                sample,
                texts: cells().filter(|_| content == CellType::Text).map(String::from).collect(),
                least_width: cells().map(str::len).min().unwrap_or(0),
                distinct: cells().collect::<BTreeSet<_>>().len(),
                is_counter: counts_up(&run, index),
            }
        };
        let columns: Vec<ColumnProfile> = contents.iter().enumerate().map(column).collect();
        let header = main.map(|row| (row, shift + headers.iter().map(|row| row.len).max().unwrap_or(0)));
        Some(Self { table, first, header, dates: DateColumn::find(&columns), columns })
    }

    /// Where blocks stand side by side, each with its own dates, moves to those of the block that holds `column`.
    pub fn take_dates_for(&mut self, column: usize) {
        let nearest = self.columns[..column].iter().rposition(|other| other.cell_type == CellType::Date);
        let Some((nearest, current)) = nearest.zip(self.dates.map(|dates| dates.index)) else { return };
        let between = &self.columns[nearest.min(current)..nearest.max(current)];
        // An option's expiry repeats, and is no such block.
        if between.iter().any(|other| other.cell_type == CellType::Number)
            && 2 * self.columns[nearest].distinct > self.columns[column].sample.len()
        {
            self.dates = Some(DateColumn::of_block(&self.columns, nearest));
        }
    }

    pub fn body(&self) -> impl Iterator<Item = Row<'a>> {
        (self.first..self.table.len()).map(|index| self.table.row(index))
    }
}
