//! One simulated sample, and whether each method's region holds the truth.

use std::ops::Range;

use rand::Rng;
use serde::{Deserialize, Serialize};

use crate::field::{
    Cell, Criterion, EllipseFit, Evaluator, Plane, PlaneKind, Point, Problem, Site, Space, scale_allowance,
};
use crate::garch::Coordinate;
use crate::garch::simulation::usual_burn_in;
use crate::garch::{Model, Noise, Params, Start, simulate};
use crate::inference::method::Procedure;
use crate::inference::rivals::FitFailures;
use crate::inference::{Method, Statistic, StoppingRule};
use crate::numeric::moments::mean_and_deviation;
use crate::numeric::random::{Purpose, generator, uniform};
use crate::support::error::{Result, ensure, error};
use crate::support::limits::{check_level, check_work};

/// Drawing the permutations costs more than using them, so this many trials share one draw. Each trial is still
/// exact, and a test checks that trials which share a draw are no more alike than others.
pub const TRIALS_PER_DRAW: usize = 16;
/// A cell of the likelihood-ratio bootstrap costs m fits, so it gets one area point for this many of the others'.
const LR_THRIFT: usize = 16;
/// Cells tried on each side of the true α, for one whose allowance reaches it.
const ALLOWANCE_STEPS: i32 = 16;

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

/// What a region is to hold.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Target {
    /// The true θ's own point.
    Truth,
    /// (vα, β), where v is the mean square of this sample's true noise.
    InSample,
    /// The true (α, β), within the allowance of some accepted cell. Its rank is 1 or m.
    LongRun,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Row {
    pub method: Method,
    pub target: Target,
}

impl Row {
    pub fn title(self) -> &'static str {
        match self.target {
            Target::Truth => self.method.title(),
            Target::InSample => "ScoPe, this sample's α",
            Target::LongRun => "ScoPe, long-run α",
        }
    }
}

/// One trial's sample, and where its targets lie.
#[derive(Serialize, Deserialize)]
pub struct Draw {
    pub problem: Problem,
    pub truth: Point,
    /// Meaningful in a fitted plane.
    pub in_sample: Point,
}

/// One row's result in one trial.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Score {
    /// Of the true θ. Zero if no ω fits there, which counts as a miss.
    pub rank: usize,
    pub area: Option<f64>,
    pub failures: FitFailures,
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
        self.start.map_or(Ok(()), |start| self.theta.check_start(start))?;
        ensure!(!self.methods.is_empty(), "Choose at least one method.");
        ensure!(self.area_points <= 10_000, PastLimit: "There may be 10,000 area points at most; found {}.", self.area_points);
        ensure!(self.plane != PlaneKind::Drift, "Coverage is measured for GARCH parameters, not in the drift plane.");
        let model = self.theta.model;
        let has_plane = match self.plane {
            PlaneKind::Fitted => model.has_map(),
            PlaneKind::UnitVariance => model == Model::GARCH11,
            PlaneKind::Slice | PlaneKind::Drift => true,
        };
        ensure!(has_plane, "{} has no {} plane. Choose the slice.", model.title(), self.plane);
        ensure!(
            model == Model::GARCH11 || !self.methods.iter().any(|method| method.is_rival()),
            "{} has only ScoPe: the other methods are for GARCH(1,1).",
            model.title()
        );
        ensure!(
            self.plane != PlaneKind::UnitVariance
                || Self::has_unit_variance(&self.theta)
                || (self.scale_returns && self.theta.is_stationary()),
            "The true θ is not in the unit-variance plane, which needs ω = 1 − α − β. Choose the slice or fitted plane."
        );
        Ok(())
    }

    /// What is tallied: each method against the truth, and in a fitted plane ScoPe against its two other targets.
    pub fn rows(&self) -> Vec<Row> {
        let mut rows = Vec::new();
        for &method in &self.methods {
            let has_all_targets = self.plane == PlaneKind::Fitted && !method.is_rival();
            let targets = [Target::Truth, Target::InSample, Target::LongRun].into_iter();
            rows.extend(targets.take(if has_all_targets { 3 } else { 1 }).map(|target| Row { method, target }));
        }
        rows
    }

    /// The sample of trial `index`, as a field to be computed.
    pub fn draw(&self, index: usize) -> Result<Draw> {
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
        let theta = self.theta.in_unit(unit);
        let space = match self.plane {
            PlaneKind::Fitted => Space::map(Plane::fitted(theta.model, Coordinate::USUAL_AXES), true, start),
            PlaneKind::UnitVariance => Space::map(Plane::UnitVariance, false, start),
            PlaneKind::Slice | PlaneKind::Drift => {
                Space::slice(theta, Plane::usual_axes(theta.model), 3.0 * theta.omega(), !theta.is_stationary(), start)
            }
        };
        let truth = space.plane.project(&theta).unwrap_or_default();
        let scaling = |axis| libm::pow(simulated.noise_mean_square, theta.model.axis(axis).scale_power);
        let in_sample = [0, 1].map(|axis| scaling(Coordinate::USUAL_AXES[axis]) * truth[axis]);
        let Self { m, statistic, standardise, .. } = *self;
        let seed = seed_of(index / TRIALS_PER_DRAW * 2 + 1);
        let problem = Problem { returns, space, m, statistic, standardise, seed, bootstrap_seed: own_seed };
        Ok(Draw { problem, truth, in_sample })
    }

    /// For each trial, a score for each row. Any split of the trials gives the same scores.
    pub fn run(&self, trials: Range<usize>) -> Result<Vec<Vec<Score>>> {
        let (mut previous, mut all_scores) = (None, Vec::new());
        for index in trials {
            let Draw { problem, truth, in_sample } = self.draw(index)?;
            let evaluator = Evaluator::new(problem, previous.take())?;
            let trial = Trial { study: self, evaluator: &evaluator };
            let mut scores: Vec<Score> = Vec::new();
            for Row { method, target } in self.rows() {
                scores.push(match (target, scores.last()) {
                    (Target::InSample, Some(&own)) => {
                        Score { rank: trial.own_cells(&[in_sample])[0].rank as usize, ..own }
                    }
                    (Target::LongRun, Some(&own)) => {
                        Score { rank: if trial.allows_in_long_run(truth) { 1 } else { self.m }, ..own }
                    }
                    _ => trial.score(method, truth),
                });
            }
            all_scores.push(scores);
            previous = Some(evaluator);
        }
        Ok(all_scores)
    }
}

