//! A column of dates, whose format is decided as a whole.

use super::chronology::{self, DateFault, Moment, span};
use super::date_format::{DateFormat, holds_short_months, numeric_format, unix_unit};
use super::profile::ColumnProfile;
use crate::series::cell::calendar::DAY_MS;
use crate::series::cell::clock::time_of_day;
use crate::series::cell::conventions::DateOrder;
use crate::series::cell::dates::WrittenDate;
use crate::series::cell::numbers::any_number;
use crate::series::cell::types::CellType;
use crate::series::cell::vocabulary::{self, Role};
use crate::series::problem::{ReadError, Result, Topic, refusal};
use crate::series::table::Row;
use crate::support::text::quoted;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct DateColumn {
    pub index: usize,
    format: DateFormat,
    time: Option<usize>,
}

impl DateColumn {
    pub fn find(columns: &[ColumnProfile]) -> Option<Self> {
        let numeric = || {
            columns
                .iter()
                .enumerate()
                .filter(|(_, column)| column.cell_type == CellType::Number && !column.sample.is_empty())
        };
        let with_role = |role: Role| numeric().find(|(_, column)| column.role == role).map(|(index, _)| index);
        let named_months =
            || columns.iter().position(|column| column.role == Role::Month && column.cell_type == CellType::Text);
        // Of several, such as the day and an option's expiry, the day varies most.
        let texts = columns.iter().enumerate().rev().filter(|(_, column)| column.cell_type == CellType::Date);
        let (index, format) = if let Some((index, _)) = texts.max_by_key(|(_, column)| column.distinct) {
            (index, DateFormat::Text)
        } else if let Some(index) = columns.iter().position(holds_short_months) {
            (index, DateFormat::ShortMonth)
        } else if let Some((year, month)) = with_role(Role::Year).zip(with_role(Role::Month).or_else(named_months)) {
            (year, DateFormat::Parts(month, with_role(Role::Day)))
        } else {
            let first = numeric().find(|(_, column)| !column.is_counter && column.distinct > 1)?.0;
            let others_remain = numeric().filter(|(_, column)| !column.is_counter).count() > 1;
            let eligible =
                numeric().filter(|(_, column)| (others_remain || column.role == Role::Date) && column.distinct > 1);
            eligible.filter_map(|(index, column)| Some((index, numeric_format(column, index == first)?))).next()?
        };
        let is_time = |other: usize| {
            let column = &columns[other];
            column.cell_type == CellType::Time
                || (column.role == Role::Time
                    && column.cell_type == CellType::Number
                    && column.sample.iter().all(|&time| time < 240_000.0))
        };
        let time =
            (0..columns.len()).find(|&other| other != index && is_time(other)).filter(|_| format != DateFormat::Unix);
        Some(Self { index, format, time })
    }

    /// The written dates at `index`, with the times right beside them if there are any.
    pub fn of_block(columns: &[ColumnProfile], index: usize) -> Self {
        let time =
            Some(index + 1).filter(|&next| columns.get(next).is_some_and(|column| column.cell_type == CellType::Time));
        Self { index, format: DateFormat::Text, time }
    }

    pub fn covers(&self, column: usize) -> bool {
        column == self.index
            || Some(column) == self.time
            || matches!(self.format, DateFormat::Parts(month, day) if column == month || Some(column) == day)
    }

    fn written(&self, row: &Row) -> Option<WrittenDate> {
        let part = |column: usize| row.get(column).parse().ok();
        match self.format {
            DateFormat::Parts(month, day) => {
                let month = part(month).or_else(|| vocabulary::month(&vocabulary::folded(row.get(month))))?;
                Some(WrittenDate::known([part(self.index)?, month, day.map_or(Some(1), part)?]))
            }
            DateFormat::Compact => WrittenDate::compact(row.get(self.index)),
            DateFormat::Packed => WrittenDate::packed(row.get(self.index)),
            DateFormat::ShortMonth => WrittenDate::short_month(row.get(self.index)),
            _ => WrittenDate::parse(row.get(self.index)),
        }
    }

    pub fn is_in(&self, row: &Row) -> bool {
        match self.format {
            DateFormat::Serial(_) | DateFormat::Unix => any_number(row.get(self.index)).is_some(),
            _ => self.written(row).is_some(),
        }
    }

    pub fn not_a_date(&self, row: &Row) -> ReadError {
        match row.get(self.index) {
            "" => refusal!(row.line, "This row has a value but no date."),
            cell => refusal!(row.line, "{} is not a date in this column's format.", quoted(cell)),
        }
    }

    /// The rows' moments, and the order of day and month if that had to be worked out.
    pub fn read(
        &self,
        columns: &[ColumnProfile],
        rows: &[Row],
        chosen: Option<DateOrder>,
    ) -> Result<(Vec<Moment>, Option<DateOrder>)> {
        let each_number = || {
            rows.iter()
                .map(|row| any_number(row.get(self.index)).ok_or_else(|| self.not_a_date(row)))
                .collect::<Result<Vec<f64>>>()
        };
        let plain = |ms: f64| Moment { local: ms, utc: ms };
        let (mut moments, order) = match self.format {
            DateFormat::Serial(epoch) => {
                (each_number()?.iter().map(|serial| plain(((serial - epoch) * DAY_MS).round())).collect(), None)
            }
            DateFormat::Unix => {
                // Small values are another unit, or the same one near 1970: the reading that spans less is right.
                let values = each_number()?;
                let unit = unix_unit(values.iter().fold(0.0, |largest, value| value.abs().max(largest)));
                let mixed = span(values.iter().map(|v| v * unix_unit(*v))) < span(values.iter().map(|v| v * unit));
                (values.iter().map(|&v| plain(v * if mixed { unix_unit(v) } else { unit })).collect(), None)
            }
            _ => self.read_calendar(rows, chosen)?,
        };
        if let Some(column) = self.time.filter(|&column| columns[column].distinct > 1) {
            // Plain numbers are hours, HHMM or HHMMSS, as the largest shows.
            let zeros = match rows.iter().filter_map(|row| row.get(column).parse::<u32>().ok()).max() {
                Some(..=25) => "0000",
                Some(..=2400) => "00",
                _ => "",
            };
            for (moment, row) in moments.iter_mut().zip(rows) {
                let cell = row.get(column);
                let time = time_of_day(&format!("{cell}{}", if cell.contains(':') { "" } else { zeros }))
                    .ok_or_else(|| refusal!(row.line, "{} is not a time of day.", quoted(cell)))?;
                *moment = Moment { local: moment.local + time, utc: moment.utc + time };
            }
        }
        Ok((moments, order))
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
