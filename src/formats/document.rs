//! The files that an analysis is exported as.

use std::collections::BTreeMap;
use std::fmt::Write;

use serde::{Deserialize, Serialize};

use super::Settings;
use super::stored::Stored;
use crate::analysis::{Conclusion, Range};
use crate::field::Search;
use crate::inference::rivals::FitFailures;
use crate::inference::{Guarantee, Method};
use crate::present::wording;
use crate::present::wording::checks::{Check, checks};
use crate::support::error::{Result, ensure, error};
use crate::support::json::{Object, to_json};

const FORMAT: &str = "scope-analysis";
const VERSION: u64 = 1;

/// The part of an exported analysis that opens it again. Its results are recomputed, not trusted.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Document {
    format: String,
    version: u64,
    settings: BTreeMap<String, String>,
    pub data: Stored,
}

#[derive(Deserialize)]
struct Versioned {
    version: u64,
}

/// The whole analysis.
#[derive(Serialize)]
struct Results {
    format: &'static str,
    version: u64,
    settings: Object<String>,
    method: Method,
    #[serde(skip_serializing_if = "Option::is_none")]
    troubles: Option<FitFailures>,
    answer: String,
    promise: String,
    /// For the pair on the two axes.
    guarantee: Option<Guarantee>,
    /// About the data.
    warnings: Vec<String>,
    checks: Vec<Check>,
    relative_area: f64,
    area_beyond: f64,
    budget_used_up: bool,
    /// Of the most plausible θ that was tested. Null for a rival method.
    best_p_value: Option<f64>,
    /// An unbounded end is null, and so is the range of an empty region.
    ranges: Object<Option<[f64; 2]>>,
    /// Likewise, with the approximate allowance. Null unless the region is ScoPe's, in a fitted plane.
    long_run: Option<Object<Option<[f64; 2]>>>,
    pieces: usize,
    rules_out_no_clustering: Option<bool>,
    rules_out_symmetry: Option<bool>,
    /// Whether a rise lowers the volatility under every θ of the region.
    rises_calm: bool,
    theta: Vec<f64>,
    std_errors: Option<Vec<f64>>,
    t_theta: Vec<f64>,
    t_std_errors: Option<Vec<f64>>,
    /// Left, right, bottom and top of `ranks`.
    window: [f64; 4],
    ranks: Vec<Vec<Option<u16>>>,
    data: Stored,
}

impl Document {
    /// None if these bytes are not an exported analysis.
    pub fn parse(bytes: &[u8]) -> Option<Result<Self>> {
        let json = std::str::from_utf8(bytes).ok()?.trim_start_matches('\u{feff}').trim_start();
        (json.starts_with('{') && json.contains(FORMAT)).then(|| {
            let damaged = |cause: serde_json::Error| {
                error!("This analysis file is damaged: {}.", crate::support::text::shortened(&cause.to_string(), 120))
            };
            let Versioned { version } = serde_json::from_str(json).map_err(damaged)?;
            ensure!(
                version == VERSION,
                "This analysis file has format version {version}, and this release reads version {VERSION}."
            );
            serde_json::from_str(json).map_err(damaged)
        })
    }

    /// The same for a file in any encoding, or zipped. None if it holds something else.
    pub fn in_file(bytes: &[u8]) -> Result<Option<Self>> {
        crate::series::decoded_text(bytes).and_then(|text| Self::parse(text.as_bytes())).transpose()
    }

    pub fn settings(&self) -> Result<Settings> {
        let read = Settings::of_stored(&Vec::from_iter(self.settings.clone()));
        let valid = read.and_then(|settings| settings.validate().map(|()| settings));
        valid.map_err(|cause| cause.after("This analysis file cannot be used."))
    }
}

/// The analysis file.
pub fn json(conclusion: Conclusion, settings: &Settings) -> String {
    let Conclusion { data, estimate, search, summary, .. } = conclusion;
    let (space, is_by_rival) = (conclusion.space(), search.method.is_rival());
    let by_name =
        |ranges: Vec<Range>| Object(ranges.into_iter().map(|range| (range.name, range.interval.span())).collect());
    let mut long_run = by_name(conclusion.long_run_ranges());
    for name in ["alpha", "persistence", "half_life"] {
        if long_run.0.iter().all(|(other, _)| other != name) {
            long_run.0.push((name.into(), None));
        }
    }
    to_json(&Results {
        format: FORMAT,
        version: VERSION,
        settings: Object::of(settings.stored_pairs()),
        method: search.method,
        troubles: is_by_rival.then(|| search.failures()),
        answer: wording::answer(conclusion),
        promise: wording::promise(conclusion),
        guarantee: conclusion.promise().guarantee,
        warnings: data.series.warnings.clone(),
        checks: checks(data, conclusion.diagnosis),
        relative_area: summary.relative_area,
        area_beyond: summary.area_beyond,
        budget_used_up: summary.has_spent_budget,
        best_p_value: conclusion.best_p_value(),
        ranges: by_name(conclusion.ranges()),
        long_run: (space.plane.fits_omega() && !is_by_rival).then_some(long_run),
        pieces: summary.pieces,
        rules_out_no_clustering: summary.rules_out_no_clustering,
        rules_out_symmetry: summary.rules_out_symmetry(),
        rises_calm: summary.rises_calm,
        theta: estimate.fit.params.theta().to_vec(),
        std_errors: estimate.fit.std_errors.clone().ok(),
        t_theta: estimate.t_fit.params.theta().to_vec(),
        t_std_errors: estimate.t_fit.std_errors.clone().ok(),
        window: space.whole.sides(),
        ranks: search.survey.base.lattice.rows(),
        data: Stored::of(data),
    })
}

/// One row for each cell of the map that is in the model, was tested and was not split.
/// It holds no text of the user's, so none can act as a formula.
pub fn field_csv(search: &Search) -> String {
    let (plane, cut) = (&search.problem.space.plane, search.cut());
    let names = plane.model().map_or_else(|| "constant,ar1".into(), |model| model.layout().names().join(","));
    let mut csv = format!("{names},rank,inside,cell_width,cell_height\n");
    for tested in search.cells() {
        let theta = tested.theta(plane);
        let values = crate::support::text::joined(theta.as_ref().map_or(&tested.point[..], |theta| theta.theta()), ",");
        let [width, height] = tested.size;
        _ = writeln!(csv, "{values},{},{},{width},{height}", tested.cell.rank, u8::from(tested.cell.is_inside(cut)));
    }
    csv
}
