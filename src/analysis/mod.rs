//! One analysis as the page, the command line and the library share it: options and data in, typed results out.
//! It words no result, knows no file format and holds no state of a view.
//!
//! [`Analysis::run`] shows the steps in their order.

mod backtest;
mod checks;
mod comparison;
mod conclusion;
#[cfg(test)]
mod coverage_tests;
mod data;
mod large_moves;
mod options;
mod own_fit;
mod pipeline;
mod plan;
mod promise;
mod ranges;
mod risk;
#[cfg(test)]
mod risk_tests;
mod simulation;
mod step;
mod unit;

// What is asked, and of which data.
pub use data::Data;
pub use options::key::{Flag, Group, Key};
pub use options::keys::{OPTIONS, READING};
pub use options::value::{Amount, Special, Value, share};
pub use options::{Options, RiskOptions, Side, m_and_r};
pub use simulation::{LabOptions, Process};
pub use step::Step;
pub use unit::Unit;

pub(crate) use options::key::key;

// What is found.
pub use backtest::Backtest;
pub use checks::{Change, Diagnosis, Finding, Remedy, Shift, evidence::Evidence, fit_and_check, tails::Tails};
pub use comparison::{Candidate, compare, news_impact};
pub use conclusion::Conclusion;
pub use large_moves::LargeMoves;
pub use own_fit::{Assessed, Assessment, OwnFit, assess_on_map};
pub use pipeline::Analysis;
pub use plan::Estimate;
pub use promise::{Limitation, Promise};
pub use ranges::{Parameter, Range, other_parameters, ranges};
pub use risk::{Money, Risk};
