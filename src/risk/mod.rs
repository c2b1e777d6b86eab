//! Risk figures.
//!
//! [`next_return`] bounds a quantile of the next return, with a guarantee. [`horizon`] simulates the expected shortfall
//! and the sum of several returns, whose ranges are approximate. [`backtest`] counts how the estimate would have fared.
//! [`guard`] tells when a figure is too far from the latest returns to be believed.

pub mod backtest;
mod compounding;
pub mod guard;
pub mod horizon;
mod next_return;
mod side;

pub use compounding::Compounding;
pub use next_return::{Forecaster, OneStepForecast, check_tail, first_estimate, is_beyond_data};
pub use side::{direction, rarity};
