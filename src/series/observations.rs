//! A table's rows to dated values, oldest first.

use std::collections::BTreeSet;

use super::date_column::Moment;
use super::dates::label;
use super::layout::{Content, Layout};
use super::numbers::{self, is_number, is_sentinel};
use super::prices::Skipped;
use super::problem::{Topic, listed};
use super::table::Row;
use super::vocabulary::{Role, is_event, is_missing, says_percent};
use super::{Choices, Decimal, Kind, ReadError, ReadOptions, Result, Series, refusal};
use crate::garch::noise::mean_and_deviation;
use crate::text::quoted;

const ALL_TICKERS: &str = "*";

#[derive(Default)]
struct Notes {
    skipped: Vec<Skipped>,
    warnings: Vec<String>,
}

impl Notes {
    fn skip(&mut self, reason: &str, line: usize, rows: usize) {
        match self.skipped.iter_mut().find(|skipped| skipped.reason == reason) {
            Some(skipped) => skipped.rows += rows,
            None if rows > 0 => self.skipped.push(Skipped { reason: reason.into(), rows, first_line: line }),
            None => {}
        }
    }
}

struct Observation {
    line: usize,
    moment: Option<Moment>,
    value: f64,
}

pub fn series(layout: &Layout, column: usize, options: &ReadOptions, choices: &mut Choices) -> Result<Series> {
    let mut notes = Notes::default();
    choices.has_dates = layout.dates.is_some();
    let mut rows = data_rows(layout, column, &mut notes)?;
    keep_one_ticker(layout, column, &mut rows, options.ticker.as_deref(), choices, &mut notes)?;
    rows.retain(|row| {
        let missing = is_missing(row.get(column)) || is_sentinel(row.get(column));
        notes.skip("missing value", row.line, missing.into());
        !missing
    });
    let dated = in_range(layout, rows, options, choices, &mut notes)?;

    let cells: Vec<(usize, &str)> = dated.iter().map(|(row, _)| (row.line, row.get(column))).collect();
    let neighbours = dated.iter().take(50).flat_map(|(row, _)| row.cells().take(50));
    let hint = numbers::evident_mark(neighbours)
        .or((layout.table.delimiter == Some(';') && cells.iter().any(|(_, cell)| cell.contains(',')))
            .then_some(Decimal::Comma));
    let (values, decimal) = numbers::column(&cells, options.decimal, hint)?;
    choices.decimal = Some(decimal);

    let observe =
        |((row, moment), value): (&(Row, Option<Moment>), f64)| Observation { line: row.line, moment: *moment, value };
    let observations = oldest_first(dated.iter().zip(values).map(observe).collect(), options.reverse, &mut notes)?;
    let values: Vec<f64> = observations.iter().map(|observation| observation.value).collect();
    let header = &layout.columns[column];
    let in_percent = says_percent(&header.name) || cells.first().is_some_and(|(_, cell)| cell.contains('%'));
    let kind = options.kind.unwrap_or_else(|| kind_of(&values, header.role, in_percent));
    if let Some(bad) = observations.iter().find(|observation| kind == Kind::Prices && observation.value <= 0.0) {
        let fault = if bad.value < 0.0 { "negative" } else { "zero" };
        return Err(refusal!(
            bad.line,
            "The price {} is {fault}, so it has no log return. Remove it, choose other dates, or say that these are returns.",
            bad.value
        ));
    }
    let dates = observations.iter().filter_map(|observation| Some(observation.moment?.local)).collect();
    let mut series = Series::new(header.name.clone(), kind, values, dates)?;
    series.warnings.splice(0..0, notes.warnings);
    series.skipped = notes.skipped;
    Ok(series)
}

