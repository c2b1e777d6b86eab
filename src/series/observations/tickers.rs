//! Several series stacked in one table.

use std::collections::BTreeSet;

use super::notes::Notes;
use crate::series::cell::types::CellType;
use crate::series::cell::vocabulary::Role;
use crate::series::layout::outline::Outline;
use crate::series::options::Choices;
use crate::series::problem::{ReadError, Result, Topic, listed, refusal};
use crate::series::returns::provenance::Skipped;
use crate::series::table::Row;
use crate::support::text::{quoted, shortened};

const ALL_TICKERS: &str = "*";

/// The column that tells stacked series apart: one headed as such, or text that comes with repeated dates.
fn ticker_column(outline: &Outline, value_column: usize, rows: &[Row]) -> Option<usize> {
    let is_date = |column: usize| outline.dates.is_some_and(|dates| dates.covers(column));
    let is_text = |&column: &usize| outline.columns[column].cell_type == CellType::Text;
    let is_headed = |&column: &usize| outline.columns[column].role == Role::Ticker;
    let labels: Vec<usize> = (0..outline.columns.len().min(50))
        .filter(|&column| column != value_column && !is_date(column) && (is_text(&column) || is_headed(&column)))
        .filter(|&column| (2..=rows.len() / 4).contains(&labels_in(rows, column).len()))
        .collect();
    let headed = || labels.iter().copied().filter(is_headed);
    headed().find(is_text).or_else(|| headed().next()).or_else(|| {
        let dates = outline.dates.filter(|_| !labels.is_empty())?;
        let days: Vec<String> = rows.iter().take(200_000).map(|row| dates.text(row)).collect();
        let distinct_days = days.iter().collect::<BTreeSet<_>>().len();
        let distinct_with = |column: usize| {
            days.iter().zip(rows).map(|(day, row)| (day, row.get(column))).collect::<BTreeSet<_>>().len()
        };
        labels.iter().copied().find(|&column| distinct_with(column) > distinct_days + 10)
    })
}

fn labels_in<'a>(rows: &[Row<'a>], column: usize) -> BTreeSet<&'a str> {
    rows.iter().map(|row| row.get(column)).filter(|cell| !cell.is_empty()).collect()
}

/// A spreadsheet drops the zeros that lead a numeric code.
fn is_same_ticker(one: &str, other: &str) -> bool {
    one.eq_ignore_ascii_case(other) || one.parse::<u64>().is_ok_and(|code| other.parse() == Ok(code))
}

pub fn keep_one_ticker(
    outline: &Outline,
    column: usize,
    rows: &mut Vec<Row>,
    wanted: Option<&str>,
    choices: &mut Choices,
    notes: &mut Notes,
) -> Result<()> {
    let Some(key) = ticker_column(outline, column, rows) else {
        let is_named = |wanted: &str| {
            let cells = rows.iter().take(1).flat_map(|row| row.cells());
            cells
                .chain(outline.columns[column].name.split([' ', '.']))
                .chain([outline.columns[column].name.as_str()])
                .any(|cell| is_same_ticker(cell, wanted))
        };
        return match wanted.filter(|&wanted| wanted != ALL_TICKERS && !is_named(wanted)) {
            Some(wanted) => {
                Err(refusal!(None, "There is no ticker {}: the file holds a single series.", quoted(wanted)))
            }
            None => Ok(()),
        };
    };
    choices.tickers = labels_in(rows, key).into_iter().take(5000).map(String::from).collect();
    let tickers = listed(&choices.tickers);
    match wanted {
        None => Err(ReadError::ask(
            Topic::Ticker,
            format!("The file holds several tickers: {tickers}. Which one?"),
            choices.tickers.clone(),
        )),
        Some(ALL_TICKERS) => Ok(()),
        Some(wanted) => {
            rows.retain(|row| {
                let other = !is_same_ticker(row.get(key), wanted.trim());
                notes.skip(Skipped::BY_TICKER, row.line, other.into());
                !other
            });
            let unknown = || refusal!(None, "There is no ticker {}. The file holds {tickers}.", quoted(wanted));
            notes.provenance.ticker = Some(shortened(rows.first().ok_or_else(unknown)?.get(key), 40));
            Ok(())
        }
    }
}
