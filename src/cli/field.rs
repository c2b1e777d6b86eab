//! `scope field`.

use super::output::Output;
use std::sync::Arc;

use super::arguments::Field;
use super::input::Input;
use super::threads::Threads;
use crate::analysis::document::{Report, field_csv};
use crate::analysis::ranges::ranges;
use crate::analysis::{Estimate, wording};
use crate::field::{Evaluator, Job, Picture, Problem, Search, Survey};
use crate::support::error::{Result, ensure, error};
use crate::support::text::joined;

const SKETCH_SIDE: usize = 24;

pub fn run(input @ Input { settings, data, .. }: &Input, options: &Field, threads: &Threads) -> Result<Output> {
    ensure!(
        options.plane.is_none() || settings.plane() == settings.plane,
        "The {} plane is for GARCH(1,1). Other orders have --plane slice.",
        settings.plane
    );
    let estimate = Estimate::of(data, settings.family(), settings.start_for(data)?)?;
    let problem = settings.problem(data, Some(&estimate))?.ok_or_else(|| error!("This plane needs an estimate."))?;
    let (method, space) = (options.method, problem.space);
    ensure!(!method.is_rival() || space.plane.is_map(), "The {method} method needs the fitted or unit-variance plane.");
    let mut search = Search::new(Arc::new(problem), method, settings.r, settings.grid);
    search.set_focus(estimate.point(&space.plane));
    complete(&mut search, threads)?;

    let (survey, summary) = (&search.survey, search.summary(settings.r));
    let mut report = Report::new(settings, data, &estimate, survey, &summary);
    if method.is_rival() {
        report.by_rival(method, search.troubles);
    }
    if options.csv {
        return Ok(Output { json: String::new(), text: field_csv(survey, settings.cut()).trim_end().into() });
    }
    let rows = ranges(&space, &summary, &estimate)
        .into_iter()
        .map(|range| format!("  {:<22}{:<24}{}", range.label, range.span_text(), range.estimate_text()));
    let opening = format!(
        "{}\n\n{}\n{}\n{}\n\n  {:<22}{:<24}estimate",
        input.describe(),
        sketch(survey, settings.cut()),
        report.answer,
        report.promise,
        "",
        "region"
    );
    let notes = [String::new()].into_iter().chain(wording::findings(settings, &summary)).chain(estimate.fit.caveats());
    Ok(Output { json: report.json(), text: joined([opening].into_iter().chain(rows).chain(notes), "\n") })
}

/// Runs a search on all the threads.
pub fn complete(search: &mut Search, threads: &Threads) -> Result<()> {
    threads.run(|meter| {
        let evaluator = Evaluator::new(Problem::clone(&search.problem), None)?;
        search.run(threads.count(), |jobs, progress| {
            meter.set(progress.finished, progress.total);
            meter.map(jobs, Job::size, |job| evaluator.answer(&job.work))
        });
        Ok(())
    })
}

/// The region in characters.
fn sketch(survey: &Survey, cut: usize) -> String {
    let (whole, [x, y]) = (survey.space.whole, survey.space.plane.symbols());
    let picture = Picture::of(survey, whole, SKETCH_SIDE);
    let glyph = |&rank: &u16| {
        if rank == 0 {
            "  "
        } else if usize::from(rank) <= cut {
            "██"
        } else {
            "· "
        }
    };
    let rows = picture
        .ranks
        .chunks(SKETCH_SIDE)
        .rev()
        .map(|row| format!("  │{}\n", row.iter().map(glyph).collect::<String>().trim_end()));
    format!("  {y}\n{}  └{} {x}\n", rows.collect::<String>(), "──".repeat(SKETCH_SIDE))
}
