//! Why a file gave no series.

use serde::{Deserialize, Serialize};

use super::cell::conventions::Decimal;
use crate::support::error::error;
use crate::support::text::{joined, named_enum, shortened};

named_enum! {
    /// The option that answers a question.
    pub enum Topic as "topic" {
        Column = "column",
        Ticker = "ticker",
        Dates = "dates",
        Decimal = "decimal",
    }
}

pub type Result<T> = std::result::Result<T, ReadError>;

/// A refusal, or a question that one of the [`ReadOptions`](super::ReadOptions) answers.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[error("{}{message}", line.map_or_else(String::new, |line| format!("Line {line}: ")))]
pub struct ReadError {
    pub(super) line: Option<usize>,
    pub(super) message: String,
    pub(crate) question: Option<(Topic, Vec<String>)>,
}

impl ReadError {
    pub(super) fn ask(topic: Topic, message: String, answers: Vec<String>) -> Self {
        Self { line: None, message, question: Some((topic, answers)) }
    }

    /// The line, or a sheet's row, at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The possible answers, if this is a question.
    pub fn answers(&self) -> Option<&[String]> {
        self.question.as_ref().map(|(_, answers)| &answers[..])
    }
}

impl From<crate::Error> for ReadError {
    fn from(error: crate::Error) -> Self {
        Self { line: None, message: error.message, question: None }
    }
}

macro_rules! refusal {
    ($line:expr, $($message:tt)*) => {
        $crate::series::problem::ReadError { line: $line.into(), message: format!($($message)*), question: None }
    };
}

pub(super) use refusal;

/// The first few of a long list, for a message.
pub fn listed(names: &[String]) -> String {
    let shown = joined(names.iter().take(12).map(|name| shortened(name, 40)), ", ");
    if names.len() > 12 { format!("{shown} and {} more", names.len() - 12) } else { shown }
}
