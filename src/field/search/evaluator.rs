//! Does the work that a search hands out.

use super::job::{Answer, Criterion, Work};
use super::profile::Profiler;
use crate::field::space::bounds::Space;
use crate::field::space::cell::{Cell, Site};
use crate::field::space::plane::Plane;
use crate::field::space::problem::Problem;
use crate::field::space::window::Point;
use crate::garch::Params;
use crate::garch::filter::Sample;
use crate::inference::kernel::fitted_omega::fitted_omegas;
use crate::inference::rivals::FitFailures;
use crate::inference::rivals::ellipse::{self, Ellipse};
use crate::inference::rivals::likelihood_ratio::LrBootstrap;
use crate::inference::rivals::refits::Refits;
use crate::inference::sps::Sps;
use crate::inference::{Outcome, Scope, StoppingRule, drift};
use crate::support::error::{Result, error};

enum OwnTest {
    Scope(Scope),
    Sps(Sps),
}

/// A problem made ready to test.
pub struct Evaluator {
    pub problem: Problem,
    pub sample: Sample,
    test: OwnTest,
}

impl Evaluator {
    /// Takes over the permutations of a `previous` evaluator where they are the same.
    pub fn new(problem: Problem, previous: Option<Self>) -> Result<Self> {
        let draws = |problem: &Problem| {
            (problem.returns.len(), problem.m, problem.statistic, problem.seed, problem.space.plane == Plane::Drift)
        };
        let (n, m, statistic, seed, is_drift) = draws(&problem);
        let test = match previous.filter(|previous| draws(&previous.problem) == draws(&problem)) {
            Some(previous) => previous.test,
            None if is_drift => OwnTest::Sps(Sps::new(n, m, seed)?),
            None => OwnTest::Scope(Scope::new(n, m, statistic, seed)?),
        };
        let test = match test {
            OwnTest::Scope(scope) => {
                OwnTest::Scope(scope.with_start(problem.space.start).with_standardised_residuals(problem.standardise))
            }
            sps @ OwnTest::Sps(_) => sps,
        };
        Ok(Self { sample: Sample::new(&problem.returns)?, problem, test })
    }

    pub fn scope(&self) -> Result<&Scope> {
        match &self.test {
            OwnTest::Scope(scope) => Ok(scope),
            OwnTest::Sps(_) => Err(error!("The drift plane has no GARCH parameters to test. Choose another plane.")),
        }
    }

    pub fn answer(&self, work: &Work) -> Answer {
        let (problem, mut failures) = (&self.problem, FitFailures::default());
        let (family, start) = (problem.family(), problem.space.start);
        match work {
            Work::Cells { space, criterion, sites } => {
                Answer::Cells(self.cells(space, criterion, sites, &mut failures), failures)
            }
            Work::Ellipse(kind) => {
                Answer::Ellipse(Ellipse::asymptotic(&self.sample, family, start, *kind, &mut failures), failures)
            }
            Work::Refits(indices) => {
                Answer::Refits(Refits::run(&self.sample, family, start, problem.bootstrap_seed, indices.clone()))
            }
        }
    }

    /// The same for [our own](Work::is_own) work. A program that calls only this does not hold the rival methods' code.
    pub fn own_answer(&self, work: &Work) -> Option<Answer> {
        let cells = match work {
            Work::Cells { space, criterion: Criterion::OwnTest { stopping, r }, sites } => {
                self.by_own_test(space, sites, *stopping, *r)
            }
            Work::Cells { space, criterion: Criterion::AtGivenHidden, sites } => self.at_given_hidden(space, sites),
            _ => return None,
        };
        Some(Answer::Cells(cells, FitFailures::default()))
    }

