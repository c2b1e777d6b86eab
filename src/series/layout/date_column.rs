//! A column of dates, whose format is decided as a whole.

use super::chronology::{self, DateFault, Moment, span};
use super::date_format::DateFormat;
use super::date_parts::month_in;
use super::epochs;
use super::profile::ColumnProfile;
use super::time_column::{add_times, holds_times, is_packed_time};
use crate::series::cell::conventions::DateOrder;
use crate::series::cell::dates::WrittenDate;
use crate::series::cell::likeness::{Likeness, unix_unit};
use crate::series::cell::numbers::any_number;
use crate::series::cell::types::CellType;
use crate::series::problem::{ReadError, Result, Topic, refusal};
use crate::series::table::Row;
use crate::support::text::{joined, quoted};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct DateColumn {
    pub index: usize,
    format: DateFormat,
    time: Option<usize>,
}

/// The dates of some rows.
pub struct Timeline {
    pub moments: Vec<Moment>,
    /// The order of day and month, if that had to be worked out.
    pub order: Option<DateOrder>,
    pub warning: Option<String>,
}

fn unix_moments(numbers: &[f64]) -> Vec<Moment> {
    // Small values are another unit, or the same one near 1970: the reading that spans less is right.
    let unit = unix_unit(numbers.iter().fold(0.0, |largest, number| number.abs().max(largest)));
    let in_one_unit: Vec<f64> = numbers.iter().map(|number| number * unit).collect();
    let in_own_units: Vec<f64> = numbers.iter().map(|&number| number * unix_unit(number)).collect();
    let is_mixed = span(in_own_units.iter().copied()) < span(in_one_unit.iter().copied());
    if is_mixed { in_own_units } else { in_one_unit }.into_iter().map(Moment::at).collect()
}

fn likeness(moments: &[Moment]) -> Likeness {
    Likeness::of(&moments.iter().map(|moment| moment.local).collect::<Vec<_>>())
}

impl DateColumn {
    /// The dates at `index`, with the table's column of times if it has one.
    pub fn new(columns: &[ColumnProfile], index: usize, format: DateFormat) -> Self {
        let others = || (0..columns.len()).filter(|&other| other != index);
        let written = others().find(|&other| columns[other].cell_type == CellType::Time);
        // Dates that never repeat need no count to order them, and may hold their own times.
        let dates_repeat = columns[index].distinct < columns[index].filled;
        let is_time = |column: &ColumnProfile| is_packed_time(column) || (dates_repeat && holds_times(column));
        let time = written.or_else(|| others().find(|&other| is_time(&columns[other])));
        Self { index, format, time: time.filter(|_| format != DateFormat::Unix) }
    }

    /// The written dates at `index`, with the times right beside them if there are any.
    pub fn of_block(columns: &[ColumnProfile], index: usize) -> Self {
        let time =
            Some(index + 1).filter(|&next| columns.get(next).is_some_and(|column| column.cell_type == CellType::Time));
        Self { index, format: DateFormat::Text, time }
    }

    pub fn has_times(&self) -> bool {
        self.time.is_some()
    }

    pub fn covers(&self, column: usize) -> bool {
        column == self.index
            || Some(column) == self.time
            || matches!(self.format, DateFormat::Parts(month, day) if column == month || Some(column) == day)
    }

    fn written(&self, row: &Row) -> Option<WrittenDate> {
        let part = |column: usize| row.get(column).trim_end_matches(".0").parse().ok();
        match self.format {
            DateFormat::Parts(month, day) => {
                Some(WrittenDate::known([part(self.index)?, month_in(row.get(month))?, day.map_or(Some(1), part)?]))
            }
            // A spreadsheet may have grouped the digits in thousands.
            DateFormat::Compact => WrittenDate::compact(row.get(self.index)).or_else(|| {
                WrittenDate::compact(&any_number(row.get(self.index))?.to_string())
                    .filter(|_| row.get(self.index).len() >= 10)
            }),
            DateFormat::CompactTaiwanese => WrittenDate::compact_taiwanese(row.get(self.index)),
            DateFormat::Packed(width) => WrittenDate::packed(row.get(self.index), width),
            DateFormat::ShortMonth => WrittenDate::short_month(row.get(self.index)),
            _ => WrittenDate::parse(row.get(self.index)),
        }
    }

