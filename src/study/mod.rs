//! Monte Carlo coverage and area.

mod tally;
#[cfg(test)]
mod tests;
mod trial;

pub use tally::Tally;
pub use trial::{Draw, Row, Score, Study, TRIALS_PER_DRAW, Target};
