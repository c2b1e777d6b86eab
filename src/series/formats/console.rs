//! What is copied from an R or Python console.

use std::borrow::Cow;

use super::records::record;
use crate::series::problem::{Result, refusal};
use crate::series::table::{MAX_COLUMNS, Table, too_many_cells};
use crate::support::limits::{MAX_RETURNS, MIN_RETURNS};

/// What follows a prompt such as "> ", if the line has one. "+ " and "... " only go on with a command.
fn command(line: &str, follows_command: bool) -> Option<&str> {
    let prompts: &[&str] = if follows_command { &[">>>", ">", "+", "..."] } else { &[">>>", ">"] };
    let rest = prompts.iter().find_map(|prompt| line.strip_prefix(prompt))?;
    (rest.is_empty() || rest.starts_with(' ')).then_some(rest)
}

/// The text without its commands, or the commands without their prompts if they hold the data. Line numbers are kept.
pub fn output(text: &str) -> Result<Cow<'_, str>> {
    if !text.contains('>') && !text.contains("## ") && !text.contains("max.print") {
        return Ok(text.into());
    }
    let is_cut_short = |line: &str| line.contains("reached") && line.contains("max.print");
    if let Some(index) = text.lines().position(is_cut_short) {
        return Err(refusal!(index + 1, "R has shortened this output. Raise max.print, or copy what dput() gives."));
    }
    // A knitted report marks each line of output.
    let is_knitted = text.lines().filter(|line| line.starts_with("## ") || line.starts_with("#> ")).count() * 2
        > text.lines().count();
    if !is_knitted && !text.lines().any(|line| command(line, false).is_some()) {
        return Ok(text.into());
    }
    let (mut typed, mut printed, mut follows_command) = (String::new(), String::new(), false);
    for line in text.lines() {
        let command = command(line, follows_command);
        follows_command = command.is_some();
        match (command, line.strip_prefix("##").or_else(|| line.strip_prefix("#>"))) {
            (Some(command), _) => typed.push_str(command),
            (None, Some(output)) if is_knitted => printed.push_str(output),
            (None, None) if is_knitted => typed.push_str(line),
            (None, _) => printed.push_str(line),
        }
        typed.push('\n');
        printed.push('\n');
    }
    let digits = |text: &str| text.bytes().filter(u8::is_ascii_digit).count();
    Ok(if digits(&typed) > digits(&printed) { typed } else { printed }.into())
}

/// The place that R prints before a line of a vector, as in "[17] 1900.52 1893.31", and the rest of the line.
fn indexed(line: &str) -> Option<(usize, &str)> {
    let (index, values) = line.trim_start().strip_prefix('[')?.split_once("] ")?;
    Some((index.parse().ok()?, values))
}

/// R's printed vectors, a column for each. Short ones beside a long one, such as its length, are left out.
pub fn printed_vectors(text: &str) -> Result<Option<Table>> {
    if !text.lines().take(100).any(|line| indexed(line).is_some_and(|(index, _)| index == 1)) {
        return Ok(None);
    }
    // Each value with its line.
    let mut vectors: Vec<Vec<(usize, Cow<str>)>> = Vec::new();
    let mut total = 0;
    for (line, content) in (1..).zip(text.lines()) {
        let Some((index, values)) = indexed(content) else { continue };
        if index == 1 {
            vectors.push(Vec::new());
        }
        let Some(vector) = vectors.last_mut() else { continue };
        if index != vector.len() + 1 {
            return Err(refusal!(
                line,
                "This line begins at value {index}, but {} came before it. Copy all of the output.",
                vector.len()
            ));
        }
        vector.extend(record(values.trim_end(), Some(' ')).0.into_iter().map(|value| (line, value)));
        total += vector.len() + 1 - index;
        if total > 10 * MAX_RETURNS || vectors.len() > MAX_COLUMNS {
            return Err(too_many_cells());
        }
    }
    let longest = vectors.iter().map(Vec::len).max().unwrap_or(0);
    vectors.retain(|vector| vector.len() >= longest.min(MIN_RETURNS));
    let mut table = Table::default();
    for index in 0..longest {
        let row = vectors.iter().map(|vector| vector.get(index));
        let line = row.clone().flatten().next().map_or(0, |&(line, _)| line);
        table.push_row(line, row.map(|value| value.map_or("", |(_, text)| text)))?;
    }
    Ok(Some(table))
}
