//! `scope test`.

use std::path::Path;

use serde_json::json;

use super::Output;
use super::flags::Flags;
use super::input::{Input, contents, is_standard_stream};
use crate::garch::{ModelKind, Order};
use crate::library::FitTest;
use crate::printed_fits::{PrintedFit, read_fits};
use crate::series::decoded_text;
use crate::support::error::{Result, ensure, error};
use crate::support::text::numbers;

/// The one fit in the file at `path`, which must not contradict the model's flags.
pub fn read_table(path: &Path, prices: &Path, flags: &Flags) -> Result<PrintedFit> {
    ensure!(
        !is_standard_stream(path) || !is_standard_stream(prices),
        "Only one of FILE and --fit can be standard input."
    );
    let bytes = contents(path)?;
    let text = decoded_text(&bytes).ok_or_else(|| error!("The table of --fit is not text."))?;
    let kind: Option<ModelKind> = flags.get("model").map(str::parse).transpose()?;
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
    let order: Option<Order> = flags.get("order").map(str::parse).transpose()?;
    ensure!(
        kind.is_none_or(|kind| kind == model.kind()) && order.is_none_or(|order| order == model.order()),
        "The table is a fit of {}. Leave out --model and --order: the table sets them.",
        model.title()
    );
    Ok(fit)
}

/// Tests the fit of a `table` if there is one, and otherwise `theta`.
pub fn test(input @ Input { settings, data, .. }: &Input, table: Option<&PrintedFit>, theta: &str) -> Result<Output> {
    let options = &settings.options;
    let (test, lead) = match table {
        Some(table) => (FitTest::of_printed(options, data, table)?, String::new()),
        None => {
            let fit = options.typed_fit(&numbers("θ", theta)?)?;
            let found = options.assess(data, &fit)?;
            (FitTest::of(options, data, &fit.theta, &found), found.theta.describe(4) + "\n")
        }
    };
    let mut json = json!(test);
    if let Some(keys) = json.as_object_mut() {
        // `scope check` makes the checks.
        keys.retain(|key, _| key != "checks" && key != "is_inside");
        keys.insert("inside".into(), test.is_inside.into());
    }
    let verdict = lead + &test.answer;
    Ok(Output { json: json.to_string(), text: format!("{}\n\n{}", input.describe(), input.with_warnings(&verdict)) })
}
