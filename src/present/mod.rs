//! Results as people read them: sentences, tables, figures and the report. Nothing here decides a result.

#[cfg(feature = "figures")]
pub mod figure;
#[cfg(feature = "figures")]
pub mod report;
#[cfg(feature = "figures")]
pub mod scene;
pub mod table;
pub mod wording;
