//! The search for a whole confidence region.
//!
//! Every public name here is also at the crate's root, which is the shorter path to it.

#[cfg(test)]
mod profile_tests;
mod result;
mod search;
mod space;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;

// Programs that were written against earlier releases find these here.
#[cfg(feature = "figures")]
#[doc(no_inline)]
pub use crate::Map;
#[doc(no_inline)]
pub use crate::{
    Backtest, Check, Clock, FitTest, Forecast, Interval as Quantile, MapCell, Mean, Options, Quantity, Region,
    RiskOptions, Side, Standing, analyse, backtest, region, test_fit,
};
pub use result::band::VolatilityBand;
pub use result::emptiness::Emptiness;
pub use space::plane::PlaneKind;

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
pub(crate) use space::plane::{MapAxes, Plane};
pub(crate) use space::problem::Problem;
pub(crate) use space::window::{Point, Span, Window};
