//! How large the returns are at each time of day, or on each weekday.

use serde::{Deserialize, Serialize};

use super::When;
use super::slots::Slots;
use crate::inference::checks::totals_by_group;
use crate::numeric::moments::mean_and_deviation;
use crate::numeric::sorting::most_usual;
use crate::support::error::{Result, error};

/// A slot is closed for trading if more than this share of its returns are zero.
const CLOSED_SHARE: f64 = 0.9;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Pattern {
    pub slots: Slots,
    /// The mean size in each slot. Over the returns these have mean square 1, so that dividing by them keeps the unit.
    pub sizes: Vec<f64>,
    /// The relative standard error of each size.
    pub size_errors: Vec<f64>,
    /// The slot that usually follows each.
    followers: Vec<usize>,
}

fn means_by_slot(values: impl Iterator<Item = f64>, slots: &Slots) -> Vec<f64> {
    totals_by_group(&values.collect::<Vec<_>>(), &slots.of_returns).iter().map(|(sum, count)| sum / count).collect()
}

/// The spread of the sizes about their slot's mean is pooled, since a slot of 20 returns says little of its own.
fn size_errors(centred: &[f64], mean_sizes: &[f64], slots: &Slots) -> Vec<f64> {
    let relative: Vec<f64> =
        centred.iter().zip(&slots.of_returns).map(|(x, &slot)| x.abs() / mean_sizes[slot]).collect();
    let (_, spread) = mean_and_deviation(&relative);
    totals_by_group(&relative, &slots.of_returns).iter().map(|(_, count)| spread / count.sqrt()).collect()
}

impl Pattern {
    /// `centred` are the `returns` less their mean.
    pub fn fit(slots: Slots, returns: &[f64], centred: &[f64]) -> Result<Self> {
        let mean_sizes = means_by_slot(centred.iter().map(|x| x.abs()), &slots);
        let zero_shares = means_by_slot(returns.iter().map(|&x| f64::from(x == 0.0)), &slots);
        let squares = slots.of_returns.iter().map(|&slot| mean_sizes[slot] * mean_sizes[slot]);
        let usual = (squares.sum::<f64>() / centred.len() as f64).sqrt();
        let is_still = |&slot: &usize| zero_shares[slot] > CLOSED_SHARE || mean_sizes[slot] < 1e-6 * usual;
        if let Some(slot) = (0..mean_sizes.len()).find(is_still) {
            let name = &slots.names[slot];
            return Err(error!("The price hardly ever moves in the slot {name}. Remove the rows of a closed market."));
        }

        let mut seen_to_follow = vec![Vec::new(); mean_sizes.len()];
        slots.of_returns.windows(2).for_each(|pair| seen_to_follow[pair[0]].push(pair[1] as f64));
        let followers = seen_to_follow.into_iter().map(|seen| most_usual(seen).unwrap_or(0.0) as usize).collect();
        let sizes = mean_sizes.iter().map(|size| size / usual).collect();
        Ok(Self { sizes, size_errors: size_errors(centred, &mean_sizes, &slots), followers, slots })
    }

    pub fn slot(&self, when: When) -> usize {
        let past = &self.slots.of_returns;
        match when {
            When::Past(index) => past[index],
            When::Ahead(steps) => (0..=steps).fold(past[past.len() - 1], |slot, _| self.followers[slot]),
            When::At(date) => self.slots.of_later(date),
        }
    }

    pub fn next_slot(&self) -> usize {
        self.slot(When::Ahead(0))
    }
}
