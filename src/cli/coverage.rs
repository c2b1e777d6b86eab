//! `scope coverage`.

use serde_json::json;

use super::Output;
use super::commands::Coverage;
use super::flags::Flags;
use super::runner::Runner;
use crate::analysis::{LabOptions, Value};
use crate::field::PlaneKind;
use crate::formats::Settings;
use crate::study::{self, Study, Tally};
use crate::support::error::Result;
use crate::support::limits::check_trials;
use crate::support::text::{counted, numbers, percent};
use crate::support::threads::Threads;

fn study(own: &Coverage, flags: &Flags) -> Result<Study> {
    check_trials("--trials", own.trials)?;
    let mut settings = Settings::default();
    flags.apply(&mut settings)?;
    let model = settings.options.model;
    let theta = numbers("θ", own.theta.as_deref().unwrap_or(model.specification().usual_simulation()))?;
    let mut lab =
        LabOptions { start: settings.options.chosen_start(), methods: vec![own.method], ..LabOptions::default() };
    lab.process.set_theta(model, theta);
    lab.process.n = Value::parse("n", &own.n)?;
    lab.plane = match &own.plane {
        Some(plane) => plane.parse()?,
        None if Study::has_unit_variance(&lab.process.params()?) => PlaneKind::UnitVariance,
        None => PlaneKind::Slice,
    };
    lab.scale_returns = own.scale || (lab.plane == PlaneKind::Fitted && !own.raw);
    lab.study(&settings.options, own.noise.parse()?, own.area_points)
}

pub fn run(own: &Coverage, flags: &Flags, runner: &Runner, threads: Option<usize>) -> Result<Output> {
    let (study, trials, threads) = (study(own, flags)?, own.trials, Threads::new(threads)?);
    let tallies = runner.run(|watcher| Tally::of_trials(&study, trials, &threads, watcher))?;
    let (tally, level) = (&tallies[0], study.level());
    let study::Coverage { of_theta: coverage, in_sample, long_run, relative_area: area, rank_counts } =
        study::Coverage::of(&tallies);
    let json = json!({
        "method": own.method,
        "plane": study.plane,
        "trials": trials,
        "level": level,
        "coverage": coverage.map(|estimate| estimate.mean),
        "coverage_std_error": coverage.map(|estimate| estimate.std_error),
        "coverage_in_sample": in_sample.map(|estimate| estimate.mean),
        "coverage_in_sample_std_error": in_sample.map(|estimate| estimate.std_error),
        "coverage_long_run": long_run.map(|estimate| estimate.mean),
        "coverage_long_run_std_error": long_run.map(|estimate| estimate.std_error),
        "relative_area": area.map(|estimate| estimate.mean),
        "relative_area_std_error": area.map(|estimate| estimate.std_error),
        "rank_counts": rank_counts,
        "unfitted": tally.rank_counts[0],
        "fits": tally.failures.fits,
        "failed_fits": tally.failures.failed_fits,
        "singular_covariances": tally.failures.singular_covariances,
    });
    let mut text = format!(
        "{} at {} in the {} plane, over {}:",
        own.method.title(),
        percent(level),
        study.plane,
        counted(trials, "trial")
    );
    for (name, estimate) in [
        ("coverage of the true θ", coverage),
        ("of this sample's α, and β", in_sample),
        ("long-run, with allowance", long_run),
        ("relative area", area),
    ] {
        text.extend(
            estimate.map(|estimate| format!("\n  {name:<26} {:.4} ± {:.4}", estimate.mean, estimate.std_error)),
        );
    }
    text.extend(
        Some(tally.describe_failures())
            .filter(|failures| !failures.is_empty())
            .map(|failures| format!("\n  {failures}")),
    );
    Ok(Output { json: json.to_string(), text })
}
