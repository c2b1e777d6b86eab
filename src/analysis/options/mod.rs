//! What is asked of a series. Links, flags, the page's controls, the library and Python all fill in this one type.
//!
//! A new option is a field here and a row in [`keys`].

pub mod key;
pub mod keys;
mod level;
mod plane;
pub mod value;

use super::unit::Unit;
use crate::adjustment::{Adjustments, Clock, Mean};
use crate::field::PlaneKind;
use crate::garch::{Model, Params, Start};
use crate::inference::{Method, Statistic};
use crate::printed_fits::PrintedFit;
use crate::risk::horizon::check_horizon;
use crate::support::error::{Result, ensure};
use crate::support::limits::{check_grid, check_level};
use crate::support::text::{joined, named_enum};
pub use level::m_and_r;
use value::{Amount, Special, Value, share};

/// What is computed, and how. Start from the default, the sharpest 90 % region, and change what you need.
///
/// It serialises as the keys and texts that [`Options::set`] takes. A link holds no `method`, `own_fit`, `name` or
/// `threads`, so those have no key.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// How many statistics are compared.
    pub m: usize,
    /// How many of the top ranks are rejected. The level is 1 − r/m, and [`m_and_r`] finds both from a level.
    pub r: usize,
    /// Fixes the permutations, and the shuffles of the checks.
    pub seed: u64,
    /// What is ranked.
    pub statistic: Statistic,
    /// Whether the residuals are centred and scaled before they are permuted.
    pub standardise: bool,
    /// ScoPe, or one of the methods that it is compared with. Those need a map of GARCH(1,1).
    pub method: Method,
    /// A model with more than one lag of a kind, or with no β, has only slices.
    pub model: Model,
    /// The values assumed before the first return. A known start is for the returns as they are analysed.
    pub start: Start,
    /// Whether a simulation's own start takes the place of `start`.
    pub(crate) uses_true_start: bool,
    /// The model of the mean. With an AR(1) mean, the level is measured in simulations and not proved.
    pub mean: Mean,
    /// A cycle in the returns' size to divide out, which needs a series with dates. The level is then measured too.
    pub clock: Clock,
    /// Whether the returns are taken as they are, neither centred nor scaled. That suits the residuals of a mean model.
    pub raw: bool,
    /// Which θ are tested.
    pub plane: PlaneKind,
    /// What goes across and up, by name: two entries of θ for a slice, such as `beta` and `omega`, or two of `alpha`,
    /// `beta` and `tilt` or `gamma` for an asymmetric model's map. By default they are α and β.
    pub axes: [Option<String>; 2],
    /// The θ that a slice goes through, for the returns as they are analysed. By default it is the QMLE.
    pub held: Option<Vec<f64>>,
    /// Whether α + β ≥ 1 is searched too, as the promise needs.
    pub beyond: bool,
    /// Cells a side, all of them tested. Without it, the work goes where the picture changes.
    pub grid: Option<usize>,
    /// What the forecast and the backtest are of.
    pub risk: RiskOptions,
    /// The user's own, each with ω as it was given.
    pub(crate) fits: Vec<PrintedFit>,
    /// Of ω. Without one, a typed θ is for the returns as analysed, and each printed fit gets the likeliest.
    pub(crate) unit: Option<Unit>,
    /// A fit that the report and the analysis file mark on the map. Its ω is for the returns in their own unit.
    pub own_fit: Option<Params>,
    /// What the report and the analysis file call the data. Without it they take the series' column.
    pub name: Option<String>,
    /// How many threads do the work, or none for one a core. The default, 1, is the calling thread. The result does
    /// not depend on it.
    pub threads: Option<usize>,
}

/// Which risk figures are wanted. Start from the default, the 5 % loss of the next return.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct RiskOptions {
    /// The chance of a return beyond the value at risk.
    pub tail: f64,
    /// Whether that is a loss or a gain.
    pub side: Side,
    /// The forecast is for the sum of so many log returns, from 1 to 250. The backtest is always of one.
    pub horizon: usize,
    /// What is held, to give the forecast in money too.
    pub amount: Option<f64>,
    /// How many returns each fit of the backtest uses. Without it, 1,000 or half the series if that is less.
    pub window: Option<usize>,
    /// That fit is renewed after so many steps.
    pub refit: usize,
}

named_enum! {
    /// Which tail the value at risk is of.
    pub enum Side as "side" {
        /// The lower tail.
        Loss = "loss",
        /// The upper tail.
        Gain = "gain",
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            m: 100,
            r: 10,
            seed: 1,
            statistic: Statistic::Likelihood,
            standardise: false,
            method: Method::Scope,
            model: Model::GARCH11,
            start: Start::Data,
            uses_true_start: false,
            mean: Mean::Constant,
            clock: Clock::None,
            raw: false,
            plane: PlaneKind::Fitted,
            axes: [None, None],
            held: None,
            beyond: true,
            grid: None,
            risk: RiskOptions::default(),
            fits: Vec::new(),
            unit: None,
            own_fit: None,
            name: None,
            threads: Some(1),
        }
    }
}

impl Default for RiskOptions {
    fn default() -> Self {
        Self { tail: 0.05, side: Side::Loss, horizon: 1, amount: None, window: None, refit: 20 }
    }
}

impl Options {
    /// Checks the options together.
    pub(crate) fn validate(&self) -> Result<()> {
        check_level(self.m, self.r)?;
        check_grid(self.grid)?;
        // A program sets these two without their text, and they must keep to the same limits.
        share("tail", &self.risk.tail.to_string())?;
        Option::<Amount>::parse("amount", &joined(self.risk.amount, ""))?;
        check_horizon(self.risk.horizon, self.probability())?;
        ensure!(self.risk.refit > 0, "refit must be at least 1 step; found 0.");
        self.model.check_start(self.start)?;
        self.axis_indices()?;
        if self.plane_in_use() == PlaneKind::Slice {
            self.held.as_ref().map(|held| Params::of(self.model, held)).transpose()?;
        }
        Ok(())
    }

    /// None for a simulation's own.
    pub(crate) fn chosen_start(&self) -> Special<Start> {
        Special((!self.uses_true_start).then_some(self.start))
    }

    /// The drift plane tests the mean itself, so it takes the returns as they are.
    pub(crate) fn adjustments(&self) -> Adjustments {
        let chosen = Adjustments { mean: self.mean, clock: self.clock };
        if self.plane == PlaneKind::Drift { Adjustments::default() } else { chosen }
    }

    /// The chance that the next return is below the quantile that is asked for.
    pub(crate) fn probability(&self) -> f64 {
        match self.risk.side {
            Side::Loss => self.risk.tail,
            Side::Gain => 1.0 - self.risk.tail,
        }
    }

    /// The rank up to which θ is in the region.
    pub(crate) fn cut(&self) -> usize {
        self.m - self.r
    }

    pub(crate) fn level(&self) -> f64 {
        1.0 - self.r as f64 / self.m as f64
    }
}
