//! What in a series would distort a fit.

use super::inspected::{Inspected, persistence, robust_persistence, steps_a_year};
use super::jumps::{jumps, median_size};
use super::kind::Kind;
use crate::numeric::moments::median;
use crate::series::cell::calendar::{DAY_MS, place};
use crate::support::limits::FEW_RETURNS;
use crate::support::text::{grouped, percent};

const SHOWN_OF_A_KIND: usize = 4;
/// The median size of a log return, times the root of the steps in a year. This is a volatility of about 300 %.
const MOST_YEARLY_MOVE: f64 = 2.0;
/// Trades bounce between bid and ask, and so come back too, but by far less than this.
const LARGE_USUAL_MOVE: f64 = 0.05;
/// A price changes by this factor only in a split, a glitch or a collapse, and those are few.
const LEAP: f64 = 3.0;
const MOST_LEAPS: usize = 4;

const NO_PRICES: &str = "volume turnover variance volatility rv realised realized yield cumulative";
/// As in "Volume-weighted price" and "High yield index".
const PRICES: &str = "price close index nav weighted high";

/// The first of these words that a heading has. The page checks its samples too, and a full reading of the heading would
/// add Unicode's tables to its first download.
fn word_in(heading: &str, list: &'static str) -> Option<&'static str> {
    let has =
        |known: &&str| heading.split(|c: char| !c.is_ascii_alphabetic()).any(|word| word.eq_ignore_ascii_case(known));
    list.split(' ').find(has)
}

pub fn about(series: &Inspected) -> Vec<String> {
    let mut warnings = Vec::from_iter(not_prices(series).or_else(|| levels_as_returns(series)));
    warnings.extend(losses_as_gains(series));
    warnings.extend(some_of(jumps(series), "jumps"));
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

/// A variance or a volume moves far more than a price does, and soon comes back.
fn not_prices(series @ Inspected { returns, .. }: &Inspected) -> Option<String> {
    if series.kind != Kind::Prices {
        return None;
    }
    let (usual, n) = (median_size(returns), returns.len());
    let is_wild = usual * steps_a_year(series.dates).sqrt() > MOST_YEARLY_MOVE;
    let comes_back = || robust_persistence(returns) < -f64::max(0.25, 3.0 / (n as f64).sqrt());
    let leaps = returns.iter().filter(|change| change.abs() > libm::log(LEAP)).count();
    let sign = if usual > LARGE_USUAL_MOVE && (is_wild || comes_back()) {
        format!("they usually change by {} from one to the next", percent(libm::expm1(usual)))
    } else if leaps > MOST_LEAPS.max(n / 100) {
        format!("they change more than {LEAP}-fold on {} steps", grouped(leaps))
    } else {
        let word = word_in(series.column, NO_PRICES).filter(|_| word_in(series.column, PRICES).is_none())?;
        format!("their heading says \"{word}\"")
    };
    Some(format!(
        "These values are probably not prices: {sign}. The relative changes of a variance, a volume, an interest rate or a \
         running total are no gains or losses. Check the column and its kind."
    ))
}

/// Risk managers often write a loss as a positive number.
fn losses_as_gains(&Inspected { column, kind, .. }: &Inspected) -> Option<String> {
    let is_of_losses =
        word_in(column, "loss losses").is_some() && word_in(column, "profit profits gain gains").is_none();
    (is_of_losses && kind.lead() == 0).then(|| {
        "The heading speaks of losses, but positive values are taken for gains. If they are losses, change their sign.".into()
    })
}

fn some_of(mut warnings: Vec<String>, what: &str) -> Vec<String> {
    if warnings.len() > SHOWN_OF_A_KIND + 1 {
        let more = warnings.drain(SHOWN_OF_A_KIND..).count();
        warnings.push(format!("There are {more} more {what} like these."));
    }
    warnings
}

fn zero_returns(series: &Inspected) -> Option<String> {
    let (mut zeros, mut run, mut longest) = (0, 0, (0, 0));
    for (index, &change) in series.returns.iter().enumerate() {
        run = if change == 0.0 { run + 1 } else { 0 };
        zeros += usize::from(change == 0.0);
        longest = if run > longest.0 { (run, index + series.kind.lead()) } else { longest };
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

fn levels_as_returns(series: &Inspected) -> Option<String> {
    let autocorrelation = robust_persistence(series.returns);
    let by_chance = 3.0 / (series.returns.len() as f64).sqrt();
    let advice = match series.kind {
        Kind::Returns | Kind::ReturnsPercent | Kind::Amounts => {
            "If they are prices, choose the kind \"prices\", or \"differences\" if some are not positive."
        }
        Kind::Prices | Kind::Differences => "Check that the column is not smoothed, interpolated or summed up.",
    };
    (autocorrelation > by_chance.max(0.6))
        .then(|| format!("These returns look like levels: each follows the one before closely. {advice}"))
}
