//! `scope field`.

use super::arguments::Field;
use super::check;
use super::input::Input;
use super::output::Output;
use super::runner::Runner;
use crate::analysis::{Analysis, Conclusion, ranges};
use crate::field::{Picture, Survey};
use crate::formats::document::field_csv;
use crate::support::error::Result;

const SKETCH_SIDE: usize = 24;

pub fn run(input: &Input, options: &Field, runner: &Runner) -> Result<Output> {
    input.check_plane(&options.plane)?;
    let analysis = runner.analyse(input, options.method)?;
    Ok(match options.csv {
        true => Output { json: String::new(), text: field_csv(&analysis.search).trim_end().into() },
        false => Output { json: analysis.json(), text: text(input, &analysis) },
    })
}

fn text(input: &Input, analysis: &Analysis) -> String {
    let conclusion = analysis.conclusion();
    let mut lines = vec![input.describe(), String::new(), sketch(&analysis.search.survey, analysis.search.cut())];
    lines.push(input.with_warnings(&conclusion.answer()));
    lines.extend(conclusion.remedy().map(|remedy| remedy.advice()));
    lines.extend(conclusion.diagnosis.map(check::line));
    lines.extend([conclusion.promise(), String::new()]);
    lines.extend(table_of_ranges(conclusion));
    lines.push(String::new());
    lines.extend(conclusion.findings());
    lines.extend(conclusion.fit().caveats());
    let qmle = analysis.estimate.fit.params.describe(3);
    lines.extend(
        conclusion
            .gives_t_estimate()
            .then(|| format!("The Gaussian quasi-maximum likelihood estimate (QMLE) is {qmle}.")),
    );
    lines.extend(analysis.note_on_qmle());
    lines.join("\n")
}

fn table_of_ranges(conclusion: Conclusion) -> Vec<String> {
    let line = |[label, region, estimate]: [String; 3]| format!("  {label:<27} {region:<23} {estimate}");
    let heading = ["", "region", if conclusion.gives_t_estimate() { "t estimate" } else { "estimate" }];
    let mut lines = vec![line(heading.map(String::from))];
    let (summary, drift) = (Some(conclusion.summary), &conclusion.estimate.drift);
    lines.extend(
        ranges::table(conclusion.space(), conclusion.data, summary, conclusion.fit(), drift).into_iter().map(line),
    );
    if let long_run @ [_, ..] = &conclusion.long_run_ranges()[..] {
        lines.push("  With an approximate allowance for the size of this sample's shocks:".into());
        lines.extend(ranges::rows(long_run).into_iter().map(line));
    }
    lines
}

/// The region in characters.
fn sketch(survey: &Survey, cut: usize) -> String {
    let (whole, [x, y]) = (survey.space.whole, survey.space.plane.symbols());
    let picture = Picture::of(survey, whole, [SKETCH_SIDE; 2]);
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
