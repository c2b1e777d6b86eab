//! What is said of a finished search. The page, the command line and the library all take their words from here.

use super::checks::{Check, Diagnosis, Remedy};
use super::data::Data;
use super::large_moves::LargeMoves;
use super::plan::Estimate;
use super::ranges::{self, Range};
use super::risk::Risk;
use super::settings::Settings;
use crate::field::{Emptiness, Plane, Search, Space, Summary};
use crate::garch::{Fit, Model};
use crate::inference::Verdict;
use crate::present::wording::{self, Basis, RiskText};
use crate::risk::Forecast;
use crate::risk::horizon::{Future, Simulation};
use crate::series::day_label;

#[derive(Clone, Copy)]
pub struct Conclusion<'a> {
    pub settings: &'a Settings,
    pub data: &'a Data,
    pub estimate: &'a Estimate,
    pub search: &'a Search,
    pub summary: &'a Summary,
    /// None in the drift plane, whose test rests on no variance model, and on the page until the checks are done.
    pub diagnosis: Option<&'a Diagnosis>,
}

impl Conclusion<'_> {
    pub fn space(&self) -> &Space {
        &self.search.problem.space
    }

    /// Whether the table's estimate is the t estimate. The rival methods are all centred on the QMLE.
    pub fn gives_t_estimate(&self) -> bool {
        self.settings.marks_t_estimate() && !self.search.method.is_rival()
    }

    pub fn fit(&self) -> &Fit {
        if self.gives_t_estimate() { &self.estimate.t_fit } else { &self.estimate.fit }
    }

    pub fn ranges(&self) -> Vec<Range> {
        ranges::ranges(self.space(), self.data, Some(self.summary), self.fit(), &self.estimate.drift)
    }

    pub fn long_run_ranges(&self) -> Vec<Range> {
        ranges::long_run_ranges(&self.ranges(), self.data, self.summary, self.fit())
    }

    /// The data's name, with their dates.
    pub fn subject(&self) -> String {
        let (name, series) = (self.data.title(), &self.data.series);
        match series.dates.first().zip(series.dates.last()) {
            Some((&first, &last)) => format!("{name} ({} to {})", day_label(first), day_label(last)),
            None => name,
        }
    }

    /// The model and the test, with all that fixes their random draws.
    pub fn design(&self) -> String {
        let (Settings { statistic, m, r, seed, .. }, n) = (self.settings, self.data.returns.len());
        let test = match self.space().plane.model() {
            Some(model) => format!("{}, {statistic} statistic", self.data.adjustments().after(&model.title())),
            None => "Sign-Perturbed Sums".into(),
        };
        format!("{test}, n = {n}, m = {m}, r = {r}, seed {seed}")
    }

    pub fn answer(&self) -> String {
        wording::answer(self.settings, self.space(), self.data, self.summary, &self.ranges())
    }

    /// The model to try when this one has no region, unless a failed check already points to it.
    pub fn remedy(&self) -> Option<Remedy> {
        let is_rejected = self.summary.emptiness == Some(Emptiness::AllRejected) && self.settings.model() == Model::Gjr;
        let of_check = self.diagnosis.and_then(|diagnosis| diagnosis.first_failure()?.remedy.as_ref());
        Some(Remedy::egarch(self.space().start)).filter(|remedy| is_rejected && of_check != Some(remedy))
    }

    pub fn is_doubted(&self) -> bool {
        self.diagnosis.is_some_and(|diagnosis| diagnosis.first_failure().is_some())
    }

    pub fn promise(&self) -> String {
        let promise = match self.search.method {
            rival if rival.is_rival() => {
                format!("{}: the level is approximate. {}.", rival.title(), self.search.failures().describe())
            }
            _ => wording::promise(self.settings, self.space(), self.data, Some(self.summary)),
        };
        if self.is_doubted() { wording::in_doubt(&promise) } else { promise }
    }

    pub fn findings(&self) -> Vec<String> {
        wording::findings(self.settings, self.space(), self.summary)
    }

    /// Whether the QMLE lies outside a region that there is, and that need not hold it.
    pub fn leaves_out_qmle(&self) -> bool {
        let (search, plane) = (self.search, &self.space().plane);
        let is_by_statistic = !search.method.is_rival() && *plane != Plane::Drift;
        let is_outside = search.at(self.estimate.point(plane)).is_some_and(|at| !at.cell.is_inside(search.cut()));
        is_by_statistic && !self.settings.statistic.is_centred_on_qmle() && self.summary.bounds.is_some() && is_outside
    }

    /// Why it does. `large_moves` is the experiment on the QMLE.
    pub fn note_on_qmle(&self, large_moves: Option<LargeMoves>) -> String {
        let cause = wording::pull_of_large_moves(self.settings, large_moves)
            .unwrap_or_else(|| format!("The {} region is not centred on it.", self.settings.statistic));
        format!("The Gaussian QMLE lies outside the region. {cause}")
    }

    pub fn checks(&self) -> Vec<Check> {
        self.diagnosis.map_or_else(Vec::new, Diagnosis::checks)
    }

    /// Of the most plausible θ that was tested. None for a rival method.
    pub fn best_p_value(&self) -> Option<f64> {
        self.summary.best_rank.map(|rank| Verdict::p_value_of(rank, self.settings.m))
    }

    /// For the expected shortfall and longer horizons. It needs a fitted plane.
    pub fn simulation(&self) -> Simulation {
        let Self { settings, data, search, estimate, .. } = *self;
        let last = data.series.returns().last().copied().unwrap_or(0.0);
        let future = |steps| Future::new(&data.transform, last, steps, data.compounding());
        Simulation::new(search, estimate.fit.params, future, settings.horizon, settings.probability())
    }

    /// The next return's value at risk, and the notes on it. `forecast` is in the data's own unit.
    pub fn risk(&self, forecast: &Forecast) -> RiskText {
        RiskText::of_next_return(self.basis(), forecast)
    }

    /// The same for the horizon, with the simulated figures.
    pub fn risk_in_full(&self, risk: &Risk) -> RiskText {
        RiskText::in_full(self.basis(), risk)
    }

    fn basis(&self) -> Basis<'_> {
        let Self { settings, data, summary, .. } = *self;
        let flaw = wording::shortfall(settings, self.space(), data, Some(summary));
        Basis { settings, data, flaw, is_doubted: self.is_doubted() }
    }
}
