//! The coverage lab.

use super::screen::Screen;
use crate::page::lab::{Lab, Pace};
use crate::present::figure::{heatmap, lab as charts};
use crate::study::Tally;
use crate::web::dom;

const RECENT_TRIALS: usize = 12;

/// The latest hits and misses, in the last cell of each row.
fn show_recent(tallies: &[&Tally]) {
    for (cell, tally) in dom::all("#lab-table td:last-child").iter().zip(tallies) {
        let is_hit = |trial: usize| tally.hits[trial] > trial.checked_sub(1).map_or(0, |before| tally.hits[before]);
        let recent: Vec<bool> =
            (tally.hits.len().saturating_sub(RECENT_TRIALS)..tally.hits.len()).map(is_hit).collect();
        dom::rebuild(cell, &format!("{recent:?}"), |cell| {
            for is_hit in &recent {
                let (sign, class) = if *is_hit { ("●", "hit") } else { ("✕", "miss") };
                dom::append(cell, "span", sign, &[("class", class)]);
            }
        });
    }
}

pub fn show(lab: &Lab, screen: &Screen) {
    dom::set_text("lab-play-label", if lab.pace == Pace::Playing { "Pause" } else { "Play" });
    dom::set_text("lab-fast-label", if lab.pace == Pace::Fast { "Stop" } else { "Fast-forward" });
    dom::set_text("lab-step-label", if lab.is_verdict_withheld { "Verdict" } else { "Step" });
    let Some(study) = &lab.study else { return };
    dom::set_attribute(&dom::by_id("lab-status"), "data-trials", &lab.trials().to_string());
    let tallies: Vec<&Tally> = lab.shown().map(|(tally, _)| tally).collect();
    let row = |tally: &&Tally| {
        let [coverage, area] = [tally.coverage(), tally.area()]
            .map(|estimate| estimate.map(|estimate| [estimate.mean, estimate.std_error].map(|share| 100.0 * share)));
        vec![
            tally.row.title().into(),
            coverage.map_or_else(
                || "–".into(),
                |[mean, error]| {
                    if error > 0.0 { format!("{mean:.1} ± {error:.1}\u{a0}%") } else { format!("{mean:.1}\u{a0}%") }
                },
            ),
            area.map_or_else(|| "–".into(), |[mean, _]| format!("{mean:.1}\u{a0}%")),
            String::new(),
        ]
    };
    dom::set_rows("lab-table", &tallies.iter().map(row).collect::<Vec<_>>());
    show_recent(&tallies);
    let failures = tallies.iter().map(|tally| (tally.row.title(), tally.describe_failures()));
    dom::set_list(
        "lab-troubles",
        &failures
            .filter(|(_, text)| !text.is_empty())
            .map(|(title, text)| format!("{title}: {text}."))
            .collect::<Vec<_>>(),
    );

    dom::show("lab-hint", lab.goal == 0);
    let extras = heatmap::Extras { hides_truth: lab.is_verdict_withheld, ..Default::default() };
    match lab.scene.as_ref().filter(|scene| scene.can_be_drawn()) {
        Some(scene) => _ = screen.draw("lab-field", 0.95, |figure| heatmap::draw(figure, scene, &extras)),
        // The last picture stays until the next is ready, but not for a call.
        None if lab.trials() == 0 || lab.is_verdict_withheld => _ = screen.draw("lab-field", 1.0, |_| ()),
        None => {}
    }
    screen.draw("lab-coverage", 0.95, |figure| charts::coverage(figure, study, &tallies));
    let scope = tallies.first().filter(|tally| !tally.row.method.is_rival());
    screen.draw("lab-ranks", 0.95, |figure| scope.map(|tally| charts::ranks(figure, study, tally)));
}
