//! OpenDocument sheets, read as a stream: `calamine` would unpack one as a full rectangle, stray cells and all.

use std::collections::BTreeSet;
use std::io::{BufReader, Read};

use quick_xml::events::{BytesStart, Event};

use super::sheets::{CellVisitor, Origin, Sheet, SheetCell, Workbook, damaged};
use crate::series::bytes::archive::Zip;
use crate::series::cell::blanks::{is_error_value, trimmed};
use crate::series::cell::numbers::number_text;
use crate::series::problem::Result;

const SHEET_WIDTH: usize = 16_384;

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let found = element.attributes().with_checks(false).flatten().find(|attribute| attribute.key.0 == name)?;
    Some(found.normalized_value(quick_xml::XmlVersion::Implicit1_0).ok()?.into_owned())
}

fn repetitions(element: &BytesStart, name: &str) -> usize {
    attribute(element, name).and_then(|count| count.parse().ok()).unwrap_or(1)
}

fn each_event(xml: impl Read, mut on_event: impl FnMut(Event) -> Result<()>) -> Result<()> {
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

pub fn is_encrypted(archive: &mut Zip) -> bool {
    let mut manifest = Vec::new();
    let read = archive.by_name("META-INF/manifest.xml").map(|part| part.take(1_000_000).read_to_end(&mut manifest));
    read.is_ok() && String::from_utf8_lossy(&manifest).contains(":encryption-data")
}

pub struct OpenDocument<'a>(pub Zip<'a>);

impl OpenDocument<'_> {
    fn content(&mut self) -> Result<impl Read> {
        self.0.by_name("content.xml").map_err(damaged)
    }
}

impl Workbook for OpenDocument<'_> {
    fn sheets(&mut self) -> Result<Vec<Sheet>> {
        // A sheet is hidden by its style, and the styles come first.
        let (mut sheets, mut style, mut hiding_styles) = (Vec::new(), None, BTreeSet::new());
        each_event(self.content()?, |event| {
            let Event::Start(element) = event else { return Ok(()) };
            let hides = || attribute(&element, "table:display").is_some_and(|shown| shown == "false");
            match element.name().0 {
                "style:style" => style = attribute(&element, "style:name"),
                "style:table-properties" if hides() => hiding_styles.extend(style.take()),
                "table:table" if sheets.len() < SHEET_WIDTH => {
                    let style = attribute(&element, "table:style-name").unwrap_or_default();
                    let is_hidden = hides() || hiding_styles.contains(&style);
                    sheets.push(Sheet { name: attribute(&element, "table:name").unwrap_or_default(), is_hidden });
                }
                _ => {}
            }
            Ok(())
        })?;
        Ok(sheets)
    }

    fn each_cell(&mut self, sheet: &str, visit: CellVisitor) -> Result<()> {
        let mut reader = RowReader { line: 1, ..RowReader::default() };
        let mut in_sheet = false;
        each_event(self.content()?, |event| {
            match event {
                Event::Start(element) if element.name().0 == "table:table" => {
                    in_sheet = attribute(&element, "table:name").unwrap_or_default() == sheet;
                }
                event if in_sheet => reader.take_in(event, visit)?,
                _ => {}
            }
            Ok(())
        })
    }
}

/// A cell, or a run of equal ones.
struct CellRun {
    /// What its attributes hold; a text cell has nothing there.
    stored: Option<String>,
    shown: String,
    is_formula: bool,
    has_type: bool,
    has_percent_format: bool,
    count: usize,
}

impl CellRun {
    fn new(cell: &BytesStart) -> Self {
        let value_type = attribute(cell, "office:value-type");
        let number = attribute(cell, "office:value").and_then(|value| value.parse().ok()).map(number_text);
        let time =
            || Some(attribute(cell, "office:time-value")?.trim_matches(['P', 'T', 'S']).replace(['H', 'M'], ":"));
        let stored = match (attribute(cell, "calcext:value-type").as_deref(), value_type.as_deref()) {
            (Some("error"), _) => Some("#N/A".into()),
            (_, Some("string")) => None,
            _ => number.or_else(|| attribute(cell, "office:date-value")).or_else(time),
        };
        Self {
            stored,
            shown: String::new(),
            is_formula: attribute(cell, "table:formula").is_some(),
            has_type: value_type.is_some(),
            has_percent_format: value_type.as_deref() == Some("percentage"),
            count: repetitions(cell, "table:number-columns-repeated").min(SHEET_WIDTH),
        }
    }

    /// An error is stored as 0, and only what is shown tells it from a number.
    fn text(&self) -> &str {
        let shown = trimmed(&self.shown);
        match self.stored.as_deref() {
            Some("0") if is_error_value(shown) || shown.starts_with('#') && !shown.ends_with('#') => "#N/A",
            stored => stored.unwrap_or(shown),
        }
    }

    fn origin(&self) -> Origin {
        match (self.is_formula, self.has_type || !self.shown.is_empty()) {
            (false, _) => Origin::Typed,
            (true, true) => Origin::Formula,
            (true, false) => Origin::FormulaWithoutResult,
        }
    }

    fn is_filled(&self) -> bool {
        !self.text().is_empty() || self.origin() == Origin::FormulaWithoutResult
    }
}

#[derive(Default)]
struct RowReader {
    line: usize,
    /// How often the row repeats.
    copies: usize,
    runs: Vec<CellRun>,
    in_cell: bool,
    in_comment: bool,
}

impl RowReader {
    fn take_in(&mut self, event: Event, visit: CellVisitor) -> Result<()> {
        match event {
            Event::Start(element) => match element.name().0 {
                "table:table-row" => self.copies = repetitions(&element, "table:number-rows-repeated"),
                "table:table-cell" | "table:covered-table-cell" if self.runs.len() < SHEET_WIDTH => {
                    self.runs.push(CellRun::new(&element));
                    self.in_cell = true;
                }
                "text:p" | "text:s" => self.show(" "),
                "office:annotation" => self.in_comment = true,
                _ => {}
            },
            Event::Text(text) => self.show(&text.xml10_content()),
            Event::GeneralRef(entity) => {
                self.show(&quick_xml::escape::unescape(&format!("&{};", &*entity)).unwrap_or_default());
            }
            Event::End(element) => match element.name().0 {
                "office:annotation" => self.in_comment = false,
                "table:table-cell" | "table:covered-table-cell" => self.in_cell = false,
                "table:table-row" => self.finish_row(visit)?,
                _ => {}
            },
            _ => {}
        }
        Ok(())
    }

    fn show(&mut self, text: &str) {
        if let Some(run) = self.runs.last_mut().filter(|_| self.in_cell && !self.in_comment) {
            run.shown.push_str(text);
        }
    }

    fn finish_row(&mut self, visit: CellVisitor) -> Result<()> {
        let mut filled = Vec::new();
        let mut column = 0;
        for run in &self.runs {
            let end = (column + run.count).min(SHEET_WIDTH);
            if run.is_filled() {
                filled.extend((column..end).map(|column| (column, run)));
            }
            column = end;
        }
        let copies = if filled.is_empty() { 0 } else { self.copies.min(1 << 21) };
        for line in (0..copies).map(|copy| self.line.saturating_add(copy)) {
            for &(column, run) in &filled {
                let (text, origin, has_percent_format) = (run.text().into(), run.origin(), run.has_percent_format);
                visit(SheetCell { line, column, text, origin, has_percent_format })?;
            }
        }
        self.line = self.line.saturating_add(self.copies);
        self.runs.clear();
        Ok(())
    }
}
