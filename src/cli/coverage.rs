//! `scope coverage`.

use serde_json::json;

use super::arguments::{Coverage, Model, Test};
use super::input::apply;
use super::output::Output;
use super::runner::Runner;
use crate::analysis::Settings;
use crate::field::PlaneKind;
use crate::study::{self, Study, Tally};
use crate::support::error::Result;
use crate::support::limits::check_trials;
use crate::support::text::{counted, percent};

fn study(model: &Model, test: &Test, options: &Coverage) -> Result<Study> {
    check_trials("--trials", options.trials)?;
    let mut settings = Settings::default();
    apply(&mut settings, &[("model", model.model.clone()), ("order", model.order.clone())])?;
    let usual_theta = Some(settings.model().specification().usual_simulation().into());
    let own = vec![
        ("lab-theta", options.theta.clone().or(usual_theta)),
        ("lab-model", Some(settings.model.to_string())),
        ("lab-order", model.order.clone()),
        ("lab-start", model.start.clone()),
        ("lab-plane", options.plane.clone()),
        ("n", Some(options.n.clone())),
    ];
    apply(&mut settings, &[own, test.pairs()].concat())?;
    settings.lab.process.params()?;
    let lab = &mut settings.lab;
    lab.process.n = settings.simulation.n;
    if options.plane.is_none() && !Study::has_unit_variance(&lab.process.params()?) {
        lab.plane = PlaneKind::Slice;
    }
    lab.scale_returns = options.scale || (lab.plane == PlaneKind::Fitted && !options.raw);
    lab.methods = vec![options.method];
    settings.study(options.noise.parse()?, options.area_points)
}

pub fn run(model: &Model, test: &Test, options: &Coverage, runner: &Runner) -> Result<Output> {
    let (study, trials) = (study(model, test, options)?, options.trials);
    let tallies = runner.run(|threads, watcher| Tally::of_trials(&study, trials, threads, watcher))?;
    let (tally, level) = (&tallies[0], study.level());
    let study::Coverage { of_theta: coverage, in_sample, long_run, relative_area: area, rank_counts } =
        study::Coverage::of(&tallies);
    let json = json!({
        "method": options.method,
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
        options.method.title(),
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
