//! What a worker does with each job.

use std::cell::RefCell;

use serde::Serialize;
use wasm_bindgen::JsValue;

use super::jobs::{Cells, FieldJob, Form, Job, KEPT_BYTES, Load, Loaded, Request, Residuals, encode};
use crate::analysis::data::Stored;
use crate::analysis::document::Document;
use crate::analysis::link::{self, Link};
use crate::analysis::{Data, Estimate};
use crate::field::Evaluator;
use crate::field::band::Band;
use crate::garch::Noise;
use crate::garch::diagnostics::Diagnostics;
use crate::garch::filter::Sample;
use crate::garch::qmle::{Family, fit_family};
use crate::inference::Method;
use crate::inference::ellipse::{Ellipse, Refits};
use crate::inference::rivals::Troubles;
use crate::series::{self, Choices, ReadError, Series};
use crate::support::error::{Result, error};

thread_local! {
    /// Only the latest problem is held, so memory does not grow with the number of changes.
    static EVALUATOR: RefCell<Option<Evaluator>> = const { RefCell::new(None) };
}

fn reply<T: Serialize>(result: T) -> Result<JsValue> {
    Ok(encode(&Ok::<T, String>(result)))
}

fn answer(request: JsValue, work: impl FnOnce(Request) -> Result<JsValue>) -> JsValue {
    let request =
        serde_wasm_bindgen::from_value(request).map_err(|cause| error!("A worker could not read its job: {cause}"));
    request.and_then(work).unwrap_or_else(|error| encode(&Err::<(), String>(error.message)))
}

/// Answers a request, or gives null if its file needs [`read_any_file`].
pub fn serve(request: JsValue, file: &[u8]) -> JsValue {
    answer(request, |Request { problem, job }| {
        if let Some(problem) = problem {
            EVALUATOR.set(Some(Evaluator::new(problem.into_owned(), EVALUATOR.take())?));
        }
        match job.into_owned() {
            Job::Load(load) => load_light(&load, file)?.map_or(Ok(JsValue::NULL), reply),
            Job::Simulate { theta, noise, n, seed } => reply(loaded(Data::simulated(theta, &noise, n, seed)?)),
            Job::Estimate { data, family, start } => reply(Estimate::of(&data, family, start)?),
            Job::Diagnose { data, theta, start } => {
                let residuals = Sample::new(&data.returns)?.residuals(&theta, start);
                reply(Residuals { diagnostics: Diagnostics::of(&residuals), noise: Noise::resampled(&residuals) })
            }
            Job::Trials { study, trials } => reply(study.run(trials)?),
            Job::Sample { study, trial } => {
                let problem = study.problem(trial)?;
                let family =
                    if problem.space.plane.is_map() { problem.family() } else { Family::All(study.theta.order) };
                let estimate = fit_family(&Sample::new(&problem.returns)?, family, problem.space.start)?.params;
                reply((problem, estimate))
            }
            Job::Field(job) => EVALUATOR
                .with_borrow(|held| on_field(held.as_ref().ok_or_else(|| error!("A worker lost its data."))?, job)),
        }
    })
}

/// Answers a request to load a file of any kind.
pub fn read_any_file(request: JsValue, file: &[u8]) -> JsValue {
    answer(request, |Request { job, .. }| match &*job {
        Job::Load(load) => reply(read(load, file, |choices| series::read_any(file, &load.options, choices))),
        _ => Err(error!("The reader was sent a job that is not its own.")),
    })
}

fn on_field(evaluator: &Evaluator, job: FieldJob) -> Result<JsValue> {
    let (Evaluator { problem, sample, .. }, mut troubles) = (evaluator, Troubles::default());
    let start = problem.space.start;
    match job {
        FieldJob::Cells { points, lr_bootstrap } => {
            let rival = lr_bootstrap.and_then(|r| evaluator.rival(Method::LrBootstrap, r, &mut troubles));
            reply(Cells { cells: evaluator.cells(rival.as_deref(), &points, &mut troubles), troubles })
        }
        FieldJob::Ellipsoid => reply((Ellipse::asymptotic(sample, problem.family(), start, &mut troubles), troubles)),
        FieldJob::Refits(indices) => {
            reply(Refits::run(sample, problem.family(), start, problem.bootstrap_seed, indices))
        }
        FieldJob::Explain(theta) => reply(evaluator.scope()?.explain(sample, &theta)?),
        FieldJob::Band { estimate, members } => reply(Band::of(sample, start, &estimate, &members)),
    }
}

fn loaded(data: Data) -> Loaded {
    Loaded { data: Ok(data), choices: Choices::default(), saved: None, packed: None }
}

fn packed_if_large(file: &[u8], data: Option<&Data>) -> Option<String> {
    data.filter(|_| file.len() > KEPT_BYTES).map(|data| link::pack(&Stored::of(data)))
}

fn read(
    load: &Load,
    file: &[u8],
    series: impl FnOnce(&mut Choices) -> std::result::Result<Series, ReadError>,
) -> Loaded {
    let mut choices = Choices::default();
    let data = series(&mut choices).map(|series| Data::of(&load.name, series, load.raw));
    Loaded { packed: packed_if_large(file, data.as_ref().ok()), data, choices, saved: None }
}

/// Everything that needs neither a code page nor a workbook parser.
fn load_light(load: &Load, file: &[u8]) -> Result<Option<Loaded>> {
    let (stored, saved) = if load.form == Form::Packed {
        (link::unpack(file)?, None)
    } else if let Some(document) = Document::parse(file).transpose()? {
        let saved = Link { settings: document.settings()?, data: None }.fragment()?;
        (document.data, Some(saved))
    } else {
        let text = series::plain_text(file);
        return Ok(text.map(|text| read(load, file, |choices| series::read_text(text, &load.options, choices))));
    };
    let data = stored.into_data(&load.options, load.raw)?;
    Ok(Some(Loaded { saved, packed: packed_if_large(file, Some(&data)), ..loaded(data) }))
}
