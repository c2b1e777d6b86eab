//! Was a figure breached as often as it should be, and on days that were independent of each other?

use serde::{Deserialize, Serialize};

use super::{Figures, Quantiles, Rule};
use crate::numeric::binomial::binomial_chances;
use crate::numeric::random::{Purpose, below, generator};
use crate::risk::guard::Guard;
use crate::risk::{direction, rarity};
use crate::support::text::named_enum;

/// A p-value of this or less is more than chance explains.
const SIGNIFICANCE: f64 = 0.05;
const SHUFFLES: usize = 999;
/// Basel's traffic light counts the breaches of a 1 % figure over so many days.
const BASEL_DAYS: usize = 250;
const BASEL_TAIL: f64 = 0.01;

named_enum! {
    pub enum Light as "light" {
        Green = "green",
        Yellow = "yellow",
        Red = "red",
    }
}

/// The days of a backtest, or its first ones.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Record {
    /// The chance of a return below each quantile.
    pub probability: f64,
    /// Of every day that is to be tested.
    #[serde(with = "crate::support::bulk")]
    pub returns: Vec<f64>,
    /// Of the days that have been.
    #[serde(with = "crate::support::bulk")]
    pub quantiles: Vec<Quantiles>,
    /// On each of those.
    #[serde(with = "crate::support::bulk")]
    pub guards: Vec<Guard>,
    /// Whether a step may be a real day, as Basel's zones assume. Without dates it may.
    pub may_be_daily: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Verdict {
    pub days: usize,
    pub expected: f64,
    /// The least and the greatest count of breaches that passes.
    pub band: [usize; 2],
    /// In the order of [`Rule::ALL`].
    pub evaluations: Vec<Evaluation>,
}

/// How one rule fared.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Evaluation {
    pub breaches: usize,
    /// Of the number of breaches, by Kupiec's test in its exact binomial form.
    pub kupiec_p_value: f64,
    /// It is small if the breaches came in bunches.
    pub independence_p_value: f64,
    /// In the data's own unit. The true quantile would make it least.
    pub pinball_loss: f64,
    /// At 1 % on daily data, and with days enough: the light, and the breaches that it counts.
    pub traffic_light: Option<(Light, usize)>,
}

impl Record {
    pub fn extend(&mut self, figures: &Figures) {
        self.quantiles.extend(&figures.quantiles);
        self.guards.extend(&figures.guards);
    }

    /// The days, from 0, on which the fit may have failed.
    pub fn doubted_days(&self) -> Vec<usize> {
        (0..self.guards.len()).filter(|&day| self.guards[day].is_alarmed()).collect()
    }

    pub fn is_breach(&self, day: usize, rule: Rule) -> bool {
        direction(self.probability) * (self.returns[day] - self.quantiles[day][rule as usize]) > 0.0
    }

    pub fn quantiles_by(&self, rule: Rule) -> Vec<f64> {
        self.quantiles.iter().map(|quantiles| quantiles[rule as usize]).collect()
    }

    /// The days, from 0, on which the return went beyond this rule's quantile.
    pub fn breaches(&self, rule: Rule) -> Vec<usize> {
        (0..self.quantiles.len()).filter(|&day| self.is_breach(day, rule)).collect()
    }

    pub fn expected(&self) -> f64 {
        rarity(self.probability) * self.quantiles.len() as f64
    }

    /// The least and the greatest count that passes.
    pub fn band(&self) -> [usize; 2] {
        let p_values = self.kupiec_p_values();
        let passes = |p_value: &f64| *p_value > SIGNIFICANCE;
        [p_values.iter().position(passes), p_values.iter().rposition(passes)].map(|count| count.unwrap_or(0))
    }

