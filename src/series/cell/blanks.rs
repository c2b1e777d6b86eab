//! What surrounds a value, and what stands in for one.

/// Strips white space and the invisible marks that web pages and spreadsheets leave around a value.
pub fn trimmed(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{1a}' | '\0'))
}

/// Stands for a formula with no stored result. It reads as a number, so that its column is seen for what it is.
pub const NO_RESULT: &str = "=(0)";

const MISSING: [&str; 27] = [
    "", ".", "..", "...", "-", "--", "---", "–", "—", "?", "null", "na", "n/a", "n.a.", "nan", "none", "nil", "nd",
    "<na>", "missing", "na_real_", "np.nan", ":", "n/e", "n/d", "n.d.", "\\N",
];

/// A spreadsheet's error value, in any language, or Bloomberg's "#N/A N/A".
pub fn is_error_value(cell: &str) -> bool {
    let Some(name) = cell.strip_prefix('#') else { return cell.starts_with("Err:") };
    name.starts_with('N') || name.ends_with(['!', '?']) || ["GETTING_DATA", "Н/Д", "I/T", "YOK"].contains(&name)
}

/// Nearly every cell is a number or a date, and this spares it the lists.
fn is_plainly_filled(cell: &str) -> bool {
    matches!(cell.as_bytes(), [b'0'..=b'9' | b'-', .., b'0'..=b'9'])
}

/// What a division by a zero price leaves.
pub fn is_infinite(cell: &str) -> bool {
    if is_plainly_filled(cell) {
        return false;
    }
    let size = cell.trim_start_matches(['+', '-']).trim_end_matches('%');
    ["inf", "infinity", "∞", "np.inf", "1.#inf"].iter().any(|token| token.eq_ignore_ascii_case(size))
}

pub fn is_missing(cell: &str) -> bool {
    let is_token = || MISSING.iter().any(|token| token.eq_ignore_ascii_case(cell));
    !is_plainly_filled(cell) && (is_error_value(cell) || is_infinite(cell) || is_token())
}
