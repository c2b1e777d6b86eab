//! The fitted volatility and its forecast, with the band that the region's parameters span.

use serde::{Deserialize, Serialize};

use super::{Survey, Tested};
use crate::garch::filter::Sample;
use crate::garch::{Params, Start};

pub const HORIZON: usize = 60;
const SPREAD_MEMBERS: usize = 300;

/// σ for each return and then for `HORIZON` more steps.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Band {
    #[serde(with = "crate::support::bulk")]
    pub fitted: Vec<f64>,
    /// The least and greatest σ over the region; empty if the region is.
    #[serde(with = "crate::support::bulk")]
    pub range: Vec<[f64; 2]>,
}

/// θ that stand for the region: its furthest cell in each of eight directions, and an even spread of the rest.
pub fn members(survey: &Survey, cut: usize) -> Vec<Params> {
    let inside: Vec<Tested> = survey.leaves().filter(|tested| tested.cell.is_inside(cut)).collect();
    let directions = (0..9).map(|k| [f64::from(k % 3 - 1), f64::from(k / 3 - 1)]);
    let furthest = directions.filter_map(|[x, y]| {
        let reach = |tested: &Tested| x * tested.point[0] + y * tested.point[1];
        inside.iter().max_by(|a, b| reach(a).total_cmp(&reach(b)))
    });
    let spread = inside.iter().step_by(inside.len().div_ceil(SPREAD_MEMBERS).max(1));
    furthest.chain(spread).filter_map(|tested| tested.theta(&survey.space.plane)).collect()
}

impl Band {
    pub fn of(sample: &Sample, start: Start, estimate: &Params, members: &[Params]) -> Self {
        let volatility = |theta: &Params| -> Vec<f64> {
            sample.variances(theta, start, HORIZON).into_iter().map(f64::sqrt).collect()
        };
        let mut range = Vec::new();
        for path in members.iter().map(volatility) {
            range.resize(path.len(), [f64::INFINITY, 0.0]);
            range.iter_mut().zip(path).for_each(|(span, sigma)| *span = [span[0].min(sigma), span[1].max(sigma)]);
        }
        Self { fitted: volatility(estimate), range }
    }
}
