//! The methods that the backtest compares.

use crate::support::text::named_enum;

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
