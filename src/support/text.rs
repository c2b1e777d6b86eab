//! Names and numbers as people read and type them.

use crate::support::error::{Result, error};

/// A type whose `FromStr` and `Display` are its text in links, files and flags.
pub trait Named: std::str::FromStr<Err = crate::Error> + std::fmt::Display {}

/// Declares an enum whose variants have stable names in links, files and flags.
macro_rules! named_enum {
    ($(#[$meta:meta])* $vis:vis enum $name:ident as $what:literal {
        $($(#[$variant_meta:meta])* $variant:ident = $text:literal,)*
    }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        $vis enum $name {
            $($(#[$variant_meta])* #[serde(rename = $text)] $variant,)*
        }

        impl $name {
            #[allow(dead_code)]
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),*];

            pub(crate) fn name(self) -> &'static str {
                match self { $(Self::$variant => $text,)* }
            }
        }

        impl $crate::support::text::Named for $name {}

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::Error;

            fn from_str(text: &str) -> std::result::Result<Self, $crate::Error> {
                match text {
                    $($text => Ok(Self::$variant),)*
                    _ => Err($crate::support::text::unknown($what, text, &[$($text),*])),
                }
            }
        }
    };
}

pub(crate) use named_enum;

pub fn unknown(what: &str, found: &str, known: &[&str]) -> crate::Error {
    error!("{} is not a known {what}; expected one of {}.", quoted(found), known.join(", "))
}

/// A user's text for a message: quoted, short, and free of control characters.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text, 40))
}

pub fn shortened(text: &str, most: usize) -> String {
    let mut short: String = text.chars().take(most).map(|c| if c.is_control() { ' ' } else { c }).collect();
    if text.chars().nth(most).is_some() {
        short.push('…');
    }
    short
}

/// 12345 as "12,345".
pub fn grouped(count: usize) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", grouped(count / 1000), count % 1000) }
}

/// A sum of money, with commas between its thousands and no needless decimals.
pub fn money(value: f64) -> String {
    let digits = format!("{:.2}", value.abs());
    let mut text = digits.trim_end_matches(".00").to_string();
    (1..digits.len().saturating_sub(5)).rev().step_by(3).for_each(|at| text.insert(at, ','));
    if value <= -0.005 { format!("−{text}") } else { text }
}

/// "1 row", "2 rows".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// A number to the given count of significant digits.
pub fn significant(value: f64, digits: usize) -> String {
    let size = value.abs();
    if size == 0.0 || !size.is_finite() {
        format!("{value}")
    } else if !(1e-4..1e7).contains(&size) {
        format!("{value:.0$e}", digits - 1)
    } else {
        format!("{value:.0$}", (digits as f64 - 1.0 - size.log10().floor()).max(0.0) as usize)
    }
}

/// The same with a true minus sign, at which no line breaks.
pub fn signed(value: f64, digits: usize) -> String {
    format!("{}{}", if value < 0.0 { "−" } else { "" }, significant(value.abs(), digits))
}

/// A share in per cent, with no more decimals than it needs.
pub fn percent(share: f64) -> String {
    let value = 100.0 * share;
    let text = if value.abs() < 1.0 {
        significant(value, 2)
    } else {
        format!("{value:.0$}", if (99.0..100.0).contains(&value) { 2 } else { 1 })
    };
    let plain_decimal = text.contains('.') && !text.contains('e');
    format!("{}\u{a0}%", if plain_decimal { text.trim_end_matches('0').trim_end_matches('.') } else { &text })
}

/// Finite numbers, separated by commas, semicolons or spaces.
pub fn numbers(what: &str, text: &str) -> Result<Vec<f64>> {
    text.split([',', ';', ' ', '(', ')'])
        .filter(|part| !part.is_empty())
        .map(|part| {
            let number = part.replace('−', "-").parse().ok().filter(|value: &f64| value.is_finite());
            number.ok_or_else(|| error!("{what} must be numbers separated by commas; found {}.", quoted(part)))
        })
        .collect()
}

pub fn joined<T: ToString>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_naturally() {
        assert_eq!(grouped(1_002_003), "1,002,003");
        assert_eq!([1234567.0, 100.0, -1000.5, 0.25].map(money), ["1,234,567", "100", "−1,000.50", "0.25"]);
        assert_eq!(significant(0.012345, 3), "0.0123");
        assert_eq!(significant(1.5e-7, 3), "1.50e-7");
        assert_eq!(
            [0.9, 0.9999, 0.00123, 0.0].map(percent),
            ["90", "99.99", "0.12", "0"].map(|p| format!("{p}\u{a0}%"))
        );
    }
}
