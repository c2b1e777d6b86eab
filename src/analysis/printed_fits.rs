//! Fits as people type them, and as `arch`, rugarch, fGarch, tseries and MATLAB print them.

use crate::garch::{Model, Order, Params};
use crate::support::error::{Result, ensure, error};
use crate::support::limits::MAX_ORDER;
use crate::support::text::joined;

/// Each gets a letter on the map.
pub const MOST_FITS: usize = 8;
const MOST_CHARS: usize = 100_000;

/// An entry of θ. Lags count from 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Entry {
    Omega,
    Alpha(usize),
    Gamma,
    Beta(usize),
}

impl Entry {
    /// From such words as omega, ω, alpha1, alpha[1], a1 and ARCH{1}.
    fn named(word: &str) -> Option<Self> {
        let stem = word.trim_end_matches(|char: char| char.is_ascii_digit() || "[]{}_".contains(char));
        let lag = word[stem.len()..].trim_matches(|char: char| !char.is_ascii_digit()).parse().ok();
        match (stem, lag) {
            ("omega" | "ω" | "constant", None) | ("alpha" | "α" | "a", Some(0)) => Some(Self::Omega),
            ("alpha" | "α" | "arch", _) | ("a", Some(_)) => Some(Self::Alpha(lag.unwrap_or(1))),
            ("gamma" | "γ" | "leverage", None | Some(1)) => Some(Self::Gamma),
            ("beta" | "β" | "garch", _) | ("b", Some(_)) => Some(Self::Beta(lag.unwrap_or(1))),
            _ => None,
        }
    }
}

/// MATLAB puts a value in braces.
fn number(word: &str) -> Option<f64> {
    word.trim_matches(['{', '}', '[', ']', '(', ')']).parse().ok().filter(|value: &f64| value.is_finite())
}

fn words(line: &str) -> Vec<&str> {
    let is_gap = |char: char| char.is_whitespace() || "=:,;|\"'".contains(char);
    // R Markdown, reprex and MATLAB scripts put a comment's mark before each line of output.
    let line = line.trim_start_matches(|char: char| char.is_whitespace() || "#>%".contains(char));
    line.split(is_gap).map(|word| word.trim_start_matches(['{', '('])).filter(|word| !word.is_empty()).collect()
}

/// Every name that has a number after it or, in R's way, below it.
fn named_values(lines: &[Vec<&str>]) -> Vec<(Entry, f64)> {
    let (mut found, mut is_in_test_table) = (Vec::new(), false);
    for (index, line) in lines.iter().enumerate() {
        // rugarch lists a test statistic under each parameter's name.
        is_in_test_table = !line.is_empty() && (is_in_test_table || line[..] == ["individual", "statistics"]);
        let is_header_of = |below: &&Vec<&str>| {
            below.len() == line.len()
                && line.iter().all(|word| number(word).is_none())
                && below.iter().all(|word| number(word).is_some())
        };
        let values = lines.get(index + 1).filter(is_header_of).map_or(line.get(1..).unwrap_or_default(), |below| below);
        let pairs = line.iter().zip(values).filter_map(|(name, value)| Entry::named(name).zip(number(value)));
        found.extend(pairs.filter(|_| !is_in_test_table));
    }
    found
}

/// A name that comes again begins the next fit.
fn grouped(values: Vec<(Entry, f64)>) -> Vec<Vec<(Entry, f64)>> {
    let mut groups: Vec<Vec<(Entry, f64)>> = Vec::new();
    for (entry, value) in values {
        match groups.last_mut().filter(|group| group.iter().all(|&(other, _)| other != entry)) {
            Some(group) => group.push((entry, value)),
            None => groups.push(vec![(entry, value)]),
        }
    }
    groups
}

