//! The value at risk of the next return.

use super::failed_fit::doubt;
use super::promise::{in_doubt_if, reason};
use super::voice::{MOVED, Voice};
use crate::adjustment::Clock;
use crate::analysis::{Conclusion, Data, Options};
use crate::inference::Interval;
use crate::risk::guard::Guard;
use crate::risk::{OneStepForecast, rarity};
use crate::series::label;
use crate::support::text::{grouped, joined, percent, signed};

/// `forecast` is in the data's own unit.
pub fn value_at_risk(Conclusion { options, data, .. }: Conclusion, forecast: &OneStepForecast) -> String {
    let (voice, step, n) = (Voice::of(data, options.probability()), data.step(), data.returns.len());
    let Interval { estimate, low, high, empty, beyond_data, moved, .. } = forecast.quantile;
    let allowed = match voice.range(&forecast.quantile) {
        _ if empty => "the search found no θ that the data allow, so there is no range".into(),
        Some(range) => format!("the data allow {range}"),
        None => "the data set no bound".into(),
    };
    let remedy = match forecast.returns_needed {
        _ if empty || (low.is_some() && high.is_some()) => String::new(),
        Some(needed) if needed <= n => " Under some θ that they allow, volatility runs away.".into(),
        Some(needed) => {
            format!(" Bounding both ends takes about {} returns, and there are {}.", grouped(needed), grouped(n))
        }
        None => " A bound needs r of 2 or more: raise m and r together.".into(),
    };
    let how_often = how_often(rarity(options.risk.tail), step);
    if beyond_data {
        return format!(
            "These {} returns hold no {step} that is known to be as rare as {how_often}, so they give no estimate. For such a {}, {allowed}.{remedy}",
            grouped(n),
            voice.noun()
        );
    }
    let (on, moved) = (if step == "day" { "On" } else { "In" }, if moved { MOVED } else { "" });
    format!("{on} {how_often}, expect to {}; {allowed}.{moved}{remedy}", voice.going_beyond(estimate))
}

/// What can be said before the region is known. `estimate` and its `guard` are for the returns as analysed.
pub fn risk_estimate(options: &Options, data: &Data, estimate: f64, guard: Guard) -> String {
    let (voice, estimate) = (Voice::of(data, options.probability()), data.next.restore(estimate));
    let guard = Guard { ewma_volatility: data.next.scale * guard.ewma_volatility, ..guard };
    let doubt = doubt(options, data, &guard, Some(estimate));
    joined(doubt.into_iter().chain([format!("The estimate is {}.", voice.outcome(estimate))]), " ")
}

/// "1 day in 20", or "3 % of days".
fn how_often(tail: f64, step: &str) -> String {
    let one_in = 1.0 / tail;
    match (one_in - one_in.round()).abs() < 1e-6 {
        true => format!("1 {step} in {}", grouped(one_in.round() as usize)),
        false => format!("{} of {step}s", percent(tail)),
    }
}

/// The return that a forecast is for, such as "the 09:30 bar after 2024-03-01 16:00:00".
pub fn next_bar(data: &Data) -> String {
    let bar = match data.transform.pattern() {
        Some(pattern) => {
            let noun = if pattern.slots.clock == Clock::Weekday { "" } else { " bar" };
            format!("{}{noun}", pattern.slots.names[pattern.next_slot()])
        }
        None => data.step().into(),
    };
    data.series.dates.last().map_or(format!("the next {bar}"), |&date| format!("the {bar} after {}", label(date)))
}

/// What it is for, the textbook's figure, and the promise, which is in doubt while a check fails.
pub fn notes(conclusion @ Conclusion { options, data, .. }: Conclusion, forecast: &OneStepForecast) -> String {
    let (voice, (factor, _), unit) = (Voice::of(data, options.probability()), data.display_unit(), data.unit_sign());
    let mean = data
        .transform
        .ar1()
        .map_or_else(String::new, |_| format!(" and its mean at {}{unit}", signed(factor * data.next.mean, 2)));
    let figures = format!(
        "That is by filtered historical simulation for {}, whose volatility is forecast at {}{mean}. Gaussian noise would give {}.",
        next_bar(data),
        voice.volatility(forecast.volatility),
        voice.figure(data.gaussian_quantile(forecast.volatility, options.probability()))
    );
    let promise = match conclusion.promise().limitation {
        _ if forecast.quantile.empty => return figures,
        Some(limitation) => {
            format!("The range is approximate here, because {}.", reason(limitation, options, conclusion.space(), data))
        }
        None => format!(
            "If the model is right, the range is a confidence interval: it holds the true figure with at least {}, whatever the noise. The proof takes the mean and the volatility before the first return as known.",
            percent(options.level())
        ),
    };
    format!("{figures} {}", in_doubt_if(conclusion.is_doubted(), promise))
}
