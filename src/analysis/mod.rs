//! One analysis as the page, the command line and the library share it: options and data in, typed results out.
//! It words no result, knows no file format and holds no state of a view.
//!
//! [`Analysis::run`] shows the steps in their order.

pub mod backtest;
pub mod checks;
pub mod comparison;
mod conclusion;
#[cfg(test)]
mod coverage_tests;
pub mod data;
pub mod large_moves;
pub mod options;
pub mod own_fit;
mod pipeline;
mod plan;
mod promise;
pub mod ranges;
pub mod risk;
#[cfg(test)]
mod risk_tests;
mod simulation;
pub mod step;
pub mod unit;

pub use conclusion::Conclusion;
pub use data::Data;
pub use options::value::{Amount, Special};
pub use options::{Options, RiskOptions, Side};
pub use pipeline::Analysis;
pub use plan::Estimate;
pub use promise::{Limitation, Promise};
pub use simulation::{LabOptions, Process};
