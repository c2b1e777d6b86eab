//! Numbers as a program writes or prints them.

use super::records::record;
use crate::series::cell::blanks::trimmed;
use crate::series::cell::numbers::is_number;
use crate::series::problem::{Result, refusal};
use crate::series::table::Table;

/// A Python list, an R vector, R's printed output, or numbers wrapped over lines that end in commas.
pub fn list(text: &str) -> Result<Option<Table>> {
    let body = trimmed(text).trim_end_matches(';');
    let opening = body.find(['[', '(', '{']).filter(|&at| at < 60 && !body[..at].contains([',', '\t', ';']));
    let bracketed = opening.is_some()
        && body.ends_with([']', ')', '}'])
        && !body.lines().take(3).any(|line| line.ends_with([']', ')']) && line.len() < body.len());
    let printed = body.starts_with("[1] ");
    let wrapped = || {
        let mut lines = body.lines().rev();
        let open_ended =
            lines.next().is_some_and(|last| !last.ends_with(',')) && lines.all(|line| line.trim_end().ends_with(','));
        open_ended
            && body.contains('\n')
            && body.split([',', '\n']).take(50).map(trimmed).all(|item| item.is_empty() || is_number(item))
    };
    if !(bracketed || printed || wrapped()) || (!printed && body.matches('[').nth(1).is_some()) || body.contains("), (")
    {
        return Ok(None);
    }
    let mut table = Table::default();
    let separator = [';', ','].into_iter().find(|&separator| body.contains(separator) && !printed).unwrap_or(' ');
    for (line, content) in (1..).zip(text.lines()) {
        let content = if printed { content.split_once(']').map_or(content, |(_, values)| values) } else { content };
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
