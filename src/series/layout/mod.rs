//! Stage 3: where a table has its header, its dates and the column to analyse.

pub mod bars;
pub mod choice;
pub mod chronology;
pub mod date_choice;
pub mod date_column;
pub mod date_format;
pub mod date_parts;
pub mod epochs;
pub mod grid;
pub mod header;
pub mod merged_headings;
pub mod outline;
pub mod profile;
pub mod reshaping;
pub mod roles;
pub mod sampling;
pub mod split_dates;
pub mod time_column;
pub mod turning;
