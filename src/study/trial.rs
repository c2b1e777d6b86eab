//! One simulated sample, and whether each method's region holds the truth.

use std::ops::Range;

use rand::Rng;
use serde::{Deserialize, Serialize};

use crate::field::{EllipseFit, Evaluator, Judge, Plane, PlaneKind, Point, Problem, Space};
use crate::garch::simulation::usual_burn_in;
use crate::garch::{Model, Noise, Params, Start, simulate};
use crate::inference::method::Procedure;
use crate::inference::rivals::Troubles;
use crate::inference::{Method, Statistic};
use crate::numeric::moments::mean_and_deviation;
use crate::numeric::random::{Purpose, generator, uniform};
use crate::support::error::{Result, ensure, error};
use crate::support::limits::{check_level, check_work};

/// Drawing the permutations costs more than using them, so this many trials share one draw. Each trial is still
/// exact, and a test checks that trials which share a draw are no more alike than others.
pub const TRIALS_PER_DRAW: usize = 16;
/// A cell of the likelihood-ratio bootstrap costs m fits, so it gets one area point for this many of the others'.
const LR_THRIFT: usize = 16;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Study {
    pub theta: Params,
    pub n: usize,
    pub noise: Noise,
    pub m: usize,
    pub r: usize,
    pub statistic: Statistic,
    /// None for each sample's true start.
    pub start: Option<Start>,
    /// A slice goes through the true θ.
    pub plane: PlaneKind,
    /// Whether each sample is centred and scaled, as a user's series is.
    pub scale_returns: bool,
    pub standardise: bool,
    pub methods: Vec<Method>,
    /// The random points a trial that measure a region's area.
    pub area_points: usize,
    pub seed: u64,
}

/// One method's result in one trial.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Score {
    /// Of the true θ. Zero if no ω fits there, which counts as a miss.
    pub rank: usize,
    pub area: Option<f64>,
    pub troubles: Troubles,
}

impl Study {
    pub fn has_unit_variance(theta: &Params) -> bool {
        theta.model == Model::GARCH11 && (theta.omega() + theta.persistence() - 1.0).abs() < 1e-9
    }

    pub fn level(&self) -> f64 {
        1.0 - self.r as f64 / self.m as f64
    }

    pub fn validate(&self) -> Result<()> {
        check_level(self.m, self.r)?;
        check_work(self.m, self.n)?;
        self.start.map_or(Ok(()), |start| start.check(&self.theta))?;
        ensure!(!self.methods.is_empty(), "Choose at least one method.");
        ensure!(self.area_points <= 10_000, PastLimit: "There may be 10,000 area points at most; found {}.", self.area_points);
        ensure!(self.plane != PlaneKind::Drift, "Coverage is measured for GARCH parameters, not in the drift plane.");
        ensure!(
            self.theta.model == Model::GARCH11
                || (self.plane == PlaneKind::Slice && !self.methods.iter().any(|method| method.is_rival())),
            "{} has only slices and ScoPe: the other planes and methods are for GARCH(1,1).",
            self.theta.model.title()
        );
        ensure!(
            self.plane != PlaneKind::UnitVariance
                || Self::has_unit_variance(&self.theta)
                || (self.scale_returns && self.theta.is_stationary()),
            "The true θ is not in the unit-variance plane, which needs ω = 1 − α − β. Choose the slice or fitted plane."
        );
        Ok(())
    }

