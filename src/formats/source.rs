//! Where the data come from.

use std::fmt;
use std::str::FromStr;

use super::samples::{Example, SAMPLES};
use crate::support::error::{Error, Result};
use crate::support::text::{Named, unknown};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Source {
    Sample(&'static Example),
    Simulated,
    /// Pasted, uploaded, or carried in a link or a file.
    Own,
}

impl Named for Source {}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Sample(sample) => sample.id,
            Self::Simulated => "simulated",
            Self::Own => "own",
        })
    }
}

impl FromStr for Source {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let all = || SAMPLES.iter().map(Self::Sample).chain([Self::Simulated, Self::Own]);
        all().find(|source| source.to_string() == text).ok_or_else(|| {
            let names: Vec<String> = all().map(|source| source.to_string()).collect();
            unknown("sample", text, &names.iter().map(String::as_str).collect::<Vec<_>>())
        })
    }
}
