//! Tests points of a plane.

use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};

use super::{Plane, Point, Space};
use crate::garch::filter::Sample;
use crate::garch::qmle::Family;
use crate::garch::{Order, Params, Start};
use crate::inference::ellipse::{Ellipse, EllipseRegion, REFITS, Refits};
use crate::inference::kernel::fitted_omega::fitted_omegas;
use crate::inference::likelihood_ratio::LrBootstrap;
use crate::inference::rivals::Troubles;
use crate::inference::sps::Sps;
use crate::inference::{Method, Outcome, Region, Scope, Statistic, drift};
use crate::support::error::{Result, error};

/// Everything that a rank depends on. r is no part of it, so changing r only recolours.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    #[serde(with = "crate::support::bulk")]
    pub returns: Vec<f64>,
    pub space: Space,
    pub m: usize,
    pub statistic: Statistic,
    pub standardise: bool,
    pub seed: u64,
    pub bootstrap_seed: u64,
}

impl Problem {
    /// The parameters that the rival methods estimate.
    pub fn family(&self) -> Family {
        if self.space.plane == Plane::UnitVariance { Family::UnitVariance } else { Family::All(Order::GARCH11) }
    }

    /// Roughly what one cell costs, in steps of the fast kernel.
    pub fn cost(&self) -> u64 {
        let per_step = match self.space.plane.theta([0.0; 2], 1.0) {
            None => 3,
            Some(theta) if theta.order == Order::GARCH11 && self.space.start == Start::Data => 1,
            Some(theta) => 4 * theta.order.dim() as u64,
        };
        per_step * self.m as u64 * self.returns.len() as u64
    }

    /// Cells that take a few milliseconds, in whole SIMD vectors.
    pub fn batch_size(&self) -> usize {
        (25_000_000 / self.cost().max(1)).clamp(1, 2048).next_multiple_of(8) as usize
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Cell {
    pub omega: f64,
    pub excess: f32,
    /// Zero outside the model.
    pub rank: u32,
}

impl Cell {
    pub const OUTSIDE: Self = Self { omega: 0.0, excess: f32::MAX, rank: 0 };

    fn new(outcome: Outcome, omega: f64) -> Self {
        Self { omega, excess: outcome.excess, rank: outcome.rank.into() }
    }

    /// `cut` is m − r.
    pub fn is_inside(&self, cut: usize) -> bool {
        (1..=cut).contains(&(self.rank as usize))
    }
}

/// A cell with its place.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Tested {
    pub point: Point,
    pub size: [f64; 2],
    pub cell: Cell,
}

impl Tested {
    /// None outside the model, and in the drift plane.
    pub fn theta(&self, plane: &Plane) -> Option<Params> {
        plane.theta(self.point, self.cell.omega).filter(|_| self.cell.rank > 0)
    }
}

enum Engine {
    Scope(Scope),
    Sps(Sps),
}

/// A problem made ready to test.
pub struct Evaluator {
    pub problem: Problem,
    pub sample: Sample,
    engine: Engine,
}

impl Evaluator {
    /// Takes over the permutations of a `previous` evaluator where they are the same.
    pub fn new(problem: Problem, previous: Option<Self>) -> Result<Self> {
        let key = |p: &Problem| (p.returns.len(), p.m, p.statistic, p.seed, p.space.plane == Plane::Drift);
        let (n, m, statistic, seed, is_drift) = key(&problem);
        let engine = match previous.filter(|old| key(&old.problem) == key(&problem)) {
            Some(old) => old.engine,
            None if is_drift => Engine::Sps(Sps::new(n, m, seed)?),
            None => Engine::Scope(Scope::new(n, m, statistic, seed)?),
        };
        let engine = match engine {
            Engine::Scope(scope) => {
                Engine::Scope(scope.with_start(problem.space.start).with_standardised_residuals(problem.standardise))
            }
            sps => sps,
        };
        Ok(Self { sample: Sample::new(&problem.returns)?, problem, engine })
    }

    pub fn scope(&self) -> Result<&Scope> {
        match &self.engine {
            Engine::Scope(scope) => Ok(scope),
            Engine::Sps(_) => Err(error!("The drift plane has no GARCH parameters to test. Choose another plane.")),
        }
    }

    /// A rival's region at level 1 − r/m, or none for the plane's own test.
    pub fn rival(&self, method: Method, r: usize, troubles: &mut Troubles) -> Option<Box<dyn Region + Sync>> {
        let Problem { m, bootstrap_seed: seed, space: Space { start, .. }, .. } = self.problem;
        let family = self.problem.family();
        let ellipse = match method {
            Method::Scope => return None,
            Method::LrBootstrap => return Some(Box::new(LrBootstrap { family, start, m, r, seed })),
            Method::Ellipsoid => Ellipse::asymptotic(&self.sample, family, start, troubles),
            Method::ResidualBootstrap => {
                let refits = Refits::run(&self.sample, family, start, seed, 0..REFITS);
                troubles.add(refits.troubles);
                Ellipse::of_refits(&refits, troubles)
            }
        };
        Some(Box::new(EllipseRegion { ellipse, m }))
    }

    /// Tests each point with the rival, or else with the plane's own test.
    pub fn cells(&self, rival: Option<&(dyn Region + Sync)>, points: &[Point], troubles: &mut Troubles) -> Vec<Cell> {
        let region: &dyn Region = match (&self.engine, rival) {
            (Engine::Sps(sps), _) => {
                let outcomes = drift::outcomes(sps, &self.sample.returns, points);
                return outcomes.into_iter().map(|outcome| Cell::new(outcome, 0.0)).collect();
            }
            (_, Some(rival)) => rival,
            (Engine::Scope(scope), None) => scope,
        };
        let space = &self.problem.space;
        let admitted: Vec<usize> = (0..points.len()).filter(|&i| space.admits(points[i])).collect();
        // The rivals estimate ω for themselves.
        let omegas = if space.plane == Plane::Fitted && rival.is_none() {
            fitted_omegas(&self.sample, space.start, &admitted.iter().map(|&i| points[i]).collect::<Vec<_>>())
        } else {
            vec![Some(1.0); admitted.len()]
        };
        let in_model =
            admitted.into_iter().zip(omegas).filter_map(|(i, omega)| Some((i, space.plane.theta(points[i], omega?)?)));
        let (indices, thetas): (Vec<usize>, Vec<Params>) = in_model.unzip();
        let mut cells = vec![Cell::OUTSIDE; points.len()];
        for ((i, theta), outcome) in
            indices.into_iter().zip(&thetas).zip(region.outcomes(&self.sample, &thetas, troubles))
        {
            cells[i] = Cell::new(outcome, theta.omega());
        }
        cells
    }
}
