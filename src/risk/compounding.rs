//! How returns add up over several steps, and what their total does to a price.

use serde::{Deserialize, Serialize};

/// `unit` is one of the data's own units as a fraction: 1, or 0.01 for per cent.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Compounding {
    Log {
        unit: f64,
    },
    Simple {
        unit: f64,
    },
    /// The values add up, and are no returns of a price.
    None,
}

impl Compounding {
    /// The total after one more step.
    pub fn add(self, total: f64, next: f64) -> f64 {
        match self {
            // A price cannot fall below zero.
            Self::Simple { unit } => total + (1.0 + unit * total) * next.max(-1.0 / unit),
            Self::Log { .. } | Self::None => total + next,
        }
    }

    /// The relative change in price that a total makes, which is never below −1.
    pub fn change_in_price(self, total: f64) -> Option<f64> {
        match self {
            Self::Log { unit } => Some(libm::expm1(unit * total)),
            Self::Simple { unit } => Some((unit * total).max(-1.0)),
            Self::None => None,
        }
    }
}
