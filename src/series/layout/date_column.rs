//! A column of dates, whose format is decided as a whole.

use super::profile::ColumnProfile;
use crate::series::cell::calendar::{DAY_MS, Day};
use crate::series::cell::clock::time_of_day;
use crate::series::cell::conventions::DateOrder;
use crate::series::cell::dates::WrittenDate;
use crate::series::cell::numbers::any_number;
use crate::series::cell::types::CellType;
use crate::series::cell::vocabulary::{self, Role};
use crate::series::problem::{ReadError, Result, Topic, refusal};
use crate::series::table::Row;
use crate::support::text::quoted;

const EXCEL: DateFormat = DateFormat::Serial(25_569.0);
const MATLAB: DateFormat = DateFormat::Serial(719_529.0);
/// With two-digit years, a series is taken to end before this year.
const LAST_SHORT_YEAR: u16 = 2045;

#[derive(Debug, Clone, Copy, PartialEq)]
enum DateFormat {
    Text,
    Compact,
    Packed,
    ShortMonth,
    /// Days, with this number for 1970-01-01.
    Serial(f64),
    Unix,
    /// The column holds years; these hold the months and days.
    Parts(usize, Option<usize>),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct DateColumn {
    pub index: usize,
    format: DateFormat,
    time: Option<usize>,
}

/// Milliseconds since 1970: on the clock as written, for showing, and in UTC, for ordering.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Moment {
    pub local: f64,
    pub utc: f64,
}

/// Milliseconds per unit of a Unix time this large: seconds reach the year 2286 at 10¹⁰.
fn unix_unit(size: f64) -> f64 {
    [(1e10, 1e3), (1e13, 1.0), (1e16, 1e-3)]
        .iter()
        .find(|(limit, _)| size.abs() < *limit)
        .map_or(1e-6, |&(_, unit)| unit)
}

fn span(times: impl Iterator<Item = f64>) -> f64 {
    let (low, high) = times.fold((f64::MAX, f64::MIN), |(low, high), time| (low.min(time), high.max(time)));
    high - low
}

/// How a column of numbers spells dates, if it does. Without a header that says so, they must run one way.
fn numeric_format(column: &ColumnProfile, is_first: bool) -> Option<DateFormat> {
    let (values, named) =
        (&column.sample, matches!(column.role, Role::Date | Role::Time | Role::Year | Role::Month | Role::Day));
    let most =
        |holds: &dyn Fn(f64) -> bool| values.iter().filter(|&&value| holds(value)).count() * 10 >= values.len() * 9;
    let runs_one_way = |scale: &dyn Fn(f64) -> f64| {
        let rising = values.windows(2).filter(|pair| scale(pair[1]) > scale(pair[0])).count();
        let falling = values.windows(2).filter(|pair| scale(pair[1]) < scale(pair[0])).count();
        rising.max(falling) * 10 >= (values.len() - 1) * 9
    };
    let is_compact = |digits: usize| {
        most(&|value| {
            let text = value.to_string();
            let date = WrittenDate::compact(&text)
                .filter(|_| text.len() >= digits)
                .map(|stamp| stamp.year_month_day(DateOrder::YearFirst));
            date.is_some_and(|date| (1600..2200).contains(&date[0]) && Day::new(date).is_some())
        })
    };
    let is_packed = |digits: usize, years: std::ops::Range<u16>| {
        [DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst].into_iter().any(|order| {
            most(&|value| {
                let date = WrittenDate::packed(&format!("{value:0digits$}")).map(|stamp| stamp.year_month_day(order));
                date.is_some_and(|date| years.contains(&date[0]) && Day::new(date).is_some())
            })
        })
    };
    let leads = is_first && column.role <= Role::Unknown && runs_one_way(&|value| value * unix_unit(value));
    if is_compact(if named {
        4
    } else if leads {
        6
    } else {
        8
    }) {
        Some(DateFormat::Compact)
    } else if ((named || is_first) && is_packed(8, 1900..2100))
        || (named && column.least_width == 6 && is_packed(6, 0..100))
    {
        Some(DateFormat::Packed)
    } else if (named && !most(&|value| value.abs() < 1e6))
        || (leads && most(&|value| value.abs() >= 1e7 && value.fract() == 0.0))
    {
        Some(DateFormat::Unix)
    } else if (named && most(&|value| (2500.0..110_000.0).contains(&value)))
        || (leads && most(&|value| (10_000.0..70_000.0).contains(&value)))
    {
        Some(EXCEL)
    } else if named && most(&|value| (690_000.0..770_000.0).contains(&value)) {
        Some(MATLAB)
    } else {
        None
    }
}

