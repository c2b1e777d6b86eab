//! What columns are to each other, where their headers do not say.

use super::outline::Outline;
use crate::numeric::linalg::dot;
use crate::numeric::moments::standardised;
use crate::series::cell::numbers::any_number;
use crate::series::table::Row;

const ROWS: usize = 200;

/// The numbers in some columns for a run of rows.
struct Excerpt {
    rows: Vec<Vec<f64>>,
    /// Without dates, the rows are as given and may run either way.
    is_oldest_first: bool,
}

impl Excerpt {
    fn of(outline: &Outline, columns: &[usize]) -> Self {
        let numbers = |row: Row| columns.iter().map(|&column| any_number(row.get(column))).collect::<Option<Vec<_>>>();
        let is_traded = |values: &[f64]| values.last() != Some(&0.0);
        let dated = outline.body().filter(|row| outline.dates.is_none_or(|dates| dates.is_in(row)));
        let (rows, mut values): (Vec<Row>, Vec<Vec<f64>>) = dated
            .filter_map(|row| Some((row, numbers(row)?)))
            .filter(|(_, values)| is_traded(values))
            .take(ROWS)
            .unzip();
        let timeline = outline.dates.and_then(|dates| dates.read(&outline.columns, &rows, None).ok());
        let moments = timeline.map(|timeline| timeline.moments);
        if let Some([first, .., last]) = moments.as_deref()
            && first.utc > last.utc
        {
            values.reverse();
        }
        Self { rows: values, is_oldest_first: moments.is_some() }
    }

    fn share(&self, holds: impl Fn(&[f64]) -> bool) -> f64 {
        self.rows.iter().filter(|row| holds(row)).count() as f64 / self.rows.len() as f64
    }

    /// One number for each row and the row after it.
    fn steps(&self, of_pair: impl Fn(&[f64], &[f64]) -> f64) -> Vec<f64> {
        self.rows.windows(2).map(|pair| of_pair(&pair[0], &pair[1])).collect()
    }

    /// Which of four columns is the close, if they form a bar.
    fn close(&self) -> Option<usize> {
        let is_highest = |&place: &usize| self.share(|bar| bar.iter().all(|&price| price <= bar[place])) > 0.9;
        let is_lowest = |&place: &usize| self.share(|bar| bar.iter().all(|&price| price >= bar[place])) > 0.9;
        let high = (0..4).find(is_highest)?;
        let low = (0..4).filter(|&place| place != high).find(is_lowest)?;
        let mut others = (0..4).filter(|&place| place != high && place != low);
        let (left, right) = (others.next()?, others.next()?);
        // Four unrelated prices can be ordered too, but then the open and close never trade places.
        if !(0.1..0.9).contains(&self.share(|bar| bar[left] > bar[right])) {
            return None;
        }
        // A bar opens near where the last one closed.
        let gaps = |open: usize, close: usize| -> f64 {
            self.steps(|earlier, later| (later[open] - earlier[close]).abs()).iter().sum()
        };
        if self.is_oldest_first && gaps(left, right) < 0.8 * gaps(right, left) {
            Some(right)
        } else if self.is_oldest_first && gaps(right, left) < 0.8 * gaps(left, right) {
            Some(left)
        } else {
            ((left, right) == (0, 3)).then_some(right)
        }
    }
}

/// Whether one column holds the changes of the prices in another.
pub fn are_changes_of(outline: &Outline, changes: usize, prices: usize) -> bool {
    let excerpt = Excerpt::of(outline, &[changes, prices]);
    let ratios = standardised(&excerpt.steps(|earlier, later| later[1] / earlier[1]));
    let follows_ratios = |stated: Vec<f64>| dot(&ratios, &standardised(&stated)).abs() > 0.9 * ratios.len() as f64;
    // Rows without dates may run either way.
    follows_ratios(excerpt.steps(|earlier, _| earlier[0])) || follows_ratios(excerpt.steps(|_, later| later[0]))
}

/// The close among an unnamed open, high, low and close.
pub fn close(outline: &Outline, candidates: &[usize]) -> Option<usize> {
    candidates.windows(4).take(3).find_map(|four| Some(four[Excerpt::of(outline, four).close()?]))
}
