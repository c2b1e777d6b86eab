//! EGARCH's terms, in each package's own convention. Most packages print them under the names of GJR's.

use std::f64::consts::FRAC_2_PI;

use super::lines::Row;
use super::number::Number;
use super::tables::Equation;
use super::term::{LogTerm, Meaning, Term, is_spelled_out};
use crate::support::error::{Result, ensure, error};
use crate::support::text::quoted;

/// What follows each coefficient in EViews' equation.
const EVIEWS_FACTORS: [(&str, Term); 4] = [
    ("", Term::Omega),
    ("*abs(resid(-1)/@sqrt(garch(-1)))", Term::Log(LogTerm::Size)),
    ("*resid(-1)/@sqrt(garch(-1))", Term::Log(LogTerm::Sign)),
    ("*log(garch(-1))", Term::Log(LogTerm::Memory)),
];

/// Who printed a table, as far as that changes what its numbers mean.
#[derive(Clone, Copy, PartialEq)]
enum Convention {
    /// |ε| is not centred. That is so in this project, in EViews and in gretl's add-on.
    Plain,
    /// It is centred on √(2/π), as in `arch`, Stata and ARCHModels.jl.
    Gaussian,
    /// It is centred on its mean under the fitted law.
    Matlab,
    /// The same, and α is the weight of the sign and γ that of the size. tsgarch has it so too.
    Rugarch,
}

pub fn is_egarch(equation: &Equation) -> bool {
    let is_log_term = |(_, term)| matches!(term, Term::Log(_));
    let has_gamma = equation.terms().any(|(_, term)| matches!(term, Term::Gamma(_)));
    let is_negative = |row: &Row| row.estimate.as_ref().is_some_and(|number| number.value < 0.0);
    // Only a model of ln σ² can have a negative constant.
    let has_negative_omega = equation.terms().any(|(row, term)| term == Term::Omega && is_negative(row));
    let (heading, labels_tell) = (&equation.heading, equation.terms().any(|(row, _)| is_spelled_out(&row.label)));
    let is_implied = has_gamma && has_negative_omega && !heading.is_telling();
    equation.terms().any(is_log_term) || (!labels_tell && (heading.names_egarch || is_implied))
}

/// Of an equation that [`is_egarch`].
pub fn terms(equation: &Equation) -> Result<Vec<(Term, Number)>> {
    let (heading, convention) = (&equation.heading, convention(equation));
    let mut terms: Vec<(Term, Number)> = Vec::new();
    for (row, meaning) in &equation.rows {
        let label = quoted(&row.label);
        let term = term_meant(equation, convention, row, *meaning);
        let term = term.filter(|&term| terms.iter().all(|(other, _)| *other != term));
        let term = term.ok_or_else(|| error!("The variance has the term {label}, which EGARCH(1,1) does not."))?;
        terms.push((term, row.estimate.clone().ok_or_else(|| error!("The term {label} has no value."))?));
    }
    let has_sign = terms.iter().any(|(term, _)| *term == Term::Log(LogTerm::Sign));
    // Of the packages, only `arch` fits EGARCH without γ by default.
    let is_likely = has_sign || (heading.is_titled_egarch && convention == Convention::Gaussian);
    ensure!(
        heading.declares_model
            || has_own_labels(equation)
            || (is_likely && !heading.names_gjr && !heading.is_of_fgarch),
        "The text names EGARCH, but this table could be of another model. Give its own printout alone."
    );

    let centre = match convention {
        Convention::Plain => None,
        Convention::Gaussian => Some(FRAC_2_PI.sqrt()),
        Convention::Matlab | Convention::Rugarch => Some(heading.noise_law.mean_size()?),
    };
    terms.extend(centre.and_then(|centre| Some((Term::Log(LogTerm::Centre), Number::read(&format!("{centre:.6}"))?))));
    Ok(terms)
}

fn has_own_labels(equation: &Equation) -> bool {
    equation.terms().any(|(_, term)| matches!(term, Term::Log(_)))
}

fn convention(equation: &Equation) -> Convention {
    let has_label = |part: &str| equation.terms().any(|(row, _)| row.label.to_ascii_lowercase().contains(part));
    let is_of_julia = equation.heading.is_of_julia || has_label("β₁");
    if has_label("[") || has_label(".earch") || is_of_julia {
        Convention::Gaussian
    } else if has_label("arch{") {
        Convention::Matlab
    } else if has_label("gamma1") {
        Convention::Rugarch
    } else {
        Convention::Plain
    }
}

fn term_meant(equation: &Equation, convention: Convention, row: &Row, meaning: Meaning) -> Option<Term> {
    let [alpha, gamma] = match convention {
        Convention::Rugarch => [LogTerm::Sign, LogTerm::Size],
        Convention::Plain | Convention::Gaussian | Convention::Matlab => [LogTerm::Size, LogTerm::Sign],
    };
    match meaning {
        Meaning::Term(term @ (Term::Omega | Term::Log(_))) => Some(term),
        // Stata lets one equation mix the terms of several models.
        _ if has_own_labels(equation) => None,
        Meaning::Term(Term::Alpha(1)) => Some(Term::Log(alpha)),
        Meaning::Term(Term::Gamma(_)) => Some(Term::Log(gamma)),
        Meaning::Term(Term::Beta(1)) => Some(Term::Log(LogTerm::Memory)),
        _ => {
            let factor = equation.heading.factor_of(&row.label.to_ascii_lowercase())?;
            EVIEWS_FACTORS.iter().find(|(known, _)| *known == factor).map(|&(_, term)| term)
        }
    }
}
