//! A printed equation to a fit, if every one of its terms is understood.

use super::egarch::{self, is_egarch};
use super::fit::{IF_EGARCH, PrintedFit};
use super::lines::Row;
use super::number::Number;
use super::tables::Equation;
use super::term::{Gamma, Meaning, Term, is_spelled_out};
use crate::support::error::{Result, ensure, error};
use crate::support::limits::MAX_ORDER;
use crate::support::text::{joined, quoted};

/// This is 1, with room for rounding.
const MOST_PRINTED_PERSISTENCE: f64 = 1.005;

pub fn understand(equation: &Equation) -> Result<PrintedFit> {
    let foreign_term = foreign_term(equation).filter(|_| !is_egarch(equation));
    let causes: Vec<String> = other_model(equation).into_iter().chain(foreign_term).collect();
    ensure!(causes.is_empty(), "{} Only GARCH, GJR(1,1) and EGARCH(1,1) fits can be tested.", joined(causes, " "));
    let (promised, found) = (equation.heading.promised_terms, equation.rows.len());
    ensure!(
        found >= promised,
        "The heading says that the variance has {promised} terms, but only {found} were found: {}. Give the whole \
         printout.",
        joined(equation.rows.iter().map(|(row, _)| quoted(&row.label)), ", ")
    );
    if is_egarch(equation) {
        return PrintedFit::new(egarch::terms(equation)?);
    }
    let fit = PrintedFit::new(linear_terms(equation)?)?;
    let is_named = equation.heading.is_telling() || equation.heading.declares_model || labels_tell_the_model(equation);
    if is_named { Ok(fit) } else { unless_egarch(equation, fit) }
}

/// For a table with no heading. EGARCH's terms have the same names, but its α + β is mostly well over 1, and its γ below 0.
fn unless_egarch(equation: &Equation, fit: PrintedFit) -> Result<PrintedFit> {
    let (theta, is_of_arch) = (fit.theta, equation.terms().any(|(row, _)| row.label.contains('[')));
    let is_explosive = theta.persistence() > MOST_PRINTED_PERSISTENCE;
    ensure!(
        !(is_of_arch && is_explosive),
        "This table has no heading. As {} its persistence would be {:.2}, but arch keeps that below 1. {IF_EGARCH}",
        theta.model.title(),
        theta.persistence()
    );
    let is_printed = equation.terms().any(|(row, _)| row.has_more_columns);
    let has_odd_gamma = theta.gamma() < 0.0 && (is_of_arch || is_printed);
    Ok(if has_odd_gamma { fit.perhaps_egarch() } else { fit })
}

/// Of GARCH or GJR.
fn linear_terms(equation: &Equation) -> Result<Vec<(Term, Number)>> {
    let mut terms = Vec::new();
    for (row, term) in equation.terms().filter(|&(_, term)| term != Term::Power) {
        let number = row.estimate.clone().ok_or_else(|| error!("The term {} has no value.", quoted(&row.label)))?;
        if let Term::Alpha(lag) | Term::Beta(lag) = term {
            ensure!(
                (1..=MAX_ORDER).contains(&lag),
                PastLimit: "A fit may have lags from 1 to {MAX_ORDER}; found {}.", quoted(&row.label)
            );
            ensure!(
                lag == 1 || asymmetry(equation).is_none(),
                "An asymmetric fit may have only one lag of each kind; found {}.",
                quoted(&row.label)
            );
        }
        terms.push((
            if let Term::Gamma(form) = term { Term::Gamma(form_meant(equation, row, form)) } else { term },
            number,
        ));
    }
    Ok(terms)
}

fn asymmetry(equation: &Equation) -> Option<usize> {
    equation.terms().position(|(_, term)| matches!(term, Term::Gamma(_)))
}

/// EViews and Stata call GJR "TARCH", but their labels leave no doubt.
fn labels_tell_the_model(equation: &Equation) -> bool {
    equation.terms().any(|(row, _)| is_spelled_out(&row.label))
}

