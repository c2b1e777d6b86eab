//! From data and settings to a result, for the command line and the library.
//!
//! The page takes the same steps, but as tasks for its workers, so that it can draw in between.

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use super::checks::Diagnosis;
use super::conclusion::Conclusion;
use super::data::Data;
use super::large_moves::LargeMoves;
use super::own_fit::{Assessed, OwnFit, assess_on_map};
use super::plan::Estimate;
use super::risk::Risk;
use super::settings::Settings;
use crate::field::band::{Band, HORIZON, VolatilityBand, members};
use crate::field::{Evaluator, Job, Problem, Search, Summary};
use crate::formats::document::Results;
use crate::inference::Method;
use crate::risk::horizon::PARTS;
use crate::risk::{Forecast, Forecaster};
use crate::support::error::{Result, ensure, error};
use crate::support::progress::{Progress, Watcher};
use crate::support::threads::Threads;

pub struct Analysis {
    pub settings: Settings,
    pub data: Data,
    pub estimate: Estimate,
    pub search: Search,
    evaluator: Evaluator,
    summary: OnceLock<Summary>,
    diagnosis: OnceLock<Option<Diagnosis>>,
}

impl Analysis {
    /// Searches for the region, from the [adjusted](Data::adjusted) data and the [estimate](Settings::estimate) that
    /// these settings give. All else is computed when it is asked for.
    pub fn run(
        settings: Settings,
        data: Data,
        estimate: Estimate,
        method: Method,
        threads: &Threads,
        watcher: Watcher,
    ) -> Result<Self> {
        let problem =
            settings.problem(&data, Some(&estimate))?.ok_or_else(|| error!("This plane needs an estimate."))?;
        let plane = problem.space.plane;
        ensure!(
            !method.is_rival() || plane.admits_rivals(),
            "The {method} method needs the fitted or unit-variance plane of GARCH(1,1)."
        );

        let evaluator = Evaluator::new(problem.clone(), None)?;
        let mut search = Search::new(Arc::new(problem), method, settings.r, settings.grid);
        search.set_focus(estimate.point(&plane));
        search.focus_companion(&estimate.fit.params);
        // Each report waits for the next job, since only the search's end shows which job was the last.
        let mut held = None;
        let mut report = |progress| held.replace(progress).map_or(ControlFlow::Continue(()), &mut *watcher);
        search.run(threads.count(), |jobs, progress| {
            threads.map(jobs, |job| evaluator.answer(&job.work), Job::size, progress, &mut report)
        })?;
        _ = watcher(search.progress());
        Ok(Self { settings, data, estimate, search, evaluator, summary: OnceLock::new(), diagnosis: OnceLock::new() })
    }

    /// Around a search that was finished elsewhere.
    pub fn of_search(settings: Settings, data: Data, estimate: Estimate, search: Search) -> Result<Self> {
        let evaluator = Evaluator::new(Problem::clone(&search.problem), None)?;
        Ok(Self { settings, data, estimate, search, evaluator, summary: OnceLock::new(), diagnosis: OnceLock::new() })
    }

    /// The same analysis under `settings` that differ only in the risk figures. The summary and the checks carry over.
    pub fn with_risk_of(&self, settings: Settings) -> Result<Self> {
        let copy = Self::of_search(settings, self.data.clone(), self.estimate.clone(), self.search.clone())?;
        Ok(Self { summary: self.summary.clone(), diagnosis: self.diagnosis.clone(), ..copy })
    }

    /// Of each of the user's own fits. The drift plane has none.
    pub fn assessments(&self) -> Vec<Assessed> {
        let fits: Vec<OwnFit> = self.settings.fits.iter().map(|fit| OwnFit::printed(fit, self.settings.unit)).collect();
        assess_on_map(&self.evaluator, &fits, self.data.scale_as_fraction()).unwrap_or_default()
    }

    pub fn summary(&self) -> &Summary {
        self.summary.get_or_init(|| Summary::of(&self.search))
    }

    pub fn conclusion(&self) -> Conclusion<'_> {
        let Self { settings, data, estimate, search, .. } = self;
        Conclusion { settings, data, estimate, search, summary: self.summary(), diagnosis: self.diagnosis() }
    }

    /// None in the drift plane.
    pub fn diagnosis(&self) -> Option<&Diagnosis> {
        let space = &self.search.problem.space;
        let diagnose = |_| Diagnosis::of(&self.data, &self.estimate.t_fit.params, space.start, self.settings.seed).ok();
        self.diagnosis.get_or_init(|| space.plane.model().and_then(diagnose)).as_ref()
    }

    /// Why the QMLE lies outside the region, if it does.
    pub fn note_on_qmle(&self) -> Option<String> {
        let conclusion = Some(self.conclusion()).filter(Conclusion::leaves_out_qmle)?;
        let (scope, sample, start) = (self.evaluator.scope().ok()?, &self.evaluator.sample, conclusion.space().start);
        let large_moves = LargeMoves::behind(&self.estimate.fit.params, scope, self.settings.statistic, sample, start);
        Some(conclusion.note_on_qmle(large_moves))
    }

    /// It needs a plane of a GARCH model.
    pub fn volatility_band(&self) -> VolatilityBand {
        let (sample, start) = (&self.evaluator.sample, self.search.problem.space.start);
        Band::of(sample, start, &self.estimate.fit.params, &members(&self.search)).unscaled(&self.data.scales(HORIZON))
    }

    /// Of the quantile with this `probability` below it, in the data's own unit. It needs a fitted plane.
    pub fn forecast(&self, probability: f64) -> Forecast {
        let forecast = Forecaster::new(&self.search, self.estimate.fit.params).forecast(&self.evaluator, probability);
        self.data.in_own_unit(&forecast, self.settings.level())
    }

    /// All the figures for the settings' tail and horizon. It needs a fitted plane.
    pub fn risk(&self, threads: &Threads, watcher: Watcher) -> Result<Risk> {
        let one_step = self.forecast(self.settings.probability());
        let (simulation, indices) = (self.conclusion().simulation(), Vec::from_iter(0..PARTS));
        let part = |&index: &usize| simulation.part(&self.evaluator, index);
        let parts = threads.map(&indices, part, |_| 1, Progress::new(0, PARTS), watcher)?;
        let at_horizon = simulation.forecast(&parts, &one_step);
        Ok(Risk { one_step, at_horizon: at_horizon.ok_or_else(|| error!(Failed: "The simulation gave no estimate."))? })
    }

    /// The analysis file.
    pub fn json(&self) -> String {
        Results::new(self.conclusion()).json()
    }
}