/// The rows that should hold a value, without titles, notes and footers.
fn data_rows<'a>(layout: &Layout<'a>, column: usize, notes: &mut Notes) -> Result<Vec<Row<'a>>> {
    let has_value = |row: &Row| is_number(row.get(column)) || (row.len > column && is_missing(row.get(column)));
    let is_data = |row: &Row| layout.dates.map_or_else(|| has_value(row), |dates| dates.is_in(row));
    let last = (layout.first..layout.table.len()).rev().find(|&index| is_data(&layout.table.row(index))).unwrap_or(0);
    // A stray number far below the data is not part of them.
    let is_stray = |index: usize| {
        index == last && index > layout.first && layout.table.row(index).line > layout.table.row(index - 1).line + 100
    };
    let (mut rows, mut line_above) = (Vec::<Row>::new(), None);
    for (index, row) in (layout.first..).zip(layout.body()) {
        let cell = row.get(column);
        // A last row with a garbled date is no footer.
        let is_garbled = || {
            layout.dates.is_some_and(|dates| row.get(dates.index).starts_with(|c: char| c.is_ascii_digit()))
                && is_number(cell)
        };
        if (index > last && !(index == last + 1 && line_above == Some(row.line - 1) && is_garbled())) || is_stray(index)
        {
            notes.skip("footer", row.line, 1);
            continue;
        }
        if let Some(above) = line_above.replace(row.line) {
            notes.skip("empty row", above + 1, row.line.saturating_sub(above + 1));
        }
        if layout.header.is_some_and(|(header, _)| header.cells().eq(row.cells())) {
            if begins_another_table(layout, index) {
                notes.warnings.push(format!("Only the first table is read: another begins at line {}.", row.line));
                notes.skip("later table", row.line, layout.table.len() - index);
                break;
            }
            notes.skip("repeated header", row.line, 1);
        } else if row.cells().take(4).any(|cell| cell.len() > 4 && !is_number(cell) && is_event(cell))
            && (!is_number(cell) || row.len < layout.columns.len() && layout.table.delimiter == Some(' '))
        {
            notes.skip("dividend, split or holiday", row.line, 1);
        } else if is_data(&row) {
            check_width(layout, &row, column)?;
            rows.push(row);
        } else if row.get(0).starts_with('#') || (layout.dates.is_some() && !is_number(cell)) || row.len <= column {
            notes.skip("note", row.line, 1);
        } else if let Some(dates) = layout.dates {
            return Err(dates.not_a_date(&row));
        } else {
            rows.push(row);
        }
    }
    Ok(rows)
}

/// A header under a title starts a new table if the dates start over or change their form, as from months to years.
fn begins_another_table(layout: &Layout, header: usize) -> bool {
    let date = |index: usize| {
        layout.dates.filter(|_| index < layout.table.len()).map(|dates| layout.table.row(index).get(dates.index))
    };
    let is_titled = layout.table.row(header - 1).len == 1 && layout.columns.len() > 1;
    is_titled
        && date(layout.first)
            .zip(date(header + 1))
            .is_some_and(|(first, next)| first == next || first.len() >= next.len() + 2)
}

/// An unquoted separator inside a number, or a blank cell between spaces, would shift the columns.
fn check_width(layout: &Layout, row: &Row, column: usize) -> Result<()> {
    let (Some((_, width)), Some(delimiter @ (',' | ' '))) = (layout.header, layout.table.delimiter) else {
        return Ok(());
    };
    let is_fragment = |cell: &str| cell.starts_with(|c: char| c.is_ascii_digit()) && is_number(cell);
    let follows_digits = (1..row.len).any(|index| {
        row.get(index - 1).trim_start_matches(['-', '$']).parse::<u32>().is_ok() && is_fragment(row.get(index))
    });
    if row.len > width && width > 1 && follows_digits {
        let name = if delimiter == ',' { "comma" } else { "space" };
        return Err(refusal!(
            row.line,
            "This row has {} cells but the header has {width}. If a number contains a {name}, put it in quotes or save with semicolons.",
            row.len
        ));
    }
    if delimiter == ' '
        && row.len < width
        && row.len > column
        && layout.columns.get(row.len).is_some_and(|next| next.content == Content::Number)
    {
        return Err(refusal!(
            row.line,
            "This row has {} cells but the header has {width}, and spaces do not show which is missing.",
            row.len
        ));
    }
    Ok(())
}

/// The column that tells stacked series apart: one headed as such, or text that comes with repeated dates.
fn ticker_column(layout: &Layout, value_column: usize, rows: &[Row]) -> Option<usize> {
    let distinct =
        |key: &dyn Fn(&Row) -> (String, String)| rows.iter().take(200_000).map(key).collect::<BTreeSet<_>>().len();
    let labels = |column: usize| {
        rows.iter().map(|row| row.get(column)).filter(|cell| !cell.is_empty()).collect::<BTreeSet<_>>().len()
    };
    let date = |row: &Row| {
        layout.dates.map_or_else(String::new, |dates| {
            (0..row.len.min(50)).filter(|&column| dates.covers(column)).map(|column| row.get(column)).collect()
        })
    };
    let columns = || {
        (0..layout.columns.len().min(50))
            .filter(|&index| index != value_column && !layout.dates.is_some_and(|dates| dates.covers(index)))
    };
    let is_text = |index: &usize| layout.columns[*index].content == Content::Text;
    let is_label = |&index: &usize| (2..=rows.len() / 4).contains(&labels(index));
    let headed = || columns().filter(|&index| layout.columns[index].role == Role::Ticker).filter(is_label);
    headed().find(is_text).or_else(|| headed().next()).or_else(|| {
        let mut texts = columns().filter(is_text).filter(is_label).filter(|_| layout.dates.is_some());
        texts.find(|&index| {
            distinct(&|row| (date(row), row.get(index).into())) > distinct(&|row| (date(row), String::new())) + 10
        })
    })
}

