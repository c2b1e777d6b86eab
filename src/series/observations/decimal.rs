//! One decimal mark for a whole column.

use crate::series::cell::conventions::Decimal;
use crate::series::cell::numbers::{self, evident_mark, is_number, roughness};
use crate::series::problem::{ReadError, Result, Topic, refusal};
use crate::support::text::quoted;

/// Reads (line, cell) pairs. `hint` settles a column such as 1.234, 1.241, … whose returns are the same either way.
pub fn read_numbers(
    cells: &[(usize, &str)],
    chosen: Option<Decimal>,
    hint: Option<Decimal>,
) -> Result<(Vec<f64>, Decimal)> {
    let read = |decimal: Decimal| -> Result<(Vec<f64>, Decimal)> {
        let value = |&(line, cell): &(usize, &str)| {
            numbers::parse(cell, decimal).ok_or_else(|| match is_number(cell) {
                true => {
                    refusal!(line, "{} does not use the decimal {decimal} that the column is read with.", quoted(cell))
                }
                false => {
                    refusal!(line, "{} is not a number. Correct it, or leave it empty to skip the row.", quoted(cell))
                }
            })
        };
        Ok((cells.iter().map(value).collect::<Result<_>>()?, decimal))
    };
    if let Some(decimal) = chosen.or_else(|| evident_mark(cells.iter().map(|&(_, cell)| cell))) {
        return read(decimal);
    }
    let (point, comma) = (read(Decimal::Point)?, read(Decimal::Comma)?);
    let (rough_point, rough_comma) = (roughness(&point.0), roughness(&comma.0));
    if (rough_point - rough_comma).abs() < 1e-9 || cells.is_empty() {
        return Ok(if hint == Some(Decimal::Comma) { comma } else { point });
    }
    // One reading mixes 998 with 1.002, and so jumps a thousandfold where the other does not.
    let leaps = |values: &[f64]| values.windows(2).any(|pair| !(0.01..100.0).contains(&(pair[1] / pair[0])));
    match (leaps(&point.0), leaps(&comma.0)) {
        (false, true) => Ok(point),
        (true, false) => Ok(comma),
        _ => {
            let example = cells.iter().find(|(_, cell)| cell.contains(['.', ','])).map_or("", |&(_, cell)| cell);
            let question = format!(
                "Numbers such as {} can be read two ways. Is the decimal mark a point or a comma?",
                quoted(example)
            );
            Err(ReadError::ask(Topic::Decimal, question, vec![Decimal::Point.to_string(), Decimal::Comma.to_string()]))
        }
    }
}
