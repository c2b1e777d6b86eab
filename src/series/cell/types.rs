//! What sort of thing a cell holds.

use super::blanks::is_missing;
use super::clock::Clock;
use super::dates::WrittenDate;
use super::numbers::is_number;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum CellType {
    Empty,
    Text,
    Time,
    Number,
    Date,
}

pub fn cell_type(cell: &str) -> CellType {
    if is_missing(cell) {
        CellType::Empty
    } else if is_number(cell) {
        CellType::Number
    } else if WrittenDate::parse(cell).is_some() {
        CellType::Date
    } else if Clock::of_cell(cell).is_some() {
        CellType::Time
    } else {
        CellType::Text
    }
}

pub fn is_value(cell: &str) -> bool {
    is_number(cell) || WrittenDate::parse(cell).is_some()
}
