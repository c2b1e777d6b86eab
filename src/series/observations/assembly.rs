//! A table's rows to a series.

use super::dating::in_range;
use super::decimal::read_numbers;
use super::notes::Notes;
use super::observation::{DatedRow, Observation, values_of};
use super::ordering;
use super::placeholders;
use super::positivity::require_positive;
use super::repeats;
use super::rows::data_rows;
use super::tickers::keep_one_ticker;
use crate::series::cell::blanks::{NO_RESULT, is_infinite, is_missing};
use crate::series::cell::conventions::Decimal;
use crate::series::cell::numbers::evident_mark;
use crate::series::cell::vocabulary::{Role, says_percent};
use crate::series::layout::outline::Outline;
use crate::series::options::{Choices, ReadOptions};
use crate::series::problem::{Result, refusal};
use crate::series::returns::checked::Series;
use crate::series::returns::kind::Kind;
use crate::support::text::quoted;

pub fn series(outline: &Outline, column: usize, options: &ReadOptions, choices: &mut Choices) -> Result<Series> {
    let (profile, mut notes) = (&outline.columns[column], Notes::default());
    choices.has_dates = outline.dates.is_some();
    refuse_uncalculated(outline, column)?;
    let mut rows = data_rows(outline, column, &mut notes)?;
    keep_one_ticker(outline, column, &mut rows, options.ticker.as_deref(), choices, &mut notes)?;
    rows.retain(|row| {
        let is_blank = is_missing(row.get(column)) && !is_infinite(row.get(column));
        notes.skip("missing value", row.line, is_blank.into());
        !is_blank
    });
    let mut dated = in_range(outline, rows, options, choices, &mut notes)?;
    placeholders::drop_written(&mut dated, column, profile, options.kind, &mut notes);

    let cells: Vec<(usize, &str)> = dated.iter().map(|(row, _)| (row.line, row.get(column))).collect();
    let (numbers, decimal) = read_numbers(&cells, options.decimal, decimal_hint(outline, &dated, &cells))?;
    choices.decimal = Some(decimal);
    let in_percent = says_percent(&profile.name) || cells.first().is_some_and(|(_, cell)| cell.contains('%'));

    let mut observations: Vec<Observation> =
        dated.into_iter().zip(numbers).map(|((row, moment), value)| Observation { row, moment, value }).collect();
    ordering::oldest_first(&mut observations, outline.dates, options, choices)?;
    placeholders::mend(&mut observations, profile.role, options.kind, &mut notes);
    repeats::keep_one_each(&mut observations, options.repeats, choices, &mut notes)?;

    let values = values_of(&observations);
    let kind = options.kind.unwrap_or_else(|| kind_of(&values, profile.role, in_percent));
    if kind == Kind::Prices {
        require_positive(&observations)?;
    }
    let dates = observations.iter().filter_map(|observation| Some(observation.moment?.local)).collect();
    let mut series = Series::new(profile.name.clone(), kind, values, dates)?;
    series.warnings.splice(0..0, notes.warnings);
    series.skipped = notes.skipped;
    Ok(series)
}

fn refuse_uncalculated(outline: &Outline, column: usize) -> Result<()> {
    let is_needed =
        |&index: &usize| index == column || (outline.dates.is_none() && outline.columns[index].role == Role::Date);
    for index in (0..outline.columns.len()).filter(is_needed) {
        if let Some(row) = outline.body().find(|row| row.get(index) == NO_RESULT) {
            return Err(refusal!(
                row.line,
                "Column {} holds formulas with no stored results. Open the workbook in a spreadsheet program, recalculate it and save it again.",
                quoted(&outline.columns[index].name)
            ));
        }
    }
    Ok(())
}

/// The decimal mark that the rest of the table suggests.
fn decimal_hint(outline: &Outline, dated: &[DatedRow], cells: &[(usize, &str)]) -> Option<Decimal> {
    let neighbours = dated.iter().take(50).flat_map(|(row, _)| row.cells().take(50));
    let is_continental = outline.table.delimiter == Some(';') && cells.iter().any(|(_, cell)| cell.contains(','));
    evident_mark(neighbours).or(is_continental.then_some(Decimal::Comma))
}

/// A header can settle what the values leave in doubt.
fn kind_of(values: &[f64], role: Role, in_percent: bool) -> Kind {
    let kind = match role {
        Role::Return if values.iter().any(|&value| value < 0.0) => Kind::of_returns(values),
        Role::Return => Kind::Prices,
        _ => Kind::guess(values),
    };
    if in_percent && kind == Kind::Returns { Kind::ReturnsPercent } else { kind }
}
