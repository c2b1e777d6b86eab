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
        /// Profits and losses, index points or basis points. They are used as they are, and figures are in their own unit.
        Amounts = "amounts",
    }
}

named_enum! {
    /// How a column of returns was computed from its prices.
    pub enum ReturnType as "return type" {
        /// ln(Pₜ/Pₜ₋₁), which adds up over several steps.
        Log = "log",
        /// Pₜ/Pₜ₋₁ − 1, which compounds.
        Simple = "simple",
    }
}

impl Kind {
    /// How many values come before the first return: a return of prices needs the price before it.
    pub(crate) fn lead(self) -> usize {
        match self {
            Self::Prices | Self::Differences => 1,
            Self::Returns | Self::ReturnsPercent | Self::Amounts => 0,
        }
    }

    /// What one value is called.
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Prices | Self::Differences => "price",
            Self::Returns | Self::ReturnsPercent => "return",
            Self::Amounts => "amount",
        }
    }

    /// Whether the values are returns of a price, in either unit.
    pub(crate) fn is_of_returns(self) -> bool {
        matches!(self, Self::Returns | Self::ReturnsPercent)
    }

    /// What values of this kind are, to follow "they are".
    pub(crate) fn in_words(self) -> &'static str {
        match self {
            Self::Prices | Self::Differences => "prices",
            Self::Returns => "fractions",
            Self::ReturnsPercent => "in per cent",
            Self::Amounts => "amounts",
        }
    }
}
