//! Where one return lies, given all that is known before it.

use serde::{Deserialize, Serialize};

/// One return is its `mean` plus `scale` times the transformed return.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Placement {
    pub mean: f64,
    pub scale: f64,
}

/// Which return is meant.
#[derive(Clone, Copy)]
pub enum When {
    /// One of the transformed returns, from 0.
    Past(usize),
    /// One of those to come, from 0.
    Ahead(usize),
    /// One that ends at this date, soon after the last.
    At(f64),
}

impl Placement {
    pub const NEUTRAL: Self = Self { mean: 0.0, scale: 1.0 };

    pub fn restore(self, transformed: f64) -> f64 {
        self.mean + self.scale * transformed
    }

    pub fn transform(self, own: f64) -> f64 {
        (own - self.mean) / self.scale
    }

    /// This one and then `next`, as one.
    pub fn then(self, next: Self) -> Self {
        Self { mean: self.restore(next.mean), scale: self.scale * next.scale }
    }
}
