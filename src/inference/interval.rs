//! A confidence interval, and how sure its level is.

use serde::{Deserialize, Serialize};

use crate::support::text::named_enum;

named_enum! {
    /// How far the level of a region or an interval can be relied on, if the model is right. The strongest comes first.
    #[derive(PartialOrd, Ord)]
    #[non_exhaustive]
    pub enum Guarantee as "guarantee" {
        /// It holds the truth with the stated chance, for any noise. The proof takes the mean and the start as known.
        /// In the drift plane the noise must be symmetric.
        Exact = "exact",
        /// The same, with at least that chance.
        AtLeast = "at-least",
        /// Its coverage is measured in simulations, and not proved.
        Measured = "measured",
        /// It can hold the truth less often than its level says.
        Approximate = "approximate",
    }
}

/// An estimate with its confidence interval.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Interval {
    /// It is infinite where it is unbounded, and is no estimate if [`Self::beyond_data`].
    pub estimate: f64,
    /// The least value that the data allow. None if they set no bound, or if the interval is [empty](Self::empty).
    pub low: Option<f64>,
    /// The greatest, likewise.
    pub high: Option<f64>,
    /// None if the level does not hold with these options, and for an empty interval.
    #[serde(default)]
    pub guarantee: Option<Guarantee>,
    /// Whether the data allow no value at all, because every θ was rejected.
    #[serde(default)]
    pub empty: bool,
    /// Whether it is of a tail that is rarer than 1 in n + 1, so that the data hold no such return. They then support
    /// only the ends, and `estimate` merely repeats their most extreme residual.
    #[serde(default)]
    pub beyond_data: bool,
    /// Whether the fit's own estimate lay outside the interval, so that `estimate` was moved into it.
    #[serde(default)]
    pub moved: bool,
}

impl Interval {
    /// The `span` is none if it is empty, and has an infinite end where it is unbounded.
    pub(crate) fn new(estimate: f64, span: Option<[f64; 2]>) -> Self {
        let [low, high] = span.unwrap_or([f64::NEG_INFINITY, f64::INFINITY]);
        let (low, high) = ((low > f64::NEG_INFINITY).then_some(low), (high < f64::INFINITY).then_some(high));
        Self { estimate, low, high, guarantee: None, empty: span.is_none(), beyond_data: false, moved: false }
    }

    /// The region need not hold the QMLE, but a risk figure that the data rule out would be of no use. So the estimate is
    /// moved into the `span`.
    pub(crate) fn within(estimate: f64, span: Option<[f64; 2]>) -> Self {
        let [low, high] = span.unwrap_or([f64::NEG_INFINITY, f64::INFINITY]);
        let [bounded_low, bounded_high] = [low, high].map(|end| Some(end).filter(|end| end.is_finite()));
        let moved = estimate < low || estimate > high;
        Self { low: bounded_low, high: bounded_high, moved, ..Self::new(estimate.max(low).min(high), span) }
    }

    pub(crate) fn span(&self) -> Option<[f64; 2]> {
        (!self.empty).then(|| [self.low.unwrap_or(f64::NEG_INFINITY), self.high.unwrap_or(f64::INFINITY)])
    }

    /// After a change of unit that keeps the order.
    pub(crate) fn mapped(self, convert: impl Fn(f64) -> f64) -> Self {
        Self { estimate: convert(self.estimate), low: self.low.map(&convert), high: self.high.map(&convert), ..self }
    }
}
