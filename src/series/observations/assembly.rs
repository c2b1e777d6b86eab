//! A table's rows to a series.

use super::dating::in_range;
use super::decimal::read_numbers;
use super::notes::Notes;
use super::observation::{DatedRow, Observation, values_of};
use super::ordering;
use super::placeholders::{self, resembles_code};
use super::positivity::require_positive;
use super::repeats;
use super::rows::data_rows;
use super::tickers::keep_one_ticker;
use crate::series::cell::blanks::{NO_RESULT, is_infinite, is_missing};
use crate::series::cell::conventions::Decimal;
use crate::series::cell::numbers::{PERCENT_FORMAT, evident_mark, has_unit};
use crate::series::cell::vocabulary::Role;
use crate::series::layout::outline::Outline;
use crate::series::layout::profile::ColumnProfile;
use crate::series::options::{Choices, ReadOptions};
use crate::series::problem::{Result, refusal};
use crate::series::returns::checked::Series;
use crate::series::returns::guess::{Evidence, Mark};
use crate::series::returns::kind::Kind;
use crate::series::returns::provenance::Provenance;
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
    let expected_kind = options.kind.or_else(|| holds_amounts(profile).then_some(Kind::Amounts));
    placeholders::drop_written(&mut dated, column, profile, expected_kind, &mut notes);

    let cells: Vec<(usize, &str)> = dated.iter().map(|(row, _)| (row.line, row.get(column))).collect();
    let (numbers, decimal) = read_numbers(&cells, options.decimal, decimal_hint(outline, &dated, &cells))?;
    choices.decimal = Some(decimal);
    let mark = mark_of(&cells);

    let mut observations: Vec<Observation> =
        dated.into_iter().zip(numbers).map(|((row, moment), value)| Observation { row, moment, value }).collect();
    ordering::oldest_first(&mut observations, outline.dates, options, choices)?;
    placeholders::mend(&mut observations, profile.role, expected_kind, &mut notes);
    repeats::keep_one_each(&mut observations, options.repeats, choices, &mut notes)?;

    let values = values_of(&observations);
    let dates: Vec<f64> = observations.iter().filter_map(|observation| Some(observation.moment?.local)).collect();
    let evidence = Evidence::new(&profile.name, &values, &dates);
    let evidence = Evidence { mark, return_type: options.return_type.or(evidence.return_type), ..evidence };
    let (kind, other_kind) =
        options.kind.map_or_else(|| evidence.kind(profile.role == Role::Return), |kind| (kind, None));
    if kind == Kind::Prices {
        require_positive(&observations)?;
    }
    let provenance = Provenance { return_type: evidence.return_type, other_kind, ..notes.provenance };
    Ok(Series::new(profile.name.clone(), kind, values, dates)?.with_provenance(provenance, notes.skipped))
}

/// As far as a sample shows. It must be known early, since a loss of 99 is then no code for a missing value.
fn holds_amounts(profile: &ColumnProfile) -> bool {
    let ordinary: Vec<f64> = profile.sample.iter().copied().filter(|&value| !resembles_code(value)).collect();
    let (kind, _) = Evidence::new(&profile.name, &ordinary, &[]).kind(profile.role == Role::Return);
    kind == Kind::Amounts && !profile.moves_like_prices()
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

/// A spreadsheet leaves a zero bare, and a few rows may have been typed in later. So the first few cells all count.
fn mark_of(cells: &[(usize, &str)]) -> Mark {
    let mark = |&(_, cell): &(usize, &str)| match cell {
        _ if cell.ends_with(PERCENT_FORMAT) => Some(Mark::PercentFormat),
        _ if cell.contains(['%', '％']) => Some(Mark::PercentSign),
        _ => has_unit(cell).then_some(Mark::Unit),
    };
    cells.iter().take(20).find_map(mark).unwrap_or_default()
}
