//! What a series' values are.

use crate::support::text::named_enum;

named_enum! {
    /// What a column's numbers are.
    #[non_exhaustive]
    pub enum Kind as "kind" {
        /// Prices, which become log returns.
        Prices = "prices",
        /// Returns, used as they are.
        Returns = "returns",
        /// Returns in per cent.
        ReturnsPercent = "returns-percent",
        /// Prices that may be zero or negative. Their differences, in the prices' own unit, stand for the returns.
        Differences = "differences",
    }
}

impl Kind {
    /// How many values come before the first return: a return of prices needs the price before it.
    pub(crate) fn lead(self) -> usize {
        match self {
            Self::Prices | Self::Differences => 1,
            Self::Returns | Self::ReturnsPercent => 0,
        }
    }

    /// What one value is called.
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Prices | Self::Differences => "price",
            Self::Returns | Self::ReturnsPercent => "return",
        }
    }
}
