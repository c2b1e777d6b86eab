//! Each setting as text: the one form that links, files, flags and controls share.

use crate::analysis::unit::Unit;
use crate::field::{Point, Window};
use crate::garch::{Noise, Order, Start};
use crate::inference::Method;
use crate::printed_fits::{PrintedFit, read_fits, write_fits};
use crate::series::{Decimal, parse_number};
use crate::support::error::{Result, ensure, error};
use crate::support::text::{Named, joined, numbers, quoted};

pub trait Value: Sized {
    fn parse(key: &str, text: &str) -> Result<Self>;
    fn show(&self) -> String;
}

impl Named for Noise {}
impl Named for Order {}
impl Named for Start {}
impl Named for Unit {}

impl<T: Named> Value for T {
    fn parse(_: &str, text: &str) -> Result<Self> {
        text.trim().parse()
    }

    fn show(&self) -> String {
        self.to_string()
    }
}

impl<T: Value> Value for Option<T> {
    fn parse(key: &str, text: &str) -> Result<Self> {
        (!text.trim().is_empty()).then(|| T::parse(key, text)).transpose()
    }

    fn show(&self) -> String {
        self.as_ref().map_or_else(String::new, T::show)
    }
}

/// A given value, or one that comes from the data at hand: the `known` start, or the user's `residuals` as noise.
#[derive(Debug, Clone, PartialEq)]
pub struct Special<T>(pub Option<T>);

pub trait HasSpecial: Named {
    const WORD: &str;
}

impl HasSpecial for Start {
    const WORD: &str = "known";
}

impl HasSpecial for Noise {
    const WORD: &str = "residuals";
}

impl<T: HasSpecial> Value for Special<T> {
    fn parse(key: &str, text: &str) -> Result<Self> {
        (text != T::WORD).then(|| T::parse(key, text)).transpose().map(Self)
    }

    fn show(&self) -> String {
        self.0.as_ref().map_or_else(|| T::WORD.into(), T::show)
    }
}

/// Strictly between 0 and 1. It may be typed in per cent.
pub fn share(key: &str, text: &str) -> Result<f64> {
    let (digits, per) = text.trim().strip_suffix('%').map_or((text, 1.0), |digits| (digits, 100.0));
    let share = digits.trim().parse().ok().map(|number: f64| number / per);
    share.filter(|share| (1e-9..=1.0 - 1e-9).contains(share)).ok_or_else(|| {
        error!(
            "{key} must be a share between 0 and 1, as 0.05 or 5 %, and at least 1e-9 from both; found {}.",
            quoted(text)
        )
    })
}

/// A sum of money. It may be typed as a file's number may be written.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Amount(pub f64);

impl Amount {
    /// `decimal` is the mark of the user's own data, which decides whether 250.000 is 250 or a quarter of a million. No
    /// sum has three decimals after a comma, so 250,000 is always the larger.
    pub fn read(text: &str, decimal: Option<Decimal>) -> Option<Self> {
        let [by_point, by_comma] = [Decimal::Point, Decimal::Comma].map(|mark| parse_number(text.trim(), mark));
        let by_point = by_point.or_else(|| in_thousands(text));
        // "1,5" is more likely 1,500 cut short, unless the data have such a comma too.
        let has_one_decimal = text.trim().rsplit_once(',').is_some_and(|(_, decimals)| decimals.len() == 1);
        let by_comma = by_comma.filter(|_| decimal == Some(Decimal::Comma) || !has_one_decimal);
        let prefers_comma = decimal == Some(Decimal::Comma) && !text.contains(',');
        let read = if prefers_comma { by_comma.or(by_point) } else { by_point.or(by_comma) };
        read.filter(|amount| (0.01..=1e15).contains(amount) && !text.contains('%')).map(Self)
    }

    /// Whether the decimal mark changes what the text means.
    pub fn is_ambiguous(text: &str) -> bool {
        Self::read(text, Some(Decimal::Point)) != Self::read(text, Some(Decimal::Comma))
    }
}

/// Commas or spaces stand before groups of three digits. The first group may be of any length, as in 1000,000.
fn in_thousands(text: &str) -> Option<f64> {
    let groups: Vec<&str> = text.trim().split([',', ' ']).collect();
    let are_thousands = groups[1..].iter().all(|group| group.find('.').unwrap_or(group.len()) == 3);
    groups.concat().parse().ok().filter(|_| are_thousands)
}

impl Value for Amount {
    fn parse(key: &str, text: &str) -> Result<Self> {
        Self::read(text, None).ok_or_else(|| {
            error!("{key} must be a number from 0.01 to 10¹⁵, as 250000 or 1,250.50; found {}.", quoted(text))
        })
    }

    fn show(&self) -> String {
        self.0.to_string()
    }
}

impl Value for u64 {
    fn parse(key: &str, text: &str) -> Result<Self> {
        text.trim()
            .parse()
            .map_err(|_| error!("{key} must be a whole number, not negative and below 2⁶⁴; found {}.", quoted(text)))
    }

    fn show(&self) -> String {
        self.to_string()
    }
}

impl Value for usize {
    /// Every count has a limit far below where this saturates.
    fn parse(key: &str, text: &str) -> Result<Self> {
        text.trim()
            .parse::<u64>()
            .map(|count| count.min(u32::MAX.into()) as Self)
            .map_err(|_| error!("{key} must be a positive whole number; found {}.", quoted(text)))
    }

    fn show(&self) -> String {
        self.to_string()
    }
}

impl Value for bool {
    fn parse(key: &str, text: &str) -> Result<Self> {
        ensure!(["0", "1"].contains(&text), "{key} must be 0 or 1; found {}.", quoted(text));
        Ok(text == "1")
    }

    fn show(&self) -> String {
        u8::from(*self).to_string()
    }
}

impl Value for String {
    fn parse(key: &str, text: &str) -> Result<Self> {
        ensure!(text.len() <= 1000, PastLimit: "{key} may be 1,000 characters long at most.");
        Ok(text.into())
    }

    fn show(&self) -> String {
        self.clone()
    }
}

impl Value for Vec<f64> {
    fn parse(_: &str, text: &str) -> Result<Self> {
        numbers("θ", text)
    }

    fn show(&self) -> String {
        joined(self, ",")
    }
}

impl Value for Point {
    fn parse(key: &str, text: &str) -> Result<Self> {
        numbers(key, text)?.try_into().map_err(|_| error!("{key} must be two numbers; found {}.", quoted(text)))
    }

    fn show(&self) -> String {
        joined(self, ",")
    }
}

impl Value for Window {
    fn parse(key: &str, text: &str) -> Result<Self> {
        match numbers(key, text)?[..] {
            [left, right, bottom, top] if left < right && bottom < top => {
                Ok(Self { low: [left, bottom], high: [right, top] })
            }
            _ => Err(error!("{key} must be four numbers: left, right, bottom, top; found {}.", quoted(text))),
        }
    }

    fn show(&self) -> String {
        joined(self.sides(), ",")
    }
}

impl Value for Vec<Method> {
    fn parse(_: &str, text: &str) -> Result<Self> {
        let named: Self = text.split(',').filter(|name| !name.is_empty()).map(str::parse).collect::<Result<_>>()?;
        Ok(Method::ALL.iter().copied().filter(|method| named.contains(method)).collect())
    }

    fn show(&self) -> String {
        joined(self, ",")
    }
}

impl Value for Vec<PrintedFit> {
    fn parse(_: &str, text: &str) -> Result<Self> {
        read_fits(text)
    }

    fn show(&self) -> String {
        write_fits(self)
    }
}
