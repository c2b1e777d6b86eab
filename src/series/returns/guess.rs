//! What values are: prices or returns, and in which unit. Every front asks this one rule.
//!
//! A wrong unit puts each risk figure off by a factor of 100. So the rule takes what the file says, falls back on the
//! values' size, and names the other reading wherever that stays plausible.

use super::heading::Heading;
use super::inspected::{persistence, robust_persistence, steps_a_year};
use super::jumps::median_size;
use super::kind::{Kind, ReturnType};
use crate::numeric::moments::mean_and_deviation;
use crate::series::cell::numbers::is_signed;

// Each of these is a yearly standard deviation, in the values' own unit.

/// Hardly an asset is calmer than 0.75 % a year, or wilder than 600 %. Between those, both units are plausible.
const LEAST_IN_PERCENT: f64 = 0.75;
/// A peg can be calmer still. Fractions often reach this number through one crash or short bars, with a small usual step.
const PEG_IN_PERCENT: f64 = 0.5;
const MOST_AS_FRACTION: f64 = 6.0;
/// From here on per cent is the likelier. For daily values it is a standard deviation of 0.2.
const LIKELY_PERCENT: f64 = 3.175;
/// Few assets move by over 100 % a year, whereas index points and basis points often pass that number.
const LEAST_AS_AMOUNTS: f64 = 100.0;
const LIKELY_AMOUNTS: f64 = 100.0 * LIKELY_PERCENT;
const MOST_IN_PERCENT: f64 = 100.0 * MOST_AS_FRACTION;

/// Even at long steps, few assets move by a fifth of their value.
const LARGE_STEP: f64 = 0.2;
/// As a fraction, twice the median size of a share index's daily move.
const LARGE_USUAL_STEP: f64 = 0.01;

/// What stands in the cells beside their numbers.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Mark {
    #[default]
    None,
    PercentSign,
    /// A workbook shows the cell in per cent, and stores it as a fraction.
    PercentFormat,
    /// A currency, or basis points.
    Unit,
}

/// All that tells what a column holds.
pub struct Evidence<'a> {
    pub heading: Heading,
    pub mark: Mark,
    pub return_type: Option<ReturnType>,
    pub values: &'a [f64],
    pub dates: &'a [f64],
}

/// The reading that is taken, and another that stays plausible.
pub type Guess = (Kind, Option<Kind>);

impl<'a> Evidence<'a> {
    pub fn new(heading: &str, values: &'a [f64], dates: &'a [f64]) -> Self {
        let heading = Heading::of(heading);
        Self { return_type: heading.return_type(), heading, mark: Mark::None, values, dates }
    }

    /// Prices are seldom negative, and each follows the one before. `is_named_returns` if the header calls them returns.
    pub fn kind(&self, is_named_returns: bool) -> Guess {
        let Self { heading, values, .. } = self;
        let follow_each_other = || persistence(values) > 0.7 || robust_persistence(values) > 0.7;
        let has_falls = values.iter().any(|&value| value < 0.0);
        let are_changes = match is_named_returns {
            true => has_falls,
            false => (is_signed(values) || (has_falls && heading.says_amounts())) && !follow_each_other(),
        };
        if are_changes { self.unit() } else { (Kind::Prices, None) }
    }

    /// Of values that are no prices.
    pub fn unit(&self) -> Guess {
        match self.mark {
            Mark::PercentSign => (Kind::ReturnsPercent, None),
            Mark::PercentFormat => (Kind::Returns, None),
            Mark::Unit => (Kind::Amounts, None),
            Mark::None if self.heading.says_percent() => {
                // People also put "%" above the fractions that their program gave them.
                let are_small = self.unit_by_size() == (Kind::Returns, None);
                (Kind::ReturnsPercent, are_small.then_some(Kind::Returns))
            }
            // Sums of money as small as fractions are rare.
            Mark::None if self.heading.says_amounts() => match self.unit_by_size() {
                (Kind::Returns, None) if self.heading.says_returns() => (Kind::Returns, Some(Kind::Amounts)),
                (Kind::Returns, None) => (Kind::Amounts, Some(Kind::Returns)),
                _ => (Kind::Amounts, None),
            },
            Mark::None => self.unit_by_size(),
        }
    }

    fn unit_by_size(&self) -> Guess {
        let deviation = mean_and_deviation(self.values).1;
        let yearly = deviation * steps_a_year(self.dates).sqrt();
        if yearly > LIKELY_AMOUNTS || self.count_below(-100.0) > self.possible_collapses() {
            return (Kind::Amounts, (yearly < MOST_IN_PERCENT).then_some(Kind::ReturnsPercent));
        }
        let may_be_fractions = yearly < MOST_AS_FRACTION && self.count_below(-1.0) <= self.possible_collapses();
        let has_impossible_fall = self.count_below(-1.0) > 0 && self.return_type != Some(ReturnType::Log);
        if may_be_fractions && yearly <= LIKELY_PERCENT && !has_impossible_fall {
            let may_be_peg = yearly > PEG_IN_PERCENT && median_size(self.values) > LARGE_USUAL_STEP;
            let may_be_percent = yearly > LEAST_IN_PERCENT || deviation > LARGE_STEP || may_be_peg;
            return (Kind::Returns, may_be_percent.then_some(Kind::ReturnsPercent));
        }
        let may_be_amounts = yearly > LEAST_AS_AMOUNTS || self.heading.may_mean_amounts();
        let other = if may_be_fractions { Some(Kind::Returns) } else { may_be_amounts.then_some(Kind::Amounts) };
        (Kind::ReturnsPercent, other)
    }

    fn count_below(&self, bound: f64) -> usize {
        self.values.iter().filter(|&&value| value < bound).count()
    }

    /// How many returns can be under −100 %. A simple return cannot. A log return is when the price falls by 63 % in
    /// one step, which can happen once, or for a few steps as a coin collapses.
    fn possible_collapses(&self) -> usize {
        match self.return_type {
            Some(ReturnType::Simple) => 0,
            None => 1,
            Some(ReturnType::Log) => 3,
        }
    }
}

impl Kind {
    /// What the reader takes values for if they have no header and no dates. Returns change sign often and do not follow
    /// the value before; prices do neither. Returns are in per cent if their standard deviation is above 0.2 or one is
    /// under −1, and they are amounts if it is above 20.
    pub fn guess(values: &[f64]) -> Self {
        Evidence::new("", values, &[]).kind(false).0
    }
}
