//! Which column to analyse.

use super::bars;
use super::outline::Outline;
use super::profile::ColumnProfile;
use crate::series::cell::numbers::roughness;
use crate::series::cell::types::CellType;
use crate::series::cell::vocabulary::{Role, words};
use crate::series::options::{Choices, ReadOptions, find_name};
use crate::series::problem::{ReadError, Result, Topic, listed, refusal};
use crate::support::text::quoted;

pub fn choose(outline: &Outline, options: &ReadOptions, choices: &mut Choices) -> Result<usize> {
    let columns = &outline.columns;
    let is_offered = |&index: &usize| {
        columns[index].cell_type == CellType::Number && !outline.dates.is_some_and(|dates| dates.covers(index))
    };
    let offered: Vec<usize> = (0..columns.len()).filter(is_offered).collect();
    choices.columns = names(columns, &offered);
    let chosen = match &options.column {
        Some(wanted) => named(columns, &offered, wanted).ok_or_else(|| {
            refusal!(
                None,
                "There is no column {}. The columns of numbers are: {}.",
                quoted(wanted),
                listed(&choices.columns)
            )
        })?,
        None => likeliest(outline, offered, options.ticker.as_deref())?,
    };
    choices.column = names(columns, &[chosen]).pop();
    Ok(chosen)
}

/// What selects each column: its name, or its number where names repeat.
fn names(columns: &[ColumnProfile], indices: &[usize]) -> Vec<String> {
    let name = |&index: &usize| {
        let is_first = columns.iter().position(|column| column.name == columns[index].name) == Some(index);
        if is_first { columns[index].name.clone() } else { (index + 1).to_string() }
    };
    indices.iter().map(name).collect()
}

fn mentions(column: &ColumnProfile, wanted: &str) -> bool {
    let (has, wanted) = (words(&column.name), words(wanted));
    !wanted.is_empty() && wanted.iter().all(|word| has.contains(word))
}

fn named(columns: &[ColumnProfile], offered: &[usize], wanted: &str) -> Option<usize> {
    find_name(&columns.iter().map(|column| column.name.clone()).collect::<Vec<_>>(), wanted).or_else(|| {
        // "Close" for "Close ACME", but not for "Adj Close ACME".
        let mut partly: Vec<usize> =
            offered.iter().copied().filter(|&index| mentions(&columns[index], wanted)).collect();
        narrow(&mut partly, |index| words(&columns[index].name).starts_with(&words(wanted)));
        (partly.len() == 1).then(|| partly[0])
    })
}

/// Keeps the candidates that pass, unless none does.
fn narrow(candidates: &mut Vec<usize>, passes: impl Fn(usize) -> bool) {
    if candidates.iter().any(|&index| passes(index)) {
        candidates.retain(|&index| passes(index));
    }
}

fn looks_like_volume(column: &ColumnProfile) -> bool {
    column.sample.iter().all(|value| value.fract() == 0.0 && *value >= 0.0) && roughness(&column.sample) > 0.2
}

fn moves_like_prices(ColumnProfile { sample, distinct, .. }: &ColumnProfile) -> bool {
    *distinct > 1 && 8 * sample.iter().filter(|&&value| value < 0.0).count() < sample.len() && roughness(sample) < 0.5
}

/// The columns that a header which says little does not outrank.
fn rivals(outline: &Outline, candidates: &[usize], favourites: &[usize]) -> Vec<usize> {
    let columns = &outline.columns;
    // One "low" or "average" by itself is more likely a name than part of a price bar.
    let sides = candidates.iter().filter(|&&index| columns[index].role == Role::Side).count();
    let is_rival = |&index: &usize| match columns[index].role {
        Role::Side => sides == 1,
        Role::Return => !favourites.iter().any(|&prices| bars::are_changes_of(outline, index, prices)),
        Role::Unknown => moves_like_prices(&columns[index]) && !looks_like_volume(&columns[index]),
        _ => false,
    };
    candidates.iter().copied().filter(|index| favourites.contains(index) || is_rival(index)).collect()
}

fn likeliest(outline: &Outline, mut candidates: Vec<usize>, ticker: Option<&str>) -> Result<usize> {
    let columns = &outline.columns;
    let all = names(columns, &candidates);
    let is_alone = candidates.len() == 1;
    candidates.retain(|&index| {
        let column = &columns[index];
        // A lone column headed "data" or "ID" is all there is.
        let may_be_price = column.role >= Role::Side || (is_alone && column.role != Role::NoPrice);
        may_be_price
            && !(column.is_counter
                && (!is_alone && column.role <= Role::Unknown
                    || column.sample.first().is_some_and(|&first| first <= 1.0)))
    });
    narrow(&mut candidates, |index| ticker.is_some_and(|ticker| mentions(&columns[index], ticker)));
    let plausible = names(columns, &candidates);
    // A flag, a difference or a turnover can have "adjusted" or "close" in its name.
    if candidates.iter().any(|&index| columns[index].role >= Role::Price && moves_like_prices(&columns[index])) {
        candidates.retain(|&index| moves_like_prices(&columns[index]));
    }
    let Some(best) = candidates.iter().map(|&index| columns[index].role).max() else {
        return Err(match all.is_empty() {
            true => refusal!(None, "No prices were found: there are dates, but no other column of numbers."),
            false => refusal!(
                None,
                "No prices were found: the only numbers ({}) look like volumes or row numbers. Choose a column to use it anyway.",
                listed(&all)
            ),
        });
    };
    // Beside an open, a high and a low, a header that means nothing here may as well be the volume's.
    let everything = candidates.clone();
    candidates.retain(|&index| columns[index].role == best);
    narrow(&mut candidates, |index| columns[index].distinct > 1);
    narrow(&mut candidates, |index| best > Role::Unknown || !looks_like_volume(&columns[index]));
    let favourites = candidates;
    let is_named = best > Role::Value || best < Role::Unknown;
    let candidates = if is_named { favourites.clone() } else { rivals(outline, &everything, &favourites) };
    let first = favourites[0];
    let is_same = |&other: &usize| outline.body().all(|row| row.get(other) == row.get(first));
    let is_doubtful = best == Role::Unknown && everything.len() > 1 && looks_like_volume(&columns[first]);
    if candidates.iter().all(is_same) && !is_doubtful {
        return Ok(first);
    }
    bars::close(outline, &favourites).filter(|_| best == Role::Unknown).ok_or_else(|| {
        let answers = if is_doubtful { plausible } else { names(columns, &candidates) };
        ReadError::ask(
            Topic::Column,
            format!("Several columns could be the series: {}. Which one?", listed(&answers)),
            answers,
        )
    })
}
