//! Stage 4: that column's rows to dated values, oldest first.

pub mod assembly;
pub mod decimal;
pub mod notes;
pub mod rows;
pub mod tickers;
