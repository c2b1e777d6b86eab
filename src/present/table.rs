//! The table of estimates and ranges, to be pasted into a paper or a spreadsheet.

use crate::analysis::Conclusion;
use crate::analysis::ranges::{self, Range};
use crate::support::markup::{latex, markdown};
use crate::support::text::{joined, named_enum, percent};

named_enum! {
    pub enum Style as "table" {
        Latex = "latex",
        Markdown = "markdown",
        /// Numbers between tabs, which a spreadsheet takes as cells.
        Cells = "cells",
    }
}

/// Shares of the line, so that a long entry wraps and the table fits any page or column.
const LATEX_COLUMNS: &str = r"@{}p{0.38\linewidth}p{0.27\linewidth}p{0.22\linewidth}@{}";
/// LaTeX cannot hyphenate a file's name. One that is longer than this may be broken after each of its parts.
const LONGEST_WORD: usize = 30;

fn with_breaks(latex: &str) -> String {
    let with_break = |part: &str| match part.starts_with(char::is_alphanumeric) {
        true => format!(r"\_\hfil\penalty0\hfilneg{{}}{part}"),
        false => format!(r"\_{part}"),
    };
    let breakable = |word: &str| match word.split_once(r"\_").filter(|_| word.len() > LONGEST_WORD) {
        Some((first, rest)) => first.to_string() + &rest.split(r"\_").map(with_break).collect::<String>(),
        None => word.into(),
    };
    joined(latex.split(' ').map(breakable), " ")
}

impl Conclusion<'_> {
    pub fn table_headings(&self) -> [String; 3] {
        let estimate = match self.space().plane.model() {
            None => "Least squares",
            Some(_) if self.gives_t_estimate() => "t estimate",
            Some(_) => "QMLE",
        };
        ["Quantity".into(), format!("Over the {} region", percent(self.settings.level())), format!("{estimate} ± s.e.")]
    }

    pub fn table_rows(&self) -> Vec<[String; 3]> {
        let mut rows = ranges::table(self.space(), self.data, Some(self.summary), self.fit(), &self.estimate.drift);
        rows.extend(ranges::rows(&self.approximate_ranges()));
        rows
    }

    /// The same rows as numbers, each with a name of its own.
    pub fn table_ranges(&self) -> Vec<Range> {
        let shown = |ranges: Vec<Range>| ranges.into_iter().filter(|range| !range.is_repeat).collect::<Vec<_>>();
        let (mut own, mut long_run) = (shown(self.ranges()), shown(self.approximate_ranges()));
        // Where two rows are of one quantity, the plain name goes to the one that the answer quotes.
        for range in &mut long_run {
            if range.name == "alpha" {
                range.name.insert_str(0, "long_run_");
            } else if let Some(twin) = own.iter_mut().find(|twin| twin.name == range.name) {
                twin.name.insert_str(0, "in_sample_");
            }
        }
        // GJR's own α must not take the name of the map's α + γ/2.
        let mut others = ranges::other_parameters(self.space(), self.fit());
        others.iter_mut().for_each(|other| other.name.insert_str(0, "theta_"));
        [own, others, long_run].into_iter().flatten().collect()
    }

    fn approximate_ranges(&self) -> Vec<Range> {
        let marked = |range: Range| Range { label: format!("{}, approximate", range.label), ..range };
        self.long_run_ranges().into_iter().map(marked).collect()
    }

    /// With the promise, which a table must not lose on its way into a paper.
    fn caption(&self, subject: &str) -> String {
        format!("{subject}: {}. {}", self.design(), self.promise())
    }

    pub fn table_as(&self, style: Style) -> String {
        let (headings, rows) = (self.table_headings(), self.table_rows());
        match style {
            Style::Latex => {
                let line =
                    |cells: &[String; 3]| format!("{} \\\\\n", joined(cells.iter().map(|cell| latex(cell)), " & "));
                format!(
                    "\\begin{{table}}\n\\centering\n\\small\n\\caption{{{}}}\n\\begin{{tabular}}{{{LATEX_COLUMNS}}}\n\\hline\n{}\\hline\n{}\\hline\n\\end{{tabular}}\n\\end{{table}}\n",
                    with_breaks(&latex(&self.caption(&self.subject()))),
                    line(&headings),
                    rows.iter().map(line).collect::<String>()
                )
            }
            Style::Markdown => {
                let line = |cells: &[String; 3]| format!("| {} |\n", cells.join(" | "));
                let body: String = rows.iter().map(line).collect();
                format!(
                    "{}| --- | --- | --- |\n{body}\nTable: {}\n",
                    line(&headings),
                    self.caption(&markdown(&self.subject()))
                )
            }
            Style::Cells => self.cells(),
        }
    }

    /// It holds no text of the user's, so a spreadsheet finds no formula in it.
    fn cells(&self) -> String {
        let number = |value: Option<f64>| match value {
            Some(value) if value.is_infinite() => "unbounded".into(),
            Some(value) if !value.is_nan() => value.to_string(),
            _ => String::new(),
        };
        let line = |range: Range| {
            let [low, high] = [0, 1].map(|end| number(range.span.map(|span| span[end])));
            let note = if range.is_cut_off.contains(&true) { "the region goes on past the search" } else { "" };
            format!(
                "{}\t{low}\t{high}\t{}\t{}\t{note}\n",
                range.label,
                number(Some(range.estimate)),
                number(range.std_error)
            )
        };
        let body: String = self.table_ranges().into_iter().map(line).collect();
        format!("quantity\tlow\thigh\testimate\tstandard error\tnote\n{body}")
    }
}
