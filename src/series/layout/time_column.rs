//! A column with the time of day, beside one of dates.

use super::chronology::Moment;
use super::profile::ColumnProfile;
use crate::series::cell::calendar::{DAY_MS, day_of};
use crate::series::cell::clock::Clock;
use crate::series::cell::likeness::unix_unit;
use crate::series::cell::numbers::any_number;
use crate::series::cell::types::CellType;
use crate::series::cell::vocabulary::Role;
use crate::series::cell::words::words;
use crate::series::problem::{Result, refusal};
use crate::series::table::Row;
use crate::support::text::quoted;

/// The units in which tick data count from midnight, from the coarsest: their names, and their length in milliseconds.
const UNITS: [(&str, f64); 4] = [
    ("seconds secs", 1e3),
    ("milliseconds millis msec ms", 1.0),
    ("microseconds micros usec", 1e-3),
    ("nanoseconds nanos nsec", 1e-6),
];
/// Numbers below this can be HHMMSS.
const PACKED_BELOW: f64 = 240_000.0;

fn named_unit(column: &ColumnProfile) -> Option<f64> {
    let words = words(&column.name);
    let is_named = |names: &str| names.split(' ').any(|name| words.iter().any(|word| word == name));
    UNITS.iter().find(|(names, _)| is_named(names)).map(|&(_, unit)| unit)
}

/// Whether its heading names a unit, and its numbers stay within one day of that unit.
pub fn counts_from_midnight(column: &ColumnProfile) -> bool {
    let is_within_day = |unit: f64| column.sample.iter().all(|count| (0.0..=DAY_MS).contains(&(count * unit)));
    column.is_numeric() && named_unit(column).is_some_and(is_within_day)
}

/// Whether it is headed as a time, and holds the seconds of one day with their fractions. As a spreadsheet's day numbers
/// they would run over more than a year, and hardly ever fall on a whole minute.
pub fn holds_seconds_of_a_day(column @ ColumnProfile { sample, .. }: &ColumnProfile) -> bool {
    let is_within_day = sample.iter().all(|count| (0.0..DAY_MS / 1e3).contains(count));
    let is_long = sample.first().zip(sample.last()).is_some_and(|(first, last)| (last - first).abs() > 366.0);
    let on_a_minute =
        sample.iter().map(|days| days * 1440.0).filter(|minutes| (minutes - minutes.round()).abs() < 0.02);
    column.role == Role::Time && is_within_day && is_long && 2 * on_a_minute.count() < sample.len()
}

/// Whether it is headed as a time, and its numbers can be HHMMSS or shorter.
pub fn is_packed_time(column: &ColumnProfile) -> bool {
    let is_headed = column.role == Role::Time && column.cell_type == CellType::Number;
    is_headed && column.sample.iter().all(|&time| time < PACKED_BELOW)
}

/// Whether it holds the times of trades, as numbers of any size.
pub fn holds_times(column: &ColumnProfile) -> bool {
    let is_time_stamp = words(&column.name).iter().any(|word| word == "timestamp");
    column.is_numeric() && (column.role == Role::Time || is_time_stamp || counts_from_midnight(column))
}

/// Adds the times of day in the column at `index`.
pub fn add_times(moments: &mut [Moment], rows: &[Row], index: usize, column: &ColumnProfile) -> Result<()> {
    let counts: Option<Vec<f64>> = rows.iter().map(|row| any_number(row.get(index))).collect();
    if let Some(times) = counts.and_then(|counts| counted_times(&counts, moments, column)) {
        for (moment, time_ms) in moments.iter_mut().zip(times) {
            *moment = moment.plus(Clock { time_ms, ..Clock::default() });
        }
        return Ok(());
    }
    // Plain numbers are hours, HHMM or HHMMSS, as the largest shows.
    let zeros = match rows.iter().filter_map(|row| row.get(index).parse::<u32>().ok()).max() {
        Some(..=25) => "0000",
        Some(..=2400) => "00",
        _ => "",
    };
    for (moment, row) in moments.iter_mut().zip(rows) {
        let cell = row.get(index);
        let clock = Clock::of_cell(&format!("{cell}{}", if cell.contains([':', ' ']) { "" } else { zeros }));
        *moment = moment.plus(clock.ok_or_else(|| refusal!(row.line, "{} is not a time of day.", quoted(cell)))?);
    }
    Ok(())
}

/// The milliseconds from midnight that tick data's numbers stand for. None if they are a clock's plain digits.
fn counted_times(counts: &[f64], days: &[Moment], column: &ColumnProfile) -> Option<Vec<f64>> {
    let largest = counts.iter().copied().fold(0.0, f64::max);
    let in_unit = |unit: f64| counts.iter().map(|count| count * unit).collect::<Vec<f64>>();
    if counts_from_midnight(column) {
        return named_unit(column).map(in_unit);
    }
    // Unix time runs on Greenwich's clock, and so can be on the day before or after the market's.
    let after_its_day = |(time, day): (f64, &Moment)| time - day.local;
    let as_unix: Vec<f64> = in_unit(unix_unit(largest)).into_iter().zip(days).map(after_its_day).collect();
    if as_unix.iter().all(|time| (-DAY_MS..2.0 * DAY_MS).contains(time)) {
        let has_several_a_day = days.windows(2).any(|pair| day_of(pair[0].local) == day_of(pair[1].local));
        return Some(if has_several_a_day { as_unix } else { vec![0.0; counts.len()] });
    }
    let spells_a_time = |digits: f64| digits < PACKED_BELOW && digits % 100.0 < 61.0 && digits % 10_000.0 < 6000.0;
    if counts.iter().all(|&count| count.fract() == 0.0 && spells_a_time(count)) {
        return None;
    }
    // HHMMSS can have three more digits, for the milliseconds.
    if largest >= PACKED_BELOW && counts.iter().all(|count| spells_a_time(count / 1000.0)) {
        let time = |count: &f64| Clock::packed((count / 1000.0) as u32).time_ms + count % 1000.0;
        return Some(counts.iter().map(time).collect());
    }
    let coarsest = UNITS.iter().map(|&(_, unit)| unit).find(|unit| largest * unit <= DAY_MS);
    // Hours with a fraction, or a spreadsheet's share of a day, are no seconds.
    coarsest.filter(|_| largest > 2400.0).map(in_unit)
}
