//! Calendar grids: days by months, years by months or quarters, and months by days.

use std::collections::BTreeSet;

use super::date_parts::month_in;
use crate::series::cell::calendar::Day;
use crate::series::cell::numbers::{any_number, is_number};
use crate::series::cell::types::{CellType, cell_type};
use crate::series::cell::vocabulary::{Role, role};
use crate::series::problem::{Result, refusal};
use crate::series::table::{Row, Table, too_many_cells};
use crate::support::limits::{MAX_RETURNS, MIN_RETURNS};

/// A grid's first heading stands within this many rows.
const TITLE_ROWS: usize = 30;

#[derive(Clone, Copy, PartialEq)]
enum Across {
    Months,
    Days,
}

/// The row that says which part of the date each column of values stands for.
struct GridHeading {
    across: Across,
    /// The first column of values.
    start: usize,
    /// For each, its month or day, and its year if it has one.
    parts: Vec<(u16, Option<u16>)>,
    is_numbered: bool,
    /// What the columns before it are called.
    roles: Vec<Role>,
}

fn year_in(text: &str) -> Option<u16> {
    let mut years = text.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok());
    years.rfind(|year| (1800..2100).contains(year))
}

/// A whole date, as of the export, says nothing about the grid.
fn year_of_title(row: &Row) -> Option<u16> {
    let is_date = |text: &str| cell_type(text) == CellType::Date;
    row.cells().filter(|cell| !is_date(cell) && !cell.split(' ').any(is_date)).find_map(year_in)
}

/// The month that "Jul", "7月", "Jul 2014" or "Q3" heads, and the months until the next heading.
fn headed_month(cell: &str) -> Option<(u16, u16)> {
    if let Some(quarter) = cell.strip_prefix("Qtr").or_else(|| cell.strip_prefix('Q')) {
        return Some((quarter.parse::<u16>().ok().filter(|quarter| (1..=4).contains(quarter))? * 3 - 2, 3));
    }
    let with_year = || year_in(cell).and(cell.split([' ', '-', '/']).next()).filter(|name| !is_number(name));
    Some((month_in(cell).or_else(|| month_in(with_year()?)).filter(|&part| part <= 31)?, 1))
}

impl GridHeading {
    fn of(row: &Row) -> Option<Self> {
        let start = row.cells().take(4).position(|cell| headed_month(cell).is_some())?;
        let (first, step) = headed_month(row.get(start))?;
        let follows = |&(place, cell): &(usize, &str)| {
            headed_month(cell)
                .is_some_and(|(part, _)| usize::from(part) == usize::from(first) + place * usize::from(step))
        };
        let cells = row.cells().skip(start).take(31).enumerate().take_while(follows);
        let parts: Vec<_> = cells.filter_map(|(_, cell)| Some((headed_month(cell)?.0, year_in(cell)))).collect();
        let is_numbered = is_number(row.get(start));
        let across = match (is_numbered, first, parts.len()) {
            // R continues a wide table in a block of its own, however narrow.
            (false, _, 3..=12) | (true, 1, 12) => Across::Months,
            (false, 11, 2) | (false, 12, 1) if start == 0 && row.len == parts.len() => Across::Months,
            (true, 1, 31) => Across::Days,
            _ => return None,
        };
        Some(Self { across, start, parts, is_numbered, roles: row.cells().take(start).map(role).collect() })
    }
}

/// One value of the grid.
struct Entry<'a> {
    /// The year, or else the number of the block.
    year: u16,
    month: u16,
    day: u16,
    line: usize,
    cell: &'a str,
}

/// What the cells before a row's values say.
#[derive(Default)]
struct RowLabels {
    year: Option<u16>,
    /// The day under months, or the month under days.
    part: Option<u16>,
}

impl RowLabels {
    /// None if a number there is no part of a date: then this is no grid.
    fn of(row: &Row, count: usize, across: Across) -> Option<Self> {
        let mut labels = Self::default();
        for cell in row.cells().take(count) {
            match (cell.trim_end_matches(".0").trim_end_matches(['.', '日']).parse::<u32>(), across) {
                (Ok(year @ 1800..2100), _) => labels.year = Some(year as u16),
                (Ok(day @ 1..=31), Across::Months) => labels.part = Some(day as u16),
                (_, Across::Days) if month_in(cell).is_some_and(|month| month <= 12) => labels.part = month_in(cell),
                (Ok(_), _) => return None,
                (Err(_), _) => {}
            }
        }
        Some(labels)
    }
}

