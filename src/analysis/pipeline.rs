//! From data and options to typed results, for the command line and the library.
//!
//! The page takes the same steps, but as tasks for its workers, so that it can draw in between.

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use super::Options;
use super::checks::Diagnosis;
use super::conclusion::Conclusion;
use super::data::Data;
use super::large_moves::LargeMoves;
use super::own_fit::{Assessed, OwnFit, assess_on_map};
use super::plan::Estimate;
use super::risk::Risk;
use crate::field::band::{Band, HORIZON, VolatilityBand, members};
use crate::field::{Evaluator, Job, Problem, Search, Summary};
use crate::risk::horizon::PARTS;
use crate::risk::{Forecaster, OneStepForecast};
use crate::support::error::{Result, ensure, error};
use crate::support::progress::{Progress, Watcher};
use crate::support::threads::Threads;

pub struct Analysis {
    pub options: Options,
    pub data: Data,
    pub estimate: Estimate,
    pub search: Search,
    evaluator: Evaluator,
    summary: OnceLock<Summary>,
    diagnosis: OnceLock<Option<Diagnosis>>,
}

impl Analysis {
    /// Searches for the region, from the [adjusted](Data::adjusted) data and the [estimate](Options::estimate) that
    /// these options give. All else is computed when it is asked for.
    pub fn run(options: Options, data: Data, estimate: Estimate, watcher: Watcher) -> Result<Self> {
        let (method, threads) = (options.method, Threads::new(options.threads)?);
        let problem =
            options.problem(&data, Some(&estimate))?.ok_or_else(|| error!("This plane needs an estimate."))?;
        let plane = problem.space.plane;
        ensure!(
            !method.is_rival() || plane.admits_rivals(),
            "The {method} method needs the fitted or unit-variance plane of GARCH(1,1)."
        );

        let evaluator = Evaluator::new(problem.clone(), None)?;
        let mut search = Search::new(Arc::new(problem), method, options.r, options.grid);
        search.set_focus(estimate.point(&plane));
        search.focus_companion(&estimate.fit.params);
        // Each report waits for the next job, since only the search's end shows which job was the last.
        let mut held = None;
        let mut report = |progress| held.replace(progress).map_or(ControlFlow::Continue(()), &mut *watcher);
        search.run(threads.count(), |jobs, progress| {
            threads.map(jobs, |job| evaluator.answer(&job.work), Job::size, progress, &mut report)
        })?;
        _ = watcher(search.progress());
        Ok(Self { options, data, estimate, search, evaluator, summary: OnceLock::new(), diagnosis: OnceLock::new() })
    }

    /// Around a search that was finished elsewhere.
    pub fn of_search(options: Options, data: Data, estimate: Estimate, search: Search) -> Result<Self> {
        let evaluator = Evaluator::new(Problem::clone(&search.problem), None)?;
        Ok(Self { options, data, estimate, search, evaluator, summary: OnceLock::new(), diagnosis: OnceLock::new() })
    }

    /// The same analysis under `options` that differ only in the risk figures. The summary and the checks carry over.
    pub fn with_risk_of(&self, options: Options) -> Result<Self> {
        let copy = Self::of_search(options, self.data.clone(), self.estimate.clone(), self.search.clone())?;
        Ok(Self { summary: self.summary.clone(), diagnosis: self.diagnosis.clone(), ..copy })
    }

    /// Of each of the user's own fits. The drift plane has none.
    pub fn assessments(&self) -> Vec<Assessed> {
        let fits: Vec<OwnFit> = self.options.fits.iter().map(|fit| OwnFit::printed(fit, self.options.unit)).collect();
        assess_on_map(&self.evaluator, &fits, self.data.scale_as_fraction()).unwrap_or_default()
    }

    pub fn summary(&self) -> &Summary {
        self.summary.get_or_init(|| Summary::of(&self.search))
    }

    pub fn conclusion(&self) -> Conclusion<'_> {
        let Self { options, data, estimate, search, .. } = self;
        Conclusion { options, data, estimate, search, summary: self.summary(), diagnosis: self.diagnosis() }
    }

    /// None in the drift plane.
    pub fn diagnosis(&self) -> Option<&Diagnosis> {
        let space = &self.search.problem.space;
        let diagnose = |_| Diagnosis::of(&self.data, &self.estimate.t_fit.params, space.start, self.options.seed).ok();
        self.diagnosis.get_or_init(|| space.plane.model().and_then(diagnose)).as_ref()
    }

    /// The experiment on the QMLE, which can show why the region leaves it out.
    pub fn large_moves(&self) -> Option<LargeMoves> {
        LargeMoves::on_map(&self.evaluator, &self.estimate.fit.params).ok()?
    }

    /// It is empty in the drift plane.
    pub fn volatility_band(&self) -> VolatilityBand {
        let (sample, space) = (&self.evaluator.sample, &self.search.problem.space);
        let scales = space.plane.model().map_or_else(Vec::new, |_| self.data.scales(HORIZON));
        Band::of(sample, space.start, &self.estimate.fit.params, &members(&self.search)).unscaled(&scales)
    }

    /// Of the quantile with this `probability` below it, in the data's own unit.
    pub fn one_step(&self, probability: f64) -> Result<OneStepForecast> {
        ensure!(
            self.search.problem.space.plane.fits_omega() && !self.options.method.is_rival(),
            "A forecast needs ScoPe's own region, in the plane with ω fitted."
        );
        let scaled = Forecaster::new(&self.search, self.estimate.fit.params).forecast(&self.evaluator, probability);
        Ok(self.conclusion().one_step(&scaled))
    }

    /// All the figures for the options' tail and horizon.
    pub fn risk(&self, watcher: Watcher) -> Result<Risk> {
        let (one_step, conclusion) = (self.one_step(self.options.probability())?, self.conclusion());
        let (simulation, indices) = (conclusion.simulation(), Vec::from_iter(0..PARTS));
        let part = |&index: &usize| simulation.part(&self.evaluator, index);
        let parts = Threads::new(self.options.threads)?.map(&indices, part, |_| 1, Progress::new(0, PARTS), watcher)?;
        conclusion.risk(&simulation, &parts, one_step).ok_or_else(|| error!(Failed: "The simulation gave no estimate."))
    }
}
