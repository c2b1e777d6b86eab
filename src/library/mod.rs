//! The public face of an analysis: each typed result with its sentences. Programs, the `scope` command and Python all
//! get these types, and serialise them alike.

mod backtest;
#[cfg(feature = "figures")]
mod figures;
mod fit_test;
mod forecast;
mod input;
mod region;
mod table;

pub use backtest::{Backtest, Standing, backtest};
#[cfg(feature = "figures")]
pub use figures::Map;
pub use fit_test::{FitTest, test_fit, test_printed_fit};
pub use forecast::Forecast;
pub use region::{MapCell, Region, analyse, region};
pub use table::Quantity;
