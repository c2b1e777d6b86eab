//! The table of estimates and ranges, to be pasted into a paper or a spreadsheet.

use super::wording;
use super::wording::ranges::{estimate_text, label, span_text};
use crate::analysis::{Conclusion, Data, Range, other_parameters, ranges};
use crate::field::{Space, Summary};
use crate::garch::{Fit, Model};
use crate::inference::drift::DriftFit;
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

const APPROXIMATE: &str = ", approximate";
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

pub fn headings(conclusion: Conclusion) -> [String; 3] {
    let estimate = match conclusion.space().plane.model() {
        None => "Least squares",
        Some(_) if conclusion.gives_t_estimate() => "t estimate",
        Some(_) => "QMLE",
    };
    [
        "Quantity".into(),
        format!("Over the {} region", percent(conclusion.options.level())),
        format!("{estimate} ± s.e."),
    ]
}

/// A label, a range and an estimate for each of the `ranges`. `if_empty` stands where one has no range.
pub fn rows_of(ranges: &[Range], model: Model, data: &Data, if_empty: &str) -> Vec<[String; 3]> {
    let row = |range: &Range| {
        let span = if range.interval.empty { if_empty.into() } else { span_text(range) };
        [label(range, model, data), span, estimate_text(range)]
    };
    ranges.iter().filter(|range| !range.is_repeat).map(row).collect()
}

/// The rows of the region's own ranges, and then of the estimate's other entries. The ranges wait for the `summary`.
pub fn own_rows(
    space: &Space,
    data: &Data,
    summary: Option<&Summary>,
    fit: &Fit,
    drift: &DriftFit,
) -> Vec<[String; 3]> {
    let (model, if_empty) = (fit.params.model, if summary.is_some() { "none" } else { "…" });
    let mut rows = rows_of(&ranges(space, summary, fit, drift), model, data, if_empty);
    rows.extend(rows_of(&other_parameters(space, fit), model, data, ""));
    rows
}

pub fn rows(conclusion @ Conclusion { options, data, estimate, summary, .. }: Conclusion) -> Vec<[String; 3]> {
    let mut rows = own_rows(conclusion.space(), data, Some(summary), conclusion.fit(), &estimate.drift);
    let long_run = rows_of(&conclusion.long_run_ranges(), options.model, data, "none");
    rows.extend(long_run.into_iter().map(|[label, span, estimate]| [label + APPROXIMATE, span, estimate]));
    rows
}

pub fn in_style(conclusion: Conclusion, style: Style) -> String {
    let (headings, rows, subject) = (headings(conclusion), rows(conclusion), wording::subject(conclusion.data));
    // A table must not lose its promise on its way into a paper.
    let caption =
        |subject: &str| format!("{subject}: {}. {}", wording::design(conclusion), wording::promise(conclusion));
    match style {
        Style::Latex => {
            let line = |cells: &[String; 3]| format!("{} \\\\\n", joined(cells.iter().map(|cell| latex(cell)), " & "));
            format!(
                "\\begin{{table}}\n\\centering\n\\small\n\\caption{{{}}}\n\\begin{{tabular}}{{{LATEX_COLUMNS}}}\n\\hline\n{}\\hline\n{}\\hline\n\\end{{tabular}}\n\\end{{table}}\n",
                with_breaks(&latex(&caption(&subject))),
                line(&headings),
                rows.iter().map(line).collect::<String>()
            )
        }
        Style::Markdown => {
            let line = |cells: &[String; 3]| format!("| {} |\n", cells.join(" | "));
            let body: String = rows.iter().map(line).collect();
            format!("{}| --- | --- | --- |\n{body}\nTable: {}\n", line(&headings), caption(&markdown(&subject)))
        }
        Style::Cells => cells(conclusion),
    }
}

/// It holds no text of the user's, so a spreadsheet finds no formula in it.
fn cells(conclusion @ Conclusion { options, data, .. }: Conclusion) -> String {
    let number = |value: Option<f64>| match value {
        Some(value) if value.is_infinite() => "unbounded".into(),
        Some(value) if !value.is_nan() => value.to_string(),
        _ => String::new(),
    };
    let line = |range: Range| {
        let label = label(&range, options.model, data) + if range.is_long_run { APPROXIMATE } else { "" };
        let [low, high] = [0, 1].map(|end| number(range.interval.span().map(|span| span[end])));
        let [estimate, error] = [Some(range.interval.estimate), range.std_error].map(number);
        let note = if range.is_cut_off.contains(&true) { "the region goes on past the search" } else { "" };
        format!("{label}\t{low}\t{high}\t{estimate}\t{error}\t{note}\n")
    };
    let body: String = conclusion.quantities().into_iter().map(line).collect();
    format!("quantity\tlow\thigh\testimate\tstandard error\tnote\n{body}")
}
