//! Which rows of a text belong to a variance equation, and to which fit.
//!
//! A printout has many labelled numbers that are no estimates. So the rows are first gathered into tables, which end at
//! prose or where the rows change shape. Within a table that holds variance terms, no row is passed over unless it is
//! known to belong elsewhere.

use super::heading::Heading;
use super::lines::{Line, Row};
use super::term::{Meaning, Term, is_spelled_out};

/// Lines under which every row is of the variance: those of `arch`, EViews and gretl's add-on.
const VARIANCE_TITLES: [&str; 3] = ["volatility model", "variance equation", "conditional variance equation"];
/// The same in Stata, where HET lists regressors. In lower case they are the names of terms.
const STATA_VARIANCE_TITLES: [&str; 2] = ["ARCH", "HET"];
/// Lines under which the coefficients' names label something else: tests, starting values or a second form.
const OTHER_TITLES: [&str; 4] =
    ["individual statistics", "parameter matrix", "index list of parameters", "alt. parametrization"];

/// One fit's variance equation, as it was printed.
#[derive(Default)]
pub struct Equation {
    pub heading: Heading,
    pub rows: Vec<(Row, Meaning)>,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Section {
    #[default]
    Untitled,
    Variance,
    Other,
}

#[derive(Default)]
struct Reader {
    equations: Vec<Equation>,
    /// What has been said since the last equation.
    heading: Heading,
    /// Of the table in hand, or else of the next.
    section: Section,
    table: Vec<Row>,
}

pub fn equations(lines: &[Line]) -> Vec<Equation> {
    let mut reader = Reader::default();
    lines.iter().filter(|line| !line.is_all_numbers()).for_each(|line| reader.read(line));
    reader.end_table();
    let Reader { mut equations, heading, .. } = reader;
    // A caption may come after its table.
    if let Some(last) = equations.last_mut() {
        last.heading.other_model = last.heading.other_model.take().or(heading.other_model);
        last.heading.noise_law.named_as(&heading.noise_law);
        if heading.names_egarch && !heading.declares_model && !last.heading.declares_model {
            (last.heading.names_egarch, last.heading.names_gjr) = (true, last.heading.names_gjr || heading.names_gjr);
        }
    }
    equations
}

impl Equation {
    pub fn terms(&self) -> impl Iterator<Item = (&Row, Term)> {
        self.rows.iter().filter_map(|(row, meaning)| match meaning {
            Meaning::Term(term) => Some((row, *term)),
            _ => None,
        })
    }

    fn has(&self, term: Term) -> bool {
        self.terms().any(|(_, own)| own.clashes_with(term))
    }

    /// Such as the constant of a model for the mean, which MATLAB names like ω.
    fn is_only_a_constant(&self) -> bool {
        matches!(&self.rows[..], [(row, Meaning::Term(Term::Omega))] if !is_named_omega(row))
    }
}

fn is_named_omega(row: &Row) -> bool {
    let is_plain_constant = row.label.to_ascii_lowercase().ends_with("constant");
    Meaning::at_end_of(&row.label) == Meaning::Term(Term::Omega) && !is_plain_constant
}

fn section_under(line: &Line) -> Option<Section> {
    let title = line.words.join(" ");
    let in_lower_case = title.to_ascii_lowercase();
    if VARIANCE_TITLES.contains(&in_lower_case.as_str()) || STATA_VARIANCE_TITLES.contains(&title.as_str()) {
        Some(Section::Variance)
    } else {
        let is_other = line.heads_a_matrix || OTHER_TITLES.iter().any(|other| in_lower_case.starts_with(other));
        is_other.then_some(Section::Other)
    }
}

impl Reader {
    fn read(&mut self, line: &Line) {
        let section = section_under(line);
        let begins_variance = section == Some(Section::Variance) && self.section == Section::Untitled;
        if begins_variance && self.table.iter().any(|row| row.has_more_columns) {
            // What runs right up to the variance's title is the mean, whose regressors can have any name.
            self.table.clear();
        }
        if !self.is_continued_by(&line.rows) {
            self.end_table();
        }
        self.heading.read(line);
        self.section = section.unwrap_or(self.section);
        // fGarch's call can set a power, which is a matter for the heading.
        let is_argument = self.heading.fixed_power.is_some() && line.text.contains("delta = ");
        if !is_argument {
            self.table.extend(line.rows.iter().cloned());
        }
    }