    /// For each count of breaches, the chance of one that is no likelier. R's `binom.test` and SciPy define it so too.
    fn kupiec_p_values(&self) -> Vec<f64> {
        let chances = binomial_chances(self.quantiles.len(), rarity(self.probability));
        let mut p_values = vec![0.0; chances.len()];
        // The chances rise and then fall, so the least likely of the counts that are left is at one end of them.
        let (mut low, mut high, mut total) = (0, chances.len(), 0.0);
        while low < high {
            let least = chances[low].min(chances[high - 1]) * (1.0 + 1e-7);
            let (takes_low, takes_high) = (chances[low] <= least, low < high - 1 && chances[high - 1] <= least);
            let taken = [takes_low.then_some(low), takes_high.then_some(high - 1)].into_iter().flatten();
            total += taken.clone().map(|count| chances[count]).sum::<f64>();
            taken.for_each(|count| p_values[count] = f64::min(total, 1.0));
            (low, high) = (low + usize::from(takes_low), high - usize::from(takes_high));
        }
        p_values
    }

    /// The `seed` fixes the shuffles.
    pub fn verdict(&self, seed: u64) -> Verdict {
        let (days, kupiec_p_values) = (self.quantiles.len(), self.kupiec_p_values());
        let evaluation = |&rule: &Rule| {
            let breaches = self.breaches(rule);
            Evaluation {
                breaches: breaches.len(),
                kupiec_p_value: kupiec_p_values[breaches.len()],
                independence_p_value: independence_p_value(&breaches, days, seed),
                pinball_loss: self.pinball_loss(rule),
                traffic_light: self.traffic_light(&breaches),
            }
        };
        let evaluations = Rule::ALL.iter().map(evaluation).collect();
        Verdict { days, expected: self.expected(), band: self.band(), evaluations }
    }

    fn pinball_loss(&self, rule: Rule) -> f64 {
        let excesses = self.returns.iter().zip(&self.quantiles).map(|(x, quantiles)| x - quantiles[rule as usize]);
        let losses = excesses.map(|excess| (self.probability - f64::from(excess < 0.0)) * excess);
        losses.sum::<f64>() / self.quantiles.len() as f64
    }

    /// The zones are those of the Basel Committee (1996).
    fn traffic_light(&self, breaches: &[usize]) -> Option<(Light, usize)> {
        let is_basels_tail = (rarity(self.probability) - BASEL_TAIL).abs() < 1e-12;
        let first = self.quantiles.len().checked_sub(BASEL_DAYS).filter(|_| is_basels_tail && self.may_be_daily)?;
        let count = breaches.iter().filter(|&&day| day >= first).count();
        let light = match count {
            0..=4 => Light::Green,
            5..=9 => Light::Yellow,
            _ => Light::Red,
        };
        Some((light, count))
    }
}

impl Verdict {
    pub fn of(&self, rule: Rule) -> &Evaluation {
        &self.evaluations[rule as usize]
    }

    /// Whether a figure that is breached twice as often as it should be would usually pass.
    pub fn has_too_few_days(&self) -> bool {
        self.band[1] as f64 >= 2.0 * self.expected
    }
}

impl Evaluation {
    pub fn is_bunched(&self) -> bool {
        self.independence_p_value <= SIGNIFICANCE
    }
}

/// Σ ln(days from one breach to the next). Bunches make it small, whether or not they fall on days in a row.
fn spacing(breaches: &[usize]) -> f64 {
    breaches.windows(2).map(|pair| libm::log((pair[1] - pair[0]) as f64)).sum()
}

/// The independence test ranks the breaches' spacing among those of shuffles of the days.
pub(super) fn independence_p_value(breaches: &[usize], days: usize, seed: u64) -> f64 {
    let (observed, mut random) = (spacing(breaches), generator(seed, Purpose::Bunching, 0));
    let (mut order, mut as_bunched) = ((0..days).collect::<Vec<_>>(), 0);
    for _ in 0..SHUFFLES {
        // Only the days that get the breaches need to be drawn.
        for drawn in 0..breaches.len() {
            order.swap(drawn, drawn + below(&mut random, (days - drawn) as u32) as usize);
        }
        order[..breaches.len()].sort_unstable();
        as_bunched += usize::from(spacing(&order[..breaches.len()]) <= observed + 1e-9);
    }
    (1 + as_bunched) as f64 / (1 + SHUFFLES) as f64
}
