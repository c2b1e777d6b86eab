//! How heavy the residuals' tails are. That is no check, since the promise holds for any noise.

use serde::{Deserialize, Serialize};

use crate::numeric::moments::standardised;
use crate::numeric::normal::normal_quantile;
use crate::numeric::sorting::sort_by;

/// A long series keeps about so many points, and all of the outermost.
const MOST_POINTS: usize = 300;
const OUTERMOST: usize = 30;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Tails {
    /// (normal quantile, residual quantile).
    pub quantiles: Vec<[f64; 2]>,
    pub kurtosis: f64,
}

impl Tails {
    pub fn of(residuals: &[f64]) -> Self {
        let (mut sorted, n) = (standardised(residuals), residuals.len());
        sort_by(&mut sorted, f64::total_cmp);
        let is_shown = |&i: &usize| i < OUTERMOST || i + OUTERMOST >= n || i % n.div_ceil(MOST_POINTS) == 0;
        let point = |i: usize| [normal_quantile((i as f64 + 0.5) / n as f64), sorted[i]];
        Self {
            quantiles: (0..n).filter(is_shown).map(point).collect(),
            kurtosis: sorted.iter().map(|e| (e * e) * (e * e)).sum::<f64>() / n as f64,
        }
    }
}
