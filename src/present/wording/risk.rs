//! All that is said of the risk figures, with the doubts and the assumptions that go with them.

use serde::Serialize;

use super::failed_fit::doubt;
use super::promise::in_doubt_if;
use super::voice::Voice;
use super::{horizon, next_return};
use crate::analysis::{Conclusion, Data, Options, Risk, Side};
use crate::inference::Interval;
use crate::risk::guard::Guard;
use crate::risk::{Compounding, OneStepForecast};
use crate::support::text::{joined, percent};

pub const NO_RISK_FIGURES: &str = "This needs a model with one lag of each kind, in the plane with ω fitted.";
/// From this size on, a log return and a simple one are too far apart for the difference to go unsaid.
const LARGE_RETURN: f64 = 0.1;

#[derive(Default)]
pub struct RiskText {
    /// Why the fit may have failed. The answer begins with it.
    pub doubt: Option<String>,
    /// The value at risk.
    pub answer: String,
    /// About the data, and about a tail that may not be what was meant.
    pub warnings: Vec<String>,
    pub sentences: Sentences,
}

/// Those that follow the answer, in their order. One that does not apply is empty.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
pub struct Sentences {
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
    pub fn of_next_return(conclusion: Conclusion, forecast: &OneStepForecast) -> Self {
        let (answer, notes) =
            (next_return::value_at_risk(conclusion, forecast), next_return::notes(conclusion, forecast));
        Self::around(conclusion, [answer, notes], &forecast.quantile, &forecast.guard)
    }

    pub fn in_full(conclusion: Conclusion, risk @ Risk { one_step, at_horizon, .. }: &Risk) -> Self {
        let Conclusion { options, data, .. } = conclusion;
        let voice = Voice::of(data, options.probability());
        let (answer, notes) = match options.risk.horizon {
            1 => (next_return::value_at_risk(conclusion, one_step), next_return::notes(conclusion, one_step)),
            _ => (horizon::value_at_risk(conclusion, &at_horizon.quantile), horizon::notes(conclusion, risk)),
        };
        let text = Self::around(conclusion, [answer, notes], &at_horizon.quantile, &one_step.guard);
        if at_horizon.shortfall.beyond_data {
            return text;
        }
        let money = match &risk.money {
            Some(money) => horizon::in_money(voice, money),
            None if options.risk.amount.is_some() => {
                "These data are no returns of a price, so no amount applies.".into()
            }
            None => String::new(),
        };
        let is_doubted = conclusion.is_doubted() && options.risk.horizon > 1;
        let approximation =
            horizon::approximation(options, risk).map_or_else(String::new, |text| in_doubt_if(is_doubted, text));
        let shortfall = horizon::shortfall(voice, at_horizon);
        Self { sentences: Sentences { shortfall, money, approximation, ..text.sentences }, ..text }
    }

    /// The sentences on this value at risk, with all that must be read beside it.
    fn around(
        Conclusion { options, data, .. }: Conclusion,
        [answer, notes]: [String; 2],
        figure: &Interval,
        guard: &Guard,
    ) -> Self {
        // An estimate that was moved is no longer the fit's own.
        let estimate =
            Some(figure.estimate).filter(|estimate| estimate.is_finite() && !figure.beyond_data && !figure.moved);
        let assumption = assumption(options, data, figure.estimate).unwrap_or_default().into();
        let doubt = doubt(options, data, guard, estimate);
        Self {
            answer: joined(doubt.iter().chain([&answer]), " "),
            doubt,
            warnings: Self::warnings(options, data),
            sentences: Sentences { assumption, notes, ..Sentences::default() },
        }
    }

    pub fn warnings(options: &Options, data: &Data) -> Vec<String> {
        tail_above_a_half(options).into_iter().chain(data.series.warnings.clone()).collect()
    }
}

impl Sentences {
    /// On the other figures.
    pub fn findings(&self) -> Vec<String> {
        [&self.shortfall, &self.money, &self.assumption].into_iter().filter(|text| !text.is_empty()).cloned().collect()
    }

    /// The sentences that hold the value at risk's promise, and then the other of `notes` and `approximation`.
    pub fn promise_and_rest(&self, horizon: usize) -> [String; 2] {
        let (notes, approximation) = (self.notes.clone(), self.approximation.clone());
        if horizon == 1 { [notes, approximation] } else { [approximation, notes] }
    }
}

/// People say "the 99 % value at risk" and mean the tail of 1 %.
fn tail_above_a_half(options: &Options) -> Option<String> {
    let (tail, other) = (options.risk.tail, if options.risk.side == Side::Loss { "gains" } else { "losses" });
    (tail > 0.5).then(|| {
        format!(
            "With a tail above a half, the figures are for {other}. For the {} value at risk, choose the tail {}.",
            percent(tail),
            percent(1.0 - tail)
        )
    })
}

fn assumption(options: &Options, data: &Data, estimate: f64) -> Option<&'static str> {
    let is_large = data.shown_total(estimate).abs() > 100.0 * LARGE_RETURN;
    let sentence = match data.compounding() {
        Compounding::Simple { .. } => "The values are read as simple returns, which compound.",
        _ if data.assumes_log_returns() => {
            "The values are taken for log returns. If they are simple returns, choose the return type \"simple\"."
        }
        Compounding::Log { .. } | Compounding::None => return None,
    };
    (options.risk.amount.is_some() || options.risk.horizon > 1 || is_large).then_some(sentence)
}
