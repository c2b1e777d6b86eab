//! What the reader learnt of a series that its values do not show. Links and saved analyses carry it with them.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::kind::{Kind, ReturnType};
use crate::numeric::moments::mean_and_deviation;
use crate::series::cell::calendar::day_label;
use crate::support::text::{counted, significant};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Skipped {
    pub reason: String,
    pub rows: usize,
    /// 0 if the source has no lines to point to.
    pub first_line: usize,
}

impl Skipped {
    /// The reasons that follow from the user's own choice.
    pub const BY_DATE: &str = "outside the date range";
    pub const BY_TICKER: &str = "other ticker";

    pub(super) fn describe(&self) -> String {
        let start = if self.first_line > 0 { format!(", from line {}", self.first_line) } else { String::new() };
        format!("{} ({}{start})", self.reason, counted(self.rows, "row"))
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Provenance {
    /// None unless the user or the heading has told.
    pub return_type: Option<ReturnType>,
    /// Another reading of the values' unit that is plausible too.
    pub other_kind: Option<Kind>,
    /// The one that was kept, of several that were stacked.
    pub ticker: Option<String>,
    /// The reader's warnings about the rows and their dates.
    pub notes: Vec<String>,
    /// Of the rows that a date range left out: the last before it and the first after it.
    pub left_out_ms: [Option<f64>; 2],
}

impl Provenance {
    /// Takes note of the nearest of these `dates` on each side of the `range`.
    pub fn leave_out(&mut self, dates: impl Iterator<Item = f64>, range: &Range<f64>) {
        let [before, after] = &mut self.left_out_ms;
        for date in dates {
            if date < range.start {
                *before = Some(before.map_or(date, |other| other.max(date)));
            } else if date >= range.end {
                *after = Some(after.map_or(date, |other| other.min(date)));
            }
        }
    }

    /// A warning, if the `range` asks for rows that were left out before the series was stored.
    pub fn lacks_rows(&self, range: &Range<f64>) -> Option<String> {
        let [before, after] = self.left_out_ms.map(|date| date.filter(|date| range.contains(date)).map(day_label));
        let rows = match (before, after) {
            (Some(before), Some(after)) => format!("up to {before} and from {after}"),
            (Some(before), None) => format!("up to {before}"),
            (None, Some(after)) => format!("from {after}"),
            (None, None) => return None,
        };
        Some(format!("The rows {rows} are not in this copy of the data. To include them, choose the file again."))
    }

    /// Which reading of these values was taken, if there is another.
    pub(super) fn doubt_about_unit(&self, taken: Kind, values: &[f64]) -> Option<String> {
        let other = self.other_kind?;
        let consequence = match (taken, other) {
            (Kind::Returns, Kind::ReturnsPercent) => ", and each figure would then be about 100 times smaller",
            (Kind::ReturnsPercent, Kind::Returns) => ", and each figure would then be about 100 times larger",
            (_, Kind::Amounts) => ", such as profits, index points or basis points",
            _ => "",
        };
        Some(format!(
            "These {} are taken to be {}, with a standard deviation of {}. They may be {}{consequence}. If so, choose the kind \"{other}\".",
            if taken.is_of_returns() { "returns" } else { "values" },
            taken.in_words(),
            significant(mean_and_deviation(values).1, 2),
            other.in_words(),
        ))
    }
}
