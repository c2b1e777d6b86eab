//! From the bytes that people download, save and paste to a series of returns.
//!
//! A silent misread would give a confident, wrong region. So the reader decides each convention for a column as a
//! whole, asks where two readings give different results, and otherwise refuses with the line and the cause.

// The stages, in their order.
mod bytes;
mod formats;
mod layout;
mod observations;
mod returns;

// What they share, and what runs them.
mod cell;
mod options;
mod pipeline;
mod problem;
mod table;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

pub(crate) use cell::calendar::{DAY_MS, Day, day_label, day_of, label, labels};
pub use cell::conventions::{DateOrder, Decimal};
pub(crate) use cell::numbers::parse as parse_number;
pub(crate) use formats::opening::decoded_text;
pub(crate) use options::Choices;
pub use options::{ReadOptions, Repeats, RowOrder};
pub use pipeline::read;
pub(crate) use pipeline::read_any;
pub use problem::ReadError;
pub(crate) use problem::Topic;
pub use returns::checked::Series;
pub use returns::kind::{Kind, ReturnType};
pub(crate) use returns::provenance::{Provenance, Skipped};
