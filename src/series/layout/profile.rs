//! What a column is called and holds.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::sampling::ColumnSample;
use crate::series::cell::blanks::NO_RESULT;
use crate::series::cell::conventions::Decimal;
use crate::series::cell::likeness::Grain;
use crate::series::cell::numbers::{self, is_sentinel, is_signed, roughness};
use crate::series::cell::types::CellType;
use crate::series::cell::vocabulary::Role;
use crate::series::table::Row;

pub struct ColumnProfile {
    /// The header rows joined by a space, or else the column's number.
    pub name: String,
    pub role: Role,
    pub cell_type: CellType,
    /// If it holds written dates.
    pub grain: Option<Grain>,
    /// The numbers in a sample of the rows.
    pub sample: Vec<f64>,
    /// That sample's cells, if they are text.
    pub texts: Vec<String>,
    /// The length of its shortest cell.
    pub least_width: usize,
    /// How many cells that sample has, and how many different ones.
    pub filled: usize,
    pub distinct: usize,
    pub is_counter: bool,
    /// Whether it holds formulas that were never calculated.
    pub lacks_results: bool,
}

impl ColumnProfile {
    pub fn new(name: String, role: Role, sampled: &ColumnSample, is_counter: bool) -> Self {
        let cell_type = sampled.cell_type;
        let cells: Vec<&str> = sampled.cells.iter().copied().filter(|cell| !is_sentinel(cell)).collect();
        let decimal = numbers::evident_mark(cells.iter().copied()).unwrap_or(Decimal::Point);
        let sample: Vec<f64> = cells.iter().filter_map(|cell| numbers::parse(cell, decimal)).collect();
        // As in "Total Return Index" or "taux de change".
        let is_level =
            cell_type == CellType::Number && sample.iter().all(|&value| value > 0.0) && roughness(&sample) < 0.2;
        Self {
            name,
            role: if role == Role::Return && is_level { Role::Unknown } else { role },
            cell_type,
            grain: sampled.grain,
            sample,
            texts: cells.iter().filter(|_| cell_type == CellType::Text).map(|&cell| cell.into()).collect(),
            least_width: cells.iter().map(|cell| cell.len()).min().unwrap_or(0),
            filled: cells.len(),
            distinct: cells.iter().collect::<BTreeSet<_>>().len(),
            is_counter,
            lacks_results: cells.iter().filter(|&&cell| cell == NO_RESULT).count() * 2 > cells.len(),
        }
    }

    /// Whether nine in ten of its numbers pass.
    pub fn mostly(&self, passes: impl Fn(f64) -> bool) -> bool {
        self.sample.iter().filter(|&&value| passes(value)).count() * 10 >= self.sample.len() * 9
    }

    /// Whether its header says that it holds dates or a part of them.
    pub fn is_named_as_dates(&self) -> bool {
        self.role <= Role::Day
    }

    pub fn looks_like_volume(&self) -> bool {
        let is_count = |value: &f64| value.fract() == 0.0 && *value >= 0.0;
        !self.lacks_results && self.sample.iter().all(is_count) && roughness(&self.sample) > 0.2
    }

    pub fn moves_like_prices(&self) -> bool {
        // A sign can be a flag, and then the sizes are still smooth.
        let allowed = if is_signed(&self.sample) { f64::MIN_POSITIVE..0.1 } else { 0.0..0.5 };
        self.distinct > 1 && allowed.contains(&roughness(&self.sample))
    }

    pub fn is_numeric(&self) -> bool {
        self.cell_type == CellType::Number && !self.sample.is_empty()
    }

    pub fn has_fractions(&self) -> bool {
        self.sample.iter().any(|value| value.fract() != 0.0)
    }

    /// Whether it holds whole numbers in this range.
    pub fn counts_within(&self, range: RangeInclusive<f64>) -> bool {
        self.is_numeric() && self.mostly(|value| value.fract() == 0.0 && range.contains(&value))
    }

    /// Whether it often rises and often falls, as prices do and dates do not.
    pub fn wanders(&self) -> bool {
        let rising = self.sample.windows(2).filter(|pair| pair[1] > pair[0]).count();
        let falling = self.sample.windows(2).filter(|pair| pair[1] < pair[0]).count();
        rising.min(falling) * 8 > self.sample.len()
    }

    /// Whether its header begins with a few capitals, as "DD" and "DD.N" do.
    pub fn is_named_like_ticker(&self) -> bool {
        let symbol = self.name.split(['.', ' ']).next().unwrap_or("");
        (1..=5).contains(&symbol.len()) && symbol.bytes().all(|byte| byte.is_ascii_uppercase())
    }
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
