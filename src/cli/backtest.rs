//! `scope backtest`.

use serde_json::{Map, Value, json};

use super::input::Input;
use super::output::Output;
use super::runner::Runner;
use crate::analysis::backtest::Backtest;
use crate::present::wording::{RiskText, backtest as wording};
use crate::risk::backtest::{Record, Rule, Verdict};
use crate::series::label;
use crate::support::error::Result;
use crate::support::text::joined;

pub fn run(input @ Input { settings, data, .. }: &Input, runner: &Runner, prints_csv: bool) -> Result<Output> {
    let (backtest, verdict) = runner.run(|threads, watcher| -> Result<_> {
        let backtest = Backtest::run(settings, data, threads, watcher)?;
        let verdict = backtest.record.verdict(settings.seed);
        Ok((backtest, verdict))
    })?;
    if prints_csv {
        return Ok(Output { json: String::new(), text: csv(&backtest) });
    }
    let (Backtest { plan, record, .. }, dates) = (&backtest, backtest.dates());
    let answer = wording::answer(data, &backtest, &verdict);
    let warnings = RiskText::warnings(settings, data);
    let methods: Map<_, _> = Rule::ALL.iter().map(|&rule| (rule.to_string(), method(rule, record, &verdict))).collect();
    let json = json!({
        "tail": record.probability,
        "window": plan.window,
        "refit": plan.recipe.refit,
        "days": verdict.days,
        "expected": verdict.expected,
        "expected_band": verdict.band,
        "too_few_days": verdict.has_too_few_days(),
        "methods": methods,
        "returns": record.returns,
        "dates": (!dates.is_empty()).then(|| dates.iter().map(|&date| label(date)).collect::<Vec<_>>()),
        "doubt": wording::doubt(data, &backtest),
        "answer": answer,
        "warnings": warnings,
    });

    let row =
        |cells: Vec<String>| format!("  {}", joined(cells.iter().map(|cell| format!("{cell:<13}")), "").trim_end());
    let answer = input.with_these_warnings(&answer, &warnings);
    let mut lines = vec![input.describe_series(), String::new(), answer, String::new()];
    lines.extend(wording::table(data, &verdict).into_iter().map(row));
    lines.extend([String::new(), wording::notes(data, plan), wording::key(plan)]);
    Ok(Output { json: json.to_string(), text: joined(lines, "\n") })
}

fn method(rule: Rule, record: &Record, verdict: &Verdict) -> Value {
    let standing = verdict.of(rule);
    json!({
        "breaches": standing.breaches,
        "count_p_value": standing.kupiec_p_value,
        "bunching_p_value": standing.independence_p_value,
        "loss": standing.pinball_loss,
        "traffic_light": standing.traffic_light.map(|(light, _)| light),
        "recent_breaches": standing.traffic_light.map(|(_, count)| count),
        "quantiles": record.quantiles_by(rule),
    })
}

/// A day is named by its date, or else by its return's number in the series.
fn csv(backtest @ Backtest { plan, record, .. }: &Backtest) -> String {
    let (dates, rules) = (backtest.dates(), || Rule::ALL.iter());
    let first = if dates.is_empty() { "number" } else { "date" };
    let header = format!(
        "{first},return,{},{}",
        joined(rules(), ","),
        joined(rules().map(|rule| format!("{rule}_breach")), ",")
    );
    let row = |day: usize| {
        let name = dates.get(day).map_or_else(|| (plan.window + day + 1).to_string(), |&date| label(date));
        let breaches = joined(rules().map(|&rule| u8::from(record.is_breach(day, rule))), ",");
        format!("{name},{},{},{breaches}", record.returns[day], joined(record.quantiles[day], ","))
    };
    joined([header].into_iter().chain((0..plan.days).map(row)), "\n")
}
