//! What a worker does with each request.

use std::ops::ControlFlow;

use super::message::{Basic, Export, Extra, Form, KEPT_BYTES, Load, Loaded, Reply};
use crate::analysis::{Analysis, Data, Diagnosis, Estimate, LargeMoves, assess_on_map, compare};
use crate::field::band::Band;
use crate::field::{Evaluator, Problem};
use crate::formats::document::Document;
use crate::formats::link::{self, Link};
use crate::formats::samples::read_sample;
use crate::formats::stored::Stored;
use crate::garch::Noise;
use crate::garch::filter::Sample;
use crate::garch::qmle::fit_family;
use crate::inference::check_arithmetic;
use crate::present::report;
use crate::series::{self, Choices, ReadOptions};
use crate::support::error::{Result, error};

#[derive(Default)]
pub struct Worker {
    /// Only the latest problem is held, so memory does not grow with the number of changes.
    evaluator: Option<Evaluator>,
    has_passed_self_test: bool,
}

impl Worker {
    /// It comes before each request, with the problem if that has changed.
    pub fn prepare(&mut self, problem: Option<Problem>) -> Result<()> {
        if !self.has_passed_self_test {
            check_arithmetic()?;
            self.has_passed_self_test = true;
        }
        if let Some(problem) = problem {
            self.evaluator = Some(Evaluator::new(problem, self.evaluator.take())?);
        }
        Ok(())
    }

    fn evaluator(&self) -> Result<&Evaluator> {
        self.evaluator.as_ref().ok_or_else(|| error!(Failed: "A worker lost its data."))
    }

    pub fn serve_basic(&self, request: &Basic, file: &[u8]) -> Result<Reply> {
        Ok(match request {
            Basic::Sample(load) => {
                let (series, choices) =
                    read_sample(file).ok_or_else(|| error!("The sample is damaged. Reload the page."))?;
                Reply::of(&Loaded { choices, ..Loaded::plain(Ok(Data::of(&load.name, series, load.raw))) })
            }
            Basic::Estimate { data, family, start } => Reply::of(&Estimate::of(data, *family, *start)?),
            Basic::Check { data, theta, start, seed } => Reply::of(&Diagnosis::of(data, theta, *start, *seed)?),
            Basic::Search(work) => {
                let answer = self.evaluator()?.own_answer(work);
                Reply::of(&answer.ok_or_else(|| error!(Failed: "A worker was sent a job that is not its own."))?)
            }
            Basic::Forecast { forecaster, probability } => {
                Reply::of(&forecaster.forecast(self.evaluator()?, *probability))
            }
        })
    }

    pub fn serve_extra(&self, request: &Extra) -> Result<Reply> {
        let evaluator = || self.evaluator();
        Ok(match request {
            Extra::Simulate { theta, noise, n, seed } => {
                Reply::of(&Loaded::plain(Ok(Data::simulated(*theta, noise, *n, *seed)?)))
            }
            Extra::Compare { data, seed } => Reply::of(&compare(data, *seed)?),
            Extra::Noise { data, theta, start } => {
                Reply::of(&Noise::resampled(&Sample::new(&data.returns)?.residuals(theta, *start)))
            }
            Extra::Trials { study, trials } => Reply::of(&study.run(trials.clone())?),
            Extra::TrialSample { study, trial } => {
                let draw = study.draw(*trial)?;
                let problem = &draw.problem;
                let fit = fit_family(&Sample::new(&problem.returns)?, problem.family(), problem.space.start)?;
                Reply::of(&(draw, fit.params))
            }
            Extra::Stretch(stretch) => Reply::of(&stretch.figures()?),
            Extra::Judge { record, seed } => Reply::of(&record.verdict(*seed)),
            Extra::Export(export) => Reply::of(&write(export)?),
            Extra::Pack(data) => Reply::of(&link::pack(&Stored::of(data))),
            Extra::Search(work) => Reply::of(&evaluator()?.answer(work)),
            Extra::Explain(theta) => Reply::of(&evaluator()?.scope()?.explain(&evaluator()?.sample, theta)?),
            Extra::LargeMoves(theta) => Reply::of(&LargeMoves::on_map(evaluator()?, theta)?),
            Extra::Assess { fits, scale } => Reply::of(&assess_on_map(evaluator()?, fits, *scale)?),
            Extra::Band { estimate, members } => {
                let Evaluator { problem, sample, .. } = evaluator()?;
                Reply::of(&Band::of(sample, problem.space.start, estimate, members))
            }
            Extra::Part { simulation, part } => Reply::of(&simulation.part(evaluator()?, *part)),
        })
    }
}

/// By the code that the command line uses, so that both write the same file.
fn write(Export { format, settings, data, estimate, scene, sharing }: &Export) -> Result<String> {
    let (settings, search) = (Link::parse(settings)?.settings, scene.search.clone());
    let analysis = Analysis::of_search(settings.options.clone(), data.clone(), estimate.clone(), search)?;
    report::write(*format, &analysis, &settings, scene, sharing, &mut |_| ControlFlow::Continue(()))
}

/// Loads a file of any kind, a saved analysis, or a link's data.
pub fn read_any_file(load: &Load, file: &[u8]) -> Result<Reply> {
    if load.form == Form::Packed {
        return Ok(Reply::of(&from_stored(load, file, link::unpack(file)?)?));
    }
    let loaded = if let Some(document) = Document::in_file(file)? {
        let saved = Link { settings: document.settings()?, data: None }.fragment()?;
        Loaded { saved: Some(saved), ..from_stored(load, file, document.data)? }
    } else {
        let mut choices = Choices::default();
        let data = series::read_any(file, &load.options, &mut choices).map(|read| Data::of(&load.name, read, load.raw));
        let packed = data.as_ref().ok().filter(|_| file.len() > KEPT_BYTES).map(|data| pack_whole(load, file, data));
        Loaded { packed, data, choices, saved: None }
    };
    Ok(Reply::of(&loaded))
}

fn from_stored(load: &Load, file: &[u8], stored: Stored) -> Result<Loaded> {
    let packed = (file.len() > KEPT_BYTES).then(|| link::pack(&stored));
    Ok(Loaded { packed, ..Loaded::plain(Ok(stored.into_data(&load.options, load.raw)?)) })
}

/// The file's series with all its dates, so that the range can be widened after a reload. Where the whole cannot be read,
/// as when it is too long, the `part` in use serves, and knows which rows it lacks.
fn pack_whole(load: &Load, file: &[u8], part: &Data) -> String {
    let all_dates = ReadOptions { from: None, to: None, kind: Some(part.series.kind), ..load.options.clone() };
    let is_cut = part.series.provenance.left_out_ms != [None; 2];
    let whole = is_cut.then(|| series::read(file, &all_dates).ok()).flatten().map(|mut whole| {
        whole.provenance.other_kind = part.series.provenance.other_kind;
        Data::of(&load.name, whole, load.raw)
    });
    link::pack(&Stored::of(whole.as_ref().unwrap_or(part)))
}
