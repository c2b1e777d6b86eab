//! How far can a GARCH volatility fit be trusted?
//!
//! This crate builds confidence regions by score permutation (ScoPe; B. Cs. Csáji, *Score Permutation Based Finite
//! Sample Inference for GARCH Models*, AISTATS 2016, PMLR 51, 296–304). With i.i.d. noise and a known start the test of one
//! θ is exact at any sample size, for any noise law.
//!
//! # An example
//!
//! From a file of prices to the 90 % region, and what it says:
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use scope_garch::{Options, ReadOptions, analyse, read};
//!
//! // Any CSV, spreadsheet or JSON of prices. This one is the S&P 500 in 2007 and 2008.
//! let file = std::fs::read("www/samples/sp500-2007-2008.csv")?;
//! let prices = read(&file, &ReadOptions::default())?;
//!
//! let mut options = Options::default();
//! options.threads = None; // One for each core.
//! let region = analyse(&prices, &options, |progress| {
//!     eprint!("\r{} of about {} cells", progress.finished, progress.total);
//!     ControlFlow::Continue(()) // `Break` would cancel.
//! })?;
//!
//! // In words: what was learnt, and what the 90 % holds for.
//! println!("{}\n{}", region.answer(), region.promise());
//!
//! // In figures. The estimate is one point of a range that the data allow.
//! let estimate = region.t_estimate().params.betas()[0];
//! match region.beta() {
//!     Some([least, most]) => println!("β is estimated at {estimate:.2}, and may be {least:.2} to {most:.2}"),
//!     None => println!("the region is empty: {:?}", region.emptiness()),
//! }
//! # assert!(region.beta().is_some_and(|[least, most]| least < estimate && estimate < most));
//!
//! // The promise is only as good as the model, so look at its checks.
//! for check in region.checks().iter().filter(|check| check.failed) {
//!     println!("{}", check.finding);
//! }
//!
//! // The return that tomorrow's falls below with a chance of 5 %, with its confidence interval.
//! let value_at_risk = region.quantile(0.05)?;
//! println!("{:.3}, from {:?} to {:?}", value_at_risk.estimate, value_at_risk.low, value_at_risk.high);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Where to go next
//!
//! [`analyse`] gives a [`Region`], which has the ranges, the checks, the risk figures, the map and the report. [`region`]
//! does the same for bare returns. [`test_fit`] and [`test_printed_fit`] rank one θ, and [`backtest`] counts the breaches of
//! past forecasts. All take the same [`Options`], and give the same results as the page and the `scope` command.
//!
//! The modules hold the parts. [`series`] reads prices, [`garch`] simulates and fits the model, and [`inference`] tests one
//! θ. [`study`] measures by simulation how often a region holds the truth.

#![warn(missing_docs)]
// Part of the crate serves only the page and part only the command line. A native build with every feature has both.
#![cfg_attr(any(target_arch = "wasm32", not(all(feature = "web", feature = "cli"))), allow(dead_code, unused_imports))]

pub mod field;
pub mod garch;
pub mod inference;
pub mod series;
pub mod study;

mod adjustment;
mod analysis;
#[cfg(all(feature = "cli", not(target_arch = "wasm32")))]
mod cli;
mod formats;
mod library;
mod numeric;
#[cfg(any(feature = "web", all(test, feature = "figures")))]
mod page;
mod present;
mod printed_fits;
mod risk;
mod support;
#[cfg(feature = "web")]
mod web;

pub use adjustment::{Clock, Mean};
pub use analysis::{Options, Remedy, RiskOptions, Side, m_and_r};
pub use field::{Emptiness, PlaneKind, VolatilityBand};
pub use garch::{Fit, Model, Order, Params, Start};
pub use inference::{Guarantee, Interval, Method, Statistic};
#[cfg(feature = "figures")]
pub use library::Map;
pub use library::{Backtest, FitTest, Forecast, MapCell, Quantity, Region, Standing};
pub use library::{analyse, backtest, region, test_fit, test_printed_fit};
pub use present::wording::checks::Check;
pub use printed_fits::{PrintedFit, read_fits};
pub use series::{ReadError, ReadOptions, Series, read};
pub use support::error::{Error, ErrorKind};
pub use support::progress::Progress;

/// Where this package's own binaries come in. Not for other programs.
#[doc(hidden)]
pub mod entry {
    #[cfg(all(feature = "cli", not(target_arch = "wasm32")))]
    pub use crate::cli::main as command_line;
    #[cfg(feature = "web")]
    pub use crate::web::{Host, serve_basic, serve_extra, serve_reading, start};
}
