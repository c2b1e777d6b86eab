//! Rows of text cells, stored flat so that memory follows the file's size.

use std::ops::Range;

use super::cell::blanks::trimmed;
use super::problem::{ReadError, Result, refusal};

/// Room for many tickers of the longest series allowed.
const MAX_ROWS: usize = 2_000_000;
/// Columns past this one are not looked at.
pub const MAX_COLUMNS: usize = 2000;
const MAX_CELLS: usize = 30_000_000;
pub const SAMPLED_ROWS: usize = 400;
const MAX_TEXT_BYTES: usize = 200_000_000;

/// Empty rows, and empty cells at the end of a row, are not stored.
#[derive(Default)]
pub struct Table {
    text: String,
    cell_ends: Vec<u32>,
    /// Each row's line, and the index of its first cell.
    rows: Vec<(u32, u32)>,
    /// What separated the cells, if they came from text.
    pub delimiter: Option<char>,
    /// Whether the rows are numbered as records, because the source has no lines to point to.
    pub counts_records: bool,
    /// Whether the rows no longer follow the lines, so that a gap between lines means nothing.
    pub is_reordered: bool,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    table: &'a Table,
    first: usize,
    pub len: usize,
    pub line: usize,
}

pub fn too_many_cells() -> ReadError {
    refusal!(
        PastLimit: "The table is too large: a series may have 100,000 returns at most. Keep only the rows and columns that you need."
    )
}

/// Up to `most` ascending indices below `len`. Even steps would fall into stride with weekends or interleaved tickers.
pub fn spread(len: usize, most: usize) -> impl Iterator<Item = usize> {
    const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;
    let step = len / most + 1;
    let jitter = move |block: usize| ((block as f64 * GOLDEN_RATIO).fract() * step as f64) as usize;
    (0..len.div_ceil(step)).map(move |block| block * step + jitter(block)).filter(move |&index| index < len)
}

impl Table {
    /// An empty table from the same kind of source.
    pub fn emptied(&self) -> Self {
        Self { delimiter: self.delimiter, counts_records: self.counts_records, ..Self::default() }
    }

    /// Cells must come in reading order; any other is dropped.
    pub fn set(&mut self, line: usize, column: usize, text: &str) -> Result<()> {
        let (text, line) = (trimmed(text), line.min(u32::MAX as usize) as u32);
        if text.is_empty() {
            return Ok(());
        }
        if self.rows.last().is_none_or(|&(last, _)| last != line) {
            self.start_row(line as usize);
        }
        let index = self.rows.last().map_or(0, |&(_, first)| first as usize).saturating_add(column);
        if self.rows.len() > MAX_ROWS || index > MAX_CELLS || self.text.len() + text.len() > MAX_TEXT_BYTES {
            return Err(too_many_cells());
        }
        if index >= self.cell_ends.len() {
            self.cell_ends.resize(index, self.text.len() as u32);
            self.text.push_str(text);
            self.cell_ends.push(self.text.len() as u32);
        }
        Ok(())
    }

    /// Adds a row even if the last one was on the same line, as in a list.
    pub fn push_row(&mut self, line: usize, cells: impl IntoIterator<Item = impl AsRef<str>>) -> Result<()> {
        let mut filled =
            cells.into_iter().enumerate().filter(|(_, cell)| !trimmed(cell.as_ref()).is_empty()).peekable();
        if filled.peek().is_some() {
            self.start_row(line);
        }
        filled.try_for_each(|(column, cell)| self.set(line, column, cell.as_ref()))
    }

    fn start_row(&mut self, line: usize) {
        self.rows.push((line as u32, self.cell_ends.len() as u32));
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn row(&self, index: usize) -> Row<'_> {
        let (line, first) = self.rows[index];
        let end = self.rows.get(index + 1).map_or(self.cell_ends.len(), |&(_, next)| next as usize);
        Row { table: self, first: first as usize, len: end - first as usize, line: line as usize }
    }

    pub fn rows(&self) -> impl DoubleEndedIterator<Item = Row<'_>> {
        (0..self.len()).map(|index| self.row(index))
    }

    /// Up to 400 rows, spread over a range of them.
    pub fn sample(&self, rows: Range<usize>) -> Vec<Row<'_>> {
        spread(rows.len(), SAMPLED_ROWS).map(|offset| self.row(rows.start + offset)).collect()
    }
}

impl<'a> Row<'a> {
    /// Empty past the row's end.
    pub fn get(&self, column: usize) -> &'a str {
        if column >= self.len {
            return "";
        }
        let (ends, index) = (&self.table.cell_ends, self.first + column);
        &self.table.text[index.checked_sub(1).map_or(0, |before| ends[before] as usize)..ends[index] as usize]
    }

    /// What `line` counts.
    pub fn unit(&self) -> &'static str {
        if self.table.counts_records { "record" } else { "line" }
    }

    pub fn cells(self) -> impl Iterator<Item = &'a str> {
        (0..self.len).map(move |column| self.get(column))
    }
}
