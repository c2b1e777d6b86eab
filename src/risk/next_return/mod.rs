//! The value at risk: a range for a quantile of the next return.
//!
//! That return is σₙ₊₁·ε. At the true θ the rank depends only on the residuals' order, and a binomial test of ε's
//! quantile only on their set, so the two p-values are independent. A (θ, quantile) is kept unless their product is
//! small, and the range is over all that is kept. It holds the true quantile with at least the level, for any noise,
//! if the mean and the start are known.
//!
//! [`rule`] says which pairs are kept, [`filtered`] gives the quantiles that one θ allows, and [`forecast`] takes their
//! range over a region.

mod filtered;
mod forecast;
mod outermost;
mod rule;
#[cfg(test)]
mod tests;

pub use forecast::{Forecaster, OneStepForecast, check_tail, first_estimate, is_beyond_data};
