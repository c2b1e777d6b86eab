//! A fit that was understood: its terms as printed, and the θ that they come to.

use super::number::Number;
use super::term::{Gamma, LogTerm, Term};
use crate::garch::{Model, Order, Params};
use crate::numeric::random::{Purpose, generator, uniform};
use crate::support::error::{Result, ensure, error};
use crate::support::text::joined;

/// How many θ stand for all that round to the printed numbers. So many cost no more than a few cells of the map.
const LOOKALIKES: usize = 64;
/// EGARCH's terms have the same names as GJR's.
pub const IF_EGARCH: &str = "If this is a fit of EGARCH, write EGARCH above it.";

/// A fit as another package printed it, or as someone typed it.
#[derive(Debug, Clone, PartialEq)]
pub struct PrintedFit {
    /// In this project's terms, with ω in the table's own unit.
    pub theta: Params,
    terms: Vec<(Term, Number)>,
}

impl PrintedFit {
    /// The terms have lags within the limit, and only the first if one of them is a γ.
    pub(super) fn new(terms: Vec<(Term, Number)>) -> Result<Self> {
        let values: Vec<(Term, f64)> = terms.iter().map(|(term, number)| (*term, number.value)).collect();
        Ok(Self { theta: converted(&values)?, terms })
    }

    /// A θ that is known in full, as if it were printed with every digit.
    pub(crate) fn in_full(theta: &Params) -> Self {
        let terms = Term::all_of(theta.model).into_iter().zip(theta.theta().iter().copied().map(Number::in_full));
        Self { theta: *theta, terms: terms.collect() }
    }

    /// The same fit, with that doubt.
    pub(super) fn perhaps_egarch(mut self) -> Self {
        let plain = self.terms.iter_mut().filter(|(term, _)| *term == Term::Gamma(Gamma::Falls));
        plain.for_each(|(term, _)| *term = Term::Gamma(Gamma::FallsOrEgarch));
        self
    }

    /// θ that round to the same printed numbers. A third of their entries lie at an end of the rounding.
    pub(crate) fn lookalikes(&self) -> Vec<Params> {
        let mut random = generator(0, Purpose::Rounding, 0);
        let mut lookalike = || {
            let mut moved = |number: &Number| {
                number.value + number.rounding() * (3.0 * uniform(&mut random) - 1.5).clamp(-1.0, 1.0)
            };
            converted(&self.terms.iter().map(|(term, number)| (*term, moved(number))).collect::<Vec<_>>())
        };
        (0..LOOKALIKES).filter_map(|_| lookalike().ok()).collect()
    }

    /// One line that is read back as the same fit, digits and doubts included.
    pub(crate) fn line(&self) -> String {
        joined(self.terms.iter().map(|(term, number)| format!("{} {}", term.name(), number.text)), " ")
    }

    fn gamma(&self) -> Option<Gamma> {
        self.terms.iter().find_map(|(term, _)| if let Term::Gamma(form) = term { Some(*form) } else { None })
    }

    /// How θ came from the printed numbers, if it is not those numbers.
    pub(crate) fn conversion(&self) -> Option<String> {
        let centre = self.terms.iter().find(|(term, _)| *term == Term::Log(LogTerm::Centre));
        let of_egarch = centre.map(|(_, Number { value, .. })| {
            format!("It was printed with |ε| − {value:.3} in place of |ε|, which only moves ω.")
        });
        of_egarch.or_else(|| self.conversion_to_gjr().map(String::from))
    }

