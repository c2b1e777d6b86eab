//! What a backtest shows.

use super::failed_fit::alarm;
use super::voice::Voice;
use crate::analysis::{Backtest, Data};
use crate::risk::backtest::{Plan, Record, Rule, Verdict};
use crate::risk::{direction, rarity};
use crate::series::label;
use crate::support::text::{counted, grouped, percent, significant};

pub fn title(rule: Rule) -> &'static str {
    match rule {
        Rule::Filtered => "Filtered (ours)",
        Rule::Gaussian => "Gaussian",
        Rule::Ewma => "EWMA",
        Rule::Historical => "Historical",
    }
}

/// The counts of the days that are done.
pub fn counts(data: &Data, record: &Record) -> String {
    let [own, gaussian] = [Rule::Filtered, Rule::Gaussian].map(|rule| record.breaches(rule).len());
    let breached = match own {
        0 => "never breached".into(),
        1 => "breached once".into(),
        _ => format!("breached {} times", grouped(own)),
    };
    let expected = match record.expected() {
        many @ 9.95.. => grouped(many.round() as usize),
        few => significant(few, 2).trim_end_matches(".0").into(),
    };
    format!(
        "Over {} this figure was {breached}; {expected} {} expected. The Gaussian one: {}.",
        counted(record.quantiles.len(), data.step()),
        if expected == "1" { "was" } else { "were" },
        grouped(gaussian)
    )
}

/// The day's date, or else its return's number in the series.
fn name_of(backtest: &Backtest, day: usize) -> String {
    let number = || format!("return {}", grouped(backtest.plan.window + day + 1));
    backtest.dates().get(day).map_or_else(number, |&date| label(date))
}

/// None unless the guard was alarmed on some day. It gives the day on which the fit was furthest from EWMA.
pub fn doubt(data: &Data, backtest @ Backtest { record, .. }: &Backtest) -> Option<String> {
    let days = record.doubted_days();
    let factor = |day: &usize| record.guards[*day].factor();
    let day = days.iter().copied().max_by(|one, other| factor(one).total_cmp(&factor(other)))?;
    let voice = Voice::of(data, record.probability);
    let [own, ewma] = [Rule::Filtered, Rule::Ewma].map(|rule| voice.outcome(record.quantiles[day][rule as usize]));
    Some(format!(
        "In doubt on {} of {}: the fit may have failed there. {} {}, {}. In this backtest EWMA then gave {ewma}, where the fit gave {own}.",
        grouped(days.len()),
        counted(record.guards.len(), data.step()),
        if days.len() == 1 { "For" } else { "At worst, for" },
        name_of(backtest, day),
        alarm(&record.guards[day], "was")
    ))
}

/// The counts for all the days, with anything that a reader should not conclude from it or should not miss.
pub fn answer(data: &Data, backtest @ Backtest { record, .. }: &Backtest, verdict: &Verdict) -> String {
    let (own, [least, most]) = (verdict.of(Rule::Filtered), verdict.band);
    let band = if least == most { grouped(most) } else { format!("{} to {}", grouped(least), grouped(most)) };
    let of_count = match own.breaches {
        count if count > most => format!(" This figure was breached too often: chance explains {band}."),
        count if count < least => format!(" This figure was too cautious: chance explains {band}."),
        _ if verdict.has_too_few_days() => {
            format!(" These are too few {}s to tell a good figure from a bad one.", data.step())
        }
        _ => String::new(),
    };
    let of_bunching = if own.is_bunched() { " This figure's breaches came in bunches." } else { "" };
    let doubt = doubt(data, backtest).map_or_else(String::new, |doubt| doubt + " ");
    format!("{doubt}{}{of_count}{of_bunching}", counts(data, record))
}

/// How the figures were made.
pub fn notes(data: &Data, Plan { recipe, window, .. }: &Plan) -> String {
    let step = data.step();
    let renewal = if recipe.refit == 1 { step.into() } else { counted(recipe.refit, step) };
    let model = recipe.adjustments.after(&recipe.model.title());
    let side = if direction(recipe.probability) > 0.0 { " on the side of gains" } else { "" };
    format!(
        "Each {step}'s figure is the estimate of its one-{step} value at risk at {}{side}, from earlier {step}s alone: {model} is fitted to the last {} returns, anew every {renewal}.",
        percent(rarity(recipe.probability)),
        grouped(*window),
    )
}

/// How to read the table.
pub fn key(plan: &Plan) -> String {
    format!(
        "Our figure is by filtered historical simulation: the model's volatility times its residuals' own quantile. Gaussian takes the same volatility with normal noise, EWMA a variance with the decay 0.94, and Historical the quantile of the last {} returns. Kupiec's test, here in its exact binomial form, asks whether the number of breaches is right. The independence test asks whether they came in bunches. A p-value of 0.05 or less fails. The pinball loss is least for the true quantile, so lower is better.",
        plan.history()
    )
}

/// The headings, and then a row for each rule. Basel's light has a column only where there is one.
pub fn table(data: &Data, verdict: &Verdict) -> Vec<Vec<String>> {
    let p_value = |p_value: f64| if p_value < 0.001 { "< 0.001".into() } else { format!("{p_value:.3}") };
    let (factor, unit) = data.display_unit();
    let mut headings =
        ["Method", "Breaches", "Kupiec p", "Independence p", &format!("Pinball loss{unit}")].map(String::from).to_vec();
    headings.extend(verdict.of(Rule::Filtered).traffic_light.map(|_| "Basel, last 250".into()));
    let row = |&rule: &Rule| {
        let evaluation = verdict.of(rule);
        let mut cells = vec![title(rule).into(), grouped(evaluation.breaches)];
        cells.extend([evaluation.kupiec_p_value, evaluation.independence_p_value].map(p_value));
        cells.push(significant(factor * evaluation.pinball_loss, 3));
        cells.extend(evaluation.traffic_light.map(|(light, count)| format!("{light} ({count})")));
        cells
    };
    [headings].into_iter().chain(Rule::ALL.iter().map(row)).collect()
}
