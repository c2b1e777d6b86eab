//! All the risk figures of one analysis, in the data's own unit and in money.

use serde::Serialize;

use super::{Data, Settings};
use crate::numeric::normal::normal_quantile;
use crate::risk::horizon::{Figure, Prospect};
use crate::risk::{Forecast, direction};

#[derive(Debug, Clone, PartialEq)]
pub struct Risk {
    /// Of the next return alone, whatever the horizon.
    pub one_step: Forecast,
    /// Of the sum up to the horizon. For one step, its quantile, mean and volatility are those of the next return.
    pub prospect: Prospect,
}

/// The figures as changes in the value of a holding.
#[derive(Debug, Serialize)]
pub struct Money {
    pub amount: f64,
    pub quantile: Figure,
    pub expected_shortfall: Figure,
}

impl Risk {
    /// `one_step` is in the data's own unit.
    pub fn new(settings: &Settings, data: &Data, one_step: Forecast, mut prospect: Prospect) -> Self {
        if settings.horizon == 1 {
            (prospect.mean, prospect.volatility) = (data.next.mean, one_step.volatility);
            prospect.quantile = one_step.quantile;
            // The two estimates were moved into ranges of different kinds, which must not reverse their order.
            let outer = if direction(settings.probability()) < 0.0 { f64::min } else { f64::max };
            let share = libm::expm1(data.as_log_return().unwrap_or(0.0) * one_step.quantile.estimate);
            prospect.shortfall.estimate = outer(prospect.shortfall.estimate, one_step.quantile.estimate);
            prospect.share_at_shortfall.estimate = outer(prospect.share_at_shortfall.estimate, share);
        }
        Self { one_step, prospect }
    }

    /// The textbook's figure with normal noise.
    pub fn gaussian_quantile(&self, probability: f64) -> f64 {
        self.prospect.mean + self.prospect.volatility * normal_quantile(probability)
    }

    /// The textbook's figure for so many steps.
    pub fn square_root_of_time(&self, steps: usize) -> f64 {
        self.one_step.quantile.estimate * (steps as f64).sqrt()
    }

    /// None without an amount, and for data that are no returns of a price.
    pub fn money(&self, settings: &Settings, data: &Data) -> Option<Money> {
        let (amount, as_log_return) = (settings.amount?.0, data.as_log_return()?);
        Some(Money {
            amount,
            quantile: self.prospect.quantile.mapped(|sum| amount * libm::expm1(as_log_return * sum)),
            expected_shortfall: self.prospect.share_at_shortfall.mapped(|share| amount * share),
        })
    }
}
