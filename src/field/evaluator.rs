//! Does the work that a search hands out.

use super::cell::Cell;
use super::job::{Answer, Judge, Work};
use super::plane::Plane;
use super::problem::Problem;
use super::window::Point;
use crate::garch::Params;
use crate::garch::filter::Sample;
use crate::inference::kernel::fitted_omega::fitted_omegas;
use crate::inference::rivals::Troubles;
use crate::inference::rivals::ellipse::{self, Ellipse};
use crate::inference::rivals::likelihood_ratio::LrBootstrap;
use crate::inference::rivals::refits::Refits;
use crate::inference::sps::Sps;
use crate::inference::{Scope, drift};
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
        let (problem, mut troubles) = (&self.problem, Troubles::default());
        let (family, start) = (problem.family(), problem.space.start);
        match work {
            Work::Cells { judge, points } => Answer::Cells(self.cells(judge, points, &mut troubles), troubles),
            Work::Ellipse(kind) => {
                Answer::Ellipse(Ellipse::asymptotic(&self.sample, family, start, *kind, &mut troubles), troubles)
            }
            Work::Refits(indices) => {
                Answer::Refits(Refits::run(&self.sample, family, start, problem.bootstrap_seed, indices.clone()))
            }
        }
    }

    pub fn cells(&self, judge: &Judge, points: &[Point], troubles: &mut Troubles) -> Vec<Cell> {
        let (problem, sample) = (&self.problem, &self.sample);
        let scope = match &self.test {
            OwnTest::Scope(scope) => scope,
            OwnTest::Sps(sps) => {
                let outcomes = drift::outcomes(sps, &sample.returns, points);
                return outcomes.into_iter().map(|outcome| Cell::new(outcome, 0.0)).collect();
            }
        };
        // The rivals estimate ω for themselves.
        let fits_omega = problem.space.plane == Plane::Fitted && matches!(judge, Judge::OwnTest);
        let (indices, thetas) = self.in_model(points, fits_omega);
        let outcomes = match judge {
            Judge::OwnTest => scope.outcomes(sample, &thetas),
            Judge::Ellipse(shape) => {
                thetas.iter().map(|theta| ellipse::outcome(shape.as_ref(), theta, problem.m)).collect()
            }
            &Judge::LikelihoodRatio { r } => {
                let (family, start, seed) = (problem.family(), problem.space.start, problem.bootstrap_seed);
                LrBootstrap { family, start, m: problem.m, r, seed }.outcomes(sample, &thetas, troubles)
            }
        };
        let mut cells = vec![Cell::OUTSIDE; points.len()];
        for ((index, theta), outcome) in indices.into_iter().zip(&thetas).zip(outcomes) {
            cells[index] = Cell::new(outcome, theta.omega());
        }
        cells
    }

    /// Which of the points are in the model, and their θ.
    fn in_model(&self, points: &[Point], fits_omega: bool) -> (Vec<usize>, Vec<Params>) {
        let space = &self.problem.space;
        let admitted: Vec<usize> = (0..points.len()).filter(|&index| space.admits(points[index])).collect();
        let omegas = if fits_omega {
            let admitted_points: Vec<Point> = admitted.iter().map(|&index| points[index]).collect();
            fitted_omegas(&self.sample, space.start, &admitted_points)
        } else {
            vec![Some(1.0); admitted.len()]
        };
        let with_theta =
            |(index, omega): (usize, Option<f64>)| Some((index, space.plane.theta(points[index], omega?)?));
        admitted.into_iter().zip(omegas).filter_map(with_theta).unzip()
    }
}
