//! The simulation's parts, put together as estimates with ranges.

use super::next_shortfall::{Depth, Pair};
use super::simulation::{FanStep, Part, Simulation, Tail};
use crate::inference::Interval;
use crate::numeric::sorting::middle;
use crate::risk::{OneStepForecast, direction};

/// The sum of the returns up to the horizon, in the data's own unit.
#[derive(Debug, Clone, PartialEq)]
pub struct HorizonForecast {
    /// The mean that the transform gives it.
    pub mean: f64,
    /// Its standard deviation under the QMLE.
    pub volatility: f64,
    pub quantile: Interval,
    pub shortfall: Interval,
    /// The sum that would make the mean change in price beyond the quantile.
    pub shortfall_of_price: Interval,
    /// It ends early where the sum becomes unbounded.
    pub fan: Vec<FanStep>,
}

impl Simulation {
    /// From all the parts, in order. `next_return` is in the data's own unit.
    pub fn forecast(&self, parts: &[Part], next_return: &OneStepForecast) -> Option<HorizonForecast> {
        let Self { level, beyond_data, .. } = *self;
        let Part::Estimate { tail, volatility, fan } = parts.first()? else { return None };
        let members = parts.iter().flat_map(|part| if let Part::Members(tails) = part { &tails[..] } else { &[] });
        let (mean, fan) = (self.future.drift(self.horizon), fan.clone());

        if self.horizon == 1 {
            let OneStepForecast { volatility, quantile, .. } = *next_return;
            let shortfall = |of: fn(&Tail) -> Pair| {
                let depth = Depth { mean, outwards: direction(self.probability) };
                depth.shortfall(&quantile, of(tail), &members.clone().map(of).collect::<Vec<_>>(), level)
            };
            let shortfall_of_price = shortfall(|tail| [tail.quantile, tail.shortfall_of_price]);
            let shortfall = shortfall(|tail| [tail.quantile, tail.shortfall]);
            return Some(HorizonForecast { mean, volatility, quantile, shortfall, shortfall_of_price, fan });
        }
        let figure = |of: fn(&Tail) -> f64| {
            let range = middle(members.clone().map(of).collect(), level);
            Interval {
                empty: range.is_none(),
                beyond_data,
                ..Interval::within(of(tail), range.filter(|_| !beyond_data))
            }
        };
        let quantile = figure(|tail| tail.quantile);
        Some(HorizonForecast {
            mean,
            volatility: if quantile.estimate.is_finite() { *volatility } else { f64::INFINITY },
            quantile,
            shortfall: figure(|tail| tail.shortfall),
            shortfall_of_price: figure(|tail| tail.shortfall_of_price),
            fan,
        })
    }
}
