//! What the sentences on each risk figure have in common.

use super::voice::Voice;
use crate::analysis::{Data, Settings};

pub(super) const MOVED: &str = " The fit's own estimate lies outside that range, so it was moved into it.";

/// What the risk figures rest on.
pub struct Basis<'a> {
    pub settings: &'a Settings,
    pub data: &'a Data,
    /// Why the region falls short of its promise, if it does.
    pub flaw: Option<String>,
    /// Whether a check fails.
    pub is_doubted: bool,
}

impl Basis<'_> {
    pub(super) fn voice(&self) -> Voice<'_> {
        Voice::of(self.data, self.settings.probability())
    }
}
