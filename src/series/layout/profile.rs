//! What a column is called and holds.

use std::collections::BTreeSet;

use crate::series::cell::conventions::Decimal;
use crate::series::cell::numbers::{self, roughness};
use crate::series::cell::types::{CellType, cell_type};
use crate::series::cell::vocabulary::Role;
use crate::series::table::{MAX_COLUMNS, Row};

pub struct ColumnProfile {
    /// The header rows joined by a space, or else the column's number.
    pub name: String,
    pub role: Role,
    pub cell_type: CellType,
    /// The numbers in a sample of the rows.
    pub sample: Vec<f64>,
    /// That sample's cells, if they are text.
    pub texts: Vec<String>,
    /// The length of its shortest cell.
    pub least_width: usize,
    /// How many different cells that sample has.
    pub distinct: usize,
    pub is_counter: bool,
}

impl ColumnProfile {
    /// `cells` are a sample of those that are filled.
    pub fn new(name: String, role: Role, cell_type: CellType, cells: &[&str], is_counter: bool) -> Self {
        let decimal = numbers::evident_mark(cells.iter().copied()).unwrap_or(Decimal::Point);
        let sample: Vec<f64> = cells.iter().filter_map(|cell| numbers::parse(cell, decimal)).collect();
        // As in "Total Return Index" or "taux de change".
        let is_level =
            cell_type == CellType::Number && sample.iter().all(|&value| value > 0.0) && roughness(&sample) < 0.2;
        Self {
            name,
            role: if role == Role::Return && is_level { Role::Unknown } else { role },
            cell_type,
            sample,
            texts: cells.iter().filter(|_| cell_type == CellType::Text).map(|&cell| cell.into()).collect(),
            least_width: cells.iter().map(|cell| cell.len()).min().unwrap_or(0),
            distinct: cells.iter().collect::<BTreeSet<_>>().len(),
            is_counter,
        }
    }

    /// Whether nine in ten of its numbers pass.
    pub fn mostly(&self, passes: impl Fn(f64) -> bool) -> bool {
        self.sample.iter().filter(|&&value| passes(value)).count() * 10 >= self.sample.len() * 9
    }

    pub fn looks_like_volume(&self) -> bool {
        self.sample.iter().all(|value| value.fract() == 0.0 && *value >= 0.0) && roughness(&self.sample) > 0.2
    }

    pub fn moves_like_prices(&self) -> bool {
        let negatives = self.sample.iter().filter(|&&value| value < 0.0).count();
        self.distinct > 1 && 8 * negatives < self.sample.len() && roughness(&self.sample) < 0.5
    }
}

/// What most of each column's cells are.
pub fn column_types(rows: &[Row]) -> Vec<CellType> {
    let of_column = |column: usize| {
        let found: Vec<CellType> =
            rows.iter().map(|row| cell_type(row.get(column))).filter(|&kind| kind != CellType::Empty).collect();
        let kinds = [CellType::Text, CellType::Time, CellType::Number, CellType::Date].into_iter();
        let commonest = kinds.max_by_key(|kind| found.iter().filter(|other| *other == kind).count());
        // A stray cell or two make no column.
        commonest.filter(|_| found.len() > 2.min(rows.len() / 10)).unwrap_or(CellType::Empty)
    };
    (0..rows.iter().map(|row| row.len).max().unwrap_or(0).min(MAX_COLUMNS)).map(of_column).collect()
}

/// Whether a column is a row number. Consecutive days as serial numbers are larger.
pub fn counts_up(run: &[Row], column: usize) -> bool {
    let values: Vec<i64> = run.iter().map_while(|row| row.get(column).parse().ok()).collect();
    let steps_by = |step: i64| {
        values.windows(2).filter(|pair| pair[1].checked_sub(pair[0]) == Some(step)).count() * 10
            >= (values.len() - 1) * 9
    };
    values.len() >= 4 && (0..10_000).contains(&values[0]) && (steps_by(1) || steps_by(-1))
}
