//! A finished search, and the typed results that are read off it. Every front gets its results from here.

use super::checks::{Diagnosis, Remedy};
use super::ranges::{self, Range};
use super::{Data, Estimate, Options, Promise};
use crate::field::{Emptiness, Plane, Search, Space, Summary};
use crate::garch::{Fit, Model};
use crate::inference::Verdict;

#[derive(Clone, Copy)]
pub struct Conclusion<'a> {
    pub options: &'a Options,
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

    pub fn promise(&self) -> Promise {
        Promise::of(self.options, self.space(), self.data, Some(self.summary))
    }

    /// Whether the table's estimate is the t estimate. The rival methods are all centred on the QMLE.
    pub fn gives_t_estimate(&self) -> bool {
        self.options.marks_t_estimate() && !self.search.method.is_rival()
    }

    pub fn fit(&self) -> &Fit {
        if self.gives_t_estimate() { &self.estimate.t_fit } else { &self.estimate.fit }
    }

    pub fn ranges(&self) -> Vec<Range> {
        self.guaranteed(ranges::ranges(self.space(), Some(self.summary), self.fit(), &self.estimate.drift))
    }

    pub fn long_run_ranges(&self) -> Vec<Range> {
        self.guaranteed(ranges::long_run_ranges(&self.ranges(), self.summary, self.fit()))
    }

    fn guaranteed(&self, mut ranges: Vec<Range>) -> Vec<Range> {
        let promise = self.promise();
        for range in &mut ranges {
            range.interval = promise.for_interval(range.interval, range.guarantee(self.options.model));
        }
        ranges
    }

    /// The rows of the table, each with a name of its own.
    pub fn quantities(&self) -> Vec<Range> {
        let shown = |ranges: Vec<Range>| ranges.into_iter().filter(|range| !range.is_repeat).collect::<Vec<_>>();
        let (mut own, mut long_run) = (shown(self.ranges()), shown(self.long_run_ranges()));
        // Where two rows are of one quantity, the plain name goes to the one that the answer quotes.
        for range in &mut long_run {
            if range.name == "alpha" {
                range.name.insert_str(0, "long_run_");
            } else if let Some(twin) = own.iter_mut().find(|twin| twin.name == range.name) {
                twin.name.insert_str(0, "in_sample_");
            }
        }
        // GJR's own α must not take the name of the map's α + γ/2.
        let mut others = ranges::other_parameters(self.space(), self.fit());
        others.iter_mut().for_each(|other| other.name.insert_str(0, "theta_"));
        [own, others, long_run].into_iter().flatten().collect()
    }

    /// The model to try when this one has no region, unless a failed check already points to it.
    pub fn remedy(&self) -> Option<Remedy> {
        let is_rejected = self.summary.emptiness == Some(Emptiness::AllRejected) && self.options.model == Model::Gjr;
        let of_check = self.diagnosis.and_then(|diagnosis| diagnosis.first_failure()?.usable_remedy());
        Some(Remedy::egarch(self.space().start)).filter(|remedy| is_rejected && of_check != Some(remedy))
    }

    pub fn is_doubted(&self) -> bool {
        self.diagnosis.is_some_and(|diagnosis| diagnosis.first_failure().is_some())
    }

    /// Whether the QMLE lies outside a region that there is, and that need not hold it.
    pub fn leaves_out_qmle(&self) -> bool {
        let (search, plane) = (self.search, &self.space().plane);
        let is_by_statistic = !search.method.is_rival() && *plane != Plane::Drift;
        let is_outside = search.at(self.estimate.point(plane)).is_some_and(|at| !at.cell.is_inside(search.cut()));
        is_by_statistic && !self.options.statistic.is_centred_on_qmle() && self.summary.bounds.is_some() && is_outside
    }

    /// Of the most plausible θ that was tested. None for a rival method.
    pub fn best_p_value(&self) -> Option<f64> {
        self.summary.best_rank.map(|rank| Verdict::p_value_of(rank, self.options.m))
    }
}
