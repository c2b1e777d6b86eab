//! The figures behind each check's picture: a few bars, which would all be near zero if the model were right.

use serde::{Deserialize, Serialize};

use crate::inference::checks::{Fault, LAGS, Scores, totals_by_group};
use crate::numeric::moments::{mean, mean_and_deviation};
use crate::numeric::sorting::sort_by;

/// Chance alone keeps about 19 bars in 20 within this many standard errors.
const CHANCE: f64 = 2.0;
const STRETCHES: usize = 20;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Evidence {
    pub bars: Vec<Bar>,
    /// For a shift: the mean height before it and after it.
    pub levels: Option<[f64; 2]>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Bar {
    pub height: f64,
    /// How far from zero chance alone would take it.
    pub chance: f64,
}

/// Each residual's size, in per cent above the mean size.
fn relative_sizes(scores: &Scores) -> Vec<f64> {
    let sizes: Vec<f64> = scores.moves.iter().map(|z| z.abs()).collect();
    let usual = mean(&sizes);
    sizes.iter().map(|size| 100.0 * (size / usual - 1.0)).collect()
}

/// Which fifth each value is in, from the least.
fn fifths(values: &[f64]) -> Vec<usize> {
    let mut sorted = values.to_vec();
    sort_by(&mut sorted, f64::total_cmp);
    let edges = [1, 2, 3, 4].map(|fifth| sorted[fifth * sorted.len() / 5]);
    values.iter().map(|value| edges.iter().filter(|&edge| value >= edge).count()).collect()
}

/// A bar for the mean of the `values` in each of the `groups`.
fn by_group(values: &[f64], groups: &[usize]) -> Vec<Bar> {
    let deviation = mean_and_deviation(values).1;
    let bar = |&(sum, count): &(f64, f64)| {
        let count = f64::max(count, 1.0);
        Bar { height: sum / count, chance: CHANCE * deviation / count.sqrt() }
    };
    totals_by_group(values, groups).iter().map(bar).collect()
}

impl Evidence {
    /// `slots` numbers each return's slot, and `shift` is the index of the first return after the shift.
    pub fn of(fault: Fault, scores: &Scores, slots: &[usize], shift: usize) -> Self {
        let (sizes, n) = (relative_sizes(scores), scores.sizes.len());
        let at_lag = |lag| Bar {
            height: scores.link_of_sizes(lag) / scores.link_of_sizes(0),
            chance: CHANCE / (n as f64).sqrt(),
        };
        let bars = match fault {
            Fault::Clock => by_group(&sizes, slots),
            Fault::Autocorrelation => by_group(&scores.moves[1..], &fifths(&scores.moves)),
            Fault::Leverage => by_group(&sizes, &fifths(&scores.recent_moves())),
            Fault::Clustering => (1..=LAGS).map(at_lag).collect(),
            Fault::Shift => by_group(&sizes, &(0..n).map(|t| t * STRETCHES / n).collect::<Vec<_>>()),
        };
        Self { bars, levels: (fault == Fault::Shift).then(|| [mean(&sizes[..shift]), mean(&sizes[shift..])]) }
    }
}
