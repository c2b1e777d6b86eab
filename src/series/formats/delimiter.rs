//! What separates the cells of a text.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::records::record;
use crate::series::cell::blanks::trimmed;
use crate::series::cell::dates::WrittenDate;
use crate::series::cell::numbers::{any_number, is_number, roughness};
use crate::series::cell::types::is_value;
use crate::series::cell::vocabulary::{Role, role};
use crate::series::table::spread;
use crate::support::limits::MIN_RETURNS;

/// Delimiters are tried on this many lines, and on this much of each.
const SNIFFED_LINES: usize = 200;
const SNIFFED_CHARS: usize = 2000;

fn cells(line: &str, delimiter: Option<char>) -> Vec<Cow<'_, str>> {
    record(line, delimiter).0
}

fn clipped(line: &str) -> &str {
    line.char_indices().nth(SNIFFED_CHARS).map_or(line, |(cut, _)| &line[..cut])
}

/// Lines from all over the text. A date with nothing beside it says nothing about the delimiter.
fn sniffed_lines(text: &str) -> Vec<&str> {
    let filled = || text.lines().filter(|line| !trimmed(line).is_empty()).map(clipped);
    let has_more_than_a_date = |line: &&str| {
        let lone = trimmed(line).trim_end_matches([',', ';', '\t', '|', ' ']);
        let ends_blank = lone.len() < line.len();
        let is_date = WrittenDate::parse(lone).is_some() && !is_number(lone);
        !(is_date || (ends_blank && lone.len() == 8 && WrittenDate::compact(lone).is_some()))
    };
    let wanted: BTreeSet<usize> = spread(filled().count(), SNIFFED_LINES).collect();
    let sample = || filled().enumerate().filter(|(index, _)| wanted.contains(index)).map(|(_, line)| line);
    let mut lines: Vec<&str> = sample().filter(has_more_than_a_date).collect();
    if lines.len() < MIN_RETURNS {
        lines = filled().filter(has_more_than_a_date).take(SNIFFED_LINES).collect();
    }
    if lines.len() < MIN_RETURNS { sample().collect() } else { lines }
}

/// How many of a line's digits are in numbers and dates under this delimiter.
fn digits_understood(line: &str, delimiter: Option<char>) -> usize {
    let cells = cells(line, delimiter);
    let values = cells.iter().filter(|cell| is_value(trimmed(cell)));
    let digits = values.map(|cell| cell.bytes().filter(u8::is_ascii_digit).count()).sum();
    if delimiter.is_none() || cells.len() > 1 { digits } else { 0 }
}

/// The delimiter under which most of the text reads as numbers and dates, or none for a single column.
pub fn sniff(text: &str) -> Option<char> {
    let lines = sniffed_lines(text);
    let total = |delimiter: Option<char>| lines.iter().map(|line| digits_understood(line, delimiter)).sum::<usize>();
    let holds_widely = |&delimiter: &char| {
        lines.iter().filter(|line| digits_understood(line, Some(delimiter)) > 0).count() * 2 >= lines.len()
    };
    // These never occur inside a number or a date.
    let firm = ['|', ';', '\t'].into_iter().filter(holds_widely).max_by_key(|&delimiter| total(Some(delimiter)));
    let (single, comma, space) = (total(None), total(Some(',')), total(Some(' ')));
    if firm == Some('\t') && mixes_tabs_and_spaces(&lines, heading(text)) {
        Some(' ')
    } else if firm.is_some() && 2 * total(firm) >= comma {
        firm
    } else if single > 0 && 10 * single >= 9 * comma.max(space) {
        [',', ' '].into_iter().find(|&delimiter| splits_a_number_lookalike(&lines, heading(text), delimiter))
    } else {
        Some(if space > comma { ' ' } else { ',' })
    }
}

fn is_mostly_digits(line: &str) -> bool {
    line.bytes().filter(u8::is_ascii_digit).count() > line.chars().filter(|c| c.is_alphabetic()).count()
}

/// The line right above the first data. Any above that is a title.
fn heading(text: &str) -> Option<&str> {
    let filled = text.lines().filter(|line| !trimmed(line).is_empty()).map(clipped);
    filled.take(SNIFFED_LINES).take_while(|line| !is_mostly_digits(line)).last()
}

/// Whether the rows and their heading line up when any run of blanks separates, but not when only tabs do.
fn mixes_tabs_and_spaces(lines: &[&str], heading: Option<&str>) -> bool {
    let rows: Vec<&str> = lines.iter().map(|line| line.trim_end()).filter(|line| is_mostly_digits(line)).collect();
    let width = |line: &str, delimiter: char| cells(line.trim_end(), Some(delimiter)).len();
    let Some(&middle) = rows.get(rows.len() / 2) else { return false };
    let lines_up = |delimiter: char| {
        let wanted = width(middle, delimiter);
        let strays = rows.iter().filter(|row| width(row, delimiter) != wanted).count();
        strays <= usize::from(delimiter == ' ') && heading.is_none_or(|heading| width(heading, delimiter) == wanted)
    };
    let tab_cells = || rows.iter().flat_map(|row| row.split('\t')).map(trimmed).filter(|cell| cell.contains(' '));
    let has_spaced_numbers = tab_cells().any(is_number);
    let has_packed_cells = tab_cells().any(|cell| !is_value(cell) && cell.split_whitespace().all(is_value));
    // An empty cell between tabs is a missing value, unless every row has it.
    let is_gapped = |row: &&&str| row.starts_with('\t') || row.contains("\t\t");
    let has_missing_cells = rows.iter().filter(is_gapped).any(|row| width(row, ' ') != width(middle, ' '));
    let has_gapped_heading = heading.is_some_and(|heading| heading.contains("\t\t"));
    lines_up(' ')
        && !has_spaced_numbers
        && !has_missing_cells
        && (has_packed_cells || has_gapped_heading || !lines_up('\t'))
}

/// "20140714,1926" and "1,926.51" are numbers too, unless the first part counts up or a header names both parts.
fn splits_a_number_lookalike(lines: &[&str], heading: Option<&str>, delimiter: char) -> bool {
    let pairs = lines.iter().filter_map(|line| trimmed(line).split_once(delimiter));
    let (firsts, seconds): (Vec<f64>, Vec<&str>) =
        pairs.filter_map(|(first, second)| Some((any_number(first)?, second))).unzip();
    let steps: Vec<f64> = firsts.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let counts = steps.len() >= 10 && (steps.iter().all(|&step| step > 0.0) || steps.iter().all(|&step| step < 0.0));

    let roles = heading.and_then(|line| line.split_once(',')).map(|(first, second)| [role(first), role(second)]);
    let is_named = delimiter == ',' && roles.is_some_and(|roles| !roles.contains(&Role::Unknown));
    // A title such as "Prices, daily close" has two known words too. But then the first parts are thousands, which
    // hardly change, or the second are decimals, which jump about and can begin with a zero.
    let opens_with_label = roles.is_some_and(|[first, _]| first < Role::Side);
    let moving_firsts = steps.iter().filter(|&&step| step != 0.0).count() * 2 > steps.len();
    let second_values: Vec<f64> = seconds.iter().filter_map(|second| any_number(second)).collect();
    counts || (is_named && (opens_with_label || (moving_firsts && roughness(&second_values) < 0.3)))
}