    fn is_continued_by(&self, rows: &[Row]) -> bool {
        let Some(last) = self.table.last() else { return true };
        let begins_another_fit =
            rows.len() > 1 && rows.iter().any(is_named_omega) && self.table.iter().any(is_named_omega);
        let has_same_shape = match rows {
            [] => false,
            // Only EViews has labels of several words, and it gives its table a title.
            [only] if last.has_more_columns => {
                only.has_more_columns && (self.section == Section::Variance || !only.label.contains(' '))
            }
            _ => !last.has_more_columns && rows.iter().all(|row| !row.label.contains(' ')),
        };
        !begins_another_fit
            && (has_same_shape || rows.iter().any(|row| Meaning::at_end_of(&row.label).is_of_variance()))
    }

    fn end_table(&mut self) {
        if self.table.is_empty() {
            return;
        }
        let rows = variance_rows(std::mem::take(&mut self.table), std::mem::take(&mut self.section));
        if rows.is_empty() {
            return;
        }
        let heading = std::mem::take(&mut self.heading);
        // A page break can part a fit's rows from its ω.
        let goes_on = !heading.is_telling() && rows.iter().all(|(_, meaning)| *meaning != Meaning::Term(Term::Omega));
        let mut equation = self.equations.pop_if(|_| goes_on).unwrap_or(Equation { heading, rows: Vec::new() });
        for (row, meaning) in rows {
            if matches!(meaning, Meaning::Term(term) if equation.has(term)) {
                let next = Equation { heading: equation.heading.clone(), rows: Vec::new() };
                self.keep(std::mem::replace(&mut equation, next));
            }
            equation.rows.push((row, meaning));
        }
        self.keep(equation);
    }

    fn keep(&mut self, equation: Equation) {
        if !equation.is_only_a_constant() {
            self.equations.push(equation);
        }
    }
}

/// The rows of a table that belong to a variance equation, or may.
fn variance_rows(table: Vec<Row>, section: Section) -> Vec<(Row, Meaning)> {
    let spells_terms_out = table.iter().any(|row| is_spelled_out(&row.label));
    let is_all_variance = section == Section::Variance || spells_terms_out;
    if section == Section::Other || !(is_all_variance || table.iter().any(is_sure_sign)) {
        return Vec::new();
    }
    let has_lambda_of_skew = table.iter().any(|row| ["eta", "nu", "ni"].contains(&row.label.as_str()));
    let with_meaning = |row: Row| {
        let meaning = if is_all_variance { Meaning::of(&row.label) } else { Meaning::at_end_of(&row.label) };
        let meaning = match meaning {
            Meaning::Constant if is_all_variance => Meaning::Term(Term::Omega),
            Meaning::Constant => Meaning::OtherPart,
            // Here it can only be a regressor that happens to have such a name.
            Meaning::OtherPart if section == Section::Variance => Meaning::Unknown,
            Meaning::Term(Term::Gamma(_)) if spells_terms_out && !is_spelled_out(&row.label) => Meaning::Unknown,
            // In `arch` it is the skew of a Student t, and in rugarch the power.
            Meaning::Unknown if row.label == "lambda" && has_lambda_of_skew => Meaning::Noise,
            Meaning::Unknown if row.label == "lambda" => Meaning::Term(Term::Power),
            other => other,
        };
        (row, meaning)
    };
    // Every package lists the mean's regressors, which can have any name, before the variance's terms.
    let rows =
        table.into_iter().map(with_meaning).skip_while(|(_, meaning)| !is_all_variance && !meaning.is_of_variance());
    rows.filter(|(_, meaning)| !matches!(meaning, Meaning::Noise | Meaning::OtherPart)).collect()
}

/// Whether a label shows its table to be of a variance. Some also occur in a model for the mean, or in prose.
fn is_sure_sign(row: &Row) -> bool {
    let label = row.label.rsplit(' ').next().unwrap_or_default().to_ascii_lowercase();
    let is_common_word = ["constant", "power"].contains(&label.as_str()) || row.label.starts_with("Beta(");
    let is_models_name = ["arch", "garch"].contains(&label.as_str()) && row.has_more_columns;
    Meaning::at_end_of(&row.label).is_of_variance() && !is_common_word && !is_models_name
}