    pub fn cells(&self, space: &Space, criterion: &Criterion, sites: &[Site], failures: &mut FitFailures) -> Vec<Cell> {
        let Problem { m, bootstrap_seed: seed, .. } = self.problem;
        match criterion {
            &Criterion::OwnTest { stopping, r } => self.by_own_test(space, sites, stopping, r),
            Criterion::AtGivenHidden => self.at_given_hidden(space, sites),
            // The rivals estimate ω for themselves.
            Criterion::Ellipse(shape) => self.ranked(space, &unprofiled(sites), false, &mut |thetas| {
                thetas.iter().map(|theta| ellipse::outcome(shape.as_ref(), theta, m)).collect()
            }),
            &Criterion::LikelihoodRatio { r } => {
                let bootstrap = LrBootstrap { family: self.problem.family(), start: space.start, m, r, seed };
                let rank = &mut |thetas: &[Params]| bootstrap.outcomes(&self.sample, thetas, failures);
                self.ranked(space, &unprofiled(sites), false, rank)
            }
        }
    }

    /// Each site's first hint is its hidden coordinate.
    pub fn at_given_hidden(&self, space: &Space, sites: &[Site]) -> Vec<Cell> {
        let pairs: Vec<(Point, f32)> = sites.iter().map(|site| (site.point, site.hints[0])).collect();
        self.tested(space, &pairs, StoppingRule::WhenFar)
    }

    fn by_own_test(&self, space: &Space, sites: &[Site], stopping: StoppingRule, r: usize) -> Vec<Cell> {
        let test = |pairs: &[(Point, f32)], stopping| self.tested(space, pairs, stopping);
        match space.plane {
            Plane::Fitted(axes) if axes.is_profiled => {
                Profiler::new(axes, self.sample.len(), self.problem.m, r, &test).cells(sites)
            }
            _ => test(&unprofiled(sites), stopping),
        }
    }

    /// The cell at each point and hidden value.
    fn tested(&self, space: &Space, pairs: &[(Point, f32)], stopping: StoppingRule) -> Vec<Cell> {
        match &self.test {
            OwnTest::Scope(scope) => self.ranked(space, pairs, space.plane.fits_omega(), &mut |thetas| {
                scope.outcomes(&self.sample, thetas, stopping)
            }),
            OwnTest::Sps(sps) => {
                let points: Vec<Point> = pairs.iter().map(|&(point, _)| point).collect();
                let outcomes = drift::outcomes(sps, &self.sample.returns, &points);
                outcomes.into_iter().map(|outcome| Cell::new(outcome, 0.0, 0.0)).collect()
            }
        }
    }

    /// Finds the θ of each point and hidden value that is in the model, and has them ranked.
    fn ranked(
        &self,
        space: &Space,
        pairs: &[(Point, f32)],
        fits_omega: bool,
        rank: &mut dyn FnMut(&[Params]) -> Vec<Outcome>,
    ) -> Vec<Cell> {
        let (mut indices, mut thetas) = (Vec::new(), Vec::new());
        for (index, &(point, hidden)) in pairs.iter().enumerate() {
            let theta = space.plane.theta(point, hidden.into(), 1.0);
            if let Some(theta) = theta.filter(|theta| space.allows(theta) && theta.is_within_bounds()) {
                indices.push(index);
                thetas.push(theta);
            }
        }
        if fits_omega {
            let omegas = fitted_omegas(&self.sample, space.start, &thetas);
            let fitted = indices.into_iter().zip(thetas).zip(omegas);
            (indices, thetas) =
                fitted.filter_map(|((index, theta), omega)| Some((index, theta.with_omega(omega?)))).unzip();
        }
        let mut cells = vec![Cell::OUTSIDE; pairs.len()];
        for ((index, theta), outcome) in indices.into_iter().zip(&thetas).zip(rank(&thetas)) {
            cells[index] = Cell::new(outcome, theta.omega(), pairs[index].1);
        }
        cells
    }
}

/// Each point, with its hidden coordinate at 0.
fn unprofiled(sites: &[Site]) -> Vec<(Point, f32)> {
    sites.iter().map(|site| (site.point, 0.0)).collect()
}
