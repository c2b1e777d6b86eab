//! Stage 4: that column's rows to dated values, oldest first.

pub mod assembly;
pub mod dating;
pub mod decimal;
pub mod notes;
pub mod observation;
pub mod ordering;
pub mod placeholders;
pub mod positivity;
pub mod repeats;
pub mod rows;
pub mod tickers;
