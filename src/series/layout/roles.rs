//! Where a column's values overrule what its header seems to say.

use std::collections::{BTreeMap, BTreeSet};

use super::date_column::DateColumn;
use super::profile::ColumnProfile;
use crate::series::cell::numbers::{is_signed, roughness};
use crate::series::cell::types::CellType;
use crate::series::cell::vocabulary::Role;
use crate::series::table::{Row, Table};

/// Repeated dates are looked for in this many rows.
const ROWS: usize = 200_000;

/// Takes the role from series whose name happens to be a word, such as DD, DAY, ID, CAP or "10 Yr".
pub fn free_tickers(columns: &mut [ColumnProfile]) {
    let date_columns =
        columns.iter().filter(|column| column.cell_type == CellType::Date || column.role == Role::Date).count();
    let has_named_prices = columns.iter().any(|column| column.role >= Role::Price);
    for column in columns.iter_mut().filter(|column| column.is_numeric() && column.distinct > 1) {
        let is_smooth = roughness(&column.sample) < 0.25;
        let is_series = column.has_fractions() && (is_smooth || is_signed(&column.sample));
        let is_beside_dates = date_columns > usize::from(column.role == Role::Date);
        let is_misnamed = match column.role {
            Role::Year | Role::Month | Role::Day => {
                let is_small_fraction = column.has_fractions() && column.mostly(|value| value < 1800.0);
                (column.wanders() || (is_beside_dates && is_small_fraction))
                    && !holds_date_part(column, is_beside_dates)
            }
            Role::Date | Role::Time => {
                let is_plain_word = ["DATE", "TIME", "HOUR"].contains(&column.name.as_str());
                is_series && is_beside_dates && column.wanders() && column.is_named_like_ticker() && !is_plain_word
            }
            Role::Ticker => is_series || (is_smooth && column.wanders() && column.distinct * 2 > column.sample.len()),
            Role::NoPrice => is_series && column.is_named_like_ticker() && !has_named_prices,
            _ => false,
        };
        if is_misnamed {
            column.role = Role::Unknown;
        }
    }
}

fn holds_date_part(column: &ColumnProfile, is_beside_dates: bool) -> bool {
    let part = match column.role {
        Role::Month => 1.0..=12.0,
        Role::Day => 1.0..=31.0,
        _ => 0.0..=2100.0,
    };
    // "Day" can head whole dates too, in any order.
    let may_be_whole_dates = !is_beside_dates && !column.has_fractions() && column.mostly(|value| value >= 10_000.0);
    column.counts_within(part) || may_be_whole_dates
}

/// A column of whole numbers that tells stacked series apart, whatever its header.
pub fn column_of_codes(table: &Table, first: usize, columns: &[ColumnProfile], dates: DateColumn) -> Option<usize> {
    let may_be_codes = |&index: &usize| {
        let column = &columns[index];
        column.role == Role::Unknown && column.distinct > 1 && column.counts_within(0.0..=1e15) && !dates.covers(index)
    };
    let mut candidates = (0..columns.len().min(50)).filter(may_be_codes).peekable();
    candidates.peek()?;
    let rows: Vec<Row> = (first..table.len()).take(ROWS).map(|index| table.row(index)).collect();
    let days: Vec<String> = rows.iter().map(|row| dates.text(row)).collect();
    let mut rows_per_day = BTreeMap::<&str, usize>::new();
    for day in &days {
        *rows_per_day.entry(day).or_default() += 1;
    }
    let most_per_day = *rows_per_day.values().max()?;
    let dates_repeat = rows.len() > rows_per_day.len() + 10;
    candidates.find(|&index| {
        let codes: BTreeSet<&str> = rows.iter().map(|row| row.get(index)).collect();
        let separates_rows = || {
            let pairs: BTreeSet<(&String, &str)> =
                days.iter().zip(&rows).map(|(day, row)| (day, row.get(index))).collect();
            pairs.len() * 50 >= rows.len() * 49
        };
        // No amount is padded with zeros.
        let is_padded = codes.iter().any(|code| code.len() >= 4 && code.starts_with('0') && !code.contains(['.', ',']));
        codes.len() * 4 <= rows.len()
            && (is_padded || (dates_repeat && codes.len() <= 2 * most_per_day + 5 && separates_rows()))
    })
}
