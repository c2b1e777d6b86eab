//! Stage 2: a text or a workbook to a table of cells.

pub mod console;
pub mod delimited;
pub mod delimiter;
pub mod lists;
pub mod nested;
pub mod opening;
pub mod records;
pub mod text;
pub mod workbook;
