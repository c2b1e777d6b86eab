//! What a field is of.

use serde::{Deserialize, Serialize};

use super::plane::{Plane, Space};
use crate::garch::Model;
use crate::garch::estimator::Family;
use crate::inference::Statistic;
use crate::inference::kernel::tuned;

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
    /// The parameters that an estimate on this plane is free in.
    pub fn family(&self) -> Family {
        match self.space.plane {
            Plane::UnitVariance => Family::UnitVariance,
            Plane::Fitted | Plane::Drift => Family::All(Model::GARCH11),
            Plane::Slice { held, .. } => Family::All(held.model),
        }
    }

    /// Roughly what one cell costs, in steps of the tuned kernel.
    pub fn cost(&self) -> u64 {
        let per_step = match self.space.plane.theta([0.0; 2], 1.0) {
            None => 3,
            Some(theta) if tuned::serves(theta.model, self.space.start) => 1,
            Some(theta) => 4 * theta.model.dim() as u64,
        };
        per_step * self.m as u64 * self.returns.len() as u64
    }

    /// As fine as stays quick. Links that name no grid rely on these sizes.
    pub fn usual_grid(&self) -> usize {
        match self.cost() {
            ..=300_000 => 256,
            300_001..=4_000_000 => 128,
            _ => 64,
        }
    }

    /// Cells that take a few milliseconds, in whole SIMD vectors.
    pub fn batch_size(&self) -> usize {
        (25_000_000 / self.cost().max(1)).clamp(1, 2048).next_multiple_of(8) as usize
    }
}
