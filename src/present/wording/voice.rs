//! How sentences give a risk figure: as what happens to the price, with a loss called a loss and a gain a gain.

use crate::analysis::Data;
use crate::inference::Interval;
use crate::risk::direction;
use crate::support::text::{money, significant};

pub const MOVED: &str = " The fit's own estimate lies outside that range, so it was moved into it.";
/// No digits of a greater gain, in per cent, mean anything.
const GREATEST_GAIN: f64 = 1e6;

/// Every `total` here is a return, or a total of several, in the data's own unit.
#[derive(Clone, Copy)]
pub struct Voice<'a> {
    data: &'a Data,
    /// −1 if the tail is of losses.
    pub sign: f64,
}

/// To three significant digits.
pub fn rounded(value: f64) -> f64 {
    format!("{value:.2e}").parse().unwrap_or(value)
}

fn noun_of(sign: f64) -> &'static str {
    if sign < 0.0 { "loss" } else { "gain" }
}

impl<'a> Voice<'a> {
    /// For the quantile with this `probability` below it.
    pub fn of(data: &'a Data, probability: f64) -> Self {
        Self { data, sign: direction(probability) }
    }

    /// What the tail is of.
    pub fn noun(&self) -> &'static str {
        noun_of(self.sign)
    }

    /// Whether it is a gain in the tail of losses, or the other way round.
    pub fn is_opposite(&self, total: f64) -> bool {
        self.sign * total < 0.0
    }

    /// Its size, without the unit.
    fn number(&self, total: f64) -> String {
        match (self.data.shown_total(total), self.data.unit_sign().is_empty()) {
            (..=-99.95, false) => "nearly 100".into(),
            (GREATEST_GAIN.., false) => format!("over {}", money(GREATEST_GAIN)),
            (shown, _) => digits(shown.abs()),
        }
    }

    fn size(&self, total: f64) -> String {
        self.number(total) + self.data.unit_sign()
    }

    /// "a loss of 2.31 %".
    pub fn outcome(&self, total: f64) -> String {
        format!("a {} of {}", noun_of(total), self.size(total))
    }

    /// "2.31 %", where the sentence has named the tail, but "a gain of 0.01 %" if it is not of that tail.
    pub fn figure(&self, total: f64) -> String {
        if self.is_opposite(total) { self.outcome(total) } else { self.size(total) }
    }

    /// What happens in the tail that begins here: "lose more than 2.31 %", or "gain less than 0.01 %".
    pub fn going_beyond(&self, total: f64) -> String {
        let (verb, size) = (if total < 0.0 { "lose" } else { "gain" }, self.size(total));
        match self.is_opposite(total) {
            true => format!("{verb} less than {size}"),
            false if size.starts_with(char::is_alphabetic) => format!("{verb} {size}"),
            false => format!("{verb} more than {size}"),
        }
    }

    /// A range's ends, from the milder.
    pub fn ends(&self, &Interval { low, high, .. }: &Interval) -> [Option<f64>; 2] {
        if self.sign < 0.0 { [high, low] } else { [low, high] }
    }

    /// "1.92 to 2.87 %". None if it has no end at all.
    pub fn range(&self, figure: &Interval) -> Option<String> {
        Some(match self.ends(figure) {
            [Some(mild), Some(far)] if self.is_opposite(far) => {
                format!("a {} of {} to {}", noun_of(far), self.number(far), self.size(mild))
            }
            [Some(mild), Some(far)] if self.is_opposite(mild) => {
                format!("{} to {}", self.outcome(mild), self.outcome(far))
            }
            [Some(mild), Some(far)] => format!("{} to {}", self.number(mild), self.size(far)),
            [Some(mild), None] if self.is_opposite(mild) => format!("{} to any {}", self.outcome(mild), self.noun()),
            [Some(mild), None] => format!("{} or more", self.size(mild)),
            [None, Some(far)] => format!("anything up to {}", self.figure(far)),
            [None, None] => return None,
        })
    }

    /// A standard deviation, which is of the returns themselves.
    pub fn volatility(&self, volatility: f64) -> String {
        let (shown, unit) = (self.data.display_unit().0 * volatility, self.data.unit_sign());
        let has_run_away = shown > GREATEST_GAIN && !unit.is_empty();
        (if has_run_away { format!("over {}", money(GREATEST_GAIN)) } else { digits(shown) }) + unit
    }
}

/// Three digits of a size, with commas between the thousands of a large one.
fn digits(size: f64) -> String {
    if (999.5..1e15).contains(&size) { money(rounded(size)) } else { significant(size, 3) }
}