struct Trial<'a> {
    study: &'a Study,
    evaluator: &'a Evaluator,
}

impl Trial<'_> {
    fn cells(&self, criterion: &Criterion, points: &[Point], failures: &mut FitFailures) -> Vec<Cell> {
        let sites: Vec<Site> = points.iter().copied().map(Site::new).collect();
        self.evaluator.cells(&self.evaluator.problem.space, criterion, &sites, failures)
    }

    fn own_test(&self) -> Criterion {
        Criterion::OwnTest { stopping: StoppingRule::Never, r: self.study.r }
    }

    fn own_cells(&self, points: &[Point]) -> Vec<Cell> {
        self.cells(&self.own_test(), points, &mut FitFailures::default())
    }

    fn area_points(&self) -> impl Iterator<Item = Point> {
        let (Problem { space, bootstrap_seed, .. }, count) = (&self.evaluator.problem, self.study.area_points);
        let (mut rng, counts) = (generator(*bootstrap_seed, Purpose::AreaPoints, 0), space.counts_for_area());
        let candidates = (0..100 * count).map(move |_| space.whole.at([uniform(&mut rng), uniform(&mut rng)]));
        candidates.filter(move |&point| counts(point) && space.admits(point)).take(count)
    }

    fn score(&self, method: Method, truth: Point) -> Score {
        let (&Study { m, r, .. }, mut failures) = (self.study, FitFailures::default());
        let (criterion, thrift) = match method.procedure() {
            Procedure::OwnTest => (self.own_test(), 1),
            Procedure::Formula(_) | Procedure::Refits => (self.ellipse(method, &mut failures), 1),
            Procedure::LikelihoodRatio => (Criterion::LikelihoodRatio { r }, LR_THRIFT),
        };
        let points: Vec<Point> = [truth].into_iter().chain(self.area_points()).collect();
        let area_points = (points.len() - 1).div_ceil(thrift);
        let cells = self.cells(&criterion, &points[..=area_points], &mut failures);
        let inside = cells[1..].iter().filter(|cell| cell.is_inside(m - r)).count();
        let area = (area_points > 0).then(|| inside as f64 / area_points as f64);
        Score { rank: cells[0].rank as usize, area, failures }
    }

    fn ellipse(&self, method: Method, failures: &mut FitFailures) -> Criterion {
        let Some(mut fit) = EllipseFit::new(method, self.study.n) else { return Criterion::Ellipse(None) };
        fit.complete(|work| self.evaluator.answer(work));
        failures.add(fit.failures);
        Criterion::Ellipse(fit.ellipse)
    }

    /// Whether the allowance of some accepted cell at the true β reaches the true α.
    fn allows_in_long_run(&self, [alpha, beta]: Point) -> bool {
        let Study { m, r, .. } = *self.study;
        let at_truth = self.own_cells(&[[alpha, beta]])[0];
        if at_truth.is_inside(m - r) {
            return true;
        }
        // Half as far again as any allowance could reach, since the standard error varies from cell to cell.
        let std_error = if at_truth.rank > 0 { at_truth.scale_error.into() } else { 0.2 };
        let power = self.study.theta.model.axis(Coordinate::Alpha).scale_power;
        let reach = 1.5 * libm::log(scale_allowance(power * std_error, 1, m, r));
        let log_ratios: Vec<f64> = (-ALLOWANCE_STEPS..=ALLOWANCE_STEPS)
            .map(|step| reach * f64::from(step) / f64::from(ALLOWANCE_STEPS))
            .collect();
        let points: Vec<Point> = log_ratios.iter().map(|&log_ratio| [alpha * libm::exp(log_ratio), beta]).collect();
        self.own_cells(&points).iter().zip(log_ratios).any(|(cell, log_ratio)| {
            cell.is_inside(m - r)
                && libm::exp(log_ratio.abs())
                    <= scale_allowance(power * f64::from(cell.scale_error), cell.rank as usize, m, r)
        })
    }
}
