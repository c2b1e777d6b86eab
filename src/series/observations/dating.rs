//! The rows' dates, and the range of them that is wanted.

use super::notes::Notes;
use super::observation::DatedRow;
use crate::series::cell::calendar::label;
use crate::series::cell::vocabulary::Role;
use crate::series::layout::date_column::Timeline;
use crate::series::layout::outline::Outline;
use crate::series::options::{Choices, ReadOptions};
use crate::series::problem::{Result, refusal};
use crate::series::returns::provenance::Skipped;
use crate::series::table::Row;
use crate::support::text::quoted;

/// The rows with their dates, within the chosen range.
pub fn in_range<'a>(
    outline: &Outline,
    rows: Vec<Row<'a>>,
    options: &ReadOptions,
    choices: &mut Choices,
    notes: &mut Notes,
) -> Result<Vec<DatedRow<'a>>> {
    let range = options.date_range()?;
    let Some(dates) = outline.dates else {
        if options.from.is_some() || options.to.is_some() {
            return Err(refusal!(None, "A date range needs dates, and none were found."));
        }
        notes.warn([undated_warning(outline, options)]);
        return Ok(rows.into_iter().map(|row| (row, None)).collect());
    };
    let Timeline { moments, order, warning } = dates.read(&outline.columns, &rows, options.dates)?;
    choices.dates = order;
    notes.warn(warning);
    if !moments.is_empty() && !moments.iter().any(|moment| range.contains(&moment.local)) {
        let [first, last] =
            [f64::min, f64::max].map(|pick| label(moments.iter().map(|moment| moment.local).fold(f64::NAN, pick)));
        return Err(refusal!(None, "No row is in the chosen date range. The dates run from {first} to {last}."));
    }
    notes.provenance.leave_out(moments.iter().map(|moment| moment.local), &range);
    let kept = rows.into_iter().zip(moments).filter(|(row, moment)| {
        notes.skip(Skipped::BY_DATE, row.line, (!range.contains(&moment.local)).into());
        range.contains(&moment.local)
    });
    Ok(kept.map(|(row, moment)| (row, Some(moment))).collect())
}

fn undated_warning(outline: &Outline, options: &ReadOptions) -> String {
    let unread =
        outline.columns.iter().find(|column| column.role == Role::Date).and_then(|column| column.texts.first());
    let lack = match unread {
        Some(cell) => format!("Dates such as {} were not understood", quoted(cell)),
        None => "No dates were found".into(),
    };
    if options.reverses_undated_rows() {
        format!("{lack}. The order is reversed, as you chose.")
    } else {
        format!("{lack}, so the order is taken as given, oldest first. Reverse it if the newest comes first.")
    }
}