fn params(group: &[(Entry, f64)]) -> Result<Params> {
    let value_of = |wanted: Entry| group.iter().find(|&&(entry, _)| entry == wanted).map(|&(_, value)| value);
    let last_lag =
        |entry: fn(usize) -> Entry| (1..=MAX_ORDER).rfind(|&lag| value_of(entry(lag)).is_some()).unwrap_or(0);
    let has_known_lag = |&(entry, _): &(Entry, f64)| match entry {
        Entry::Alpha(lag) | Entry::Beta(lag) => (1..=MAX_ORDER).contains(&lag),
        Entry::Omega | Entry::Gamma => true,
    };
    ensure!(group.iter().all(has_known_lag), PastLimit: "A fit may have lags from 1 to {MAX_ORDER}.");
    let omega = value_of(Entry::Omega).ok_or_else(|| error!("A fit has no omega."))?;
    ensure!(omega != 0.0, "A fit's omega is printed as 0. Print it with more digits, as R's coef(fit) does.");
    let (gamma, order) = (value_of(Entry::Gamma), Order { p: last_lag(Entry::Alpha), q: last_lag(Entry::Beta) });
    // MATLAB leaves out a coefficient that is zero.
    let order = Order { p: order.p.max(usize::from(gamma.is_some())), ..order };
    ensure!(order.p > 0, "A fit has no alpha.");
    ensure!(gamma.is_none() || order == Order::GARCH11, "A fit with gamma must have one alpha and one beta.");

    let mut theta = vec![omega];
    theta.extend((1..=order.p).map(|lag| value_of(Entry::Alpha(lag)).unwrap_or(0.0)));
    theta.extend(gamma);
    theta.extend((1..=order.q).map(|lag| value_of(Entry::Beta(lag)).unwrap_or(0.0)));
    Params::of(if gamma.is_some() { Model::Gjr } else { Model::Garch(order) }, &theta)
}

/// Packages print one fit twice, with two kinds of standard error or rounded in two ways.
fn is_reprint(one: &Params, other: &Params) -> bool {
    let is_close = |(one, other): (&f64, &f64)| (one - other).abs() <= 5e-4 * one.abs();
    one.model == other.model && one.theta().iter().zip(other.theta()).all(is_close)
}

/// The fits in a text, each with ω in its own unit.
pub fn read_fits(text: &str) -> Result<Vec<Params>> {
    ensure!(text.len() <= MOST_CHARS, PastLimit: "The fits may be 100,000 characters long at most.");
    let text = text.to_ascii_lowercase().replace('−', "-");
    // Their parameters have the same names, and other meanings.
    if let Some(other) = ["egarch", "aparch", "figarch", "tarch", "csgarch"].iter().find(|name| text.contains(*name)) {
        return Err(error!("This is a fit of {}. Only GARCH and GJR fits can be tested.", other.to_ascii_uppercase()));
    }
    let lines: Vec<Vec<&str>> = text.lines().map(words).collect();
    let mut groups = grouped(named_values(&lines));
    if groups.len() > 1 {
        // The constant of a model for the mean.
        groups.retain(|group| !matches!(group[..], [(Entry::Omega, _)]));
    }
    let mut fits: Vec<Params> = groups.iter().map(|group| params(group)).collect::<Result<_>>()?;
    if fits.is_empty() {
        fits = lines.iter().filter(|line| !line.is_empty()).map(|line| bare(line)).collect::<Result<_>>()?;
    }
    fits.dedup_by(|later, earlier| is_reprint(later, earlier));
    ensure!(fits.len() <= MOST_FITS, PastLimit: "There may be {MOST_FITS} fits at most; found {}.", fits.len());
    Ok(fits)
}

/// ω, α and β, or ω, α, γ and β, with no names.
fn bare(line: &[&str]) -> Result<Params> {
    let theta: Option<Vec<f64>> = line.iter().map(|word| number(word)).collect();
    let theta = theta.ok_or_else(|| error!("No fit was found. Write one as: omega 0.02 alpha 0.09 beta 0.88"))?;
    Params::try_from((Order::GARCH11, theta))
}

/// In the form that [`read_fits`] reads back.
pub fn write_fits(fits: &[Params]) -> String {
    let line = |fit: &Params| {
        let entries = fit.model.names().into_iter().zip(fit.theta());
        joined(entries.map(|(name, value)| format!("{name} {value:?}")), " ")
    };
    joined(fits.iter().map(line), "\n")
}
