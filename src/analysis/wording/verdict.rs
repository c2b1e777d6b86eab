//! One θ.

use crate::analysis::{Data, Settings};
use crate::garch::Params;
use crate::inference::Verdict;
use crate::support::text::{percent, significant};

/// A sentence to follow another, or nothing if the returns were not scaled.
pub fn omega_in_own_unit(data: &Data, theta: &Params) -> String {
    if data.scale == 1.0 {
        return String::new();
    }
    format!(" In the data's unit ω is {}.", significant(data.omega_in_own_unit(theta), 3))
}

pub fn verdict(settings: &Settings, verdict: &Verdict) -> String {
    format!(
        "Rank {} of {}, p = {}: {} the {} region.",
        verdict.rank,
        verdict.m,
        significant(verdict.p_value(), verdict.m.ilog10().max(2) as usize),
        if verdict.is_inside(settings.r) { "inside" } else { "outside" },
        percent(settings.level())
    )
}
