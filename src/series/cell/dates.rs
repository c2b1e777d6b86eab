//! One date as it is written.

use std::str::FromStr;

use jiff::civil::{ISOWeekDate, Weekday};

use super::calendar::Day;
use super::clock::{clock, time_of_day};
use super::conventions::DateOrder;
use super::vocabulary::{folded, is_date_filler, month};
use crate::support::error::{Error, error};
use crate::support::text::quoted;

impl FromStr for Day {
    type Err = Error;

    fn from_str(text: &str) -> crate::support::error::Result<Self> {
        let day = WrittenDate::parse(text)
            .filter(|written| written.order.is_some())
            .and_then(|written| Self::new(written.year_month_day(DateOrder::YearFirst)));
        day.ok_or_else(|| error!("{} is not a date; expected one like 2014-12-31.", quoted(text)))
    }
}

/// A cell that has the shape of a date. Whether that date exists is settled for the column as a whole.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct WrittenDate {
    parts: [u16; 3],
    /// The order of the parts, where the cell shows it.
    pub order: Option<DateOrder>,
    pub time_ms: f64,
    pub offset_ms: f64,
}

/// Runs of digits and runs of letters.
fn tokens(text: &str) -> impl Iterator<Item = &str> {
    let class = |c: char| (c.is_ascii_digit(), c.is_alphabetic());
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(|c| class(c) == (false, false));
        let first = class(rest.chars().next()?);
        let token;
        (token, rest) = rest.split_at(rest.find(|c| class(c) != first).unwrap_or(rest.len()));
        Some(token)
    })
}

impl WrittenDate {
    pub fn known(year_month_day: [u16; 3]) -> Self {
        Self { parts: year_month_day, order: Some(DateOrder::YearFirst), time_ms: 0.0, offset_ms: 0.0 }
    }

    /// YYYY, YYYYMM or YYYYMMDD, the last with an optional HHMM or HHMMSS.
    pub fn compact(digits: &str) -> Option<Self> {
        let digits = digits.strip_suffix(".0").unwrap_or(digits);
        if ![4, 6, 8, 12, 14].contains(&digits.len()) || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let part = |range| digits.get(range).and_then(|part: &str| part.parse().ok()).unwrap_or(1);
        let time_ms = time_of_day(&format!("{:0<6}", digits.get(8..).unwrap_or("")))?;
        Some(Self { time_ms, ..Self::known([part(0..4), part(4..6), part(6..8)]) })
    }

    /// Any date that is not a plain number.
    pub fn parse(cell: &str) -> Option<Self> {
        if !(6..=80).contains(&cell.len()) {
            return None;
        }
        // East Asian formats put the half of the day before the time.
        for (marks, half) in [(["上午", "午前", "오전"], "AM"), (["下午", "午後", "오후"], "PM")] {
            if let Some((date, time)) = marks.iter().find_map(|mark| cell.split_once(mark)) {
                return Self::timed(&format!("{date} {time} {half}"));
            }
        }
        // An hour alone, as in "2014-07-14 04-PM".
        match ["AM", "PM"].iter().find_map(|half| Some((cell.strip_suffix(half)?, half))) {
            Some((rest, half)) if !rest.contains(':') => {
                Self::timed(&format!("{}:00 {half}", rest.trim_end_matches([' ', '-'])))
            }
            _ => Self::timed(cell),
        }
    }

    /// DDMMYYYY, MMDDYYYY, or any order with two digits each. A spreadsheet may have dropped a leading zero.
    pub fn packed(digits: &str) -> Option<Self> {
        let number: u32 = digits.parse().ok().filter(|_| (6..=8).contains(&digits.len()))?;
        let last = if digits.len() == 6 { 100 } else { 10_000 };
        let parts = [number / last / 100, number / last % 100, number % last].map(|part| part as u16);
        Some(Self { order: None, ..Self::known(parts) })
    }

    /// A month with a two-digit year, as in "Jul-14". Only the whole column can tell that from a day.
    pub fn short_month(cell: &str) -> Option<Self> {
        let [name, year] = tokens(cell).collect::<Vec<_>>()[..] else { return None };
        Some(Self::known([year.parse().ok().filter(|_| year.len() == 2)?, month(&folded(name))?, 1]))
    }

