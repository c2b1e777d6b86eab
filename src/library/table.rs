//! A region's table of ranges and estimates.

use serde::Serialize;

use super::region::Region;
use crate::analysis::Range;
use crate::inference::Guarantee;
use crate::present::table;

/// One row of the table.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Quantity {
    /// Such as `beta` or `half_life`, which has the range that the [`Region`]'s method of that name gives.
    ///
    /// `long_run_alpha` has the approximate allowance for the size of this sample's shocks, and `in_sample_persistence`
    /// and `in_sample_half_life` lack it. A `theta_` name is of an asymmetric model's parameter that the map does not show.
    pub name: String,
    /// Its least and greatest value over the region. None if that is empty, and for a `theta_` entry.
    pub range: Option<[f64; 2]>,
    /// How far the level can be relied on for that range. None if it does not hold, or if there is no range.
    pub guarantee: Option<Guarantee>,
    /// Whether an end of the range is only where the search stopped.
    pub is_cut_off: bool,
    /// The t estimate under the `likelihood` statistic, and otherwise the QMLE. An ω is for the returns as analysed.
    pub estimate: f64,
    /// Of that estimate, by the usual large-sample formula.
    pub std_error: Option<f64>,
}

/// The table.
impl Region {
    /// Its rows as numbers.
    pub fn quantities(&self) -> Vec<Quantity> {
        let public = |Range { name, interval, is_cut_off, std_error, .. }| Quantity {
            name,
            range: interval.span(),
            guarantee: interval.guarantee,
            is_cut_off: is_cut_off.contains(&true),
            estimate: interval.estimate,
            std_error,
        };
        self.analysis.conclusion().quantities().into_iter().map(public).collect()
    }

    /// Its headings and then its rows, as the report words and rounds them.
    pub fn table(&self) -> Vec<Vec<String>> {
        let conclusion = self.analysis.conclusion();
        [table::headings(conclusion)].into_iter().chain(table::rows(conclusion)).map(Vec::from).collect()
    }
}
