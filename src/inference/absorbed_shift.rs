//! A check for a shift in volatility that the fit has absorbed.
//!
//! A fit can follow a large shift by raising its persistence, and then leaves little of it in the residuals. So this check
//! compares the fits with and without a step. The law of that ratio depends on the persistence, so it is ranked among
//! series that are rebuilt from the fit's permuted residuals.

use crate::garch::filter::Sample;
use crate::garch::level_step::LevelStep;
use crate::garch::{Params, Start};
use crate::numeric::random::{Purpose, generator, permute};

const REBUILT_SERIES: usize = 99;
/// Without a shift, the ratio's 1 % point ran from 11 to 25 in simulations. So one below the first of these passes and one
/// above the second fails, and neither needs any series to be rebuilt.
const CLEARLY_PASSES: f64 = 10.0;
const CLEARLY_FAILS: f64 = 100.0;
/// From here on a shift would explain the data too, even if a high persistence could have made them.
const SUGGESTIVE: f64 = 13.0;

#[derive(Debug, Clone, Copy)]
pub struct AbsorbedShift {
    /// The index of the first return after it.
    pub first_after: usize,
    pub p_value: f64,
    pub is_suggestive: bool,
}

impl AbsorbedShift {
    /// `theta` is the t estimate. None if there is no step to try.
    pub fn of(sample: &Sample, theta: &Params, start: Start, seed: u64) -> Option<Self> {
        let LevelStep { first_after, ratio } = LevelStep::of(&sample.returns, theta, start)?;
        let least_p_value = 1.0 / (REBUILT_SERIES + 1) as f64;
        let p_value = match ratio {
            CLEARLY_FAILS.. => least_p_value,
            // Stopping at the first that beats it gives a valid p-value (Besag and Clifford, 1991).
            CLEARLY_PASSES.. => {
                first_to_beat(ratio, sample, theta, start, seed).map_or(least_p_value, |k| 1.0 / k as f64)
            }
            _ => 1.0,
        };
        Some(Self { first_after, p_value, is_suggestive: ratio > SUGGESTIVE })
    }
}

/// The number, from 1, of the first rebuilt series whose ratio is as large, or that cannot be fitted.
fn first_to_beat(ratio: f64, sample: &Sample, theta: &Params, start: Start, seed: u64) -> Option<usize> {
    let residuals = sample.residuals(theta, start);
    let (mut random, mut order) = (generator(seed, Purpose::Checks, 1), vec![0; residuals.len()]);
    (1..=REBUILT_SERIES).find(|_| {
        permute(&mut random, &mut order);
        let mut rebuilt: Vec<f64> = order.iter().map(|&drawn| residuals[drawn as usize]).collect();
        sample.recursion(theta, start).generate(&mut rebuilt);
        LevelStep::of(&rebuilt, theta, start).is_none_or(|step| step.ratio >= ratio)
    })
}
