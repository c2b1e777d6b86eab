//! What columns are to each other, where their headers do not say.

use super::outline::Outline;
use crate::numeric::linalg::dot;
use crate::numeric::moments::standardised;
use crate::series::cell::numbers::any_number;
use crate::series::table::Row;

const ROWS: usize = 200;

/// The numbers in these columns for a run of rows: oldest first if the flag says so, and otherwise as given.
fn run(outline: &Outline, columns: &[usize]) -> (Vec<Vec<f64>>, bool) {
    let numbers = |row: Row| columns.iter().map(|&column| any_number(row.get(column))).collect::<Option<Vec<f64>>>();
    let is_dated = |row: &Row| outline.dates.is_none_or(|dates| dates.is_in(row));
    let (rows, mut values): (Vec<Row>, Vec<Vec<f64>>) =
        outline.body().take(ROWS).filter(is_dated).filter_map(|row| Some((row, numbers(row)?))).unzip();
    let moments =
        outline.dates.and_then(|dates| dates.read(&outline.columns, &rows, None).ok()).map(|(moments, _)| moments);
    if let Some([first, .., last]) = moments.as_deref()
        && first.utc > last.utc
    {
        values.reverse();
    }
    (values, moments.is_some())
}

/// Whether one column holds the changes of the prices in another.
pub fn are_changes_of(outline: &Outline, changes: usize, prices: usize) -> bool {
    let rows = run(outline, &[changes, prices]).0;
    let steps = standardised(&rows.windows(2).map(|pair| pair[1][1] / pair[0][1]).collect::<Vec<_>>());
    // Rows without dates may run either way.
    [0, 1].into_iter().any(|side| {
        let stated = standardised(&rows.windows(2).map(|pair| pair[side][0]).collect::<Vec<_>>());
        dot(&steps, &stated).abs() > 0.9 * steps.len() as f64
    })
}

/// The close among an unnamed open, high, low and close.
pub fn close(outline: &Outline, candidates: &[usize]) -> Option<usize> {
    candidates.windows(4).take(3).find_map(|four| {
        let (bars, is_oldest_first) = run(outline, four);
        let share =
            |holds: &dyn Fn(&[f64]) -> bool| bars.iter().filter(|bar| holds(bar)).count() as f64 / bars.len() as f64;
        let high = (0..4).find(|&high| share(&|bar| bar.iter().all(|&price| price <= bar[high])) > 0.9)?;
        let low = (0..4).find(|&low| low != high && share(&|bar| bar.iter().all(|&price| price >= bar[low])) > 0.9)?;
        let [a, b] = (0..4).filter(|&other| other != high && other != low).collect::<Vec<_>>()[..] else { return None };
        // Four unrelated prices can be ordered too, but then the open and close never trade places.
        (0.1..0.9).contains(&share(&|bar| bar[a] > bar[b])).then_some(())?;
        // A bar opens near where the last one closed.
        let gaps =
            |open: usize, close: usize| bars.windows(2).map(|pair| (pair[1][open] - pair[0][close]).abs()).sum::<f64>();
        let evident = [[a, b], [b, a]]
            .into_iter()
            .find(|&[open, close]| is_oldest_first && gaps(open, close) < 0.8 * gaps(close, open));
        evident.or(([a, b] == [0, 3]).then_some([a, b])).map(|[_, close]| four[close])
    })
}
