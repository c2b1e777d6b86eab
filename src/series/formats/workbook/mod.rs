//! Spreadsheet files.

pub mod book;
pub mod ods;
pub mod stored;
