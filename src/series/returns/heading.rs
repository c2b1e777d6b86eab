//! What a column's heading says of its values, beyond which column it is.

use super::kind::ReturnType;
use crate::series::cell::numbers::names_currency;
use crate::series::cell::words::words;

const PER_CENT: &str = "percent percentage prozent pourcent porcentaje";
const AMOUNTS: &str = "pnl pl pandl profit profits guv gewinn bp bps basis basispunkte points pts punkte pips ticks";
const RETURNS: &str = "return returns ret rets rendite rendement";
/// A change is in per cent on some sites and in points on others.
const CHANGES: &str = "change chg diff difference delta variation variacion variacao veranderung zmiana";
const LOG: &str = "log ln logret logreturn logreturns logarithmic continuous continuously stetige";
const SIMPLE: &str = "simple arithmetic discrete diskrete einfache";

pub struct Heading {
    has_sign: bool,
    /// Whether it names a currency, and whether it does so in brackets, as a unit.
    has_currency: bool,
    has_currency_as_unit: bool,
    words: Vec<String>,
}

impl Heading {
    pub fn of(text: &str) -> Self {
        let spelled_out =
            ["P&L", "P & L", "P/L", "PnL", "p&l"].iter().fold(text.to_string(), |text, form| text.replace(form, "pnl"));
        // In capitals at the beginning, these are tickers.
        let is_ticker = ["BP", "BPS"].contains(&text.split(['.', ' ', '_']).next().unwrap_or_default());
        Self {
            has_sign: text.contains(['%', '％']),
            has_currency: names_currency(text),
            has_currency_as_unit: text.split(['(', '[']).skip(1).any(names_currency),
            words: words(&spelled_out).split_off(usize::from(is_ticker)),
        }
    }

    fn has_any(&self, list: &str) -> bool {
        list.split(' ').any(|known| self.words.iter().any(|word| word == known))
    }

    /// pandas' `pct_change` gives fractions, so beside a change "pct" tells only that it is relative.
    pub fn says_percent(&self) -> bool {
        self.has_sign || self.has_any(PER_CENT) || (self.has_any("pct") && !self.has_any(CHANGES))
    }

    fn says_relative(&self) -> bool {
        self.says_percent() || self.has_any("pct")
    }

    pub fn says_returns(&self) -> bool {
        self.has_any(RETURNS)
    }

    /// "Return (USD)" can be a return that is measured in dollars, so there a currency settles nothing.
    pub fn says_amounts(&self) -> bool {
        self.has_any(AMOUNTS) || (self.has_currency_as_unit && !self.says_returns() && self.return_type().is_none())
    }

    pub fn may_mean_amounts(&self) -> bool {
        (self.has_any(CHANGES) || self.has_currency) && !self.says_relative() && self.return_type().is_none()
    }

    pub fn return_type(&self) -> Option<ReturnType> {
        let is_simple = self.has_any(SIMPLE) || (self.has_any(CHANGES) && self.says_relative());
        if self.has_any(LOG) { Some(ReturnType::Log) } else { is_simple.then_some(ReturnType::Simple) }
    }
}
