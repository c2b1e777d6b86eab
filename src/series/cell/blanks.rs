//! What surrounds a value, and what stands in for one.

/// Strips white space and the invisible marks that web pages and spreadsheets leave around a value.
pub fn trimmed(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{1a}' | '\0'))
}

const MISSING: [&str; 27] = [
    "", ".", "..", "...", "-", "--", "---", "–", "—", "?", "null", "na", "n/a", "n.a.", "nan", "none", "nil", "nd",
    "<na>", "missing", "na_real_", "np.nan", ":", "n/e", "n/d", "n.d.", "\\N",
];

pub fn is_missing(cell: &str) -> bool {
    // Spreadsheets' errors, and Bloomberg's "#N/A N/A".
    let is_error = cell.starts_with('#') && (cell.starts_with("#N") || cell.ends_with(['!', '?']));
    is_error || MISSING.iter().any(|token| token.eq_ignore_ascii_case(cell))
}
