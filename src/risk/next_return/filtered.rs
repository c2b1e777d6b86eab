//! Filtered historical simulation: under one θ, the next return is its volatility times one of that θ's residuals.

use crate::field::Span;
use crate::garch::filter::Sample;
use crate::garch::{Params, Start};
use crate::numeric::sorting::quantile;

/// The next return's volatility under a θ, and that θ's residuals.
pub struct FilteredSimulation {
    pub volatility: f64,
    residuals: Vec<f64>,
}

impl FilteredSimulation {
    pub fn new(sample: &Sample, theta: &Params, start: Start) -> Self {
        let mut variances = sample.variances(theta, start, 1);
        let volatility = variances.pop().unwrap_or(f64::NAN).sqrt();
        variances.iter_mut().zip(&sample.returns).for_each(|(value, x)| *value = x / value.sqrt());
        Self { volatility, residuals: variances }
    }

    /// The return that the `place`-th smallest residual would make. Place 0 is −∞ and n + 1 is ∞.
    fn at(&mut self, place: usize) -> f64 {
        match place.checked_sub(1) {
            None => f64::NEG_INFINITY,
            Some(index) if index == self.residuals.len() => f64::INFINITY,
            Some(index) => *self.residuals.select_nth_unstable_by(index, f64::total_cmp).1 * self.volatility,
        }
    }

    /// Widens a range to the returns at two places. Most θ do not widen it, and a count shows that more cheaply
    /// than finding the order statistics.
    fn widened(&mut self, [low, high]: Span, [first, last]: [usize; 2]) -> Span {
        let (mut below_low, mut up_to_high) = (0, 0);
        for residual in &self.residuals {
            below_low += usize::from(residual * self.volatility < low);
            up_to_high += usize::from(residual * self.volatility <= high);
        }
        [
            if below_low >= first { low.min(self.at(first)) } else { low },
            if up_to_high < last { high.max(self.at(last)) } else { high },
        ]
    }

    /// The residuals' own quantile, as a return.
    pub fn estimate(&mut self, tail: f64) -> f64 {
        quantile(&mut self.residuals, tail) * self.volatility
    }
}

/// Widens the range `so_far` to the quantiles that one θ allows: those whose count of residuals below has a p-value
/// above `need`, which is below 1.
pub fn allowed_quantiles(
    sample: &Sample,
    theta: &Params,
    start: Start,
    p_values: &[f64],
    need: f64,
    so_far: Option<Span>,
) -> Option<Span> {
    let Some(fewest) = p_values.iter().position(|&p_value| p_value > need) else { return so_far };
    let most = fewest + p_values[fewest..].iter().take_while(|&&p_value| p_value > need).count() - 1;
    let range = so_far.unwrap_or([f64::INFINITY, f64::NEG_INFINITY]);
    Some(FilteredSimulation::new(sample, theta, start).widened(range, [fewest, most + 1]))
}
