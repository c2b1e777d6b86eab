//! Which column holds the dates. Where several could, the best evidence wins.

use super::date_column::DateColumn;
use super::date_format::{DateFormat, holds_short_months, numeric_formats};
use super::date_parts::find_parts;
use super::profile::ColumnProfile;
use super::time_column::{counts_from_midnight, holds_seconds_of_a_day};
use crate::series::cell::likeness::{Grain, Likeness};
use crate::series::cell::types::CellType;
use crate::series::cell::vocabulary::Role;
use crate::series::table::Row;

/// What speaks for one reading of a column of numbers, by weight.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Evidence {
    /// By its header, or by digits that spell a year, a month and a day.
    is_declared: bool,
    likeness: Likeness,
}

/// `rows` are a sample of the table's.
pub fn find_dates(columns: &[ColumnProfile], rows: &[Row]) -> Option<DateColumn> {
    let in_numbers = || numeric_dates(columns, rows);
    if let Some((index, grain)) = written_dates(columns) {
        let is_better = |(other, Evidence { is_declared, likeness }): &(DateColumn, Evidence)| match grain {
            Grain::Years => likeness.on_weekdays || (*is_declared && !columns[index].is_named_as_dates()),
            Grain::Months | Grain::Days => {
                likeness.on_weekdays && columns[other.index].distinct >= columns[index].distinct
            }
        };
        let better = (grain < Grain::Days).then(in_numbers).flatten().filter(is_better);
        return Some(better.map_or_else(|| DateColumn::new(columns, index, DateFormat::Text), |(dates, _)| dates));
    }
    if let Some(index) = columns.iter().position(holds_short_months) {
        return Some(DateColumn::new(columns, index, DateFormat::ShortMonth));
    }
    let whole = day_of_ticks(columns, rows).or_else(|| in_numbers().map(|(dates, _)| dates));
    let Some((year, month, day)) = find_parts(columns) else { return whole };
    // A year and a month can stand beside the full date.
    let whole = whole.filter(|dates| day.is_none() && !columns[dates.index].counts_within(0.0..=2100.0));
    whole.or(Some(DateColumn::new(columns, year, DateFormat::Parts(month, day))))
}

/// Of several, such as the day and an option's expiry, the day varies most.
fn written_dates(columns: &[ColumnProfile]) -> Option<(usize, Grain)> {
    let written = columns.iter().enumerate().filter_map(|(index, column)| Some((index, column.grain?)));
    written.rev().max_by_key(|&(index, grain)| (grain > Grain::Years, columns[index].distinct, grain))
}

/// Tick data spell their day in digits, which may never change, and have the time in a column of its own.
fn day_of_ticks(columns: &[ColumnProfile], rows: &[Row]) -> Option<DateColumn> {
    let is_day = |column: &ColumnProfile| {
        let repeats = column.is_numeric() && column.role == Role::Date && 2 * column.distinct <= rows.len();
        repeats && column.least_width == 8 && numeric_formats(column, false) == [DateFormat::Compact]
    };
    let index = columns.iter().position(is_day)?;
    Some(DateColumn::new(columns, index, DateFormat::Compact)).filter(DateColumn::has_times)
}

/// The likeliest column of numbers that spells dates, or the first of equals.
fn numeric_dates(columns: &[ColumnProfile], rows: &[Row]) -> Option<(DateColumn, Evidence)> {
    let numeric = || columns.iter().enumerate().filter(|(_, column)| column.is_numeric());
    let (first, _) = numeric().find(|(_, column)| !column.is_counter && column.distinct > 1)?;
    let others_remain = numeric().filter(|(_, column)| !column.is_counter).count() > 1;
    let eligible = numeric().filter(|(_, column)| {
        let is_time_of_day = counts_from_midnight(column) || holds_seconds_of_a_day(column);
        (others_remain || column.role == Role::Date) && column.distinct > 1 && !is_time_of_day
    });

    let mut readings = Vec::new();
    for (index, column) in eligible {
        for format in numeric_formats(column, index == first) {
            let dates = DateColumn::new(columns, index, format);
            let spells_dates =
                matches!(format, DateFormat::Compact | DateFormat::CompactTaiwanese | DateFormat::Packed(8));
            let (is_declared, likeness) = (spells_dates || column.is_named_as_dates(), dates.likeness(columns, rows));
            // A supply or a share count runs one way too. A row number rises by one, so it can only replace a guess.
            let is_daily =
                likeness.on_weekdays || (likeness.day_by_day && (!column.is_counter || !readings.is_empty()));
            // Beside a column of clock times, a number that merely rises is that of the trade.
            let leads = index == first && !columns.iter().any(|column| column.cell_type == CellType::Time);
            if is_declared || (likeness.in_likely_years && (leads || is_daily)) {
                readings.push((dates, Evidence { is_declared, likeness }));
            }
        }
    }
    readings.into_iter().rev().max_by_key(|&(_, evidence)| evidence)
}
