//! `scope test`.

use std::path::Path;

use serde_json::json;

use super::arguments::Subject;
use super::input::{Input, contents, is_standard_stream};
use super::output::Output;
use crate::analysis::own_fit::OwnFit;
use crate::garch::{ModelKind, Order};
use crate::present::wording;
use crate::printed_fits::{PrintedFit, read_fits};
use crate::series::decoded_text;
use crate::support::error::{Result, ensure, error};
use crate::support::text::numbers;

/// The one fit in the file at `path`, which must not contradict the model's flags.
pub fn read_table(path: &Path, Subject { file: prices, model: flags, .. }: &Subject) -> Result<PrintedFit> {
    ensure!(
        !is_standard_stream(path) || !is_standard_stream(&prices.path),
        "Only one of FILE and --fit can be standard input."
    );
    let bytes = contents(path)?;
    let text = decoded_text(&bytes).ok_or_else(|| error!("The table of --fit is not text."))?;
    let kind: Option<ModelKind> = flags.model.as_deref().map(str::parse).transpose()?;
    // EGARCH's terms have GJR's names, so the flag stands in for a heading.
    let heading = match kind {
        Some(ModelKind::Egarch) => "EGARCH\n",
        Some(ModelKind::Gjr) => "GJR\n",
        Some(ModelKind::Garch) | None => "",
    };
    let mut fits = read_fits(&format!("{heading}{}", text.trim_start_matches('\u{feff}')))?;
    ensure!(fits.len() < 2, "The table holds {} fits, and this command tests one. Give one at a time.", fits.len());
    let fit = fits.pop().ok_or_else(|| error!("No fit was found: the table of --fit is empty."))?;

    let model = fit.theta.model;
    let order: Option<Order> = flags.order.as_deref().map(str::parse).transpose()?;
    ensure!(
        kind.is_none_or(|kind| kind == model.kind()) && order.is_none_or(|order| order == model.order()),
        "The table is a fit of {}. Leave out --model and --order: the table sets them.",
        model.title()
    );
    Ok(fit)
}

/// Tests the fit of a `table` if there is one, and otherwise `theta`.
pub fn test(input @ Input { settings, data, .. }: &Input, table: Option<&PrintedFit>, theta: &str) -> Result<Output> {
    let fit = match table {
        Some(table) => OwnFit::printed(table, settings.unit),
        None => settings.typed_fit(&numbers("θ", theta)?)?,
    };
    let found = settings.assess(data, &fit)?;

    let mut warnings = data.series.warnings.clone();
    warnings.extend(wording::fit_warnings(settings, &found));
    warnings.extend(table.and_then(PrintedFit::doubt).map(String::from));
    let understood = table.map(|table| {
        let (theta, order) = (&table.theta, table.theta.model.order());
        json!({
            "model": theta.model.kind(),
            "order": order,
            "theta": theta.theta(),
            "unit": found.unit,
            "equation": theta.equation(6),
        })
    });
    let json = json!({
        "rank": found.verdict.rank,
        "statistic": found.verdict.statistic,
        "inside": found.verdict.is_inside(settings.r),
        "p_value": found.verdict.p_value(),
        "theta": found.theta.theta(),
        "mean_square": found.mean_square,
        "likelier_unit": found.likelier_unit,
        "cause": wording::cause_of_rejection(settings, &found),
        "fit": understood,
        "warnings": warnings,
    });
    let verdict = match table {
        Some(table) => wording::printed_fit(settings, table, Ok(&found)),
        None => format!("{}\n{}", found.theta.describe(4), wording::assessment(settings, &found)),
    };
    Ok(Output { json: json.to_string(), text: format!("{}\n\n{}", input.describe(), input.with_warnings(&verdict)) })
}
