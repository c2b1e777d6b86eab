//! Tables that are not yet a row for each date.

use super::grid;
use super::merged_headings;
use super::split_dates;
use super::turning;
use crate::series::formats::delimited;
use crate::series::problem::Result;
use crate::series::table::Table;

/// Gives the mended table if its layout applies.
type Reshaping = fn(&Table) -> Result<Option<Table>>;

/// The first that applies is used.
const RESHAPINGS: [Reshaping; 6] = [
    split_dates::rejoin_dates,
    split_dates::join_date_headings,
    grid::unrolled,
    turning::unfolded,
    turning::upright,
    merged_headings::spread_out,
];

/// The table with a row for each date, and its cells under their headings.
pub fn reshaped(table: Table) -> Result<Table> {
    let table = delimited::unwrapped(table)?;
    let mended = RESHAPINGS.iter().find_map(|reshaping| reshaping(&table).transpose()).transpose()?;
    Ok(mended.unwrap_or(table))
}
