//! A guard against a fit that has failed.
//!
//! After one vast move, or where a peg breaks, a fit can forecast a volatility that has nothing to do with the latest
//! returns. So its one-step values at risk at 1 % and at 5 % are compared with EWMA's, whatever tail and horizon were asked
//! for. Both are needed: after a peg, the few wild returns can carry the rarer figure while the other stays far too small.

use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};

use crate::garch::filter::Sample;
use crate::numeric::linalg::dot;
use crate::numeric::normal::normal_quantile;

pub const GUARD_TAILS: [f64; 2] = [0.01, 0.05];
const MOST_RATIO: f64 = 3.0;
/// Heavy tails put a sound fit's figure at 5 % below the normal one, so that figure gets more room.
const MOST_RATIO_AT_COMMONER_TAIL: f64 = 4.0;
/// RiskMetrics' decay for daily returns.
const DECAY: f64 = 0.94;

/// An exponentially weighted moving average of squared returns.
#[derive(Clone, Copy)]
pub struct Ewma {
    variance: f64,
}

impl Ewma {
    /// As it stands after these returns.
    pub fn after(returns: &[f64]) -> Self {
        let mut ewma = Self { variance: dot(returns, returns) / returns.len() as f64 };
        returns.iter().for_each(|&x| ewma.observe(x));
        ewma
    }

    pub fn observe(&mut self, x: f64) {
        self.variance = DECAY * self.variance + (1.0 - DECAY) * x * x;
    }

    pub fn volatility(self) -> f64 {
        self.variance.sqrt()
    }
}

/// The comparison for one forecast.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, Pod, Zeroable)]
#[repr(C)]
pub struct Guard {
    /// The rarer tail, unless the fit is alarmingly far from EWMA at the other one, and further.
    pub tail: f64,
    /// The fit's value at risk there, over EWMA's.
    pub ratio: f64,
    pub ewma_volatility: f64,
}

impl Guard {
    /// `quantiles` are the fit's at [`GUARD_TAILS`]. Like `ewma`, they are for the centred and adjusted returns.
    pub fn new(quantiles: [f64; 2], ewma: Ewma) -> Self {
        let ewma_volatility = ewma.volatility();
        let [rarer, commoner] = [0, 1].map(|index| {
            let tail = GUARD_TAILS[index];
            Self { tail, ratio: quantiles[index] / (ewma_volatility * normal_quantile(tail)), ewma_volatility }
        });
        if commoner.factor() > rarer.factor().max(MOST_RATIO_AT_COMMONER_TAIL) { commoner } else { rarer }
    }

    /// How many times as large the larger of the two figures is.
    pub fn factor(&self) -> f64 {
        if self.ratio > 0.0 { self.ratio.max(1.0 / self.ratio) } else { f64::INFINITY }
    }

    pub fn is_alarmed(&self) -> bool {
        self.factor() > MOST_RATIO
    }
}

/// A θ whose variance has run away gives an end such as 10⁴¹, which bounds nothing. So an end this far from the mean, a
/// hundred times the largest return so far, counts as unbounded.
pub fn furthest_bound(sample: &Sample) -> f64 {
    100.0 * sample.largest_square.sqrt()
}