fn keep_one_ticker(
    layout: &Layout,
    column: usize,
    rows: &mut Vec<Row>,
    wanted: Option<&str>,
    choices: &mut Choices,
    notes: &mut Notes,
) -> Result<()> {
    let Some(key) = ticker_column(layout, column, rows) else {
        let is_named = |wanted: &str| {
            let cells = rows.iter().take(1).flat_map(|row| row.cells());
            cells.chain(layout.columns[column].name.split(' ')).any(|cell| cell.eq_ignore_ascii_case(wanted))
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

/// The rows with their dates, within the chosen range.
fn in_range<'a>(
    layout: &Layout,
    rows: Vec<Row<'a>>,
    options: &ReadOptions,
    choices: &mut Choices,
    notes: &mut Notes,
) -> Result<Vec<(Row<'a>, Option<Moment>)>> {
    let range = options.date_range()?;
    let Some(dates) = layout.dates else {
        if options.from.is_some() || options.to.is_some() {
            return Err(refusal!(None, "A date range needs dates, and none were found."));
        }
        notes.warnings.push(match options.reverse {
            true => "No dates were found. The order is reversed, as you chose.".into(),
            false => "No dates were found, so the order is taken as given, oldest first. Reverse it if the newest comes first.".into(),
        });
        return Ok(rows.into_iter().map(|row| (row, None)).collect());
    };
    let (moments, order) = dates.read(layout, &rows, options.dates)?;
    choices.dates = order;
    if !moments.is_empty() && !moments.iter().any(|moment| range.contains(&moment.local)) {
        let [first, last] =
            [f64::min, f64::max].map(|pick| label(moments.iter().map(|moment| moment.local).fold(f64::NAN, pick)));
        return Err(refusal!(None, "No row is in the chosen date range. The dates run from {first} to {last}."));
    }
    let kept = rows.into_iter().zip(moments).filter(|(row, moment)| {
        notes.skip("outside the date range", row.line, (!range.contains(&moment.local)).into());
        range.contains(&moment.local)
    });
    Ok(kept.map(|(row, moment)| (row, Some(moment))).collect())
}

fn oldest_first(mut observations: Vec<Observation>, reverse: bool, notes: &mut Notes) -> Result<Vec<Observation>> {
    let time = |observation: &Observation| observation.moment.map_or(0.0, |moment| moment.utc);
    if observations.iter().all(|observation| observation.moment.is_none()) {
        if reverse {
            observations.reverse();
        }
        return Ok(observations);
    }
    observations.sort_by(|a, b| time(a).total_cmp(&time(b)));
    let mut unique: Vec<Observation> = Vec::with_capacity(observations.len());
    for next in observations {
        match unique.last().filter(|last| time(last) == time(&next)) {
            None => unique.push(next),
            Some(last) if last.value == next.value => notes.skip("repeated date", next.line, 1),
            Some(last) => {
                let date = label(next.moment.map_or(0.0, |moment| moment.local));
                return Err(refusal!(
                    next.line,
                    "{date} appears twice with different prices: {} here and {} on line {}. Remove one.",
                    next.value,
                    last.value,
                    last.line
                ));
            }
        }
    }
    Ok(unique)
}

/// Returns change sign often and do not follow the value before; prices do neither.
fn kind_of(values: &[f64], role: Role, in_percent: bool) -> Kind {
    let negatives = values.iter().filter(|&&value| value < 0.0).count();
    let is_signed = negatives * 8 >= values.len().max(1) || (role == Role::Return && negatives > 0);
    if !is_signed || (role != Role::Return && super::warnings::persistence(values) > 0.7) {
        Kind::Prices
    } else if in_percent || mean_and_deviation(values).1 > 0.2 {
        // No asset's returns vary by a fifth of its value at each step.
        Kind::ReturnsPercent
    } else {
        Kind::Returns
    }
}
