//! OpenDocument sheets, read as a stream: `calamine` would unpack one as a full rectangle, stray cells and all.

use std::io::{BufReader, Read};

use quick_xml::events::{BytesStart, Event};

use super::stored::{damaged, number_text};
use crate::series::cell::blanks::trimmed;
use crate::series::problem::Result;
use crate::series::table::Table;

const MAX_COLUMNS: usize = 16_384;

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let found = element.attributes().with_checks(false).flatten().find(|attribute| attribute.key.0 == name)?;
    Some(found.normalized_value(quick_xml::XmlVersion::Implicit1_0).ok()?.into_owned())
}

fn repeats(element: &BytesStart, name: &str) -> usize {
    attribute(element, name).and_then(|count| count.parse().ok()).unwrap_or(1)
}

fn visit(xml: impl Read, mut on_event: impl FnMut(Event) -> Result<()>) -> Result<()> {
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(xml)), Vec::new());
    reader.config_mut().expand_empty_elements = true;
    loop {
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok(()),
            event => on_event(event)?,
        }
        buffer.clear();
    }
}

pub fn sheet_names(xml: impl Read) -> Result<Vec<String>> {
    let mut names = Vec::new();
    visit(xml, |event| {
        if let Event::Start(element) = event
            && element.name().0 == "table:table"
        {
            names.push(attribute(&element, "table:name").unwrap_or_default());
        }
        Ok(())
    })?;
    Ok(names)
}

/// The value that a cell's attributes hold; a text cell has none.
fn stored_value(cell: &BytesStart) -> Option<String> {
    let number = attribute(cell, "office:value").and_then(|value| value.parse().ok()).map(number_text);
    let time = || Some(attribute(cell, "office:time-value")?.trim_matches(['P', 'T', 'S']).replace(['H', 'M'], ":"));
    number.or_else(|| attribute(cell, "office:date-value")).or_else(time)
}

pub fn sheet(xml: impl Read, name: &str) -> Result<Table> {
    let (mut table, mut in_sheet, mut in_comment, mut takes_text) = (Table::default(), false, false, false);
    let (mut line, mut row_repeats) = (1usize, 1);
    // The row's cells, each with how often it repeats.
    let mut cells: Vec<(String, usize)> = Vec::new();
    visit(xml, |event| {
        let (has_room, wants_text) = (cells.len() < MAX_COLUMNS, takes_text && !in_comment);
        let mut append = |text: &str| cells.last_mut().filter(|_| wants_text).map(|(cell, _)| cell.push_str(text));
        match event {
            Event::Start(element) => match element.name().0 {
                "table:table" => in_sheet = attribute(&element, "table:name").unwrap_or_default() == name,
                "table:table-row" => row_repeats = repeats(&element, "table:number-rows-repeated"),
                "table:table-cell" | "table:covered-table-cell" if in_sheet && has_room => {
                    let value = stored_value(&element);
                    takes_text = value.is_none();
                    cells.push((
                        value.unwrap_or_default(),
                        repeats(&element, "table:number-columns-repeated").min(MAX_COLUMNS),
                    ));
                }
                "text:p" | "text:s" => _ = append(" "),
                "office:annotation" => in_comment = true,
                _ => {}
            },
            Event::Text(text) => _ = append(&text.xml10_content()),
            Event::GeneralRef(entity) => {
                _ = append(&quick_xml::escape::unescape(&format!("&{};", &*entity)).unwrap_or_default())
            }
            Event::End(element) => match element.name().0 {
                "office:annotation" => in_comment = false,
                "table:table-cell" => takes_text = false,
                "table:table-row" if in_sheet => {
                    let is_filled = |(text, _): &(String, usize)| !trimmed(text).is_empty();
                    cells.truncate(cells.iter().rposition(is_filled).map_or(0, |last| last + 1));
                    for copy in 0..if cells.is_empty() { 0 } else { row_repeats.min(1 << 21) } {
                        let texts = cells.iter().flat_map(|(text, count)| std::iter::repeat_n(text, *count));
                        texts
                            .take(MAX_COLUMNS)
                            .enumerate()
                            .try_for_each(|(column, text)| table.set(line.saturating_add(copy), column, text))?;
                    }
                    line = line.saturating_add(row_repeats);
                    cells.clear();
                }
                _ => {}
            },
            _ => {}
        }
        Ok(())
    })?;
    Ok(table)
}
