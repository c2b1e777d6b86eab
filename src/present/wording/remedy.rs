//! A remedy as each front offers it.

use crate::analysis::{Change, Remedy};
use crate::garch::ModelKind;
use crate::support::text::joined;

/// Short enough for a button.
pub fn label(remedy: &Remedy) -> &'static str {
    match remedy.changes[..] {
        [Change::Clock(_), ..] => "Adjust",
        [Change::Mean(_), ..] => "Try AR(1)",
        [Change::Model(ModelKind::Gjr), ..] => "Try GJR",
        [Change::Model(ModelKind::Egarch), ..] => "Try EGARCH",
        [Change::From(_), ..] => "Start there",
        _ => "Try GARCH(1,1)",
    }
}

pub fn flags(remedy: &Remedy) -> Vec<String> {
    remedy.pairs().into_iter().flat_map(|(key, text)| [format!("--{key}"), text]).collect()
}

/// "Try GJR: add --model gjr."
pub fn advice(remedy: &Remedy) -> String {
    format!("{}: add {}.", label(remedy), flags(remedy).join(" "))
}

/// As in a link.
pub fn patch(remedy: &Remedy) -> String {
    joined(remedy.pairs().iter().map(|(key, text)| format!("{key}={text}")), "&")
}
