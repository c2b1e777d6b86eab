//! Spreadsheet files.

pub mod book;
pub mod compound;
pub mod ods;
pub mod sheets;
pub mod xls;
pub mod xlsx;
