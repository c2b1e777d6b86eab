//! The unit of the returns that an ω is for.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::support::error::{Error, Result};
use crate::support::text::unknown;

const MOST_POWER: i32 = 30;
/// `arch` multiplies returns by a power of ten that brings their variance between 0.1 and 10,000. This has a little room.
const RESCALED_VARIANCE: Range<f64> = 0.08..12_000.0;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub enum Unit {
    /// The returns as fractions, times ten to this power.
    PowerOfTen(i32),
    /// The returns as analysed.
    Scaled,
}

impl Unit {
    pub const DATA: Self = Self::PowerOfTen(0);
    pub const PERCENT: Self = Self::PowerOfTen(2);

    /// Those that a fit may be in, for returns with this standard deviation as a fraction. `arch` prints no sign of its
    /// rescaling, so its powers of ten are among them.
    pub fn candidates(deviation: f64) -> impl Iterator<Item = Self> {
        let is_of_arch = move |unit: &Self| RESCALED_VARIANCE.contains(&unit.scale(deviation).powi(2));
        let powers = (-MOST_POWER..=MOST_POWER).map(Self::PowerOfTen).filter(is_of_arch);
        [Self::DATA, Self::PERCENT, Self::Scaled].into_iter().chain(powers)
    }

    /// Whether most fits are in it.
    pub fn is_usual(self) -> bool {
        self == Self::DATA || self == Self::PERCENT
    }

    /// One unit of the returns as analysed, in this unit. `as_fraction` is the same as a fraction.
    pub fn scale(self, as_fraction: f64) -> f64 {
        match self {
            Self::PowerOfTen(power) => libm::pow(10.0, power.into()) * as_fraction,
            Self::Scaled => 1.0,
        }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::DATA => f.write_str("data"),
            Self::PERCENT => f.write_str("percent"),
            Self::PowerOfTen(power) => write!(f, "1e{power}"),
            Self::Scaled => f.write_str("scaled"),
        }
    }
}

impl FromStr for Unit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut all = (-MOST_POWER..=MOST_POWER).map(Self::PowerOfTen).chain([Self::Scaled]);
        let is_meant = |unit: &Self| match unit {
            Self::PowerOfTen(power) if format!("1e{power}").parse::<f64>() == text.parse() => true,
            named => named.to_string() == text,
        };
        all.find(is_meant).ok_or_else(|| unknown("unit", text, &["data", "percent", "scaled", "a power of ten as 1e3"]))
    }
}

impl From<Unit> for String {
    fn from(unit: Unit) -> Self {
        unit.to_string()
    }
}

impl TryFrom<String> for Unit {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}
