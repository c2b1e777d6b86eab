//! What values are, as far as they show it themselves.

use super::inspected::{persistence, robust_persistence};
use super::kind::Kind;
use crate::numeric::moments::mean_and_deviation;
use crate::series::cell::numbers::is_signed;

/// No asset's returns vary by a fifth of its value at each step, so larger ones are in per cent.
const MOST_DEVIATION: f64 = 0.2;

impl Kind {
    /// What the reader takes values for if no header tells. Returns change sign often and do not follow the value
    /// before; prices do neither. Returns are in per cent if their standard deviation is above 0.2.
    pub fn guess(values: &[f64]) -> Self {
        let follow_each_other = || persistence(values) > 0.7 || robust_persistence(values) > 0.7;
        if is_signed(values) && !follow_each_other() { Self::of_returns(values) } else { Self::Prices }
    }

    pub(crate) fn of_returns(returns: &[f64]) -> Self {
        if mean_and_deviation(returns).1 > MOST_DEVIATION { Self::ReturnsPercent } else { Self::Returns }
    }
}
