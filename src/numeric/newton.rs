//! Newton's method under linear inequality constraints, which lands exactly on a boundary optimum.

use crate::numeric::linalg::{Factor, Matrix, Vector, ZERO, dot, moved};

const MAX_ITERATIONS: usize = 100;
/// Objectives are means of order 1, so this is close to their rounding error.
const SETTLED: f64 = 1e-13;
/// A line search that fails with less than this to gain has met rounding error, not a real obstacle.
const NEGLIGIBLE: f64 = 1e-9;

pub struct Expansion {
    pub value: f64,
    pub gradient: Vector,
    pub hessian: Matrix,
}

pub trait Objective {
    /// Not finite where the point is not allowed.
    fn value(&self, at: &Vector) -> f64;
    fn expand(&self, at: &Vector) -> Expansion;
}

/// `normal · x ≥ bound`.
pub struct Constraint {
    pub normal: Vector,
    pub bound: f64,
}

impl Constraint {
    fn slack(&self, at: &Vector) -> f64 {
        dot(&self.normal, at) - self.bound
    }
}

#[derive(Clone, Copy)]
pub struct Minimum {
    pub at: Vector,
    pub value: f64,
    pub converged: bool,
}

/// The local minimum reached from a feasible start.
pub fn minimise(objective: &dyn Objective, constraints: &[Constraint], mut at: Vector) -> Minimum {
    for _ in 0..MAX_ITERATIONS {
        let Expansion { value, gradient, hessian } = objective.expand(&at);
        let Some(curvature) = convexified(&hessian, constraints, &at) else {
            return Minimum { at, value, converged: false };
        };
        let step = constrained_step(&curvature, &gradient, constraints, &at);
        let gain = -dot(&gradient, &step);
        if gain < SETTLED {
            return Minimum { at, value, converged: true };
        }
        let mut lengths = std::iter::successors(Some(1.0), |length| Some(length / 3.0)).take(25);
        match lengths.find(|&length| objective.value(&moved(&at, length, &step)) < value - 1e-4 * length * gain) {
            Some(length) => at = moved(&at, length, &step),
            None => return Minimum { at, value, converged: gain < NEGLIGIBLE },
        }
    }
    Minimum { at, value: objective.value(&at), converged: false }
}

/// The Hessian, stiffened until it is positive definite. Stiffening across the active constraints comes
/// first, because that leaves the step along them a true Newton step.
fn convexified(hessian: &Matrix, constraints: &[Constraint], at: &Vector) -> Option<Factor> {
    let definite = |matrix: &Matrix| Some(matrix.factor()).filter(Factor::is_positive_definite);
    definite(hessian).or_else(|| {
        let scale = |i: usize| hessian[i][i].abs() + 1e-6;
        let mut walled = hessian.clone();
        let stiffness = 10.0 * (0..hessian.dim).map(scale).sum::<f64>();
        for active in constraints.iter().filter(|constraint| constraint.slack(at) < 1e-12) {
            walled.add_outer(stiffness, &active.normal);
        }
        let ridges = std::iter::successors(Some(1e-4), |ridge| Some(ridge * 4.0)).take(24);
        std::iter::once(0.0).chain(ridges).find_map(|ridge| {
            definite(&Matrix::from_fn(hessian.dim, |i, j| walled[i][j] + if i == j { ridge * scale(i) } else { 0.0 }))
        })
    })
}

/// Minimises the quadratic model within the constraints, by the primal active-set method.
fn constrained_step(curvature: &Factor, gradient: &Vector, constraints: &[Constraint], at: &Vector) -> Vector {
    let free_step = curvature.solve(&gradient.map(|slope| -slope));
    let mut step = ZERO;
    // Each active constraint, with the way that a push along its normal moves the step.
    let mut active: Vec<(usize, Vector)> = Vec::new();
    for _ in 0..=3 * constraints.len() {
        let (mut target, mut multipliers) = (free_step, ZERO);
        if !active.is_empty() {
            let normal = |k: usize| &constraints[active[k].0].normal;
            let mut shortfall = ZERO;
            for (k, short) in shortfall.iter_mut().enumerate().take(active.len()) {
                *short = dot(normal(k), &step) - dot(normal(k), &free_step);
            }
            multipliers = Matrix::from_fn(active.len(), |i, j| dot(normal(i), &active[j].1)).factor().solve(&shortfall);
            target = active.iter().zip(multipliers).fold(target, |sum, ((_, push), force)| moved(&sum, force, push));
        }
        let (direction, here) = (moved(&target, -1.0, &step), moved(at, 1.0, &step));
        let blocking = (0..constraints.len())
            .filter(|k| active.len() < curvature.dim() && active.iter().all(|(held, _)| held != k))
            .filter_map(|k| {
                let approach = -dot(&constraints[k].normal, &direction);
                (approach > 0.0).then(|| (k, constraints[k].slack(&here).max(0.0) / approach))
            })
            .filter(|&(_, room)| room < 1.0)
            .min_by(|a, b| a.1.total_cmp(&b.1));
        if let Some((k, room)) = blocking {
            step = moved(&step, room, &direction);
            active.push((k, curvature.solve(&constraints[k].normal)));
            continue;
        }
        step = target;
        match (0..active.len())
            .filter(|&k| multipliers[k] < 0.0)
            .min_by(|&a, &b| multipliers[a].total_cmp(&multipliers[b]))
        {
            Some(pulling) => active.remove(pulling),
            None => break,
        };
    }
    step
}
