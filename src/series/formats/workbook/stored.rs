//! What the workbook formats share.

use crate::series::problem::{ReadError, refusal};
use crate::support::text::shortened;

pub fn damaged(cause: impl std::fmt::Display) -> ReadError {
    refusal!(
        None,
        "The workbook is damaged or of an unknown kind ({}). Save it again as xlsx or CSV.",
        shortened(&cause.to_string(), 80)
    )
}

/// A stored number, written so that no decimal convention can mistake it.
pub fn number_text(value: f64) -> String {
    let text = value.to_string();
    if text.split_once('.').is_some_and(|(_, fraction)| fraction.len() == 3) { text + "0" } else { text }
}
