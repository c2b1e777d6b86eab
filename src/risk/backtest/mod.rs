//! The backtest: each past day's value at risk, from the days before it alone, beside three textbook figures.
//!
//! A *day* is one step of the series, however long that is. [`plan`] cuts the days into stretches, [`rolling`] gives the
//! figures of one stretch, and [`verdict`] says whether they were breached as they should be.

mod plan;
mod rolling;
#[cfg(test)]
mod tests;
mod verdict;

use crate::support::text::named_enum;

pub use plan::{Plan, Recipe, Stretch};
pub use rolling::Figures;
pub use verdict::{Record, Verdict};

named_enum! {
    /// A way to forecast the quantile.
    pub enum Rule as "method" {
        /// Filtered historical simulation, which is our own estimate: the model's volatility times its residuals' quantile.
        Filtered = "filtered",
        /// The same volatility with normal noise.
        Gaussian = "gaussian",
        /// An exponentially weighted variance with normal noise, as in RiskMetrics.
        Ewma = "ewma",
        /// The quantile of the recent returns themselves.
        Historical = "historical",
    }
}

/// One day's quantile by each rule, in the order of [`Rule::ALL`] and in the data's own unit.
pub type Quantiles = [f64; 4];
