use std::ops::ControlFlow;

use super::{answer, ranges};
use crate::analysis::{Analysis, Conclusion, Data, Options};
use crate::field::{Emptiness, Summary, Window};
use crate::formats::link::Link;
use crate::formats::samples;

/// The answer for the S&P 500 in 2014, after `change` has been made to what was read off its region.
fn answer_after(settings: &str, change: impl FnOnce(&mut Summary)) -> String {
    let settings = Link::parse(settings).unwrap().settings;
    let (series, _) = samples::read_sample(&std::fs::read("www/samples/sp500-2014.csv").unwrap()).unwrap();
    let data = Data::of("2014", series, false);
    let options = Options { grid: Some(8), ..settings.options };
    let estimate = options.estimate(&data).unwrap();
    let analysis = Analysis::run(options, data, estimate, &mut |_| ControlFlow::Continue(())).unwrap();
    let mut summary = analysis.summary().clone();
    change(&mut summary);
    answer(Conclusion { summary: &summary, ..analysis.conclusion() })
}

#[test]
fn an_empty_region_is_weighed_by_its_best_p_value() {
    for (settings, best_rank, words) in [
        ("r=10", 91, "p = 0.10 and misses the cut by only 1 rank, so the evidence against the model is weak"),
        ("r=10", 99, "p = 0.020: at this level that is evidence against"),
        ("r=1", 100, "p = 0.010: at this level that is evidence against"),
    ] {
        let answer = answer_after(settings, |summary| {
            (summary.emptiness, summary.best_rank) = (Some(Emptiness::AllRejected), Some(best_rank));
        });
        assert!(answer.contains(words), "{answer}");
    }
}

#[test]
fn a_range_shows_zero_only_if_the_finding_allows_zero() {
    for (clusters, least, words) in [(true, 0.0, "just above 0"), (true, 0.003, "just above 0"), (false, 0.0, "0.00")] {
        let answer = answer_after("", |summary| {
            summary.bounds = Some(Window { low: [least, 0.2], high: [0.4, 0.9] });
            (summary.bounds_without_specks, summary.rules_out_no_clustering) = (None, Some(clusters));
        });
        assert!(answer.contains(&format!("α from {words} to 0.40")), "{answer}");
        assert_eq!(answer.starts_with("Volatility clusters"), clusters);
    }
    assert_eq!(ranges::interval([-0.5, -0.001], [false; 2]), "−0.50 to just below 0");
}
