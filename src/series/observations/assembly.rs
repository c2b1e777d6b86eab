//! A table's rows to dated values, oldest first.

use super::decimal::read_numbers;
use super::notes::Notes;
use super::rows::data_rows;
use super::tickers::keep_one_ticker;
use crate::numeric::moments::mean_and_deviation;
use crate::series::cell::blanks::is_missing;
use crate::series::cell::calendar::label;
use crate::series::cell::conventions::Decimal;
use crate::series::cell::numbers::{self, is_sentinel};
use crate::series::cell::vocabulary::{Role, says_percent};
use crate::series::layout::chronology::Moment;
use crate::series::layout::outline::Outline;
use crate::series::options::{Choices, ReadOptions};
use crate::series::problem::{Result, refusal};
use crate::series::returns::checked::Series;
use crate::series::returns::kind::Kind;
use crate::series::returns::warnings::persistence;
use crate::series::table::Row;
use crate::support::text::quoted;

struct Observation {
    line: usize,
    moment: Option<Moment>,
    value: f64,
}

pub fn series(outline: &Outline, column: usize, options: &ReadOptions, choices: &mut Choices) -> Result<Series> {
    let mut notes = Notes::default();
    choices.has_dates = outline.dates.is_some();
    let mut rows = data_rows(outline, column, &mut notes)?;
    keep_one_ticker(outline, column, &mut rows, options.ticker.as_deref(), choices, &mut notes)?;
    rows.retain(|row| {
        let cell = row.get(column);
        // Databases of returns give the reason that one is missing as a letter.
        let is_code = outline.columns[column].role == Role::Return && matches!(cell.as_bytes(), [b'A'..=b'Z']);
        let missing = is_missing(cell) || is_sentinel(cell) || is_code;
        notes.skip("missing value", row.line, missing.into());
        !missing
    });
    let dated = in_range(outline, rows, options, choices, &mut notes)?;

    let cells: Vec<(usize, &str)> = dated.iter().map(|(row, _)| (row.line, row.get(column))).collect();
    let neighbours = dated.iter().take(50).flat_map(|(row, _)| row.cells().take(50));
    let hint = numbers::evident_mark(neighbours)
        .or((outline.table.delimiter == Some(';') && cells.iter().any(|(_, cell)| cell.contains(',')))
            .then_some(Decimal::Comma));
    let (values, decimal) = read_numbers(&cells, options.decimal, hint)?;
    choices.decimal = Some(decimal);

    let observe =
        |((row, moment), value): (&(Row, Option<Moment>), f64)| Observation { line: row.line, moment: *moment, value };
    let observations = oldest_first(dated.iter().zip(values).map(observe).collect(), options.reverse, &mut notes)?;
    let values: Vec<f64> = observations.iter().map(|observation| observation.value).collect();
    let header = &outline.columns[column];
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

/// The rows with their dates, within the chosen range.
fn in_range<'a>(
    outline: &Outline,
    rows: Vec<Row<'a>>,
    options: &ReadOptions,
    choices: &mut Choices,
    notes: &mut Notes,
) -> Result<Vec<(Row<'a>, Option<Moment>)>> {
    let range = options.date_range()?;
    let Some(dates) = outline.dates else {
        if options.from.is_some() || options.to.is_some() {
            return Err(refusal!(None, "A date range needs dates, and none were found."));
        }
        let unread =
            outline.columns.iter().find(|column| column.role == Role::Date).and_then(|column| column.texts.first());
        let lack = unread
            .map_or("No dates were found".into(), |cell| format!("Dates such as {} were not understood", quoted(cell)));
        notes.warnings.push(match options.reverse {
            true => format!("{lack}. The order is reversed, as you chose."),
            false => {
                format!("{lack}, so the order is taken as given, oldest first. Reverse it if the newest comes first.")
            }
        });
        return Ok(rows.into_iter().map(|row| (row, None)).collect());
    };
    let (moments, order) = dates.read(&outline.columns, &rows, options.dates)?;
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
    if !is_signed || (role != Role::Return && persistence(values) > 0.7) {
        Kind::Prices
    } else if in_percent || mean_and_deviation(values).1 > 0.2 {
        // No asset's returns vary by a fifth of its value at each step.
        Kind::ReturnsPercent
    } else {
        Kind::Returns
    }
}
