//! Where a table's data begin, and what each column is called and holds.

use super::date_column::DateColumn;
use super::header::{Header, first_data_row};
use super::profile::{ColumnProfile, column_types, counts_up};
use crate::series::cell::blanks::is_missing;
use crate::series::cell::numbers::is_sentinel;
use crate::series::cell::types::CellType;
use crate::series::table::{Row, Table};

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
        let types = column_types(&sample);
        let width = types.iter().rposition(|&cell_type| cell_type != CellType::Empty)? + 1;
        let opening_rows: Vec<Row> = (first..table.len()).take(30).map(|index| table.row(index)).collect();
        let header = Header::above(table, first, width, &types, counts_up(&opening_rows, 0));

        let profile = |(index, &cell_type): (usize, &CellType)| {
            let cells = sample.iter().map(|row| row.get(index));
            let filled: Vec<&str> = cells.filter(|cell| !is_missing(cell) && !is_sentinel(cell)).collect();
            let is_counter = counts_up(&opening_rows, index);
            ColumnProfile::new(header.name(index), header.role(index), cell_type, &filled, is_counter)
        };
        let columns: Vec<ColumnProfile> = types.iter().enumerate().map(profile).collect();
        Some(Self { table, first, header: header.extent(), dates: DateColumn::find(&columns), columns })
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
