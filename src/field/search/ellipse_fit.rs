//! A rival's ellipse, as the fits behind it come in.

use serde::{Deserialize, Serialize};

use super::job::{Answer, Destination, Job, Work};
use crate::inference::Method;
use crate::inference::method::{Covariance, Procedure};
use crate::inference::rivals::FitFailures;
use crate::inference::rivals::ellipse::Ellipse;
use crate::inference::rivals::refits::{REFITS, Refits};
use crate::support::progress::Progress;

/// A job refits about this many returns in all, which takes a few milliseconds.
const RETURNS_A_JOB: usize = 10_000;
const LEAST_FITS_A_JOB: usize = 8;

#[derive(Clone, Serialize, Deserialize)]
pub struct EllipseFit {
    /// None for a bootstrap.
    formula: Option<Covariance>,
    fits_a_job: usize,
    handed_out: usize,
    #[serde(with = "crate::support::progress::Counts")]
    pub progress: Progress,
    /// By first index, so that the ellipse does not depend on which worker answers first.
    refits: Vec<(usize, Refits)>,
    /// From the fits so far. None if their covariance is singular.
    pub ellipse: Option<Ellipse>,
    pub failures: FitFailures,
}

impl EllipseFit {
    /// None for a method whose region is no ellipse.
    pub fn new(method: Method, n: usize) -> Option<Self> {
        let (formula, total) = match method.procedure() {
            Procedure::OwnTest | Procedure::LikelihoodRatio => return None,
            Procedure::Formula(covariance) => (Some(covariance), 1),
            Procedure::Refits => (None, REFITS),
        };
        Some(Self {
            formula,
            fits_a_job: (RETURNS_A_JOB / n).max(LEAST_FITS_A_JOB),
            handed_out: 0,
            progress: Progress::new(0, total),
            refits: Vec::new(),
            ellipse: None,
            failures: FitFailures::default(),
        })
    }

    pub fn is_done(&self) -> bool {
        self.progress.left() == 0
    }

    pub fn next_job(&mut self) -> Option<Job> {
        let indices = self.handed_out..self.progress.total.min(self.handed_out + self.fits_a_job);
        self.handed_out = indices.end;
        let work = self.formula.map_or_else(|| Work::Refits(indices.clone()), Work::Ellipse);
        (!indices.is_empty()).then_some(Job { work, destination: Destination::Fits(indices) })
    }

    pub fn record(&mut self, destination: Destination, answer: Answer) {
        let Destination::Fits(indices) = destination else { return };
        self.progress.finished += indices.len();
        match answer {
            Answer::Ellipse(ellipse, failures) => (self.ellipse, self.failures) = (ellipse, failures),
            Answer::Refits(more) => self.add_refits(indices.start, more),
            Answer::Cells(..) => {}
        }
    }

    /// Does every job in place.
    pub fn complete(&mut self, answer: impl Fn(&Work) -> Answer) {
        while let Some(job) = self.next_job() {
            self.record(job.destination, answer(&job.work));
        }
    }

    fn add_refits(&mut self, first: usize, more: Refits) {
        let mut all = Refits { estimate: more.estimate, ..Refits::default() };
        self.refits.insert(self.refits.partition_point(|&(other, _)| other < first), (first, more));
        for (_, part) in &self.refits {
            all.points.extend(&part.points);
            all.failures.add(part.failures);
        }
        self.failures = all.failures;
        self.ellipse = Ellipse::of_refits(&all, &mut self.failures);
    }
}
