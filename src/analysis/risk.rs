//! All the risk figures of one analysis, in the data's own unit and in money.

use serde::Serialize;

use super::{Data, Settings};
use crate::numeric::normal::normal_quantile;
use crate::risk::horizon::{Figure, HorizonForecast};
use crate::risk::{Compounding, Forecast};

#[derive(Debug, Clone, PartialEq)]
pub struct Risk {
    /// Of the next return alone, whatever the horizon.
    pub one_step: Forecast,
    /// Of the sum up to the horizon. For one step, its quantile and volatility are those of the next return.
    pub at_horizon: HorizonForecast,
}

/// The figures as changes in the value of a holding.
#[derive(Debug, Serialize)]
pub struct Money {
    pub amount: f64,
    pub quantile: Figure,
    pub expected_shortfall: Figure,
}

impl Risk {
    /// The textbook's figure with normal noise.
    pub fn gaussian_quantile(&self, probability: f64) -> f64 {
        self.at_horizon.mean + self.at_horizon.volatility * normal_quantile(probability)
    }

    /// The textbook's figure for so many steps.
    pub fn square_root_of_time(&self, steps: usize) -> f64 {
        self.one_step.quantile.estimate * (steps as f64).sqrt()
    }

    /// None without an amount, and for data that are no returns of a price.
    pub fn money(&self, settings: &Settings, data: &Data) -> Option<Money> {
        let (amount, compounding) = (settings.amount?.0, data.compounding());
        let in_money = |total: f64| amount * compounding.change_in_price(total).unwrap_or(f64::NAN);
        (compounding != Compounding::None).then(|| Money {
            amount,
            quantile: self.at_horizon.quantile.mapped(in_money),
            expected_shortfall: self.at_horizon.shortfall_of_price.mapped(in_money),
        })
    }
}
