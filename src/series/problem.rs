//! Why a file gave no series.

use serde::{Deserialize, Serialize};

use crate::support::error::ErrorKind;
use crate::support::text::{joined, named_enum, shortened};

named_enum! {
    /// The option that answers a question.
    pub enum Topic as "topic" {
        Column = "column",
        Ticker = "ticker",
        Dates = "dates",
        Decimal = "decimal",
        Sheet = "sheet",
        Repeats = "repeats",
        Rows = "rows",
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
    #[serde(default)]
    is_past_limit: bool,
}

impl ReadError {
    pub(super) fn refusal(line: Option<usize>, message: String) -> Self {
        Self { line, message, question: None, is_past_limit: false }
    }

    pub(super) fn ask(topic: Topic, message: String, answers: Vec<String>) -> Self {
        Self { question: Some((topic, answers)), ..Self::refusal(None, message) }
    }

    pub(super) fn at(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }

    /// The same, where what was taken for a line is a record's number.
    pub(super) fn in_records(self) -> Self {
        let Some(record) = self.line else { return self };
        Self { line: None, message: format!("Record {record}: {}", self.message), ..self }
    }

    /// Whether the input is bad or past a limit, or leaves a question open.
    pub fn kind(&self) -> ErrorKind {
        if self.question.is_some() {
            ErrorKind::OpenQuestion
        } else if self.is_past_limit {
            ErrorKind::PastLimit
        } else {
            ErrorKind::BadInput
        }
    }

    /// The line, or a sheet's row, at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The field of [`ReadOptions`](super::ReadOptions) that answers it, if this is a question.
    pub fn option(&self) -> Option<&'static str> {
        self.question.as_ref().map(|(topic, _)| topic.name())
    }

    /// The possible answers, if this is a question.
    pub fn answers(&self) -> Option<&[String]> {
        self.question.as_ref().map(|(_, answers)| &answers[..])
    }
}

impl From<crate::Error> for ReadError {
    fn from(error: crate::Error) -> Self {
        Self { is_past_limit: error.kind() == ErrorKind::PastLimit, ..Self::refusal(None, error.message) }
    }
}

impl From<ReadError> for crate::Error {
    fn from(problem: ReadError) -> Self {
        Self::new(problem.kind(), problem.to_string())
    }
}

/// Builds a [`ReadError`] from a format string, after the line at fault (or `None`) or after `PastLimit:`.
macro_rules! refusal {
    (PastLimit: $($message:tt)*) => {
        $crate::series::problem::ReadError::from($crate::support::error::error!(PastLimit: $($message)*))
    };
    ($line:expr, $($message:tt)*) => {
        $crate::series::problem::ReadError::refusal($line.into(), format!($($message)*))
    };
}

pub(super) use refusal;

/// The first few of a long list, for a message.
pub fn listed(names: &[String]) -> String {
    let shown = joined(names.iter().take(12).map(|name| shortened(name, 40)), ", ");
    if names.len() > 12 { format!("{shown} and {} more", names.len() - 12) } else { shown }
}
