//! Text to a table.
//!
//! CSV crates take the delimiter as given, and neither split on runs of spaces nor see a quote after `, `.

use std::borrow::Cow;

use super::dates::Stamp;
use super::numbers::{either, is_number};
use super::table::{Table, trimmed};
use super::vocabulary::{Role, is_missing, role};
use super::{Result, refusal};

/// Delimiters are tried on this much of a line.
const SNIFFED_CHARS: usize = 2000;

fn is_value(cell: &str) -> bool {
    is_number(cell) || Stamp::parse(cell).is_some()
}

pub fn table(text: &str) -> Result<Table> {
    // Python's csv module on Windows ends lines with \r\r\n.
    let text = match text.contains(['\r', '\u{2028}', '\u{85}']) {
        true => {
            Cow::Owned(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace(['\r', '\u{2028}', '\u{85}'], "\n"))
        }
        false => Cow::Borrowed(text),
    };
    let text = text.trim_start_matches('\u{feff}');
    refuse_markup(trimmed(text))?;
    if let Some(list) = list(text)? {
        return Ok(list);
    }
    let delimiter = sniff(text);
    let mut table = Table::default();
    table.delimiter = delimiter;
    let mended = if delimiter == Some('\t') { with_header_rejoined(text) } else { None };
    let (mut rest, mut line) = (mended.as_deref().unwrap_or(text), 1);
    while !rest.is_empty() {
        let (cells, after) = record(rest, delimiter);
        cells.iter().enumerate().try_for_each(|(column, cell)| table.set(line, column, cell))?;
        line += rest[..rest.len() - after.len()].matches('\n').count();
        rest = after;
    }
    Ok(table)
}

/// A header copied from a web page can break into a line for each of its last cells. Line numbers are kept.
fn with_header_rejoined(text: &str) -> Option<String> {
    let lines: Vec<&str> = text.splitn(20, '\n').collect();
    let cells = |line: &str| line.trim_end().split('\t').count();
    let header = lines.iter().position(|line| cells(line) > 1)?;
    let is_heading = |line: &&&str| cells(line) == 1 && role(line) != Role::Unknown;
    let data = header + 1 + lines[header + 1..].iter().take_while(is_heading).count();
    let first_row = lines.get(data).filter(|_| data > header + 1)?;
    let joined = lines[header..data].iter().map(|line| line.trim_end()).collect::<Vec<_>>().join("\t");
    (cells(&joined) == cells(first_row))
        .then(|| [&lines[..header], &vec![""; data - header - 1], &[&joined], &lines[data..]].concat().join("\n"))
}

/// Splits again a table whose rows a spreadsheet has put whole into one cell each.
pub fn unwrapped(table: Table) -> Result<Table> {
    let sample = table.sample(0..table.len());
    let packed =
        sample.iter().filter(|row| row.len == 1 && row.get(0).contains([',', ';', '\t']) && !is_value(row.get(0)));
    if packed.count() * 2 <= sample.len() {
        return Ok(table);
    }
    let (mut text, mut line) = (String::new(), 1);
    for row in table.rows() {
        text.extend(std::iter::repeat_n('\n', row.line.saturating_sub(line).min(1 << 20)));
        text.push_str(row.get(0));
        line = line.max(row.line);
    }
    Ok(Some(self::table(&text)?).filter(|again| again.delimiter.is_some()).unwrap_or(table))
}

fn refuse_markup(text: &str) -> Result<()> {
    let head = text.chars().take(400).collect::<String>().to_lowercase();
    let opens = |tags: &[&str]| head.starts_with('<') && tags.iter().any(|tag| head.contains(tag));
    if opens(&["<!doctype html", "<html", "<body", "<table"]) {
        Err(refusal!(
            None,
            "This is a web page (HTML), not price data. The download may have failed: try it again, or copy the table itself."
        ))
    } else if opens(&["<?xml"]) {
        Err(refusal!(None, "This is XML, not a table. Save the prices as CSV or as a workbook."))
    } else if head.trim_start_matches(['[', ' ', '\n']).starts_with('{') && head.contains("\":") {
        Err(refusal!(None, "This is JSON, not a table. Save the prices as CSV."))
    } else {
        Ok(())
    }
}

/// A Python list, an R vector, R's printed output, or numbers wrapped over lines that end in commas.
fn list(text: &str) -> Result<Option<Table>> {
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
            } else if !trimmed(item).is_empty() {
                table.start_row(line);
                table.set(line, 0, item)?;
            }
        }
    }
    Ok(Some(table))
}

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
fn record(mut text: &str, delimiter: Option<char>) -> (Vec<Cow<'_, str>>, &str) {
    let spaced = delimiter == Some(' ');
    let ends_cell = |c: char| c == '\n' || Some(c) == delimiter || (spaced && c == '\t');
    let mut cells = Vec::new();
    // No table is this wide, and a row of prices is at most this long.
    while cells.len() < 2 * crate::support::limits::MAX_RETURNS {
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
        && Stamp::parse(&words.join(" ")).is_some()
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

/// The delimiter under which most of the text reads as numbers and dates, or none for a single column.
fn sniff(text: &str) -> Option<char> {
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
    let firsts: Vec<f64> = pairs().filter_map(|(first, _)| either(first)).collect();
    let steps: Vec<f64> = firsts.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let counts = steps.len() >= 10 && (steps.iter().all(|&step| step > 0.0) || steps.iter().all(|&step| step < 0.0));
    let named = pairs()
        .take(1)
        .any(|(first, second)| delimiter == ',' && role(first) != Role::Unknown && role(second) != Role::Unknown);
    counts || named
}
