//! A finished region, and what is computed from it on demand.

use std::sync::Arc;

use pyo3::prelude::*;
use scope_garch::{Check, Guarantee, MapCell, Quantity};
use serde::Serialize;

use crate::options::Options;
use crate::series::Series;
use crate::work::{run, run_for_values};

#[pyclass(frozen, module = "scope_garch._native")]
pub struct Region(Arc<scope_garch::Region>);

/// All that is read off a region at once.
#[derive(Serialize)]
struct Summary {
    alpha: Option<[f64; 2]>,
    beta: Option<[f64; 2]>,
    tilt: Option<[f64; 2]>,
    gamma: Option<[f64; 2]>,
    persistence: Option<[f64; 2]>,
    half_life: Option<[f64; 2]>,
    relative_area: f64,
    best_p_value: Option<f64>,
    quantities: Vec<Quantity>,
    table: Vec<Vec<String>>,
    checks: Vec<Check>,
    check_line: Option<String>,
    changes: Option<Vec<(&'static str, String)>>,
    description: String,
    answer: String,
    promise: String,
    guarantee: Option<Guarantee>,
    findings: Vec<String>,
}

impl Summary {
    fn of(region: &scope_garch::Region) -> Self {
        Self {
            alpha: region.alpha(),
            beta: region.beta(),
            tilt: region.tilt(),
            gamma: region.gamma(),
            persistence: region.persistence(),
            half_life: region.half_life(),
            relative_area: region.relative_area(),
            best_p_value: region.best_p_value(),
            quantities: region.quantities(),
            table: region.table(),
            checks: region.checks(),
            check_line: region.check_line(),
            changes: region.changes().map(|remedy| remedy.pairs()),
            description: region.description(),
            answer: region.answer(),
            promise: region.promise(),
            guarantee: region.guarantee(),
            findings: [region.findings(), region.caveats()].concat(),
        }
    }
}

#[pymethods]
impl Region {
    #[new]
    fn analyse(py: Python, series: &Series, options: Options, progress: Option<Py<PyAny>>) -> PyResult<Self> {
        let series = series.0.clone();
        run(py, progress, move |watcher| scope_garch::analyse(&series, &options.parsed()?, watcher))
            .map(Arc::new)
            .map(Self)
    }

    fn with_risk(&self, py: Python, options: Options) -> PyResult<Self> {
        let region = self.0.clone();
        run(py, None, move |_| region.with_risk(&options.parsed()?.risk)).map(Arc::new).map(Self)
    }

    fn summary(&self, py: Python) -> PyResult<Py<PyAny>> {
        let region = self.0.clone();
        run_for_values(py, None, move |_| Ok(Summary::of(&region)))
    }

    fn contains(&self, py: Python, alpha: f64, beta: f64) -> PyResult<bool> {
        let region = self.0.clone();
        run(py, None, move |_| Ok(region.contains(alpha, beta)))
    }

    fn cells(&self, py: Python) -> PyResult<Py<PyAny>> {
        let region = self.0.clone();
        let row = |MapCell { centre: [alpha, beta], size: [width, height], rank, is_inside, .. }| {
            (alpha, beta, rank, is_inside, width, height)
        };
        run_for_values(py, None, move |_| Ok(region.cells().into_iter().map(row).collect::<Vec<_>>()))
    }

    fn map(&self, py: Python) -> PyResult<Py<PyAny>> {
        let region = self.0.clone();
        run_for_values(py, None, move |_| Ok(region.map()))
    }

    fn forecast(&self, py: Python, progress: Option<Py<PyAny>>) -> PyResult<Py<PyAny>> {
        let region = self.0.clone();
        run_for_values(py, progress, move |watcher| region.forecast(watcher))
    }

    fn report(&self, py: Python, page: Option<String>, embed: bool, progress: Option<Py<PyAny>>) -> PyResult<String> {
        let region = self.0.clone();
        run(py, progress, move |watcher| region.report(page.as_deref(), embed, watcher))
    }

    fn to_json(&self, py: Python) -> PyResult<String> {
        let region = self.0.clone();
        run(py, None, move |_| Ok(region.to_json()))
    }
}
