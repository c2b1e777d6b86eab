//! Nested values, in the order of their source.

use std::borrow::Cow;

use crate::series::cell::numbers::number_text;
use crate::series::problem::{Result, refusal};

const MAX_DEPTH: usize = 64;
const MAX_VALUES: usize = 2_000_000;

#[derive(Debug, Clone, PartialEq)]
pub enum Node<'a> {
    Null,
    Number(f64),
    /// Kept apart, since a time in nanoseconds has more digits than a float.
    Integer(i64),
    Text(Cow<'a, str>),
    List(Vec<Node<'a>>),
    Map(Vec<(Cow<'a, str>, Node<'a>)>),
}

impl<'a> Node<'a> {
    pub fn is_scalar(&self) -> bool {
        !matches!(self, Self::List(_) | Self::Map(_))
    }

    /// A list's items or a map's values.
    pub fn children(&self) -> impl Iterator<Item = &Self> {
        let (items, entries): (&[Self], &[(Cow<str>, Self)]) = match self {
            Self::List(items) => (items, &[]),
            Self::Map(entries) => (&[], entries),
            _ => (&[], &[]),
        };
        items.iter().chain(entries.iter().map(|(_, value)| value))
    }

    /// A map's keys and values.
    pub fn entries(&self) -> &[(Cow<'a, str>, Self)] {
        if let Self::Map(entries) = self { entries } else { &[] }
    }

    pub fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// A scalar as a table's cell.
    pub fn cell(&self) -> Cow<'_, str> {
        match self {
            Self::Null | Self::List(_) | Self::Map(_) => "NA".into(),
            Self::Number(number) => number_text(*number).into(),
            Self::Integer(number) => number.to_string().into(),
            // .NET writes a time as /Date(1405296000000+0200)/.
            Self::Text(text) => match text.strip_prefix("/Date(").and_then(|rest| rest.strip_suffix(")/")) {
                Some(time) => time.rfind(['+', '-']).filter(|&sign| sign > 0).map_or(time, |sign| &time[..sign]).into(),
                None => text.as_ref().into(),
            },
        }
    }
}

pub fn check_size(depth: usize, values: usize) -> Result<()> {
    if depth > MAX_DEPTH {
        Err(refusal!(PastLimit: "The data are nested deeper than the limit of {MAX_DEPTH} levels."))
    } else if values > MAX_VALUES {
        Err(
            refusal!(PastLimit: "The data hold more than the limit of 2 million values. Keep only the dates and prices that you need."),
        )
    } else {
        Ok(())
    }
}