#[derive(Default)]
struct GridReader<'a> {
    heading: Option<GridHeading>,
    /// The last that a title or a row has named.
    year: Option<u16>,
    title_years: BTreeSet<u16>,
    blocks: u16,
    rows_in_block: usize,
    lacks_years: bool,
    entries: Vec<Entry<'a>>,
}

impl<'a> GridReader<'a> {
    /// False if the row shows that this is no grid.
    fn take_in(&mut self, row: Row<'a>, is_spaced: bool) -> Result<bool> {
        if let Some(heading) = GridHeading::of(&row) {
            self.year = row.cells().take(heading.start).find_map(year_in).or(self.year);
            (self.heading, self.blocks, self.rows_in_block) = (Some(heading), self.blocks.saturating_add(1), 0);
            return Ok(true);
        }
        let is_title = row.cells().filter(|cell| is_number(cell)).count() < 2;
        let Some(heading) = &self.heading else {
            self.title_years.extend(year_of_title(&row));
            // Titles that disagree name no year.
            self.year = self.title_years.first().copied().filter(|_| self.title_years.len() == 1);
            return Ok(true);
        };
        // A heading with no corner cell stands one column too far left.
        let start = heading.start.max(1);
        let Some(labels) = RowLabels::of(&row, start, heading.across) else { return Ok(false) };
        if is_title && labels.part.is_none() {
            self.year = year_of_title(&row).or(self.year);
        }
        if labels.part.is_none() && (labels.year.is_none() || heading.across == Across::Days) {
            return Ok(true);
        }
        self.year = labels.year.or(self.year);
        let is_labelled = heading.roles.iter().any(|role| (Role::Year..=Role::Day).contains(role));
        if heading.is_numbered && !is_labelled && self.year.is_none() {
            return Ok(false);
        }
        let lacking = (start + heading.parts.len()).saturating_sub(row.len);
        if is_spaced && lacking > 0 && row.len > start && labels.part.is_some() {
            return Err(refusal!(
                row.line,
                "This row has fewer values than the table has columns, and spaces do not show which are missing."
            ));
        }
        // A series that starts within a year leaves the left of its first row blank.
        let blank = if is_spaced && self.is_first_row_with_values(labels.year) { lacking } else { 0 };
        for (&(part, own_year), cell) in heading.parts.iter().skip(blank).zip(row.cells().skip(start)) {
            let (month, day) = match heading.across {
                Across::Months => (part, labels.part.unwrap_or(1)),
                Across::Days => (labels.part.unwrap_or(1), part),
            };
            let year = own_year.or(self.year);
            // Days such as 30 February are padded with something.
            let is_padding = Day::new([year.unwrap_or(2000), month, day]).is_none()
                && any_number(cell).is_none_or(|value| value <= 0.0);
            if !cell.is_empty() && !is_padding {
                self.lacks_years |= year.is_none();
                self.entries.push(Entry { year: year.unwrap_or(self.blocks), month, day, line: row.line, cell });
            }
        }
        self.rows_in_block += 1;
        if self.entries.len() > 10 * MAX_RETURNS { Err(too_many_cells()) } else { Ok(true) }
    }

    /// In a later block, that is a row of an earlier year than any so far.
    fn is_first_row_with_values(&self, year: Option<u16>) -> bool {
        self.rows_in_block == 0 && self.entries.first().is_none_or(|first| Some(first.year) > year)
    }
}

/// The grid as a column of dates and a column of values, or only the values if it names no year.
pub fn unrolled(table: &Table) -> Result<Option<Table>> {
    if !table.rows().take(TITLE_ROWS).any(|row| GridHeading::of(&row).is_some()) {
        return Ok(None);
    }
    let mut reader = GridReader::default();
    for row in table.rows() {
        if !reader.take_in(row, table.delimiter == Some(' '))? {
            return Ok(None);
        }
    }
    let GridReader { mut entries, lacks_years, .. } = reader;
    if entries.len() < MIN_RETURNS {
        return Ok(None);
    }
    entries.sort_by_key(|entry| (entry.year, entry.month, entry.day));
    let mut unrolled = table.emptied();
    unrolled.delimiter = table.delimiter.filter(|&delimiter| delimiter == ';');
    unrolled.is_reordered = true;
    let skipped = usize::from(lacks_years);
    unrolled.push_row(0, &["Date", "Value"][skipped..])?;
    for Entry { year, month, day, line, cell } in entries {
        unrolled.push_row(line, &[&format!("{year}-{month:02}-{day:02}"), cell][skipped..])?;
    }
    Ok(Some(unrolled))
}
