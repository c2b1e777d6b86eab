//! Fits as people type them, and as `arch`, rugarch, fGarch, tseries, tsgarch, ARCHModels.jl, MATLAB, EViews, Stata and
//! gretl print them.
//!
//! Other models use GARCH's names for other things, and a misread fit would get a confident, wrong verdict. So a table
//! is read only if every term of its variance equation is understood. The text goes through [`lines`], [`tables`] and
//! [`understanding`], in that order.

mod egarch;
mod fit;
mod heading;
mod lines;
mod noise_law;
mod number;
mod tables;
mod term;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod understanding;

pub use fit::{IF_EGARCH, PrintedFit};

use crate::garch::{Model, Order, Params};
use crate::support::error::{Result, ensure, error};
use crate::support::text::joined;
use lines::Line;
use number::Number;
use tables::Equation;
use term::Term;

/// Each gets a letter on the map.
pub const MOST_FITS: usize = 8;
const MOST_CHARS: usize = 100_000;
/// Two printings of one number agree to about four digits.
const REPRINT_TOLERANCE: f64 = 5e-4;

/// The fits in a text, each with ω in its own unit. The text may be what `arch`, rugarch, fGarch, tseries, tsgarch,
/// ARCHModels.jl, MATLAB, EViews, Stata or gretl prints, or be typed as `omega 0.02 alpha 0.09 beta 0.88`.
///
/// # Errors
/// If a fit is of another model than GARCH, GJR(1,1) or EGARCH(1,1), if a term is not understood, or if there are more than 8.
pub fn read_fits(text: &str) -> Result<Vec<PrintedFit>> {
    ensure!(text.len() <= MOST_CHARS, PastLimit: "The fits may be 100,000 characters long at most.");
    let lines = lines::lines(text);
    let mut equations = tables::equations(&lines);
    equations.dedup_by(merge_if_reprint);
    let mut fits: Vec<PrintedFit> = match equations.is_empty() {
        true => {
            let are_egarch = lines.first().is_some_and(Line::is_egarchs_name);
            lines.iter().skip(usize::from(are_egarch)).map(|line| bare(line, are_egarch)).collect::<Result<_>>()?
        }
        false => equations.iter().map(understanding::understand).collect::<Result<_>>()?,
    };
    fits.dedup();
    ensure!(fits.len() <= MOST_FITS, PastLimit: "There may be {MOST_FITS} fits at most; found {}.", fits.len());
    Ok(fits)
}

/// In the form that [`read_fits`] reads back.
pub fn write_fits(fits: &[PrintedFit]) -> String {
    joined(fits.iter().map(PrintedFit::line), "\n")
}

/// Packages print one fit twice, with two kinds of standard error or rounded in two ways.
fn merge_if_reprint(later: &mut Equation, earlier: &mut Equation) -> bool {
    let is_the_same = |(one, other): (&(lines::Row, _), &(lines::Row, _))| {
        let (one, other) = (&one.0, &other.0);
        let is_close = |(own, theirs): (&Number, &Number)| {
            // Typed fits can differ on purpose, by less than the coarser one's last digit.
            let is_printed = one.has_more_columns || other.has_more_columns;
            let rounding = if is_printed { own.rounding().max(theirs.rounding()) } else { 0.0 };
            (own.value - theirs.value).abs() <= rounding.max(REPRINT_TOLERANCE * own.value.abs())
        };
        one.label == other.label && one.estimate.as_ref().zip(other.estimate.as_ref()).is_some_and(is_close)
    };
    // A copy may end in the middle of the second table.
    let is_cut_short = later.rows.len() < earlier.rows.len() && later.rows.iter().all(|(row, _)| row.has_more_columns);
    let is_as_long = later.rows.len() == earlier.rows.len() || is_cut_short;
    if !is_as_long || !later.rows.iter().zip(&earlier.rows).all(is_the_same) {
        return false;
    }
    for ((later, _), (earlier, _)) in later.rows.iter_mut().zip(&mut earlier.rows) {
        let rounding = |row: &lines::Row| row.estimate.as_ref().map(Number::rounding);
        // R's coef(fit) may follow a summary, to give the digits that it lacks.
        if !later.has_more_columns && rounding(later) < rounding(earlier) {
            earlier.estimate = later.estimate.take();
        }
    }
    if !earlier.heading.is_telling() {
        earlier.heading = later.heading.clone();
    }
    true
}

/// ω, α and β, or ω, α, γ and β, with no names.
fn bare(line: &Line, is_egarch: bool) -> Result<PrintedFit> {
    let numbers: Option<Vec<Number>> = line.words.iter().map(|word| Number::read(word)).collect();
    let numbers = numbers.ok_or_else(|| error!("No fit was found. Write one as: omega 0.02 alpha 0.09 beta 0.88"))?;
    let values: Vec<f64> = numbers.iter().map(|number| number.value).collect();
    let model = if is_egarch { Model::Egarch } else { Model::of_theta(Order::GARCH11, &values) };
    let terms = Term::all_of(Params::of(model, &values)?.model);
    PrintedFit::new(terms.into_iter().zip(numbers).collect())
}
