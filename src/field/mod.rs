//! Confidence regions for (α, β): from prices to a region and its ranges.
//!
//! ```
//! use scope_garch::{field, series};
//!
//! # let file = &include_bytes!("../../www/samples/sp500-2014.csv")[..];
//! let prices = series::read(file, &series::ReadOptions::default())?;
//! let region = field::region(&prices.returns(), &field::Options::default())?;
//! let [least, most] = region.beta().expect("the region is not empty");
//! println!("β is from {least:.2} to {most:.2}; the region covers {:.2} of the triangle", region.relative_area());
//! # assert!(region.contains(0.2, 0.67) && !region.contains(0.02, 0.3));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`analyse`] does the same for a [`Series`](crate::series::Series), and reports its progress. The [`Region`] also gives
//! the risk figures and the report. [`test_fit`] ranks one θ, and [`backtest`] counts the breaches of past forecasts.
//! The page and the command line run the same code and give the same results.

#[cfg(test)]
mod profile_tests;
mod result;
mod search;
mod space;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;

// This is also the path under which programs find the layers that are built on the search.
pub use crate::adjustment::{Clock, Mean};
pub use crate::analysis::Side;
pub use crate::analysis::checks::Check;
#[cfg(feature = "figures")]
pub use crate::library::Map;
pub use crate::library::{Backtest, FitTest, Forecast, MapCell, Options, Quantity, Region, RiskOptions, Standing};
pub use crate::library::{analyse, backtest, region, test_fit};
pub use crate::risk::Quantile;
pub use result::band::VolatilityBand;
pub use result::emptiness::Emptiness;

pub(crate) use result::band;
pub(crate) use result::outline::outline;
pub(crate) use result::picture::Picture;
pub(crate) use result::summary::{Summary, half_life, scale_allowance};
pub(crate) use search::driver::Search;
pub(crate) use search::ellipse_fit::EllipseFit;
pub(crate) use search::evaluator::Evaluator;
pub(crate) use search::follow_up::MOST_ALPHA;
pub(crate) use search::job::{Answer, Criterion, Destination, Job, Work};
pub(crate) use search::raster::Raster;
pub(crate) use search::survey::Survey;
pub(crate) use search::viewport::Viewport;
pub(crate) use space::bounds::Space;
pub(crate) use space::cell::{Cell, Site, TestedCell, box_around};
pub(crate) use space::plane::{MapAxes, Plane, PlaneKind};
pub(crate) use space::problem::Problem;
pub(crate) use space::window::{Point, Span, Window};
