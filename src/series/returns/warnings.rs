//! What in a series would distort a fit.

use super::kind::Kind;
use crate::numeric::linalg::dot;
use crate::numeric::moments::standardised;
use crate::series::cell::calendar::{DAY_MS, place};
use crate::support::limits::FEW_RETURNS;
use crate::support::text::{percent, significant};

const SHOWN_OF_A_KIND: usize = 4;
const SPLITS: [f64; 13] = [1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 10.0, 15.0, 20.0, 25.0, 50.0];

/// The parts of a series that the warnings look at.
pub struct Inspected<'a> {
    pub kind: Kind,
    pub values: &'a [f64],
    pub dates: &'a [f64],
    pub returns: &'a [f64],
}

pub fn about(series: &Inspected) -> Vec<String> {
    let mut warnings = some_of(jumps(series), "jumps");
    warnings.extend(zero_returns(series));
    warnings.extend(some_of(gaps(series), "long gaps"));
    if series.kind == Kind::Prices
        && series.values.len() > 50
        && persistence(series.values) < 0.3
        && warnings.is_empty()
    {
        warnings.push(
            "These values do not move like prices: each is unrelated to the one before. Check the column and its kind."
                .into(),
        );
    }
    if series.returns.len() < FEW_RETURNS {
        warnings.push(format!(
            "With only {} returns, fewer than {FEW_RETURNS}, expect a wide region.",
            series.returns.len()
        ));
    }
    warnings
}

/// The autocorrelation at lag 1.
pub fn persistence(values: &[f64]) -> f64 {
    let scaled = standardised(values);
    dot(&scaled, scaled.get(1..).unwrap_or_default()) / values.len() as f64
}

fn some_of(mut warnings: Vec<String>, what: &str) -> Vec<String> {
    if warnings.len() > SHOWN_OF_A_KIND + 1 {
        let more = warnings.drain(SHOWN_OF_A_KIND..).count();
        warnings.push(format!("There are {more} more {what} like these."));
    }
    warnings
}

fn median(mut values: Vec<f64>) -> f64 {
    let middle = values.len() / 2;
    if values.is_empty() { 0.0 } else { *values.select_nth_unstable_by(middle, f64::total_cmp).1 }
}

fn jumps(series: &Inspected) -> Vec<String> {
    let usual = median(series.returns.iter().map(|change| change.abs()).filter(|&size| size > 0.0).collect());
    let is_prices = series.kind == Kind::Prices;
    // Crashes reach twenty times the median move; a split of a volatile share can be less.
    let is_jump = |change: f64| change.abs() > 30.0 * usual || (is_prices && change.abs() > (10.0 * usual).max(0.3));
    let (mut warnings, mut index) = (Vec::new(), 0);
    while let Some(&change) = series.returns.get(index) {
        index += 1;
        if !is_jump(change) {
            continue;
        }
        let when = place(series.dates, index - usize::from(!is_prices));
        let is_near = |factor: f64| (change.abs() - factor.ln()).abs() < (4.0 * usual).clamp(0.03, 0.1);
        let returns_at_once =
            is_prices && series.returns.get(index).is_some_and(|next| (next + change).abs() < 0.15 * change.abs());
        let cause = if !is_prices {
            "check that it is real".into()
        } else if is_near(100.0) {
            "this looks like a switch between pence and pounds, or cents and dollars".into()
        } else if returns_at_once {
            "it comes straight back, which looks like a vendor's glitch".into()
        } else if let Some(factor) = SPLITS.into_iter().find(|&factor| is_near(factor)) {
            format!(
                "this looks like a {factor}-for-1 {}split; use adjusted closes",
                if change > 0.0 { "reverse " } else { "" }
            )
        } else {
            "check that it is real, as one move this large can drive the fit".into()
        };
        let movement = match is_prices {
            true => format!(
                "The price jumps from {} to {}",
                significant(series.values[index - 1], 5),
                significant(series.values[index], 5)
            ),
            false => format!("The return {} is extreme", significant(change, 4)),
        };
        warnings.push(format!("{movement} at {when}: {cause}."));
        index += usize::from(returns_at_once);
    }
    warnings
}

fn zero_returns(series: &Inspected) -> Option<String> {
    let (mut zeros, mut run, mut longest) = (0, 0, (0, 0));
    for (index, &change) in series.returns.iter().enumerate() {
        run = if change == 0.0 { run + 1 } else { 0 };
        zeros += usize::from(change == 0.0);
        longest = if run > longest.0 { (run, index + usize::from(series.kind == Kind::Prices)) } else { longest };
    }
    let (length, end) = longest;
    (zeros * 10 >= series.returns.len() || length >= 10).then(|| {
        format!(
            "{} of the returns are zero, the longest run from {} to {}. Filled-in holidays or thin trading distort the fit.",
            percent(zeros as f64 / series.returns.len() as f64),
            place(series.dates, end + 1 - length),
            place(series.dates, end)
        )
    })
}

fn gaps(series: &Inspected) -> Vec<String> {
    let steps: Vec<f64> = series.dates.windows(2).map(|pair| pair[1] - pair[0]).collect();
    // Longer than any market's regular holidays.
    let long = (5.0 * median(steps.clone())).max(12.0 * DAY_MS);
    let describe = |(index, step): (usize, &f64)| {
        format!(
            "There is a gap of {:.0} days from {} to {}; the return across it counts as one step.",
            step / DAY_MS,
            place(series.dates, index),
            place(series.dates, index + 1)
        )
    };
    steps.iter().enumerate().filter(|&(_, &step)| step > long).map(describe).collect()
}
