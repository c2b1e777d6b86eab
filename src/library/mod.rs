//! The public face of an analysis. Programs reach it as [`crate::field`].

mod backtest;
#[cfg(feature = "figures")]
mod figures;
mod fit_test;
mod forecast;
mod options;
mod region;
mod table;

pub use backtest::{Backtest, Standing, backtest};
#[cfg(feature = "figures")]
pub use figures::Map;
pub use fit_test::{FitTest, test_fit};
pub use forecast::Forecast;
pub use options::{Options, RiskOptions};
pub use region::{MapCell, Region, analyse, region};
pub use table::Quantity;
