//! The backtest: each past day's value at risk, from the days before it alone, beside three textbook figures.
//!
//! A *day* is one step of the series, however long that is. [`plan`] cuts the days into stretches, [`rolling`] gives the
//! figures of one stretch, and [`verdict`] says whether they were breached as they should be.

mod plan;
mod rolling;
mod rule;
#[cfg(test)]
mod tests;
mod verdict;

pub use plan::{Plan, Recipe, Stretch};
pub use rolling::Figures;
pub use rule::{Quantiles, Rule};
pub use verdict::{Record, Verdict};
