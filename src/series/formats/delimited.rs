//! Delimited text to a table.

use super::delimiter::sniff;
use super::records::record;
use crate::series::cell::types::is_value;
use crate::series::cell::vocabulary::{Role, role};
use crate::series::problem::Result;
use crate::series::table::Table;

pub fn table(text: &str) -> Result<Table> {
    let delimiter = sniff(text);
    let mut table = Table::default();
    table.delimiter = delimiter;
    let mended = if delimiter == Some('\t') { with_header_rejoined(text) } else { None };
    let (mut rest, mut line) = (mended.as_deref().unwrap_or(text), 1);
    while !rest.is_empty() {
        let (cells, after) = record(rest, delimiter);
        table.push_row(line, cells)?;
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
    // Line 0 holds a heading that the reader made up.
    for row in table.rows().filter(|row| row.line > 0) {
        text.extend(std::iter::repeat_n('\n', row.line.saturating_sub(line).min(1 << 20)));
        text.push_str(row.get(0));
        line = line.max(row.line);
    }
    let mut again = self::table(&text)?;
    again.counts_records = table.counts_records;
    Ok(if again.delimiter.is_some() { again } else { table })
}