    pub fn is_in(&self, row: &Row) -> bool {
        match self.format {
            DateFormat::Serial | DateFormat::Unix => any_number(row.get(self.index)).is_some(),
            _ => self.written(row).is_some(),
        }
    }

    pub fn not_a_date(&self, row: &Row) -> ReadError {
        match row.get(self.index) {
            "" => refusal!(row.line, "This row has a value but no date."),
            cell => refusal!(row.line, "{} is not a date in this column's format.", quoted(cell)),
        }
    }

    pub fn read(&self, columns: &[ColumnProfile], rows: &[Row], chosen: Option<DateOrder>) -> Result<Timeline> {
        let number = |row: &Row| any_number(row.get(self.index)).ok_or_else(|| self.not_a_date(row));
        let numbers = || rows.iter().map(number).collect::<Result<Vec<f64>>>();
        let column = &columns[self.index];
        let guess = |what: &str| {
            format!(
                "Column {} is taken for {what} only because it runs one way, and the rows are sorted by it. If it holds something else, remove it.",
                quoted(&column.name)
            )
        };
        let mut timeline = match self.format {
            DateFormat::Serial => {
                let (moments, warning) = epochs::moments(&numbers()?);
                let Likeness { on_weekdays, day_by_day, .. } = likeness(&moments);
                let is_a_guess = !column.is_named_as_dates() && !on_weekdays && !day_by_day;
                Timeline { moments, order: None, warning: is_a_guess.then(|| guess("day numbers")).or(warning) }
            }
            DateFormat::Unix => {
                let moments = unix_moments(&numbers()?);
                let is_a_guess = !column.is_named_as_dates() && !likeness(&moments).is_confirmed();
                Timeline { moments, order: None, warning: is_a_guess.then(|| guess("Unix time")) }
            }
            _ => {
                let (moments, order) = self.read_calendar(rows, chosen)?;
                Timeline { moments, order, warning: None }
            }
        };
        if let Some(column) = self.time.filter(|&column| columns[column].distinct > 1) {
            add_times(&mut timeline.moments, rows, column, &columns[column])?;
        }
        Ok(timeline)
    }

    /// How like dates these rows are, under the order of day and month that suits them best.
    pub fn likeness(&self, columns: &[ColumnProfile], rows: &[Row]) -> Likeness {
        let (days, rows) = (Self { time: None, ..*self }, rows.iter().copied().filter(|row| self.is_in(row)));
        let rows: Vec<Row> = rows.collect();
        let under = |&order: &DateOrder| Some(likeness(&days.read(columns, &rows, Some(order)).ok()?.moments));
        DateOrder::ALL.iter().filter_map(under).max().unwrap_or_default()
    }

    /// A row's date and time as they are written.
    pub fn text(&self, row: &Row) -> String {
        let (month, day) =
            if let DateFormat::Parts(month, day) = self.format { (Some(month), day) } else { (None, None) };
        joined([Some(self.index), month, day, self.time].into_iter().flatten().map(|column| row.get(column)), " ")
    }

    fn read_calendar(&self, rows: &[Row], chosen: Option<DateOrder>) -> Result<(Vec<Moment>, Option<DateOrder>)> {
        let dates: Vec<WrittenDate> =
            rows.iter().map(|row| self.written(row).ok_or_else(|| self.not_a_date(row))).collect::<Result<_>>()?;
        chronology::resolve(&dates, chosen).map_err(|fault| match fault {
            DateFault::Impossible(index) => self.not_a_date(&rows[index]),
            DateFault::Ambiguous(index, orders) => {
                let question = format!(
                    "Dates such as {} can be day/month or month/day, and the two readings order the rows differently. Which comes first?",
                    quoted(rows[index].get(self.index))
                );
                ReadError::ask(Topic::Dates, question, orders.map(|order| order.to_string()).into())
            }
        })
    }
}
