//! `scope forecast`.

use serde_json::json;

use super::check;
use super::input::Input;
use super::output::Output;
use super::runner::Runner;
use crate::analysis::risk::Risk;
use crate::inference::Method;
use crate::present::wording::{self, RiskText};
use crate::support::error::{Result, ensure};

pub fn run(input @ Input { settings, data, .. }: &Input, runner: &Runner, prints_json: bool) -> Result<Output> {
    let (model, probability) = (settings.model(), settings.probability());
    ensure!(model.has_map(), "A forecast needs one lag of each kind, which {} does not have.", model.title());
    let analysis = runner.analyse(input, Method::Scope)?;
    let risk = runner.watch(|threads, watcher| analysis.risk(threads, watcher))?;
    let (Risk { one_step, at_horizon }, conclusion) = (&risk, analysis.conclusion());
    let text = conclusion.risk_in_full(&risk);
    let [promise, _] = text.promise_and_rest(settings.horizon);
    let RiskText { doubt, answer, mut warnings, shortfall, money, assumption, notes, approximation } = text;
    warnings.splice(0..0, input.note_on_amount.clone());
    let json = json!({
        "tail": probability,
        "level": settings.level(),
        "horizon": settings.horizon,
        "kind": data.series.kind,
        "return_type": data.series.return_type(),
        "bar": wording::next_bar(data),
        "mean": at_horizon.mean,
        "volatility": at_horizon.volatility,
        "quantile": at_horizon.quantile,
        "expected_shortfall": at_horizon.shortfall,
        "gaussian_quantile": risk.gaussian_quantile(probability),
        "square_root_of_time": risk.square_root_of_time(settings.horizon),
        "one_step": { "mean": data.next.mean, "volatility": one_step.volatility, "quantile": one_step.quantile },
        "money": risk.money(settings, data),
        "returns_needed": one_step.returns_needed,
        "doubt": doubt,
        "answer": answer,
        "promise": promise,
        "sentences": {
            "shortfall": shortfall,
            "money": money,
            "assumption": assumption,
            "notes": notes,
            "approximation": approximation,
        },
        "warnings": warnings,
        "checks": conclusion.checks(),
        // The text does not show it, and it takes hundreds of passes over the series.
        "volatility_band": prints_json.then(|| analysis.volatility_band()),
    });
    let assumption = assumption.replace("choose the return type \"simple\"", "add --return-type simple");
    let mut lines = vec![input.with_these_warnings(&answer, &warnings), shortfall, money, assumption];
    lines.extend(conclusion.remedy().map(|remedy| remedy.advice()));
    lines.extend(conclusion.diagnosis.map(check::line));
    lines.extend([notes, approximation]);
    lines.retain(|line| !line.is_empty());
    Ok(Output { json: json.to_string(), text: format!("{}\n\n{}", input.describe(), lines.join("\n")) })
}
