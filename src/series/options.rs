//! What a user can choose about how a file is read.

use serde::{Deserialize, Serialize};

use super::cell::calendar::{DAY_MS, Day};
use super::cell::conventions::{DateOrder, Decimal};
use super::returns::kind::{Kind, ReturnType};
use crate::support::text::{joined, named_enum};

named_enum! {
    /// Which row counts where one date has several values.
    #[non_exhaustive]
    pub enum Repeats as "choice among repeats" {
        /// The one that comes first in the file.
        First = "first",
        /// The one that comes last in the file.
        Last = "last",
    }
}

named_enum! {
    /// What decides the order of the rows.
    #[non_exhaustive]
    pub enum RowOrder as "row order" {
        /// The file, which begins with the oldest.
        OldestFirst = "oldest-first",
        /// The file, which begins with the newest.
        NewestFirst = "newest-first",
        /// The dates and times, as far as they are understood.
        ByDate = "by-date",
    }
}

/// Choices that override the reader's own. The default leaves everything to it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ReadOptions {
    /// A header (header rows joined by a space), or a column's number from 1.
    pub column: Option<String>,
    /// What the column holds.
    pub kind: Option<Kind>,
    /// How a column of returns was computed. Without it the heading decides, or else they are taken for log returns.
    pub return_type: Option<ReturnType>,
    /// The ticker to keep where several are stacked, or `*` to treat them as one series.
    pub ticker: Option<String>,
    /// The order of day, month and year.
    pub dates: Option<DateOrder>,
    /// The decimal mark.
    pub decimal: Option<Decimal>,
    /// A workbook's sheet or an archive's file, by name or by number from 1.
    pub sheet: Option<String>,
    /// Whether rows without dates are newest first.
    pub reverse: bool,
    /// The first day to keep, as 2014-01-31.
    pub from: Option<String>,
    /// The last day to keep.
    pub to: Option<String>,
    /// Which value to keep where one date has several.
    pub repeats: Option<Repeats>,
    /// The order of the rows, where their times leave it in doubt.
    pub rows: Option<RowOrder>,
}

impl ReadOptions {
    pub(crate) fn reverses_undated_rows(&self) -> bool {
        self.reverse || self.rows == Some(RowOrder::NewestFirst)
    }

    /// The moments that `from` and `to` let through.
    pub(crate) fn date_range(&self) -> crate::support::error::Result<std::ops::Range<f64>> {
        let [from, to] = [&self.from, &self.to].map(|day| day.as_deref().map(str::parse::<Day>).transpose());
        Ok(from?.map_or(f64::MIN, |day| day.0)..to?.map_or(f64::MAX, |day| day.0 + DAY_MS))
    }
}

/// What the reader chose, and what else it could have.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Choices {
    pub sheets: Vec<String>,
    pub sheet: Option<String>,
    /// Whether the sheets are the files of an archive.
    pub sheets_are_files: bool,
    pub columns: Vec<String>,
    pub column: Option<String>,
    pub tickers: Vec<String>,
    /// Only where the dates do not spell out their order.
    pub dates: Option<DateOrder>,
    pub decimal: Option<Decimal>,
    pub has_dates: bool,
    /// Whether some date has several values, so that `repeats` matters.
    pub has_repeats: bool,
    /// Whether the times leave the order in doubt, so that `rows` matters.
    pub has_doubtful_order: bool,
}

/// Finds a name as typed, then in any case, then as a number from 1.
pub fn find_name(names: &[String], wanted: &str) -> Option<usize> {
    let loose = |text: &str| joined(text.to_lowercase().split_whitespace(), " ");
    let by_number = || wanted.trim().parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < names.len());
    let exact = names.iter().position(|name| name == wanted);
    exact.or_else(|| names.iter().position(|name| loose(name) == loose(wanted))).or_else(by_number)
}