fn other_model(equation: &Equation) -> Option<String> {
    let model = equation.heading.other_model.as_ref().filter(|_| !labels_tell_the_model(equation))?;
    Some(format!("This is a fit of {model}."))
}

/// A sentence on the first term that is not understood.
fn foreign_term(equation: &Equation) -> Option<String> {
    let fault = |(row, meaning): &(Row, Meaning)| {
        let label = quoted(&row.label);
        match meaning {
            Meaning::Foreign(what) => Some(format!("The variance has the term {label}, {what}.")),
            Meaning::Unknown => Some(format!("The variance has the term {label}, which is not understood.")),
            Meaning::Term(Term::Alpha(lag)) if skips_a_lag_as_harch_does(equation, row, *lag) => {
                Some(format!("The term {label} skips lags, as in HARCH, where it weighs an average of them."))
            }
            _ => None,
        }
    };
    equation.rows.iter().find_map(fault).or_else(|| other_power(equation))
}

/// `arch` lists every lag of a GARCH, even with a weight of zero.
fn skips_a_lag_as_harch_does(equation: &Equation, row: &Row, lag: usize) -> bool {
    row.label.contains('[') && lag > 1 && equation.terms().all(|(_, term)| term != Term::Alpha(lag - 1))
}

fn other_power(equation: &Equation) -> Option<String> {
    let heading = &equation.heading;
    let printed = equation
        .terms()
        .find(|&(_, term)| term == Term::Power)
        .map(|(row, _)| (row.label.as_str(), row.estimate.as_ref().map_or("missing", |number| number.text.as_str())));
    match printed.or(heading.fixed_power.as_deref().map(|power| ("delta", power))) {
        Some((label, power)) if Number::read(power).is_none_or(|power| power.value != 2.0) => {
            Some(format!("Its power {} is {}, not 2.", quoted(label), crate::support::text::shortened(power, 20)))
        }
        // fGarch's default is 2, but `arch` does not print a power that was fixed.
        None if heading.names_aparch && !heading.is_of_fgarch && !labels_tell_the_model(equation) => Some(
            "This APARCH table does not show its power, delta. If that was fixed at 2, add the row \"delta 2\".".into(),
        ),
        _ => None,
    }
}

/// What a label that several packages share means here.
fn form_meant(equation: &Equation, row: &Row, named: Gamma) -> Gamma {
    let heading = &equation.heading;
    let shows_power = equation.terms().any(|(_, term)| term == Term::Power);
    let is_shared = ["gamma", "γ"].iter().any(|stem| row.label.to_ascii_lowercase().contains(stem));
    match named {
        Gamma::Falls | Gamma::PerhapsFalls if is_shared && (shows_power || heading.is_of_fgarch) => Gamma::Rotation,
        Gamma::Falls if is_shared && heading.is_of_gig && heading.names_gjr => Gamma::Rotation,
        Gamma::Falls if is_shared && heading.is_of_gig => Gamma::RotationOfUnknownPower,
        Gamma::PerhapsFalls if heading.names_gjr && heading.declares_model => Gamma::Falls,
        Gamma::PerhapsFalls if is_in_fgarchs_order(equation) => Gamma::PerhapsRotation,
        Gamma::PerhapsFalls if heading.names_gjr => Gamma::Falls,
        Gamma::RotationOfUnknownPower if shows_power || heading.names_gjr => Gamma::Rotation,
        form => form,
    }
}

/// R prints fGarch's gamma1 before beta1, and rugarch's after it. People who type a fit may use either order.
fn is_in_fgarchs_order(equation: &Equation) -> bool {
    let is_printed_by_r = equation.terms().all(|(row, _)| row.is_under_its_label || row.has_more_columns);
    let beta = equation.terms().position(|(_, term)| term == Term::Beta(1));
    is_printed_by_r && asymmetry(equation) < beta
}
