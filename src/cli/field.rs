//! `scope field`.

use super::Output;
use super::arguments::Field;
use super::input::Input;
use super::work::Work;
use crate::analysis::document::{Report, field_csv};
use crate::analysis::ranges::ranges;
use crate::analysis::{Estimate, wording};
use crate::field::{Batch, Effort, Evaluator, Picture, Summary, Survey};
use crate::inference::Method;
use crate::inference::rivals::Troubles;
use crate::support::error::{Result, ensure, error};
use crate::support::text::joined;

const SKETCH_SIDE: usize = 24;

pub fn run(input @ Input { settings, data, .. }: &Input, options: &Field, work: &Work) -> Result<Output> {
    ensure!(
        options.plane.is_none() || settings.plane() == settings.plane,
        "The {} plane is for GARCH(1,1). Other orders have --plane slice.",
        settings.plane
    );
    let estimate = Estimate::of(data, settings.family(), settings.start_for(data)?)?;
    let problem = settings.problem(data, Some(&estimate))?.ok_or_else(|| error!("This plane needs an estimate."))?;
    let (method, space, n) = (options.method, problem.space, problem.returns.len());
    ensure!(
        method == Method::Scope || space.plane.is_map(),
        "The {method} method needs the fitted or unit-variance plane."
    );
    let (mut survey, batch_size) = match method {
        Method::LrBootstrap => {
            (Survey::new(space, settings.grid.unwrap_or(Effort::FRUGAL_GRID), Effort::frugal(settings.m, n)), 4)
        }
        _ => (Survey::new(space, settings.grid_for(&problem), Effort::scope(settings.m, n)), problem.batch_size()),
    };
    survey.set_focus(estimate.point(&space.plane));

    let mut troubles = Troubles::default();
    work.run(|progress| -> Result<()> {
        let evaluator = Evaluator::new(problem, None)?;
        let rival = evaluator.rival(method, settings.r, &mut troubles);
        while let batches @ [_, ..] = &std::iter::from_fn(|| survey.next_batch(batch_size)).collect::<Vec<Batch>>()[..]
        {
            progress.set_total(survey.progress().1);
            let results = progress.map(
                batches,
                |batch| batch.points.len(),
                |batch| {
                    let mut troubles = Troubles::default();
                    (evaluator.cells(rival.as_deref(), &batch.points, &mut troubles), troubles)
                },
            );
            for (batch, (cells, more)) in batches.iter().zip(results) {
                survey.record(batch, &cells);
                troubles.add(more);
            }
        }
        Ok(())
    })?;

    let summary = Summary::of(&survey, settings.cut());
    let mut report = Report::new(settings, data, &estimate, &survey, &summary);
    if method != Method::Scope {
        report.by_rival(method, troubles);
    }
    if options.csv {
        return Ok(Output { json: String::new(), text: field_csv(&survey, settings.cut()).trim_end().into() });
    }
    let rows = ranges(&space, &summary, &estimate)
        .into_iter()
        .map(|range| format!("  {:<22}{:<24}{}", range.label, range.span_text(), range.estimate_text()));
    let opening = format!(
        "{}\n\n{}\n{}\n{}\n\n  {:<22}{:<24}estimate",
        input.describe(),
        sketch(&survey, settings.cut()),
        report.answer,
        report.promise,
        "",
        "region"
    );
    let notes = [String::new()].into_iter().chain(wording::findings(settings, &summary)).chain(estimate.fit.caveats());
    Ok(Output { json: report.json(), text: joined([opening].into_iter().chain(rows).chain(notes), "\n") })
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
