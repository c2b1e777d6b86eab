//! One line of text to its cells.
//!
//! CSV crates take the delimiter as given, and neither split on runs of spaces nor see a quote after `, `.

use std::borrow::Cow;

use crate::series::cell::blanks::is_missing;
use crate::series::cell::dates::WrittenDate;
use crate::series::cell::numbers::is_number;
use crate::support::limits::MAX_RETURNS;

/// A quoted cell at the start of `text`, and what follows it. A stray quote is ordinary text.
fn quoted_cell(text: &str, ends_cell: impl Fn(char) -> bool) -> Option<(Cow<'_, str>, &str)> {
    let inner = text.strip_prefix('"')?;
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
        cells.push(cell);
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
    let is_zone = |word: &str| {
        ["AM", "PM", "UTC", "GMT"].contains(&word)
            || (word.len() == 5 && word.strip_prefix(['+', '-']).is_some_and(is_digits))
    };
    // Only a month's name makes plain numbers part of a date.
    let is_worded = day.iter().any(|word| word.starts_with(char::is_alphabetic))
        && day.iter().all(|word| is_digits(word) || !is_number(word));
    (day.len() <= 1 || is_worded)
        && time.iter().skip(1).all(|word| is_zone(word))
        && WrittenDate::parse(&words.join(" ")).is_some()
}

/// Puts together what spaces split: "Jul 14, 2014", "2014-07-14 16:00", "Adj Close", "12,5 €".
fn rejoined(words: Vec<Cow<'_, str>>) -> Vec<Cow<'_, str>> {
    let (mut cells, mut at): (Vec<Cow<str>>, _) = (Vec::new(), 0);
    while let Some(word) = words.get(at) {
        let joined = |count: usize| words.get(at..at + count).map(|run| run.join(" "));
        let next = words.get(at + 1).map_or("", |next| next);
        let is_phrase =
            ["adj", "adj.", "adjusted", "prev", "prev.", "stock"].iter().any(|first| word.eq_ignore_ascii_case(first))
                || (!next.is_empty()
                    && !is_number(next)
                    && next.len() <= 3
                    && is_number(word)
                    && !is_missing(next)
                    && joined(2).is_some_and(|text| is_number(&text)))
                || (word.chars().count() == 1 && "$€£¥".contains(&**word));
        let longest_date =
            (2..=6.min(words.len() - at)).rev().find(|&count| at < 3 && spell_a_date(&words[at..at + count]));
        let count = longest_date.unwrap_or(if is_phrase && !next.is_empty() { 2 } else { 1 });
        cells.push(if count == 1 { word.clone() } else { joined(count).unwrap_or_default().into() });
        at += count;
    }
    cells
}
