//! Prices that have no log return, and the ways around them.

use super::observation::Observation;
use crate::series::cell::calendar::{day_of, label};
use crate::series::problem::{Result, refusal};
use crate::support::limits::MIN_RETURNS;

pub fn require_positive(observations: &[Observation]) -> Result<()> {
    let Some(bad) = observations.iter().find(|observation| observation.value <= 0.0) else { return Ok(()) };
    let fault = if bad.value < 0.0 { "negative" } else { "zero" };
    let date = if bad.moment.is_some() { format!(" {}", bad.whereabouts()) } else { String::new() };
    let range = longest_positive_range(observations).map_or_else(String::new, |[from, to]| {
        format!(", or keep to the dates from {} to {}, where all are positive", label(from), label(to))
    });
    Err(refusal!(
        bad.row.line,
        "The price {}{date} is {fault}, so it has no log return. Choose the kind \"differences\" to analyse price differences, or \"amounts\" if these are profits and losses{range}.",
        bad.value
    ))
}

/// The first and last day of the longest run of whole days with positive prices, if it is long enough to analyse.
fn longest_positive_range(observations: &[Observation]) -> Option<[f64; 2]> {
    let day = |observation: &Observation| observation.moment.map(|moment| day_of(moment.local));
    let days: Vec<&[Observation]> = observations.chunk_by(|one, next| day(one) == day(next)).collect();
    let runs = days.split(|day| day.iter().any(|observation| observation.value <= 0.0));
    let count = |run: &&[&[Observation]]| run.iter().map(|day| day.len()).sum::<usize>();
    let longest = runs.max_by_key(count).filter(|run| count(run) > MIN_RETURNS)?;
    Some([day(longest.first()?.first()?)?, day(longest.last()?.first()?)?])
}
