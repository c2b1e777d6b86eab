//! All that is said of the risk figures, with the doubts and the assumptions that go with them.

use super::basis::Basis;
use super::failed_fit::doubt;
use super::promise::in_doubt;
use super::{horizon, next_return};
use crate::analysis::risk::Risk;
use crate::analysis::{Data, Settings, Side};
use crate::risk::guard::Guard;
use crate::risk::{Compounding, Forecast, Quantile};
use crate::support::text::{joined, percent};

pub const NO_RISK_FIGURES: &str = "This needs a model with one lag of each kind, in the plane with ω fitted.";
/// From this size on, a log return and a simple one are too far apart for the difference to go unsaid.
const LARGE_RETURN: f64 = 0.1;

/// The sentences, in the order in which they are shown. One that does not apply is empty.
#[derive(Default)]
pub struct RiskText {
    /// Why the fit may have failed. The answer begins with it.
    pub doubt: Option<String>,
    /// The value at risk.
    pub answer: String,
    /// About the data, and about a tail that may not be what was meant.
    pub warnings: Vec<String>,
    pub shortfall: String,
    pub money: String,
    /// Which type of returns the figures are for, where they depend on that.
    pub assumption: String,
    /// What the figures are for, and the textbook's. For one step, the value at risk's promise too.
    pub notes: String,
    /// How the simulated ranges are made.
    pub approximation: String,
}

impl RiskText {
    /// `forecast` is in the data's own unit.
    pub fn of_next_return(basis: Basis, forecast: &Forecast) -> Self {
        let (answer, notes) = (next_return::value_at_risk(&basis, forecast), next_return::notes(&basis, forecast));
        Self { notes, ..Self::around(&basis, answer, &forecast.quantile, &forecast.guard) }
    }

    pub fn in_full(basis: Basis, risk @ Risk { one_step, at_horizon }: &Risk) -> Self {
        let Basis { settings, data, is_doubted, .. } = basis;
        let (answer, notes) = match settings.horizon {
            1 => (next_return::value_at_risk(&basis, one_step), next_return::notes(&basis, one_step)),
            _ => (horizon::value_at_risk(&basis, &at_horizon.quantile), horizon::notes(&basis, risk)),
        };
        let text = Self { notes, ..Self::around(&basis, answer, &at_horizon.quantile, &one_step.guard) };
        if at_horizon.shortfall.beyond_data {
            return text;
        }
        let money = match risk.money(settings, data) {
            Some(money) => horizon::in_money(basis.voice(), &money),
            None if settings.amount.is_some() => "These data are no returns of a price, so no amount applies.".into(),
            None => String::new(),
        };
        let approximation = match horizon::approximation(settings, risk) {
            Some(text) if is_doubted && settings.horizon > 1 => in_doubt(&text),
            text => text.unwrap_or_default(),
        };
        Self { shortfall: horizon::shortfall(basis.voice(), at_horizon), money, approximation, ..text }
    }

    /// The sentence on this value at risk, with all that must be read beside it.
    fn around(&Basis { settings, data, .. }: &Basis, answer: String, figure: &Quantile, guard: &Guard) -> Self {
        let estimate = Some(figure.estimate).filter(|estimate| estimate.is_finite() && !figure.beyond_data);
        let doubt = doubt(settings, data, guard, estimate);
        Self {
            answer: joined(doubt.iter().chain([&answer]), " "),
            doubt,
            warnings: Self::warnings(settings, data),
            assumption: assumption(settings, data, figure.estimate).unwrap_or_default().into(),
            ..Self::default()
        }
    }

    pub fn warnings(settings: &Settings, data: &Data) -> Vec<String> {
        tail_above_a_half(settings).into_iter().chain(data.series.warnings.clone()).collect()
    }

    /// The sentences that hold the value at risk's promise, and then the other of `notes` and `approximation`.
    pub fn promise_and_rest(&self, horizon: usize) -> [String; 2] {
        let (notes, approximation) = (self.notes.clone(), self.approximation.clone());
        if horizon == 1 { [notes, approximation] } else { [approximation, notes] }
    }
}

/// People say "the 99 % value at risk" and mean the tail of 1 %.
fn tail_above_a_half(settings: &Settings) -> Option<String> {
    let (tail, other) = (settings.tail.0, if settings.side == Side::Loss { "gains" } else { "losses" });
    (tail > 0.5).then(|| {
        format!(
            "With a tail above a half, the figures are for {other}. For the {} value at risk, choose the tail {}.",
            percent(tail),
            percent(1.0 - tail)
        )
    })
}

fn assumption(settings: &Settings, data: &Data, estimate: f64) -> Option<&'static str> {
    let is_large = data.shown_total(estimate).abs() > 100.0 * LARGE_RETURN;
    let sentence = match data.compounding() {
        Compounding::Simple { .. } => "The values are read as simple returns, which compound.",
        _ if data.assumes_log_returns() => {
            "The values are taken for log returns. If they are simple returns, choose the return type \"simple\"."
        }
        Compounding::Log { .. } | Compounding::None => return None,
    };
    (settings.amount.is_some() || settings.horizon > 1 || is_large).then_some(sentence)
}
