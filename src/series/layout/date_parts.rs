//! Dates whose year, month and day each have a column.

use super::profile::ColumnProfile;
use crate::series::cell::date_words::month;
use crate::series::cell::vocabulary::Role;
use crate::series::cell::words::folded;

/// The columns of the year, the month and the day.
pub type DateParts = (usize, usize, Option<usize>);

/// The month, from 1, that a cell numbers or names.
pub fn month_in(cell: &str) -> Option<u16> {
    let number = cell.trim_end_matches(".0").trim_end_matches(['月', '월']).parse().ok();
    number.or_else(|| month(&folded(cell.trim_end_matches('.'))))
}

fn holds_months(column: &ColumnProfile) -> bool {
    let names = column.texts.iter().filter(|cell| month_in(cell).is_some()).count();
    column.counts_within(1.0..=12.0) || (names > 0 && names * 10 >= column.texts.len() * 9)
}

fn changes(column: &ColumnProfile) -> usize {
    column.sample.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// A price can lie among the years too, but it changes with almost every row.
fn holds_years(column: &ColumnProfile) -> bool {
    column.counts_within(1800.0..=2100.0) && changes(column) * 2 < column.sample.len()
}

fn by_header(columns: &[ColumnProfile]) -> Option<DateParts> {
    let numbers = |role: Role| columns.iter().position(|column| column.role == role && column.is_numeric());
    let months = columns.iter().position(|column| column.role == Role::Month && holds_months(column));
    Some((numbers(Role::Year)?, months?, numbers(Role::Day)))
}

/// Three neighbours with the years at one end.
fn by_values(columns: &[ColumnProfile]) -> Option<DateParts> {
    let year = columns.iter().position(holds_years)?;
    let in_order = |month: usize, day: usize| {
        let (months, days) = (columns.get(month)?, columns.get(day)?);
        let fits = holds_months(months) && days.counts_within(1.0..=31.0) && days.distinct > 1;
        // Where both stay below 13, the days change more often.
        (fits && (!holds_months(days) || changes(days) > changes(months))).then_some((year, month, Some(day)))
    };
    let pair_at = |first: usize| in_order(first, first + 1).or_else(|| in_order(first + 1, first));
    let months_only = || {
        let months = columns.get(year + 1).filter(|months| holds_months(months) && months.distinct == 12);
        months.map(|_| (year, year + 1, None))
    };
    pair_at(year + 1).or_else(|| pair_at(year.checked_sub(2)?)).or_else(months_only)
}

pub fn find_parts(columns: &[ColumnProfile]) -> Option<DateParts> {
    match (by_header(columns), by_values(columns)) {
        // The header may name the year and the month in a known language, and the day in another way.
        (Some((year, month, None)), Some(found)) if (found.0, found.1) == (year, month) => Some(found),
        (named, found) => named.or(found),
    }
}
