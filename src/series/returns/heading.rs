//! What a column's heading says of its values, beyond which column it is.

use super::kind::ReturnType;
use crate::series::cell::words::words;

const PER_CENT: &str = "percent percentage prozent pourcent porcentaje";
const AMOUNTS: &str = "pnl pandl profit profits guv gewinn bp bps points pts punkte pips ticks";
/// A change is in per cent on some sites and in points on others.
const CHANGES: &str = "change chg diff difference delta variation variacion variacao veranderung zmiana";
const LOG: &str = "log ln logret logreturn logreturns logarithmic continuous continuously stetige";
const SIMPLE: &str = "simple arithmetic discrete diskrete einfache";
const NO_PRICES: &str = "volume turnover variance rv realised realized";

pub struct Heading {
    has_sign: bool,
    words: Vec<String>,
}

impl Heading {
    pub fn of(text: &str) -> Self {
        let spelled_out = text.replace("P&L", "pnl").replace("P/L", "pnl").replace("PnL", "pnl").replace("p&l", "pnl");
        Self { has_sign: text.contains(['%', '％']), words: words(&spelled_out) }
    }

    fn has_any(&self, list: &str) -> bool {
        list.split(' ').any(|known| self.words.iter().any(|word| word == known))
    }

    pub fn says_percent(&self) -> bool {
        self.has_sign || self.has_any(PER_CENT)
    }

    pub fn says_amounts(&self) -> bool {
        self.has_any(AMOUNTS)
    }

    /// pandas' `pct_change` gives fractions, so "pct" tells that a change is relative and not what its unit is.
    fn says_relative(&self) -> bool {
        self.says_percent() || self.has_any("pct")
    }

    pub fn may_mean_points(&self) -> bool {
        self.has_any(CHANGES) && !self.says_relative() && self.return_type().is_none()
    }

    pub fn says_no_price(&self) -> bool {
        self.has_any(NO_PRICES)
    }

    pub fn return_type(&self) -> Option<ReturnType> {
        let is_simple = self.has_any(SIMPLE) || (self.has_any(CHANGES) && self.says_relative());
        if self.has_any(LOG) { Some(ReturnType::Log) } else { is_simple.then_some(ReturnType::Simple) }
    }
}
