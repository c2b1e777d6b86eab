//! All the risk figures of one analysis, in the data's own unit and in money.

use serde::Serialize;

use super::{Conclusion, Options};
use crate::inference::{Guarantee, Interval};
use crate::numeric::normal::normal_quantile;
use crate::risk::horizon::{Future, HorizonForecast, Part, Simulation};
use crate::risk::{Compounding, OneStepForecast};

#[derive(Debug, Clone, PartialEq)]
pub struct Risk {
    /// Of the next return alone, whatever the horizon.
    pub one_step: OneStepForecast,
    /// For one step, its quantile and volatility are those of the next return.
    pub at_horizon: HorizonForecast,
    /// None without an amount, and for data that are no returns of a price.
    pub money: Option<Money>,
    /// The textbook's two figures: with normal noise, and from one step by the square root of time.
    pub gaussian_quantile: f64,
    pub square_root_of_time: f64,
}

/// The figures as changes in the value of a holding.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Money {
    pub amount: f64,
    pub quantile: Interval,
    pub expected_shortfall: Interval,
}

/// These need ScoPe's region in a fitted plane.
impl Conclusion<'_> {
    /// From the forecast for the returns as they were analysed.
    pub fn one_step(&self, scaled: &OneStepForecast) -> OneStepForecast {
        let forecast = self.data.in_own_unit(scaled, self.options.level());
        OneStepForecast { quantile: self.promise().for_interval(forecast.quantile, Guarantee::AtLeast), ..forecast }
    }

    /// For the expected shortfall and longer horizons.
    pub fn simulation(&self) -> Simulation {
        let Self { options, data, search, estimate, .. } = *self;
        let last = data.series.returns().last().copied().unwrap_or(0.0);
        let future = |steps| Future::new(&data.transform, last, steps, data.compounding());
        Simulation::new(search, estimate.fit.params, future, options.risk.horizon, options.probability())
    }

    /// From all the parts of that simulation, and the [one-step](Self::one_step) forecast.
    pub fn risk(&self, simulation: &Simulation, parts: &[Part], one_step: OneStepForecast) -> Option<Risk> {
        let (Options { risk, .. }, promise, compounding) = (self.options, self.promise(), self.data.compounding());
        let mut at_horizon = simulation.forecast(parts, &one_step)?;
        let HorizonForecast { quantile, shortfall, shortfall_of_price, .. } = &mut at_horizon;
        for simulated in [shortfall, shortfall_of_price].into_iter().chain((risk.horizon > 1).then_some(quantile)) {
            *simulated = promise.for_interval(*simulated, Guarantee::Approximate);
        }
        let money = risk.amount.filter(|_| compounding != Compounding::None).map(|amount| {
            let in_money = |total: f64| amount * compounding.change_in_price(total).unwrap_or(f64::NAN);
            let (quantile, shortfall) = (at_horizon.quantile, at_horizon.shortfall_of_price);
            Money { amount, quantile: quantile.mapped(in_money), expected_shortfall: shortfall.mapped(in_money) }
        });
        let gaussian_quantile = at_horizon.mean + at_horizon.volatility * normal_quantile(self.options.probability());
        let square_root_of_time = one_step.quantile.estimate * (risk.horizon as f64).sqrt();
        Some(Risk { one_step, at_horizon, money, gaussian_quantile, square_root_of_time })
    }
}
