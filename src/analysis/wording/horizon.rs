//! The simulated risk figures: the expected shortfall, the sum of several returns, and both in money.

use super::promise::in_doubt;
use super::risk::Voice;
use crate::analysis::risk::{Money, Risk};
use crate::analysis::{Data, Settings};
use crate::risk::horizon::Figure;
use crate::risk::rarity;
use crate::series::label;
use crate::support::text::{counted, grouped, money, percent, significant};

/// From this size on, a log return is too far from the change in price to be read as that.
const LARGE_LOG_RETURN: f64 = 0.1;

/// The sentences, in the order in which they are shown. One that does not apply is empty.
#[derive(Default)]
pub struct RiskText {
    /// The value at risk.
    pub answer: String,
    pub shortfall: String,
    pub money: String,
    /// What the figures are for, and the textbook's. For one step, the value at risk's promise too.
    pub notes: String,
    /// How the simulated ranges are made.
    pub approximation: String,
}

impl RiskText {
    /// `of_one_step` are the answer and the notes for the next return alone.
    pub fn new(settings: &Settings, data: &Data, risk: &Risk, of_one_step: (String, String), is_doubted: bool) -> Self {
        let (voice, prospect) = (&Voice::of(settings, data), &risk.prospect);
        let (answer, notes) = match settings.horizon {
            1 => of_one_step,
            _ => (value_at_risk(settings, data, voice, &prospect.quantile), notes(settings, data, voice, risk)),
        };
        if prospect.shortfall.beyond_data {
            return Self { answer, notes, ..Self::default() };
        }
        let money = match risk.money(settings, data) {
            Some(money) => in_money(voice, &money),
            None if settings.amount.is_some() => "These data are no returns of a price, so no amount applies.".into(),
            None => String::new(),
        };
        let approximation = match approximation(settings, risk) {
            Some(text) if is_doubted && settings.horizon > 1 => in_doubt(&text),
            text => text.unwrap_or_default(),
        };
        Self { answer, shortfall: shortfall(voice, &prospect.shortfall), money, notes, approximation }
    }

    /// The sentences that hold the value at risk's promise, and then the other of `notes` and `approximation`.
    pub fn promise_and_rest(&self, horizon: usize) -> [String; 2] {
        let (notes, approximation) = (self.notes.clone(), self.approximation.clone());
        if horizon == 1 { [notes, approximation] } else { [approximation, notes] }
    }
}

/// A clause to end a sentence with.
fn range(voice: &Voice, figure: &Figure) -> String {
    match voice.ends(figure) {
        _ if figure.empty => "; the map shows no region, so there is no range".into(),
        [Some(least), Some(most)] => {
            format!("; the approximate range is {} to {}", voice.number(least), voice.with_unit(most))
        }
        [Some(least), None] => format!("; the approximate range is {} to unbounded", voice.with_unit(least)),
        [None, _] => String::new(),
    }
}

fn value_at_risk(settings: &Settings, data: &Data, voice: &Voice, figure: &Figure) -> String {
    let (span, chance) = (counted(settings.horizon, data.step()), percent(rarity(settings.tail.0)));
    let range = range(voice, figure);
    if figure.beyond_data {
        let n = grouped(data.returns.len());
        format!(
            "These {n} returns hold none that is known to be as rare as {chance}, so they give no figure for {span}."
        )
    } else if figure.estimate.is_infinite() {
        format!(
            "Over the next {span}, the {} with a chance of {chance} is unbounded, as volatility explodes{range}.",
            voice.noun
        )
    } else {
        let size = voice.with_unit(figure.estimate);
        format!("Over the next {span}, the chance is {chance} that you {} more than {size}{range}.", voice.verb)
    }
}

fn shortfall(voice: &Voice, figure: &Figure) -> String {
    let range = range(voice, figure);
    if figure.estimate.is_infinite() {
        return format!("The mean {} beyond that, the expected shortfall, is unbounded{range}.", voice.noun);
    }
    format!(
        "The mean {} beyond that, the expected shortfall, is {}{range}.",
        voice.noun,
        voice.with_unit(figure.estimate)
    )
}

fn in_money(voice: &Voice, &Money { amount, quantile, expected_shortfall }: &Money) -> String {
    let sum = |change: Option<f64>| match change.filter(|change| change.is_finite()) {
        // A holding cannot lose more than itself.
        None if voice.sign < 0.0 => "all of it".into(),
        None => "unbounded".into(),
        Some(change) if significant_figures(change) <= -amount => "all of it".into(),
        Some(change) => money(voice.sign * significant_figures(change)),
    };
    let with_range = |figure: &Figure| match voice.ends(figure) {
        [least @ Some(_), most] if least != most => {
            format!("{} ({} to {})", sum(Some(figure.estimate)), sum(least), sum(most))
        }
        _ => sum(Some(figure.estimate)),
    };
    let [quantile, shortfall] = [&quantile, &expected_shortfall].map(with_range);
    format!("On {} held, that {} is {quantile}, and the expected shortfall {shortfall}.", money(amount), voice.noun)
}

/// Three, as the figure in per cent has.
fn significant_figures(value: f64) -> f64 {
    format!("{value:.2e}").parse().unwrap_or(value)
}

fn notes(settings: &Settings, data: &Data, voice: &Voice, risk @ Risk { one_step, prospect }: &Risk) -> String {
    if prospect.quantile.beyond_data {
        return String::new();
    }
    let (steps, step) = (settings.horizon, data.step());
    let mut notes = format!(
        "The one-{step} figure, {}, times √{steps} would give {}.",
        voice.with_unit(one_step.quantile.estimate),
        voice.with_unit(risk.square_root_of_time(steps))
    );
    let terms = if data.as_log_return().is_some() { "log returns" } else { "values" };
    let after = data.series.dates.last().map_or("to come".into(), |&date| format!("after {}", label(date)));
    let volatility = match data.display_unit().0 * prospect.volatility {
        finite if finite.is_finite() => significant(finite, 3) + voice.unit,
        _ => "unbounded".into(),
    };
    notes += &format!(" The figures are for the sum of the {steps} {terms} {after}, whose volatility is {volatility}.");

    let log_return = data.as_log_return().unwrap_or(0.0) * prospect.quantile.estimate;
    if log_return.is_finite() && voice.sign * log_return > LARGE_LOG_RETURN {
        let (size, change) = (
            voice.with_unit(prospect.quantile.estimate),
            significant(100.0 * libm::expm1(log_return).abs(), 3) + voice.unit,
        );
        notes += &format!(" A {} of {size} in logs is one of {change} in price.", voice.noun);
    }
    notes
}

fn approximation(settings: &Settings, Risk { prospect, .. }: &Risk) -> Option<String> {
    let shortfall = Some(&prospect.shortfall).filter(|figure| !figure.empty)?;
    let subject = if settings.horizon == 1 { "The expected shortfall's range" } else { "Each range" };
    let explosion = match shortfall.low.and(shortfall.high) {
        Some(_) => "",
        None => " Under some of them volatility explodes within the horizon.",
    };
    Some(format!(
        "{subject} is approximate: it is the middle {} of the figures of 200 θ from the region. It can hold less often than that, above all where the noise is skewed or has heavy tails.{explosion}",
        percent(settings.level())
    ))
}
