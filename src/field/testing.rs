//! Problems and finished searches for tests.

use std::sync::Arc;

use super::*;
use crate::garch::{Coordinate, Model, Noise, Params, Start, fit_model, simulate};
use crate::inference::{Method, Statistic, StoppingRule};
use crate::numeric::moments::standardised;

pub fn garch_map() -> Plane {
    Plane::fitted(Model::GARCH11, Coordinate::USUAL_AXES)
}

pub fn gjr_map(axes: [Coordinate; 2]) -> Plane {
    Plane::fitted(Model::Gjr, axes)
}

pub fn simulated(theta: Params, n: usize) -> Vec<f64> {
    simulate(&theta, &Noise::GAUSSIAN, n, 1000, 1).unwrap().returns
}

pub fn sample(id: &str) -> Vec<f64> {
    crate::series::read(&std::fs::read(format!("www/samples/{id}.csv")).unwrap(), &Default::default())
        .unwrap()
        .returns()
}

pub fn problem(returns: &[f64], space: Space, statistic: Statistic, m: usize) -> Evaluator {
    let returns = standardised(returns);
    Evaluator::new(Problem { returns, space, m, statistic, standardise: false, seed: 1, bootstrap_seed: 1 }, None)
        .unwrap()
}

pub fn evaluator(theta: Params, n: usize, statistic: Statistic) -> Evaluator {
    problem(&simulated(theta, n), Space::map(garch_map(), false, Start::Data), statistic, 20)
}

pub fn sharp(returns: &[f64], plane: Plane, m: usize) -> Evaluator {
    problem(returns, Space::map(plane, true, Start::Data), Statistic::Likelihood, m)
}

pub fn own_cells(evaluator: &Evaluator, criterion: &Criterion, sites: &[Site]) -> Vec<Cell> {
    evaluator.cells(&evaluator.problem.space, criterion, sites, &mut Default::default())
}

pub const IN_FULL: Criterion = Criterion::OwnTest { stopping: StoppingRule::Never, r: 1 };

/// At 90 %, with so many jobs in flight, which come back last first.
pub fn search(evaluator: &Evaluator, grid: Option<usize>, workers: usize) -> Search {
    let Problem { m, space, returns, .. } = &evaluator.problem;
    let mut search = Search::new(Arc::new(evaluator.problem.clone()), Method::Scope, m / 10, grid);
    let estimate = fit_model(returns, space.plane.model().unwrap(), Start::Data).unwrap().params;
    search.set_focus(space.plane.project(&estimate).unwrap());
    search.focus_companion(&estimate);
    while !search.is_done() {
        let jobs: Vec<Job> = std::iter::from_fn(|| search.next_job(workers)).take(workers).collect();
        assert!(!jobs.is_empty());
        jobs.into_iter().rev().for_each(|job| search.record(job.destination, evaluator.answer(&job.work)));
    }
    search
}

/// Runs a search with workers that give each θ the rank that `rank_of` says, and lists the θ that they accepted.
pub fn made_up_search(plane: Plane, rank_of: impl Fn(&Params) -> usize) -> (Search, Vec<Params>) {
    let problem = sharp(&sample("sp500-2014"), plane, 100).problem;
    let (mut search, mut accepted) = (Search::new(Arc::new(problem), Method::Scope, 10, Some(16)), Vec::new());
    let mut answer = |job: &Job| {
        let Work::Cells { space, criterion, sites } = &job.work else { panic!() };
        let mut cell = |site: &Site| {
            let hidden = if matches!(criterion, Criterion::AtGivenHidden) { site.hints[0] } else { 0.5 };
            let theta = space.plane.theta(site.point, hidden.into(), 1.0).unwrap();
            accepted.extend((rank_of(&theta) <= 90).then_some(theta));
            Cell::new(crate::inference::Outcome::new(rank_of(&theta), 9.0), 1.0, hidden)
        };
        Answer::Cells(sites.iter().map(&mut cell).collect(), Default::default())
    };
    search.set_focus([0.3, 0.4]);
    search.run(1, |jobs, _| Ok(jobs.iter().map(&mut answer).collect())).unwrap();
    (search, accepted)
}