    fn conversion_to_gjr(&self) -> Option<&'static str> {
        match self.gamma()? {
            Gamma::Falls | Gamma::PerhapsFalls | Gamma::FallsOrEgarch => None,
            Gamma::Rises => Some("Stata's tarch term counts rises, so α here is arch + tarch, and γ is −tarch."),
            Gamma::Rotation | Gamma::PerhapsRotation | Gamma::RotationOfUnknownPower => {
                Some("It was printed as α(|X| − γX)², which is GJR with α(1 − γ)² and 4αγ.")
            }
        }
    }

    /// What had to be guessed, and how to settle it.
    pub(crate) fn doubt(&self) -> Option<&'static str> {
        match self.gamma()? {
            Gamma::Falls | Gamma::Rises | Gamma::Rotation => None,
            Gamma::FallsOrEgarch => Some(
                "Without its heading this table is ambiguous. It was read as GJR, but a negative gamma is more usual in \
                 EGARCH. Write GJR or EGARCH above it to settle that.",
            ),
            Gamma::PerhapsFalls => Some(
                "A bare gamma1 is ambiguous. It was read as in rugarch's gjrGARCH, but fGarch and EGARCH mean other \
                 things by it. Give the whole printout to settle it.",
            ),
            Gamma::PerhapsRotation => Some(
                "A bare gamma1 is ambiguous. It was read as fGarch's, because it comes before beta1; in GJR it would \
                 be the further weight of a fall. Give the whole printout to settle it.",
            ),
            Gamma::RotationOfUnknownPower => Some(
                "Without its heading this table is ambiguous. It was read as GJR, but TGARCH, a model of σ, has the \
                 same names. Give the whole printout to settle it.",
            ),
        }
    }
}

fn converted(terms: &[(Term, f64)]) -> Result<Params> {
    let value_of = |wanted: Term| terms.iter().find(|&&(term, _)| term == wanted).map(|&(_, value)| value);
    // MATLAB and Stata leave out a lag whose weight is zero.
    let weight_of = |term: Term| value_of(term).unwrap_or(0.0);
    let omega = value_of(Term::Omega).ok_or_else(|| error!("A fit has no omega, the constant of its variance."))?;
    if terms.iter().any(|(term, _)| matches!(term, Term::Log(_))) {
        let alpha = value_of(Term::Log(LogTerm::Size)).ok_or_else(|| error!("An EGARCH fit has no weight for |ε|."))?;
        let [gamma, beta, centre] = [LogTerm::Sign, LogTerm::Memory, LogTerm::Centre].map(Term::Log).map(weight_of);
        return Params::of(Model::Egarch, &[omega - alpha * centre, alpha, gamma, beta]);
    }
    ensure!(omega != 0.0, "A fit's omega is printed as 0. Print it with more digits, as R's coef(fit) does.");

    let (mut order, mut asymmetry) = (Order { p: 0, q: 0 }, None);
    for &(term, value) in terms {
        match term {
            Term::Alpha(lag) => order.p = order.p.max(lag),
            Term::Beta(lag) => order.q = order.q.max(lag),
            Term::Gamma(form) => asymmetry = Some((form, value)),
            Term::Omega | Term::Power | Term::Log(_) => {}
        }
    }
    if let Some((form, gamma)) = asymmetry {
        let [alpha, gamma] = as_gjr(form, weight_of(Term::Alpha(1)), gamma);
        ensure!(
            form != Gamma::Rises || alpha >= 0.0,
            "In this fit a rise has a negative weight, arch + tarch, so the variance could fall below 0."
        );
        let theta = Params::of(Model::Gjr, &[omega, alpha, gamma, weight_of(Term::Beta(1))]);
        let may_be_egarch = matches!(form, Gamma::Falls | Gamma::PerhapsFalls);
        return theta.map_err(|cause| if may_be_egarch { error!("{cause} {IF_EGARCH}") } else { cause });
    }
    ensure!(order.p > 0, "A fit has no alpha.");
    Params::new(order, &Term::all_of(Model::Garch(order)).into_iter().map(weight_of).collect::<Vec<_>>())
}

/// The weight of a squared rise, and the further weight of a squared fall.
fn as_gjr(form: Gamma, alpha: f64, gamma: f64) -> [f64; 2] {
    match form {
        Gamma::Falls | Gamma::PerhapsFalls | Gamma::FallsOrEgarch => [alpha, gamma],
        Gamma::Rises => [alpha + gamma, -gamma],
        Gamma::Rotation | Gamma::PerhapsRotation | Gamma::RotationOfUnknownPower => {
            let [after_rise, after_fall] = [1.0 - gamma, 1.0 + gamma].map(|factor| alpha * factor * factor);
            // This is 4αγ, in a form whose rounding cannot make a fall's weight negative.
            [after_rise, after_fall - after_rise]
        }
    }
}
