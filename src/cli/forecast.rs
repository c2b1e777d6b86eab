//! `scope forecast`.

use serde_json::json;

use super::input::Input;
use super::runner::Runner;
use super::{Output, check};
use crate::analysis::Conclusion;
use crate::present::wording::Sentences;
use crate::support::error::{Result, ensure};

/// The settings that the interval's promise needs, whatever a saved analysis has.
pub const NEEDED: [(&str, &str); 5] =
    [("statistic", "likelihood"), ("plane", "fitted"), ("beyond", "1"), ("x", ""), ("y", "")];

pub fn run(input: &Input, runner: &Runner, prints_json: bool) -> Result<Output> {
    let model = input.settings.options.model;
    ensure!(model.has_map(), "A forecast needs one lag of each kind, which {} does not have.", model.title());
    let region = runner.region(input)?;
    let mut forecast = runner.watch(|watcher| region.forecast(watcher))?;
    forecast.warnings.splice(0..0, input.note_on_amount.clone());
    let mut json = json!(forecast);
    // The text does not show it, and it takes hundreds of passes over the series.
    json["volatility_band"] = json!(prints_json.then(|| region.volatility_band()));

    let Sentences { shortfall, money, assumption, notes, approximation } = forecast.sentences;
    let assumption = assumption.replace("choose the return type \"simple\"", "add --return-type simple");
    let mut lines = vec![input.with_these_warnings(&forecast.answer, &forecast.warnings), shortfall, money, assumption];
    // That the checks pass would only mislead beside a fit that may have failed.
    let conclusion = region.analysis.conclusion();
    let diagnosis = conclusion.diagnosis.filter(|_| conclusion.is_doubted() || forecast.doubt.is_none());
    lines.extend(check::lines(Conclusion { diagnosis, ..conclusion }).chain([notes, approximation]));
    lines.retain(|line| !line.is_empty());
    Ok(Output { json: json.to_string(), text: format!("{}\n\n{}", input.describe(), lines.join("\n")) })
}