/// In "Jul-14, Aug-14" the month changes from row to row. In "Jul-14, Jul-15" those are days.
fn holds_short_months(column: &ColumnProfile) -> bool {
    let stamps = column.texts.iter().filter_map(|cell| WrittenDate::short_month(cell));
    let months: Vec<u16> = stamps.map(|stamp| stamp.year_month_day(DateOrder::YearFirst)[1]).collect();
    10 * months.windows(2).filter(|pair| pair[0] != pair[1]).count() > 8 * column.texts.len()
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
                    && column.sample.iter().all(|&t| t < 240_000.0))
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

    fn stamp(&self, row: &Row) -> Option<WrittenDate> {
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
            _ => self.stamp(row).is_some(),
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
        let stamps: Vec<WrittenDate> =
            rows.iter().map(|row| self.stamp(row).ok_or_else(|| self.not_a_date(row))).collect::<Result<_>>()?;
        let open = stamps.iter().position(|stamp| stamp.order.is_none());
        let orders = match (open, chosen) {
            (None, _) => vec![DateOrder::YearFirst],
            (_, Some(order)) => vec![order],
            _ => vec![DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst],
        };
        let readings: Vec<(DateOrder, Vec<Option<Moment>>)> =
            orders.into_iter().map(|order| (order, resolved(&stamps, order))).collect();
        let mut sound: Vec<Chronology> = readings
            .iter()
            .filter_map(|(order, moments)| {
                Some(Chronology::new(*order, moments.iter().copied().collect::<Option<_>>()?))
            })
            .collect();
        // A two-digit year comes first only if no other order makes as much sense.
        if let [others @ .., last] = &sound[..]
            && last.order == DateOrder::YearFirst
            && !others.is_empty()
        {
            let keep_year_first = others.iter().all(|other| last.longest_gap < other.longest_gap);
            sound.retain(|reading| (reading.order == DateOrder::YearFirst) == keep_year_first);
        }
        if let ([a, b], Some(open)) = (&sound[..], open)
            && a.sequence != b.sequence
        {
            let question = format!(
                "Dates such as {} can be day/month or month/day, and the two readings order the rows differently. Which comes first?",
                quoted(rows[open].get(self.index))
            );
            return Err(ReadError::ask(Topic::Dates, question, vec![a.order.to_string(), b.order.to_string()]));
        }
        if let Some(best) = sound.into_iter().min_by(|a, b| a.irregularity.total_cmp(&b.irregularity)) {
            return Ok((best.moments, open.map(|_| best.order)));
        }
        let nearest =
            readings.iter().min_by_key(|(_, moments)| moments.iter().filter(|moment| moment.is_none()).count());
        let fault = nearest.and_then(|(_, moments)| moments.iter().position(Option::is_none)).unwrap_or(0);
        Err(self.not_a_date(&rows[fault]))
    }
}

/// One way to read every date.
struct Chronology {
    order: DateOrder,
    moments: Vec<Moment>,
    /// The rows, oldest first.
    sequence: Vec<usize>,
    longest_gap: f64,
    /// The longest gap over the mean one.
    irregularity: f64,
}

impl Chronology {
    fn new(order: DateOrder, moments: Vec<Moment>) -> Self {
        let mut sequence: Vec<usize> = (0..moments.len()).collect();
        sequence.sort_by(|&a, &b| moments[a].utc.total_cmp(&moments[b].utc));
        let longest_gap =
            sequence.windows(2).map(|pair| moments[pair[1]].utc - moments[pair[0]].utc).fold(0.0, f64::max);
        let irregularity = longest_gap / span(moments.iter().map(|moment| moment.utc));
        Self { order, moments, sequence, longest_gap, irregularity }
    }
}

fn resolved(stamps: &[WrittenDate], order: DateOrder) -> Vec<Option<Moment>> {
    let mut seen = [false; 100];
    stamps
        .iter()
        .map(|stamp| stamp.year_month_day(order)[0])
        .filter(|&year| year < 100)
        .for_each(|year| seen[usize::from(year)] = true);
    // Two-digit years end where the longest run of unused ones begins.
    let unused_after = |year: usize| (1..100).take_while(|step| !seen[(year + step) % 100]).count();
    let last = (0..100).filter(|&year| seen[year]).max_by_key(|&year| unused_after(year)).unwrap_or(0) as u16;
    let last_year = last + if 2000 + last < LAST_SHORT_YEAR { 2000 } else { 1900 };
    let moment = |stamp: &WrittenDate| {
        let [year, month, day] = stamp.year_month_day(order);
        let year = if year < 100 { last_year - (last + 100 - year) % 100 } else { year };
        let local = Day::new([year, month, day])?.0 + stamp.time_ms;
        Some(Moment { local, utc: local - stamp.offset_ms })
    };
    stamps.iter().map(moment).collect()
}
