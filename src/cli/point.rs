//! The commands that test nothing: `read` and `fit`.

use serde_json::json;

use super::Output;
use super::input::Input;
use crate::analysis::Estimate;
use crate::garch::Fit;
use crate::garch::estimator::Family;
use crate::series::labels;
use crate::support::error::Result;
use crate::support::text::{joined, significant};

pub fn read(input: &Input) -> Result<Output> {
    let series = &input.data.series;
    let json = json!({
        "column": series.column,
        "kind": series.kind,
        "return_type": series.return_type(),
        "values": series.values,
        "dates": labels(&series.dates),
        "warnings": series.warnings,
        "skipped": series.skipped,
    });
    Ok(Output { json: json.to_string(), text: input.with_warnings(&input.describe()) })
}

pub fn fit(input @ Input { settings, data, .. }: &Input) -> Result<Output> {
    let model = settings.options.model;
    let Estimate { fit, t_fit, .. } = Estimate::of(data, Family::All(model), settings.options.start_for(data)?)?;
    let omega_in_data_unit = data.omega_in_own_unit(&fit.params);
    let json = json!({
        "theta": fit.params.theta(),
        "std_errors": fit.std_errors.as_ref().ok(),
        "converged": fit.converged,
        "boundary": fit.boundary,
        "log_likelihood": fit.log_likelihood,
        "omega_in_data_unit": omega_in_data_unit,
        "caveats": fit.caveats(),
        "t_theta": t_fit.params.theta(),
        "t_std_errors": t_fit.std_errors.as_ref().ok(),
        "warnings": data.series.warnings,
    });

    let mut lines = vec![input.with_warnings(&input.describe())];
    lines.push(format!("\n{} by quasi-maximum likelihood (QMLE), with sandwich standard errors:", model.title()));
    lines.extend(rows(&fit));
    let omega = significant(omega_in_data_unit, 6);
    lines.push(format!("In the data's unit ω is {omega}. The log-likelihood is {:.3}.", fit.log_likelihood));
    lines.extend(fit.caveats());
    lines.push("\nThe t estimate, which weighs large moves down as the sharpest test does:".into());
    lines.extend(rows(&t_fit).chain(t_fit.caveats()));
    Ok(Output { json: json.to_string(), text: joined(lines, "\n") })
}

fn rows(fit: &Fit) -> impl Iterator<Item = String> {
    fit.params.theta().iter().enumerate().map(|(index, &value)| {
        let error =
            fit.std_errors.as_ref().map_or_else(|_| String::new(), |all| format!(" ± {}", significant(all[index], 3)));
        format!("  {:<2} {}{error}", fit.params.model.layout().symbol(index), significant(value, 6))
    })
}
