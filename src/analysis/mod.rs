//! One analysis as the page, the command line and the library share it: its settings, data, wording and files.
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
pub mod own_fit;
mod pipeline;
mod plan;
pub mod ranges;
pub mod risk;
#[cfg(test)]
mod risk_tests;
mod settings;
pub mod step;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
pub mod unit;
mod value;

pub use conclusion::Conclusion;
pub use data::Data;
pub use pipeline::Analysis;
pub use plan::Estimate;
pub use settings::{OPENING, Settings, Side, Source, Tab};
pub use value::{Amount, Special};
