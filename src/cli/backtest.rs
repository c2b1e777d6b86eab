//! `scope backtest`.

use serde_json::{Map, json};

use super::Output;
use super::input::Input;
use super::runner::Runner;
use crate::library::Backtest;
use crate::support::error::Result;
use crate::support::text::joined;

pub fn run(input @ Input { settings, data, .. }: &Input, runner: &Runner, prints_csv: bool) -> Result<Output> {
    let backtest = runner.run(|watcher| Backtest::of(&settings.options, data, watcher))?;
    if prints_csv {
        return Ok(Output { json: String::new(), text: csv(&backtest) });
    }
    let mut json = json!(backtest);
    json["methods"] =
        backtest.methods.iter().map(|method| (method.name.into(), json!(method))).collect::<Map<_, _>>().into();

    let width = |column: usize| backtest.table.iter().map(|row| row[column].chars().count()).max().unwrap_or(0) + 3;
    let row = |cells: &Vec<String>| {
        let padded = cells.iter().enumerate().map(|(column, cell)| format!("{cell:<0$}", width(column)));
        format!("  {}", joined(padded, "").trim_end())
    };
    let answer = input.with_these_warnings(&backtest.answer, &backtest.warnings);
    let blocks =
        [input.describe_series(), answer, joined(backtest.table.iter().map(row), "\n"), backtest.notes.join("\n")];
    Ok(Output { json: json.to_string(), text: blocks.join("\n\n") })
}

/// A day is named by its date, or else by its return's number in the series.
fn csv(Backtest { window, returns, methods, dates, .. }: &Backtest) -> String {
    let names = |suffix: &str| joined(methods.iter().map(|method| format!("{}{suffix}", method.name)), ",");
    let header =
        format!("{},return,{},{}", if dates.is_some() { "date" } else { "number" }, names(""), names("_breach"));
    let row = |day: usize| {
        let name = dates.as_ref().map_or_else(|| (window + day + 1).to_string(), |dates| dates[day].clone());
        let quantiles = methods.iter().map(|method| method.quantiles[day]);
        let breaches = methods.iter().map(|method| u8::from(method.breach_days.binary_search(&day).is_ok()));
        format!("{name},{},{},{}", returns[day], joined(quantiles, ","), joined(breaches, ","))
    };
    joined([header].into_iter().chain((0..returns.len()).map(row)), "\n")
}
