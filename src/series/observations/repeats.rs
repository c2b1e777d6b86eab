//! Dates that appear more than once.

use super::notes::Notes;
use super::observation::Observation;
use crate::series::cell::calendar::label;
use crate::series::options::{Choices, Repeats};
use crate::series::problem::{ReadError, Result, Topic};
use crate::support::text::counted;

/// Leaves one observation of each date. Those of one date stand together, in the file's order.
pub fn keep_one_each(
    observations: &mut Vec<Observation>,
    choice: Option<Repeats>,
    choices: &mut Choices,
    notes: &mut Notes,
) -> Result<()> {
    let is_same_time = |one: &Observation, next: &Observation| {
        one.moment.zip(next.moment).is_some_and(|(one, next)| one.utc == next.utc)
    };
    let conflicts: Vec<_> = observations.chunk_by(is_same_time).filter_map(conflict).collect();
    choices.has_repeats = !conflicts.is_empty();
    if let (Some(&(first, other)), None) = (conflicts.first(), choice) {
        return Err(question(first, other, conflicts.len()));
    }
    let mut unique = Vec::with_capacity(observations.len());
    for group in observations.chunk_by(is_same_time) {
        let (kept, dropped) = match choice {
            Some(Repeats::Last) => (group.len() - 1, 0),
            Some(Repeats::First) | None => (0, 1),
        };
        if let Some(dropped) = group.get(dropped) {
            notes.skip("repeated date", dropped.row.line, group.len() - 1);
        }
        unique.push(group[kept]);
    }
    *observations = unique;
    Ok(())
}

/// The first of one date's observations, and the next with another value.
fn conflict<'a, 'b>(group: &'a [Observation<'b>]) -> Option<(&'a Observation<'b>, &'a Observation<'b>)> {
    let first = group.first()?;
    Some((first, group.iter().find(|other| other.value != first.value)?))
}

fn question(first: &Observation, other: &Observation, dates: usize) -> ReadError {
    let more =
        if dates > 1 { format!(" In all, {} repeat in this way.", counted(dates, "date")) } else { String::new() };
    let question = format!(
        "{} appears again with a different value: {} here and {} at {} {}.{more} Keep the first or the last in the file?",
        label(other.moment.map_or(0.0, |moment| moment.local)),
        other.value,
        first.value,
        first.row.unit(),
        first.row.line
    );
    let answers = [Repeats::First, Repeats::Last].map(|choice| choice.to_string());
    ReadError::ask(Topic::Repeats, question, answers.into()).at(other.row.line)
}
