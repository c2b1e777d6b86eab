//! Noise laws, each with mean zero and unit variance.

use std::fmt;
use std::str::FromStr;

use rand_distr::{Distribution, Exp1, StandardNormal, StudentT};
use serde::{Deserialize, Serialize};

use crate::numeric::moments::standardised;
use crate::numeric::random::{Generator, below, uniform};
use crate::support::error::{Error, Result, ensure, error};
use crate::support::text::{quoted, unknown};

/// The law of εₜ.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Noise(Law);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
enum Law {
    Gaussian,
    Logistic,
    Laplace,
    StudentT(f64),
    Skewed,
    Discrete,
    Resampled(#[serde(with = "crate::support::bulk")] Vec<f64>),
}

impl Noise {
    /// The standard normal law.
    pub const GAUSSIAN: Self = Self(Law::Gaussian);
    /// The logistic law.
    pub const LOGISTIC: Self = Self(Law::Logistic);
    /// The Laplace law.
    pub const LAPLACE: Self = Self(Law::Laplace);
    /// An exponential variable less its mean: skewness 2.
    pub const SKEWED: Self = Self(Law::Skewed);
    /// ±½ with probability 0.4 each and ±2 with 0.1 each, so that residuals tie.
    pub const DISCRETE: Self = Self(Law::Discrete);

    const NAMED: [(&'static str, Self); 5] = [
        ("gaussian", Self::GAUSSIAN),
        ("logistic", Self::LOGISTIC),
        ("laplace", Self::LAPLACE),
        ("skewed", Self::SKEWED),
        ("discrete", Self::DISCRETE),
    ];

    /// Student's t, scaled to unit variance.
    ///
    /// # Errors
    /// Unless the degrees of freedom exceed 2.
    pub fn student_t(degrees: f64) -> Result<Self> {
        ensure!(
            degrees > 2.0 && degrees.is_finite(),
            "Student t noise needs more than 2 degrees of freedom to have a variance; found {degrees}."
        );
        Ok(Self(Law::StudentT(degrees)))
    }

    /// Draws with replacement from the standardised residuals.
    pub(crate) fn resampled(residuals: &[f64]) -> Self {
        Self(Law::Resampled(standardised(residuals)))
    }

    #[inline]
    pub(crate) fn draw(&self, rng: &mut Generator) -> f64 {
        match &self.0 {
            Law::Gaussian => StandardNormal.sample(rng),
            Law::Logistic => {
                let u = uniform(rng);
                libm::log(u / (1.0 - u)) * 3f64.sqrt() / std::f64::consts::PI
            }
            Law::Laplace => {
                let u = 2.0 * uniform(rng) - 1.0;
                libm::log(u.abs()).copysign(u) * std::f64::consts::FRAC_1_SQRT_2
            }
            Law::StudentT(degrees) => {
                StudentT::new(*degrees).map_or(f64::NAN, |law| law.sample(rng)) * ((degrees - 2.0) / degrees).sqrt()
            }
            Law::Skewed => Distribution::<f64>::sample(&Exp1, rng) - 1.0,
            Law::Discrete => [-2.0, -0.5, -0.5, -0.5, -0.5, 0.5, 0.5, 0.5, 0.5, 2.0][below(rng, 10) as usize],
            Law::Resampled(values) => values.get(below(rng, values.len() as u32) as usize).copied().unwrap_or(f64::NAN),
        }
    }
}

impl fmt::Display for Noise {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Law::StudentT(degrees) => write!(f, "student-t:{degrees}"),
            _ => f.write_str(Self::NAMED.iter().find(|(_, noise)| noise == self).map_or("residuals", |(name, _)| name)),
        }
    }
}

impl FromStr for Noise {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if let Some(degrees) = text.strip_prefix("student-t:") {
            let not_a_number = |_| error!("The degrees of freedom must be a number; found {}.", quoted(degrees));
            return Self::student_t(degrees.parse().map_err(not_a_number)?);
        }
        let named = Self::NAMED.into_iter().find(|(name, _)| *name == text).map(|(_, noise)| noise);
        named.ok_or_else(|| {
            unknown("noise", text, &[&Self::NAMED.map(|(name, _)| name)[..], &["student-t:DF"]].concat())
        })
    }
}
