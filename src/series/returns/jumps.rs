//! Moves that are far larger than the rest, and what they look like.

use super::inspected::Inspected;
use super::kind::Kind;
use crate::numeric::moments::median;
use crate::series::cell::calendar::place;
use crate::support::text::significant;

/// New shares for old.
const SPLITS: [(u8, u8); 13] =
    [(3, 2), (2, 1), (3, 1), (4, 1), (5, 1), (6, 1), (7, 1), (8, 1), (10, 1), (15, 1), (20, 1), (25, 1), (50, 1)];
const LARGE_MOVE: &str = "a very large move for this series. Check that it is real, as it can drive the fit";

/// Of those that are not zero.
pub fn median_size(returns: &[f64]) -> f64 {
    median(returns.iter().map(|change| change.abs()).filter(|&size| size > 0.0).collect())
}

/// A warning for each.
pub fn jumps(series: &Inspected) -> Vec<String> {
    let usual = median_size(series.returns);
    let has_log_returns = series.kind == Kind::Prices;
    // Crashes reach twenty times the median move; a split of a volatile share can be less.
    let least = if has_log_returns { (30.0 * usual).min((10.0 * usual).max(0.3)) } else { 30.0 * usual };
    let (mut warnings, mut rest) = (Vec::new(), series.returns);
    while let Some(found) = rest.iter().position(|change| change.abs() > least) {
        let (change, after) = (rest[found], &rest[found + 1..]);
        let index = series.returns.len() - after.len() - 1;
        let comes_back = after.first().is_some_and(|next| (next + change).abs() < 0.15 * change.abs());
        let cause = if has_log_returns { likely_cause(change, comes_back, after, usual) } else { LARGE_MOVE.into() };
        let movement = match series.kind {
            Kind::Prices | Kind::Differences => {
                let [from, to] = [index, index + 1].map(|index| significant(series.values[index], 5));
                format!("The price jumps from {from} to {to}")
            }
            kind @ (Kind::Returns | Kind::ReturnsPercent | Kind::Amounts) => {
                format!("The {} {} is extreme", kind.noun(), significant(change, 4))
            }
        };
        warnings.push(format!("{movement} at {}: {cause}.", place(series.dates, index + series.kind.lead())));
        rest = &after[usize::from(has_log_returns && comes_back)..];
    }
    warnings
}

/// `after` are the returns that follow, and `usual` is the median size of all.
fn likely_cause(change: f64, comes_back: bool, after: &[f64], usual: f64) -> String {
    let distance = |factor: f64| (change.abs() - libm::log(factor)).abs();
    // A split is off its ratio by an ordinary day's move, and leaves no turmoil behind.
    let is_near = |&(new, old): &(u8, u8)| distance(f64::from(new) / f64::from(old)) < (3.0 * usual).clamp(0.01, 0.04);
    let is_calm_after = median_size(&after[..after.len().min(5)]) < 4.0 * usual;
    if distance(100.0) < 0.1 {
        "this looks like a switch between pence and pounds, or cents and dollars".into()
    } else if comes_back {
        "it comes straight back, which looks like a vendor's glitch".into()
    } else if let Some((new, old)) = SPLITS.into_iter().find(is_near).filter(|_| is_calm_after) {
        let direction = if change > 0.0 { "reverse " } else { "" };
        format!("this looks like a {new}-for-{old} {direction}split; use adjusted closes")
    } else {
        LARGE_MOVE.into()
    }
}
