//! Which of the text formats a text is in.

use std::borrow::Cow;

use super::console;
use super::delimited;
use super::lists::list;
use super::nested::dput;
use super::nested::json;
use super::nested::shapes;
use crate::series::cell::blanks::trimmed;
use crate::series::problem::{Result, refusal};
use crate::series::table::Table;

pub fn table_of_text(text: &str) -> Result<Table> {
    // Python's csv module on Windows ends lines with \r\r\n.
    let text = match text.contains(['\r', '\u{2028}', '\u{85}']) {
        true => {
            Cow::Owned(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace(['\r', '\u{2028}', '\u{85}'], "\n"))
        }
        false => Cow::Borrowed(text),
    };
    let text = text.trim_start_matches('\u{feff}');
    refuse_markup(trimmed(text))?;
    if let Some(tree) = json::parse(trimmed(text))? {
        return shapes::table(&tree);
    }
    let text = console::output(text)?;
    if let Some(tree) = dput::parse(trimmed(&text))? {
        return shapes::table(&tree);
    }
    match console::printed_vectors(&text)? {
        Some(table) => Ok(table),
        None => list(&text)?.map_or_else(|| delimited::table(&text), Ok),
    }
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
    } else {
        Ok(())
    }
}
