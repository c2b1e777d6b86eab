//! What the label of a printed number means.

use crate::garch::{Model, Order};

/// Labels of the parameters of the noise's law.
const OF_NOISE: &str = "nu ν ni eta dof df shape skew ghlambda /lndfm /lnshape t-dist.dof gedparameter";
/// Labels, without their lags, of the mean's parameters and of the figures that sum a fit up.
const OTHER_PARTS: &str = "mu μ mean offset intercept ar ma arfima archm mxreg \
    loglikelihood log-likelihood likelihood loglik logl llh aic bic persistence half-life halflife se n t";

/// A term of a variance equation that is understood. Lags count from 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Term {
    Omega,
    Alpha(usize),
    Gamma(Gamma),
    Beta(usize),
    /// The power of σ that the equation is for. Only 2 is understood.
    Power,
    Log(LogTerm),
}

/// A term of EGARCH(1,1), whose equation is for ln σ².
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum LogTerm {
    /// The weight of |ε|.
    Size,
    /// The weight of ε.
    Sign,
    /// The weight of the last ln σ².
    Memory,
    /// What is taken off |ε|.
    Centre,
}

/// The ways to write the asymmetry of the first lag.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Gamma {
    /// γ·X² after a fall, as in this project.
    Falls,
    /// γ·X² after a rise: Stata's `tarch`.
    Rises,
    /// The γ of α·(|X| − γ·X)², which rotates the news impact curve.
    Rotation,
    /// R's `gamma1`, when only its package could tell: [`Self::Falls`] is rugarch's, [`Self::Rotation`] fGarch's.
    PerhapsFalls,
    /// The same, where the layout points to fGarch.
    PerhapsRotation,
    /// A rotation, in a table that could as well be of a model of σ.
    RotationOfUnknownPower,
    /// [`Self::Falls`], in a table that could as well be of EGARCH.
    FallsOrEgarch,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Meaning {
    Term(Term),
    /// The constant of whichever equation it stands in.
    Constant,
    /// A term of a variance equation that none of our models has, with what it is.
    Foreign(&'static str),
    Noise,
    /// Of the mean, or no parameter at all.
    OtherPart,
    Unknown,
}

impl Gamma {
    /// The names under which links store them.
    const NAMES: [(Self, &str); 7] = [
        (Self::Falls, "gamma"),
        (Self::Rises, "gamma-rises"),
        (Self::Rotation, "rotation"),
        (Self::PerhapsFalls, "gamma1"),
        (Self::PerhapsRotation, "gamma1-fgarch"),
        (Self::RotationOfUnknownPower, "eta11"),
        (Self::FallsOrEgarch, "gamma-or-egarch"),
    ];
}

impl LogTerm {
    /// Likewise.
    const NAMES: [(Self, &str); 4] = [
        (Self::Size, "egarch-size"),
        (Self::Sign, "egarch-sign"),
        (Self::Memory, "egarch-beta"),
        (Self::Centre, "egarch-centre"),
    ];
}

impl Term {
    /// A label that is read back as this term.
    pub fn name(self) -> String {
        match self {
            Self::Omega => "omega".into(),
            Self::Alpha(1) => "alpha".into(),
            Self::Alpha(lag) => format!("alpha{lag}"),
            Self::Beta(1) => "beta".into(),
            Self::Beta(lag) => format!("beta{lag}"),
            Self::Gamma(form) => {
                Gamma::NAMES.iter().find(|(other, _)| *other == form).map_or("", |named| named.1).into()
            }
            Self::Power => "delta".into(),
            Self::Log(term) => LogTerm::NAMES[term as usize].1.into(),
        }
    }

    /// One for each entry of the model's θ.
    pub fn all_of(model: Model) -> Vec<Self> {
        let weights = match model {
            Model::Garch(Order { p, q }) => (1..=p).map(Self::Alpha).chain((1..=q).map(Self::Beta)).collect(),
            Model::Gjr => vec![Self::Alpha(1), Self::Gamma(Gamma::Falls), Self::Beta(1)],
            Model::Egarch => [LogTerm::Size, LogTerm::Sign, LogTerm::Memory].map(Self::Log).into(),
        };
        [vec![Self::Omega], weights].concat()
    }

    /// Whether one fit cannot have both.
    pub fn clashes_with(self, other: Self) -> bool {
        self == other || matches!((self, other), (Self::Gamma(_), Self::Gamma(_)))
    }
}

impl Meaning {
    pub fn of(label: &str) -> Self {
        let label = normalised(label);
        Self::spelled_out(&label).unwrap_or_else(|| Self::named(&label))
    }

    /// The same where words may come before the label, as in "estimated omega".
    pub fn at_end_of(label: &str) -> Self {
        match Self::of(label) {
            Self::Unknown => Self::of(label.rsplit(' ').next().unwrap_or(label)),
            known => known,
        }
    }

    pub fn is_of_variance(self) -> bool {
        matches!(self, Self::Term(_) | Self::Foreign(_))
    }

    /// The labels of EViews and Stata, which tell a term's form whatever the model is called.
    fn spelled_out(label: &str) -> Option<Self> {
        let lag_in = |label: &str, before: &str, after: &str| -> Option<usize> {
            label.strip_prefix(before)?.strip_suffix(after)?.parse().ok()
        };
        let of_stata = |operator: &str| lag_in(&label.replacen("l.", "l1.", 1), "l", operator);
        let term = if let Some(lag) = lag_in(label, "resid(-", ")^2").or_else(|| of_stata(".arch")) {
            Term::Alpha(lag)
        } else if let Some(lag) = lag_in(label, "garch(-", ")").or_else(|| of_stata(".garch")) {
            Term::Beta(lag)
        } else if ["resid(-1)^2*(resid(-1)<0)", "resid(-1)^2resid(-1)<0)", "resid<0)*arch(1)"].contains(&label) {
            Term::Gamma(Gamma::Falls)
        } else if of_stata(".tarch") == Some(1) {
            Term::Gamma(Gamma::Rises)
        } else {
            let of_egarch = [(".earch_a", LogTerm::Size), (".earch", LogTerm::Sign), (".egarch", LogTerm::Memory)];
            Term::Log(of_egarch.into_iter().find(|(operator, _)| of_stata(operator) == Some(1))?.1)
        };
        Some(Self::Term(term))
    }

    /// From such labels as omega, ω, alpha1, alpha[1], alpha(0), a1 and ARCH{1}.
    fn named(label: &str) -> Self {
        if let Some(&(form, _)) = Gamma::NAMES.iter().find(|(_, name)| *name == label) {
            return Self::Term(Term::Gamma(form));
        }
        if let Some(&(term, _)) = LogTerm::NAMES.iter().find(|(_, name)| *name == label) {
            return Self::Term(Term::Log(term));
        }
        let stem = label.trim_end_matches(|char: char| char.is_ascii_digit() || "[]{}()_".contains(char));
        let digits = label[stem.len()..].trim_matches(|char: char| !char.is_ascii_digit());
        let lag = (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX));
        Self::Term(match (stem, lag) {
            ("omega" | "ω" | "constant", None) | ("alpha" | "α" | "a", Some(0)) => Term::Omega,
            ("alpha" | "α" | "arch", _) | ("a", Some(_)) => Term::Alpha(lag.unwrap_or(1)),
            ("beta" | "β" | "garch", _) | ("b", Some(_)) => Term::Beta(lag.unwrap_or(1)),
            ("gamma" | "γ" | "leverage", None | Some(1)) => Term::Gamma(Gamma::Falls),
            ("delta" | "δ" | "power", None) => Term::Power,
            ("c" | "const" | "_cons", None) => return Self::Constant,
            ("gamma" | "γ" | "leverage", _) | ("eta", Some(12..=19)) => {
                return Self::Foreign("an asymmetry at a later lag");
            }
            ("eta", Some(21..=29)) => return Self::Foreign("a shift of the news impact curve, or a further component"),
            ("theta", _) if label.contains('[') => return Self::Foreign("NGARCH's shift of the news impact curve"),
            ("vxreg", _) => return Self::Foreign("a regressor"),
            _ if OF_NOISE.split(' ').any(|other| other == stem) => return Self::Noise,
            _ if OTHER_PARTS.split(' ').any(|other| other == stem) => return Self::OtherPart,
            _ => return Self::Unknown,
        })
    }
}

/// Whether the label tells its term's form by itself.
pub fn is_spelled_out(label: &str) -> bool {
    Meaning::spelled_out(&normalised(label)).is_some()
}

/// In lower case, with no spaces, and with plain digits for subscripts.
fn normalised(label: &str) -> String {
    let plain = |char: char| match "₀₁₂₃₄₅₆₇₈₉".chars().zip('0'..='9').find(|&(subscript, _)| subscript == char)
    {
        Some((_, digit)) => digit,
        None => char.to_ascii_lowercase(),
    };
    label.chars().filter(|&char| char != ' ').map(plain).collect()
}
