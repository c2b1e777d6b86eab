//! One line of text to its cells.
//!
//! CSV crates take the delimiter as given, and neither split on runs of spaces nor see a quote after `, `.

use std::borrow::Cow;

use crate::series::cell::blanks::is_missing;
use crate::series::cell::clock::Grasp;
use crate::series::cell::dates::WrittenDate;
use crate::series::cell::numbers::is_number;
use crate::support::limits::MAX_RETURNS;

/// A quoted cell at the start of `text`, and what follows it. A stray quote is ordinary text.
fn quoted_cell(text: &str, ends_cell: impl Fn(char) -> bool) -> Option<(Cow<'_, str>, &str)> {
    // As in ="0714", which keeps a spreadsheet from reading a number.
    let inner = text.strip_prefix('=').unwrap_or(text).strip_prefix('"')?;
    let mut from = 0;
    loop {
        let close = from + inner[from..].find('"')?;
        let after = &inner[close + 1..];
        if after.starts_with('"') {
            from = close + 2;
            continue;
        }
        let after = after.trim_start_matches(|c| c == ' ' && !ends_cell(c));
        let is_sound = after.chars().next().is_none_or(&ends_cell) && inner[..close].matches('\n').nth(8).is_none();
        return is_sound.then(|| {
            (if from == 0 { inner[..close].into() } else { inner[..close].replace("\"\"", "\"").into() }, after)
        });
    }
}

/// Takes off what guards a cell from a spreadsheet: a formula's quotes, or an apostrophe before digits.
fn unguarded(cell: Cow<'_, str>) -> Cow<'_, str> {
    if !cell.starts_with(['=', '\'']) {
        return cell;
    }
    let in_formula = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    let after_apostrophe = cell.strip_prefix('\'').filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    match in_formula.or(after_apostrophe.map(|rest| rest.trim_end_matches('\''))) {
        Some(inner) => inner.to_string().into(),
        None => cell,
    }
}

/// The cells of the first record, and the text after it. A space as delimiter stands for any run of blanks.
pub fn record(mut text: &str, delimiter: Option<char>) -> (Vec<Cow<'_, str>>, &str) {
    let spaced = delimiter == Some(' ');
    let ends_cell = |c: char| c == '\n' || Some(c) == delimiter || (spaced && c == '\t');
    let mut cells = Vec::new();
    // No table is this wide, and a row of prices is at most this long.
    while cells.len() < 2 * MAX_RETURNS {
        text = text.trim_start_matches(|c| c == ' ' || (spaced && c == '\t'));
        let (cell, after) = quoted_cell(text, ends_cell).unwrap_or_else(|| {
            let (cell, after) = text.split_at(text.find(ends_cell).unwrap_or(text.len()));
            (cell.into(), after)
        });
        cells.push(unguarded(cell));
        text = after.get(1..).unwrap_or("");
        if after.is_empty() || after.starts_with('\n') {
            break;
        }
    }
    (if spaced { rejoined(cells) } else { cells }, text)
}

fn spell_a_date(words: &[Cow<str>]) -> bool {
    let (day, time) = words.split_at(words.iter().position(|word| word.contains(':')).unwrap_or(words.len()));
    let is_digits = |word: &str| word.trim_end_matches(['.', ',']).bytes().all(|byte| byte.is_ascii_digit());
    // Only a month's name makes plain numbers part of a date.
    let is_worded = day.iter().any(|word| word.starts_with(char::is_alphabetic))
        && day.iter().all(|word| is_digits(word) || !is_number(word));
    // A signed value, a ticker or a remark after the time is a cell of its own.
    let is_offset = |word: &str| word.len() == 5 && word.strip_prefix(['+', '-']).is_some_and(is_digits);
    let may_follow_time =
        |word: &Cow<str>| is_offset(word) || !(is_number(word) || is_missing(word) || word.contains('('));
    (day.len() <= 1 || is_worded)
        && time.iter().skip(1).all(may_follow_time)
        && WrittenDate::parse(&words.join(" ")).is_some_and(|date| date.clock.grasp < Grasp::UnknownWord)
}

/// Whether two words are one cell, as "Adj Close", "12,5 €" and "$ 12.5" are.
fn is_phrase(word: &str, next: &str) -> bool {
    let opens_heading =
        ["adj", "adj.", "adjusted", "prev", "prev.", "stock"].iter().any(|first| word.eq_ignore_ascii_case(first));
    let has_unit = || {
        next.len() <= 3
            && is_number(word)
            && !is_number(next)
            && !is_missing(next)
            && is_number(&format!("{word} {next}"))
    };
    !next.is_empty() && (opens_heading || ["$", "€", "£", "¥"].contains(&word) || has_unit())
}

/// Puts together what spaces split: "Jul 14, 2014", "2014-07-14 16:00", "Adj Close", "12,5 €".
fn rejoined(words: Vec<Cow<'_, str>>) -> Vec<Cow<'_, str>> {
    let (mut cells, mut at) = (Vec::new(), 0);
    while let Some(word) = words.get(at) {
        let longest_date =
            (2..=7.min(words.len() - at)).rev().find(|&count| at < 3 && spell_a_date(&words[at..at + count]));
        let opens_phrase = || words.get(at + 1).is_some_and(|next| is_phrase(word, next));
        let count = longest_date.unwrap_or_else(|| 1 + usize::from(opens_phrase()));
        cells.push(if count == 1 { word.clone() } else { words[at..at + count].join(" ").into() });
        at += count;
    }
    cells
}
