//! Stage 2: a text or a workbook to a table of cells.

pub mod delimited;
pub mod delimiter;
pub mod lists;
pub mod records;
pub mod workbook;
