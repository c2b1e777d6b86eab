//! `scope check`, and the one line that other commands print of it.

use serde_json::json;

use super::Output;
use super::input::Input;
use super::runner::Runner;
use crate::analysis::{Conclusion, Data, Diagnosis, Estimate, Options, fit_and_check, news_impact};
use crate::present::wording::checks as wording;
use crate::present::wording::checks::Check;
use crate::present::wording::remedy::advice;
use crate::support::error::Result;
use crate::support::text::joined;

pub fn run(input @ Input { settings, data, .. }: &Input, runner: &Runner) -> Result<Output> {
    let options @ &Options { model, seed, .. } = &settings.options;
    let (Estimate { fit: qmle, t_fit, .. }, diagnosis) =
        runner.run(|_| fit_and_check(data, model, options.start_for(data)?, seed))?;
    let checks = wording::checks(data, Some(&diagnosis));
    let json = json!({
        "checks": checks,
        "answer": wording::line(data, &diagnosis),
        "theta": qmle.params.theta(),
        "log_likelihood": qmle.log_likelihood,
        "news_impact": news_impact(data, &qmle.params)?,
        "t_theta": t_fit.params.theta(),
        "warnings": data.series.warnings,
    });

    let mut lines = vec![input.describe(), String::new(), input.with_warnings(&line(data, &diagnosis)), String::new()];
    lines.push(format!(
        "{} has the Gaussian log-likelihood {:.1} at its quasi-maximum likelihood estimate (QMLE).",
        model.title(),
        qmle.log_likelihood
    ));
    lines.push(format!("Its t estimate is {}.", t_fit.params.describe(3)));
    lines.extend(checks.iter().map(row));
    lines.extend([String::new(), wording::CAUTION.into()]);
    Ok(Output { json: json.to_string(), text: joined(lines, "\n") })
}

fn row(check: &Check) -> String {
    format!("  {:<17}{:<19}{}", check.name, check.outcome(), with_remedy(check))
}

fn with_remedy(check: &Check) -> String {
    joined([check.finding.clone()].into_iter().chain(check.changes.as_ref().map(advice)), " ")
}

/// That all is well, or else the first failure with its remedy.
fn line(data: &Data, diagnosis: &Diagnosis) -> String {
    let checks = wording::checks(data, Some(diagnosis));
    checks.iter().find(|check| check.failed).map_or_else(|| wording::line(data, diagnosis), with_remedy)
}

/// That line for a region, after the remedy for an empty one.
pub fn lines(conclusion @ Conclusion { data, diagnosis, .. }: Conclusion) -> impl Iterator<Item = String> {
    conclusion.remedy().as_ref().map(advice).into_iter().chain(diagnosis.map(|diagnosis| line(data, diagnosis)))
}
