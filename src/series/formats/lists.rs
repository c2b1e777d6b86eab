//! Numbers as a program's source lists them.

use super::records::record;
use crate::series::cell::blanks::trimmed;
use crate::series::cell::numbers::is_number;
use crate::series::problem::{Result, refusal};
use crate::series::table::Table;

/// One pair of brackets around everything, perhaps after a name.
fn is_bracketed(body: &str) -> bool {
    let opens = || body.find(['[', '(', '{']).is_some_and(|at| at < 60 && !body[..at].contains([',', '\t', ';']));
    let closes_early = body.lines().take(3).any(|line| line.ends_with([']', ')']) && line.len() < body.len());
    body.ends_with([']', ')', '}']) && opens() && !closes_early
}

/// Numbers over several lines, of which all but the last end in a comma.
fn is_wrapped(body: &str) -> bool {
    let mut lines = body.lines().rev();
    let is_open_ended =
        lines.next().is_some_and(|last| !last.ends_with(',')) && lines.all(|line| line.trim_end().ends_with(','));
    let mut items = body.split([',', '\n']).take(50).map(trimmed);
    is_open_ended && body.contains('\n') && items.all(|item| item.is_empty() || is_number(item))
}

/// A Python list, an R vector, or numbers wrapped over lines.
pub fn list(text: &str) -> Result<Option<Table>> {
    let body = trimmed(text).trim_end_matches(';');
    let is_nested = body.matches('[').nth(1).is_some() || body.contains("), (");
    if !(is_bracketed(body) || is_wrapped(body)) || is_nested {
        return Ok(None);
    }
    let mut table = Table::default();
    let separator = [';', ','].into_iter().find(|&separator| body.contains(separator)).unwrap_or(' ');
    for (line, content) in (1..).zip(text.lines()) {
        let content = content.rsplit_once(['[', '{']).map_or(content, |(_, values)| values);
        let content = content.split_once([']', '}']).map_or(content, |(values, _)| values);
        for item in record(content, Some(separator)).0 {
            // Unwraps c(…) and np.float64(…).
            let item =
                trimmed(item.rsplit('(').next().unwrap_or("")).trim_end_matches([')', ';']).trim_matches(['\'', '"']);
            if item == "..." {
                return Err(refusal!(line, "The list is shortened with \"...\". Print or copy all of it."));
            }
            table.push_row(line, [item])?;
        }
    }
    Ok(Some(table))
}
