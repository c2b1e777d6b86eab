//! The range of the next return's expected shortfall, which is built on that of its value at risk.
//!
//! Measured from the mean, the shortfall is the value at risk times a ratio. The value at risk has a range of its own, and
//! the ratio gets one from resampled residuals. At each end the two log distances from the estimate add as squares. So the
//! range can never end short of the value at risk's.

use crate::inference::Interval;
use crate::numeric::sorting::middle;

/// One θ's value at risk and expected shortfall.
pub type Pair = [f64; 2];

/// Measures how far a return is from the mean, towards the tail.
pub struct Depth {
    pub mean: f64,
    /// −1 for losses.
    pub outwards: f64,
}

impl Depth {
    fn of(&self, value: f64) -> f64 {
        self.outwards * (value - self.mean)
    }

    /// The `value_at_risk` with its range, to the shortfall with its own. `members` are of the region.
    pub fn shortfall(&self, value_at_risk: &Interval, estimate: Pair, members: &[Pair], level: f64) -> Interval {
        let Interval { low, high, beyond_data, .. } = *value_at_risk;
        // A tail near a half has its quantile near the mean, where there is no ratio. Differences then stand in for logs.
        let quantiles = members.iter().chain([&estimate]).map(|&[quantile, _]| quantile);
        let has_ratio = quantiles.chain(low).chain(high).all(|quantile| self.of(quantile) > 0.0);
        let measure = |value: f64| if has_ratio { libm::log(self.of(value)) } else { self.of(value) };
        let value = |measure: f64| self.mean + self.outwards * if has_ratio { libm::exp(measure) } else { measure };

        let gap_of = |&[quantile, shortfall]: &Pair| (measure(shortfall) - measure(quantile)).max(0.0);
        let gaps = middle(members.iter().map(gap_of).collect(), level).filter(|_| !beyond_data);
        let gap = Interval::within(gap_of(&estimate), gaps);
        let (start, moved) = (measure(value_at_risk.estimate), value_at_risk.moved || gap.moved);
        let centre = start + gap.estimate;

        let reach = |end: f64, of_gap: Option<f64>| Some(libm::hypot(measure(end) - start, of_gap? - gap.estimate));
        let [near, far] = if self.outwards < 0.0 { [high, low] } else { [low, high] };
        let near = near.and_then(|end| Some(value((centre - reach(end, gap.low)?).max(measure(end)))));
        let far = far.and_then(|end| Some(value(centre + reach(end, gap.high)?)));
        let [low, high] = if self.outwards < 0.0 { [far, near] } else { [near, far] };
        Interval { estimate: value(centre), low, high, empty: members.is_empty(), moved, ..*value_at_risk }
    }
}
