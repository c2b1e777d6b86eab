//! The simulated risk figures: the expected shortfall, the total of several returns, and both in money.

use super::voice::{MOVED, Voice, rounded};
use crate::analysis::{Conclusion, Money, Options, Risk};
use crate::inference::Interval;
use crate::risk::horizon::HorizonForecast;
use crate::risk::{Compounding, rarity};
use crate::series::label;
use crate::support::text::{counted, grouped, money, percent};

/// The end of a sentence on a figure: its range, and whether the estimate was moved into that.
fn range(voice: Voice, figure: &Interval) -> String {
    let moved = if figure.moved && figure.estimate.is_finite() { MOVED } else { "" };
    match voice.range(figure) {
        _ if figure.empty => "; the map shows no region, so there is no range.".into(),
        Some(range) => format!("; the approximate range is {range}.{moved}"),
        None => ".".into(),
    }
}

pub fn value_at_risk(Conclusion { options, data, .. }: Conclusion, figure: &Interval) -> String {
    let (span, chance) = (counted(options.risk.horizon, data.step()), percent(rarity(options.risk.tail)));
    let voice = Voice::of(data, options.probability());
    let range = range(voice, figure);
    if figure.beyond_data {
        let n = grouped(data.returns.len());
        format!(
            "These {n} returns hold none that is known to be as rare as {chance}, so they give no figure for {span}."
        )
    } else if figure.estimate.is_infinite() {
        let noun = voice.noun();
        format!(
            "Over the next {span}, the {noun} with a chance of {chance} is unbounded, as volatility explodes{range}"
        )
    } else {
        format!("Over the next {span}, the chance is {chance} that you {}{range}", voice.going_beyond(figure.estimate))
    }
}

pub fn shortfall(
    voice: Voice,
    HorizonForecast { quantile, shortfall_of_price: figure, .. }: &HorizonForecast,
) -> String {
    // Where both were moved, the value at risk's sentence has said so.
    let range = range(voice, &Interval { moved: figure.moved && !quantile.moved, ..*figure });
    let (what, size) = match figure.estimate {
        estimate if estimate.is_infinite() => (voice.noun(), "unbounded".into()),
        estimate if voice.is_opposite(quantile.estimate) => ("result", voice.outcome(estimate)),
        estimate => (voice.noun(), voice.figure(estimate)),
    };
    format!("The mean {what} beyond that, the expected shortfall, is {size}{range}")
}

pub fn in_money(voice: Voice, &Money { amount, quantile, expected_shortfall }: &Money) -> String {
    let size = |change: Option<f64>| match change.filter(|change| change.abs() < 1e4 * amount) {
        // A holding cannot lose more than itself.
        None if voice.sign < 0.0 => "all of it".into(),
        None => "unbounded".into(),
        Some(change) if rounded(change) <= -amount => "all of it".into(),
        Some(change) => money(rounded(change).abs()),
    };
    // Where even the mildest figure is of the tail's own kind, one noun serves for all.
    let needs_nouns = voice.is_opposite(voice.ends(&quantile)[0].unwrap_or(quantile.estimate));
    let sum = |change: Option<f64>| match change {
        Some(change) if needs_nouns => {
            format!("a {} of {}", if change < 0.0 { "loss" } else { "gain" }, size(Some(change)))
        }
        _ => size(change),
    };
    let with_range = |figure: &Interval| match voice.ends(figure) {
        [least @ Some(_), most] if least != most => {
            format!("{} ({} to {})", sum(Some(figure.estimate)), sum(least), sum(most))
        }
        _ => sum(Some(figure.estimate)),
    };
    let [quantile, shortfall] = [&quantile, &expected_shortfall].map(with_range);
    let that = if needs_nouns { "that".into() } else { format!("that {}", voice.noun()) };
    format!("On {} held, {that} is {quantile}, and the expected shortfall {shortfall}.", money(amount))
}

pub fn notes(Conclusion { options, data, .. }: Conclusion, risk @ Risk { one_step, at_horizon, .. }: &Risk) -> String {
    if at_horizon.quantile.beyond_data {
        return String::new();
    }
    let (voice, steps, step) = (Voice::of(data, options.probability()), options.risk.horizon, data.step());
    let after = data.series.dates.last().map_or("to come".into(), |&date| format!("after {}", label(date)));
    let (subject, total) = match data.compounding() {
        Compounding::Log { .. } => ("the change in price over", "sum of their log returns"),
        Compounding::Simple { .. } => ("the change in price over", "compounded return"),
        Compounding::None => ("the sum of", "sum"),
    };
    let volatility =
        if at_horizon.volatility.is_finite() { voice.volatility(at_horizon.volatility) } else { "unbounded".into() };
    format!(
        "The one-{step} figure, {}, would grow to {} by the square root of time. The figures are for {subject} the {} {after}. The volatility of the {total} is {volatility}.",
        voice.figure(one_step.quantile.estimate),
        voice.figure(risk.square_root_of_time),
        counted(steps, step)
    )
}

pub fn approximation(options: &Options, Risk { at_horizon, .. }: &Risk) -> Option<String> {
    let (shortfall, level) = (Some(&at_horizon.shortfall).filter(|figure| !figure.empty)?, percent(options.level()));
    if options.risk.horizon == 1 {
        return Some(format!(
            "The expected shortfall's range is approximate: it is the value at risk's, widened for how little the data show of the tail beyond it. Its {level} is not proved."
        ));
    }
    let explosion = match shortfall.low.and(shortfall.high) {
        Some(_) => "",
        None => " Under some of them volatility explodes within the horizon.",
    };
    Some(format!(
        "Each range is approximate: it is the middle {level} of the figures of 200 θ from the region. It can hold less often than that, above all where the noise is skewed or has heavy tails.{explosion}"
    ))
}
