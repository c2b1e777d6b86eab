//! What the reader has to say about the rows that it passed over.

use crate::series::returns::provenance::{Provenance, Skipped};

#[derive(Default)]
pub struct Notes {
    pub skipped: Vec<Skipped>,
    pub provenance: Provenance,
}

impl Notes {
    pub fn warn(&mut self, warnings: impl IntoIterator<Item = String>) {
        self.provenance.notes.extend(warnings);
    }

    pub fn skip(&mut self, reason: &str, line: usize, rows: usize) {
        match self.skipped.iter_mut().find(|skipped| skipped.reason == reason) {
            Some(skipped) => skipped.rows += rows,
            None if rows > 0 => self.skipped.push(Skipped { reason: reason.into(), rows, first_line: line }),
            None => {}
        }
    }
}