    fn timed(cell: &str) -> Option<Self> {
        let Some(colon) = cell.find(':') else { return Self::calendar(cell) };
        let hour = cell[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len();
        let (date, time) = (cell[..hour].trim_end_matches([' ', 'T', ',', '_', '-']), &cell[hour..]);
        let (written, time) = match Self::calendar(date).or_else(|| Self::compact(date).filter(|_| date.len() == 8)) {
            Some(written) => (written, time),
            // The year comes last in C's "Mon Jul 14 16:00:00 2014".
            None => time
                .rsplit_once(' ')
                .and_then(|(time, year)| Some((Self::calendar(&format!("{date} {year}"))?, time)))?,
        };
        let (time_ms, offset_ms) = clock(time)?;
        Some(Self { time_ms, offset_ms, ..written })
    }

    fn calendar(text: &str) -> Option<Self> {
        let (mut numbers, mut named, mut marker) = (Vec::new(), None, None);
        // A weekday in brackets.
        let text = text.split_once(['(', '（']).map_or(text, |(date, _)| date);
        for token in tokens(text) {
            if token.starts_with(|c: char| c.is_ascii_digit()) {
                numbers.push(token);
                continue;
            }
            let word = folded(token);
            match (word.as_str(), month(&word)) {
                (_, Some(month)) => named = Some(month),
                ("w", _) => return Self::iso_week(text),
                ("q", _) => marker = Some(3),
                ("m" | "月" | "월", _) => marker = Some(1),
                (other, _) if is_date_filler(other) => {}
                _ => return None,
            }
        }
        // Web pages hold a long and a short form, and both are copied.
        if named.is_some() && numbers.len() == 4 && numbers[..2] == numbers[2..] {
            numbers.truncate(2);
        }
        let value = |digits: &str| digits.parse::<u16>().ok();
        let lengths: Vec<usize> = numbers.iter().map(|digits| digits.len()).collect();
        let (year_month_day, time) = match (named, &lengths[..], &numbers[..]) {
            (Some(month), [4, 1..=2], [year, day]) | (Some(month), [1..=2, 2 | 4], [day, year]) => {
                ([value(year)?, month, value(day)?], &[][..])
            }
            (Some(month), [4], [year]) => ([value(year)?, month, 1], &[][..]),
            (None, [4, 1..=2], [year, period]) | (None, [1..=2, 4], [period, year])
                if marker.is_some() || !text.contains(['.', ',', ' ']) =>
            {
                ([value(year)?, value(period)?.checked_sub(1)? * marker.unwrap_or(1) + 1, 1], &[][..])
            }
            (None, [8, 4 | 6], [day, time]) if !text.contains(['.', ',']) => {
                return Self::compact(&format!("{day}{time}"));
            }
            (None, [4, 1..=2, 1..=2, ..], [year, month, day, time @ ..]) if !text.contains(',') => {
                ([value(year)?, value(month)?, value(day)?], time)
            }
            (None, [1..=2, 1..=2, 2 | 4, ..], [first, second, third, time @ ..]) if has_one_separator(text) => {
                return Some(Self {
                    order: None,
                    time_ms: dotted_time(time)?,
                    ..Self::known([value(first)?, value(second)?, value(third)?])
                });
            }
            _ => return None,
        };
        Some(Self { time_ms: dotted_time(time)?, ..Self::known(year_month_day) })
    }

    /// The Monday of "2014-W29".
    fn iso_week(text: &str) -> Option<Self> {
        let [year, _, week] = tokens(text).collect::<Vec<_>>()[..] else { return None };
        let year = year.parse().ok().filter(|_| year.len() == 4)?;
        let date = ISOWeekDate::new(year, week.parse().ok()?, Weekday::Monday).ok()?.date();
        Some(Self::known([date.year() as u16, date.month() as u16, date.day() as u16]))
    }

    /// A year below 100 still needs its century.
    pub fn year_month_day(&self, column_order: DateOrder) -> [u16; 3] {
        let [first, second, third] = self.parts;
        match self.order.unwrap_or(column_order) {
            DateOrder::DayFirst => [third, second, first],
            DateOrder::MonthFirst => [third, first, second],
            DateOrder::YearFirst => [first, second, third],
        }
    }
}

/// Tells 14/07/14 from two numbers such as "1 23.45".
fn has_one_separator(text: &str) -> bool {
    ['/', '-', '.'].iter().any(|&separator| text.matches(separator).count() >= 2)
}

/// The 16.00.00 that some locales write after a date.
fn dotted_time(fields: &[&str]) -> Option<f64> {
    match fields {
        [] => Some(0.0),
        [_, _, _] => clock(&fields.join(":")).map(|(time, _)| time),
        _ => None,
    }
}
