//! A series under inspection, and the measures taken of it.

use super::kind::Kind;
use crate::numeric::linalg::dot;
use crate::numeric::moments::standardised;
use crate::series::cell::calendar::DAY_MS;

const TRADING_DAYS: f64 = 252.0;

/// The parts of a series that the warnings look at.
pub struct Inspected<'a> {
    pub column: &'a str,
    pub kind: Kind,
    pub values: &'a [f64],
    pub dates: &'a [f64],
    pub returns: &'a [f64],
}

/// The autocorrelation at lag 1.
pub fn persistence(values: &[f64]) -> f64 {
    let scaled = standardised(values);
    dot(&scaled, scaled.get(1..).unwrap_or_default()) / values.len() as f64
}

/// The same with the outer twentieths pulled in, so that one wild value cannot hide it.
pub fn robust_persistence(values: &[f64]) -> f64 {
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    let mut ranked = values.to_vec();
    let [low, high] = [last / 20, last - last / 20].map(|rank| *ranked.select_nth_unstable_by(rank, f64::total_cmp).1);
    persistence(&values.iter().map(|value| value.max(low).min(high)).collect::<Vec<_>>())
}

/// Values without dates count as daily.
pub fn steps_a_year(dates: &[f64]) -> f64 {
    match dates {
        [first, .., last] if last > first => (dates.len() - 1) as f64 * 365.25 * DAY_MS / (last - first),
        _ => TRADING_DAYS,
    }
}
