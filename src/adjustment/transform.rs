//! All that is done to the returns before their variance is modelled, and the way back.
//!
//! Each stage takes a mean off a return or divides it by a scale, and knows both before that return is seen. The map, the
//! forecast and the backtest ask only for their joint [`Placement`], so a new kind of stage needs no change in those.

use serde::{Deserialize, Serialize};

use super::{Adjustments, Ar1, Clock, Mean, Pattern, Placement, Slots, When};
use crate::numeric::moments::{mean, mean_and_deviation};
use crate::support::error::Result;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
enum Stage {
    /// The same for every return.
    Constant(Placement),
    Ar1(Ar1),
    Pattern(Pattern),
}

impl Stage {
    fn placement(&self, last: f64, when: When) -> Placement {
        match self {
            Self::Constant(placement) => *placement,
            Self::Ar1(ar1) => Placement { mean: ar1.mean_after(last), scale: 1.0 },
            Self::Pattern(pattern) => Placement { mean: 0.0, scale: pattern.sizes[pattern.slot(when)] },
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Transform {
    /// In the order in which they are applied. The last centres and scales what the others have left.
    stages: Vec<Stage>,
    /// One unit of the transformed returns in the data's own unit, where the other stages have their usual scale.
    pub scale: f64,
}

impl Transform {
    /// One that only centres and scales, or does nothing if the returns are to stay raw. It comes with its result.
    pub fn plain(returns: &[f64], is_raw: bool) -> (Self, Vec<f64>) {
        Self::after(Vec::new(), returns, is_raw)
    }

    fn after(mut stages: Vec<Stage>, left: &[f64], is_raw: bool) -> (Self, Vec<f64>) {
        let (mean, scale) = if is_raw { (0.0, 1.0) } else { mean_and_deviation(left) };
        let standard = Placement { mean, scale };
        stages.push(Stage::Constant(standard));
        (Self { stages, scale }, left.iter().map(|&x| standard.transform(x)).collect())
    }

    /// The same with adjustments, each fitted to what the ones before it have left. `dates` end with that of the last
    /// return, or are empty.
    pub fn fit(own: &[f64], dates: &[f64], adjustments: Adjustments, is_raw: bool) -> Result<(Self, Vec<f64>)> {
        if adjustments == Adjustments::default() {
            return Ok(Self::plain(own, is_raw));
        }
        let (mut stages, mut left) = match adjustments.mean {
            Mean::Ar1 => Ar1::fit(own).map(|ar1| (vec![Stage::Ar1(ar1)], ar1.residuals(own)))?,
            Mean::Constant => {
                let centring = Placement { mean: if is_raw { 0.0 } else { mean(own) }, scale: 1.0 };
                (vec![Stage::Constant(centring)], own.iter().map(|&x| centring.transform(x)).collect())
            }
        };
        if let clock @ (Clock::TimeOfDay | Clock::Weekday) = adjustments.clock {
            let pattern = Slots::to_adjust(clock, &dates[dates.len().saturating_sub(left.len())..])
                .and_then(|slots| Pattern::fit(slots, &own[own.len() - left.len()..], &left))
                .map_err(|cause| cause.after(&format!("The {clock} clock cannot be used.")))?;
            left.iter_mut().zip(&pattern.slots.of_returns).for_each(|(x, &slot)| *x /= pattern.sizes[slot]);
            stages.push(Stage::Pattern(pattern));
        }
        Ok(Self::after(stages, &left, is_raw))
    }

    /// Of a return that follows the return `last`.
    pub fn placement(&self, last: f64, when: When) -> Placement {
        self.stages.iter().fold(Placement::NEUTRAL, |so_far, stage| so_far.then(stage.placement(last, when)))
    }

    pub fn ar1(&self) -> Option<&Ar1> {
        self.stages.iter().find_map(|stage| if let Stage::Ar1(ar1) = stage { Some(ar1) } else { None })
    }

    pub fn pattern(&self) -> Option<&Pattern> {
        self.stages.iter().find_map(|stage| if let Stage::Pattern(pattern) = stage { Some(pattern) } else { None })
    }

    pub fn adjustments(&self) -> Adjustments {
        Adjustments {
            mean: self.ar1().map_or(Mean::Constant, |_| Mean::Ar1),
            clock: self.pattern().map_or(Clock::None, |pattern| pattern.slots.clock),
        }
    }
}
