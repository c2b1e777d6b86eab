//! The values that the variance recursion assumes before the first observation.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::model::Term;
use super::params::Params;
use crate::numeric::linalg::{Vector, ZERO, unit_vector};
use crate::support::error::{Error, Result, ensure};
use crate::support::text::{numbers, unknown};

/// The pre-sample X² and σ². Below, s² is the mean of X².
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Start {
    /// X² = s² and σ² = (ω + Σα·s²) / (1 − Σβ). Needs Σβ < 1.
    #[default]
    Data,
    /// s² for both.
    SampleVariance,
    /// Given values at every lag, as the exactness theorem assumes.
    Known {
        /// The pre-sample X².
        x2: f64,
        /// The pre-sample σ².
        variance: f64,
    },
    /// Zero for both.
    Zero,
    /// ω for both.
    Omega,
    /// ω / (1 − Σα − Σβ) for both. Needs a stationary θ.
    Unconditional,
}

/// A start worked out for one θ, with its gradients.
#[derive(Clone, Copy)]
pub(crate) struct Presample {
    pub x2: f64,
    pub variance: f64,
    pub x2_gradient: Vector,
    pub variance_gradient: Vector,
}

impl Presample {
    pub fn fixed(x2: f64, variance: f64) -> Self {
        Self { x2, variance, x2_gradient: ZERO, variance_gradient: ZERO }
    }

    /// What a term is worth before the sample.
    pub fn regressor(&self, term: Term) -> f64 {
        match term {
            Term::Constant => 1.0,
            Term::Square(_) => self.x2,
            Term::Fall => 0.5 * self.x2,
            Term::Variance(_) => self.variance,
        }
    }

    fn both(value: f64, gradient: Vector) -> Self {
        Self { x2: value, variance: value, x2_gradient: gradient, variance_gradient: gradient }
    }
}

impl Start {
    const NAMED: [(&'static str, Self); 5] = [
        ("data", Self::Data),
        ("sample-variance", Self::SampleVariance),
        ("zero", Self::Zero),
        ("omega", Self::Omega),
        ("unconditional", Self::Unconditional),
    ];

    pub(crate) fn allows(self, theta: &Params) -> bool {
        match self {
            Self::Data => theta.memory() < 1.0,
            Self::Unconditional => theta.is_stationary(),
            Self::SampleVariance | Self::Known { .. } | Self::Zero | Self::Omega => true,
        }
    }

    /// Whether, with no α, σ² starts where it then stays, for every ω and β.
    pub(crate) fn is_steady(self) -> bool {
        match self {
            Self::Data | Self::Unconditional => true,
            Self::SampleVariance | Self::Known { .. } | Self::Zero | Self::Omega => false,
        }
    }

    /// Whether the pre-sample X² has a gradient.
    pub(crate) fn square_follows_theta(self) -> bool {
        match self {
            Self::Omega | Self::Unconditional => true,
            Self::Data | Self::SampleVariance | Self::Known { .. } | Self::Zero => false,
        }
    }

    pub(crate) fn check(self, theta: &Params) -> Result<()> {
        self.validate()?;
        let sum = if self == Self::Data { "β" } else { theta.model.persistence_symbol() };
        ensure!(
            self.allows(theta),
            "The {self} start needs {sum} below 1. Choose another start, such as sample-variance."
        );
        Ok(())
    }

    pub(crate) fn validate(self) -> Result<()> {
        if let Self::Known { x2, variance } = self {
            ensure!(
                x2 >= 0.0 && variance >= 0.0 && (x2 + variance).is_finite(),
                "A known start needs an X² and a variance that are not negative; found {x2} and {variance}."
            );
        }
        Ok(())
    }

    /// The same start for data whose squares are multiplied by `factor`.
    pub(crate) fn scaled(self, factor: f64) -> Self {
        match self {
            Self::Known { x2, variance } => Self::Known { x2: x2 * factor, variance: variance * factor },
            other => other,
        }
    }

    /// Meaningful only where [`Self::allows`] θ.
    pub(crate) fn presample(self, theta: &Params, mean_square: f64) -> Presample {
        let model = theta.model;
        match self {
            Self::SampleVariance => Presample::fixed(mean_square, mean_square),
            Self::Known { x2, variance } => Presample::fixed(x2, variance),
            Self::Zero => Presample::fixed(0.0, 0.0),
            Self::Omega => Presample::both(theta.omega(), unit_vector(0)),
            Self::Unconditional => {
                let gain = 1.0 / (1.0 - theta.persistence());
                let variance = theta.omega() * gain;
                let mut gradient = model.persistence_weights().map(|weight| weight * variance * gain);
                gradient[0] = gain;
                Presample::both(variance, gradient)
            }
            Self::Data => {
                let gain = 1.0 / (1.0 - theta.memory());
                let variance = (theta.omega() + theta.shock_weight() * mean_square) * gain;
                let mut presample = Presample::fixed(mean_square, variance);
                for index in 0..model.dim() {
                    presample.variance_gradient[index] = presample.regressor(model.term(index)) * gain;
                }
                presample
            }
        }
    }
}

impl fmt::Display for Start {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Known { x2, variance } => write!(f, "known:{x2},{variance}"),
            _ => f.write_str(Self::NAMED.iter().find(|(_, start)| start == self).map_or("", |(name, _)| name)),
        }
    }
}

impl FromStr for Start {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if let Some(values) = text.strip_prefix("known:")
            && let [x2, variance] = numbers("A known start", values)?[..]
        {
            let start = Self::Known { x2, variance };
            return start.validate().map(|()| start);
        }
        let named = Self::NAMED.iter().find(|(name, _)| *name == text).map(|&(_, start)| start);
        named.ok_or_else(|| {
            unknown("start", text, &[&Self::NAMED.map(|(name, _)| name)[..], &["known:X2,VARIANCE"]].concat())
        })
    }
}