    /// The sample of trial `index`, as a field to be computed.
    pub fn problem(&self, index: usize) -> Result<Problem> {
        let seed_of = |stream: usize| generator(self.seed, Purpose::TrialSeeds, stream as u64).next_u64() >> 11;
        let own_seed = seed_of(2 * index);
        let burn_in = usual_burn_in(&self.theta, self.start.is_none());
        let simulated = simulate(&self.theta, &self.noise, self.n, burn_in, own_seed)?;
        let (mut returns, mut unit) = (simulated.returns, 1.0);
        if self.scale_returns {
            let (centre, deviation) = mean_and_deviation(&returns);
            returns.iter_mut().for_each(|x| *x = (*x - centre) / deviation);
            unit = 1.0 / (deviation * deviation);
        }
        let known = simulated.start.map(|start| start.scaled(unit));
        let start = self.start.or(known).ok_or_else(|| error!("The true start of this model is not known."))?;
        let (held, beyond) = (self.theta.with(0, self.theta.omega() * unit), !self.theta.is_stationary());
        let space = match self.plane {
            PlaneKind::Fitted => Space::map(Plane::Fitted, beyond, start),
            PlaneKind::UnitVariance => Space::map(Plane::UnitVariance, false, start),
            PlaneKind::Slice | PlaneKind::Drift => {
                Space::slice(held, Plane::usual_axes(held.model), 3.0 * held.omega(), beyond, start)
            }
        };
        let Self { m, statistic, standardise, .. } = *self;
        let seed = seed_of(index / TRIALS_PER_DRAW * 2 + 1);
        Ok(Problem { returns, space, m, statistic, standardise, seed, bootstrap_seed: own_seed })
    }

    /// For each trial, a score for each method. Any split of the trials gives the same scores.
    pub fn run(&self, trials: Range<usize>) -> Result<Vec<Vec<Score>>> {
        let mut previous = None;
        let trial = |index| {
            let evaluator = Evaluator::new(self.problem(index)?, previous.take())?;
            let points = self.points(&evaluator.problem);
            let scores = self.methods.iter().map(|&method| self.score(&evaluator, method, &points)).collect();
            previous = Some(evaluator);
            Ok(scores)
        };
        trials.map(trial).collect()
    }

    /// Where the true θ lies in a trial's plane. A slice's held θ is the truth in the sample's own unit.
    pub fn truth(&self, problem: &Problem) -> Option<Point> {
        let plane = &problem.space.plane;
        plane.project(if let Plane::Slice { held, .. } = plane { held } else { &self.theta })
    }

    /// The truth, then the area points.
    fn points(&self, problem @ Problem { space, bootstrap_seed, .. }: &Problem) -> Vec<Point> {
        let (mut rng, counts) = (generator(*bootstrap_seed, Purpose::AreaPoints, 0), space.counts_for_area());
        let candidates = (0..100 * self.area_points).map(|_| space.whole.at([uniform(&mut rng), uniform(&mut rng)]));
        let spread = candidates.filter(|&point| counts(point) && space.admits(point)).take(self.area_points);
        self.truth(problem).into_iter().chain(spread).collect()
    }

    fn score(&self, evaluator: &Evaluator, method: Method, points: &[Point]) -> Score {
        let mut troubles = Troubles::default();
        let (judge, thrift) = match method.procedure() {
            Procedure::OwnTest => (Judge::OwnTest, 1),
            Procedure::Formula(_) | Procedure::Refits => (ellipse_of(evaluator, method, &mut troubles), 1),
            Procedure::LikelihoodRatio => (Judge::LikelihoodRatio { r: self.r }, LR_THRIFT),
        };
        let area_points = (points.len() - 1).div_ceil(thrift);
        let cells = evaluator.cells(&judge, &points[..=area_points], &mut troubles);
        let inside = cells[1..].iter().filter(|cell| cell.is_inside(self.m - self.r)).count();
        let area = (area_points > 0).then(|| inside as f64 / area_points as f64);
        Score { rank: cells[0].rank as usize, area, troubles }
    }
}

fn ellipse_of(evaluator: &Evaluator, method: Method, troubles: &mut Troubles) -> Judge {
    let Some(mut fit) = EllipseFit::new(method, evaluator.sample.len()) else { return Judge::Ellipse(None) };
    fit.complete(|work| evaluator.answer(work));
    troubles.add(fit.troubles);
    Judge::Ellipse(fit.ellipse)
}
