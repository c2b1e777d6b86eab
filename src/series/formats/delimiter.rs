//! What separates the cells of a text.

use super::records::record;
use crate::series::cell::blanks::trimmed;
use crate::series::cell::numbers::any_number;
use crate::series::cell::types::is_value;
use crate::series::cell::vocabulary::{Role, role};

/// Delimiters are tried on this much of a line.
const SNIFFED_CHARS: usize = 2000;

/// The delimiter under which most of the text reads as numbers and dates, or none for a single column.
pub fn sniff(text: &str) -> Option<char> {
    let filled = || text.lines().filter(|line| !trimmed(line).is_empty());
    let lines: Vec<&str> = filled()
        .step_by(filled().count() / 200 + 1)
        .map(|line| line.char_indices().nth(SNIFFED_CHARS).map_or(line, |(cut, _)| &line[..cut]))
        .collect();
    let understood = |delimiter: Option<char>| -> Vec<usize> {
        let in_line = |line: &&str| {
            let cells = record(line, delimiter).0;
            let values = cells.iter().filter(|cell| is_value(trimmed(cell)));
            let digits = values.map(|cell| cell.bytes().filter(u8::is_ascii_digit).count()).sum();
            if delimiter.is_none() || cells.len() > 1 { digits } else { 0 }
        };
        lines.iter().map(in_line).collect()
    };
    let holds_widely = |digits: &[usize]| digits.iter().filter(|&&count| count > 0).count() * 2 >= lines.len();
    let total = |delimiter: Option<char>| understood(delimiter).iter().sum::<usize>();
    // These never occur inside a number or a date.
    let firm = ['|', ';', '\t']
        .into_iter()
        .filter(|&delimiter| holds_widely(&understood(Some(delimiter))))
        .max_by_key(|&delimiter| total(Some(delimiter)));
    let (single, comma, space) = (total(None), total(Some(',')), total(Some(' ')));
    if firm.is_some_and(|firm| 2 * total(Some(firm)) >= comma) {
        firm
    } else if single > 0 && 10 * single >= 9 * comma.max(space) {
        [',', ' '].into_iter().find(|&delimiter| splits_a_number_lookalike(&lines, delimiter))
    } else {
        Some(if space > comma { ' ' } else { ',' })
    }
}

/// "20140714,1926" and "1,926.51" are numbers too, unless the first part counts up or a header names both parts.
fn splits_a_number_lookalike(lines: &[&str], delimiter: char) -> bool {
    let pairs = || lines.iter().filter_map(|line| trimmed(line).split_once(delimiter));
    let firsts: Vec<f64> = pairs().filter_map(|(first, _)| any_number(first)).collect();
    let steps: Vec<f64> = firsts.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let counts = steps.len() >= 10 && (steps.iter().all(|&step| step > 0.0) || steps.iter().all(|&step| step < 0.0));
    let named = pairs()
        .take(1)
        .any(|(first, second)| delimiter == ',' && role(first) != Role::Unknown && role(second) != Role::Unknown);
    counts || named
}
