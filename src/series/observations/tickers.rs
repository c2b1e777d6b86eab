//! Several series stacked in one table.

use std::collections::BTreeSet;

use super::notes::Notes;
use crate::series::cell::types::CellType;
use crate::series::cell::vocabulary::Role;
use crate::series::layout::outline::Outline;
use crate::series::options::Choices;
use crate::series::problem::{ReadError, Result, Topic, listed, refusal};
use crate::series::table::Row;
use crate::support::text::quoted;

const ALL_TICKERS: &str = "*";

/// The column that tells stacked series apart: one headed as such, or text that comes with repeated dates.
fn ticker_column(outline: &Outline, value_column: usize, rows: &[Row]) -> Option<usize> {
    let distinct =
        |key: &dyn Fn(&Row) -> (String, String)| rows.iter().take(200_000).map(key).collect::<BTreeSet<_>>().len();
    let labels = |column: usize| {
        rows.iter().map(|row| row.get(column)).filter(|cell| !cell.is_empty()).collect::<BTreeSet<_>>().len()
    };
    let date = |row: &Row| {
        outline.dates.map_or_else(String::new, |dates| {
            (0..row.len.min(50)).filter(|&column| dates.covers(column)).map(|column| row.get(column)).collect()
        })
    };
    let columns = || {
        (0..outline.columns.len().min(50))
            .filter(|&index| index != value_column && !outline.dates.is_some_and(|dates| dates.covers(index)))
    };
    let is_text = |index: &usize| outline.columns[*index].cell_type == CellType::Text;
    let is_label = |&index: &usize| (2..=rows.len() / 4).contains(&labels(index));
    let headed = || columns().filter(|&index| outline.columns[index].role == Role::Ticker).filter(is_label);
    headed().find(is_text).or_else(|| headed().next()).or_else(|| {
        let mut texts = columns().filter(is_text).filter(is_label).filter(|_| outline.dates.is_some());
        texts.find(|&index| {
            distinct(&|row| (date(row), row.get(index).into())) > distinct(&|row| (date(row), String::new())) + 10
        })
    })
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
            cells.chain(outline.columns[column].name.split(' ')).any(|cell| cell.eq_ignore_ascii_case(wanted))
        };
        return match wanted.filter(|&wanted| wanted != ALL_TICKERS && !is_named(wanted)) {
            Some(wanted) => {
                Err(refusal!(None, "There is no ticker {}: the file holds a single series.", quoted(wanted)))
            }
            None => Ok(()),
        };
    };
    choices.tickers = rows
        .iter()
        .map(|row| row.get(key))
        .filter(|cell| !cell.is_empty())
        .collect::<BTreeSet<_>>()
        .into_iter()
        .take(5000)
        .map(String::from)
        .collect();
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
                let other = !row.get(key).eq_ignore_ascii_case(wanted.trim());
                notes.skip("other ticker", row.line, other.into());
                !other
            });
            if rows.is_empty() {
                Err(refusal!(None, "There is no ticker {}. The file holds {tickers}.", quoted(wanted)))
            } else {
                Ok(())
            }
        }
    }
}
