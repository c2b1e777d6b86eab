//! `scope region` and `scope field`.

use super::commands::Field;
use super::input::Input;
use super::runner::Runner;
use super::{Output, check};
use crate::analysis::Conclusion;
use crate::field::{Picture, Survey};
use crate::formats::document::field_csv;
use crate::library::Region;
use crate::present::table;
use crate::support::error::Result;

const SKETCH_SIDE: usize = 24;

pub fn run(mut input: Input, own: &Field, runner: &Runner) -> Result<Output> {
    input.settings.options.method = own.method;
    let region = runner.region(&input)?;
    Ok(match own.csv {
        true => Output { json: String::new(), text: field_csv(&region.analysis.search).trim_end().into() },
        false => Output { json: region.to_json(), text: text(&input, &region) },
    })
}

fn text(input: &Input, region: &Region) -> String {
    let conclusion @ Conclusion { search, .. } = region.analysis.conclusion();
    let mut lines = vec![input.describe(), String::new(), sketch(&search.survey, search.cut())];
    lines.push(input.with_warnings(&region.answer()));
    lines.extend(check::lines(conclusion));
    lines.extend([region.promise(), String::new()]);
    lines.extend(table_of_ranges(conclusion));
    lines.push(String::new());
    lines.extend(region.findings());
    if conclusion.gives_t_estimate() {
        let qmle = region.estimate().params.describe(3);
        lines.push(format!("The Gaussian quasi-maximum likelihood estimate (QMLE) is {qmle}."));
    }
    lines.extend(region.caveats());
    lines.join("\n")
}

fn table_of_ranges(conclusion @ Conclusion { options, data, estimate, summary, .. }: Conclusion) -> Vec<String> {
    let line = |[label, region, estimate]: [String; 3]| format!("  {label:<27} {region:<23} {estimate}");
    let heading = ["", "region", if conclusion.gives_t_estimate() { "t estimate" } else { "estimate" }];
    let own = table::own_rows(conclusion.space(), data, Some(summary), conclusion.fit(), &estimate.drift);
    let mut lines: Vec<String> = [heading.map(String::from)].into_iter().chain(own).map(line).collect();
    if let long_run @ [_, ..] = &conclusion.long_run_ranges()[..] {
        lines.push("  With an approximate allowance for the size of this sample's shocks:".into());
        lines.extend(table::rows_of(long_run, options.model, data, "none").into_iter().map(line));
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
