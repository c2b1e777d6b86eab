//! The expected shortfall, and the sum of several returns.
//!
//! Neither has a finite-sample bound: such a sum is not σ times one noise term, and a tail's mean cannot be bounded without
//! an assumption. So both are simulated, and their ranges are approximate.
//!
//! [`paths`] runs one θ into the future. The estimate does that for the QMLE. The range does it for θ that [`members`]
//! draws from the region, each with its residuals resampled, and [`forecast`] takes the middle of their figures. For one
//! step, [`next_shortfall`] builds on the value at risk's own range instead.

mod forecast;
mod members;
mod next_shortfall;
mod paths;
mod simulation;
#[cfg(test)]
mod tests;

pub use forecast::HorizonForecast;
pub use paths::Future;
pub use simulation::{FanStep, PARTS, Part, Simulation};

use super::rarity;
use crate::support::error::{Result, ensure};
use crate::support::text::percent;

/// About a year of trading days.
const MOST_STEPS: usize = 250;
/// A rarer tail would rest on three or fewer of the paths of each θ.
const RAREST: f64 = 0.001;

pub fn check_horizon(steps: usize, probability: f64) -> Result<()> {
    ensure!((1..=MOST_STEPS).contains(&steps), PastLimit: "horizon must be from 1 to {MOST_STEPS} steps; found {steps}.");
    ensure!(
        steps == 1 || rarity(probability) > RAREST - 1e-12,
        PastLimit: "A horizon of several steps is simulated, and needs a tail of at least {}; found {}.",
        percent(RAREST),
        percent(rarity(probability))
    );
    Ok(())
}
