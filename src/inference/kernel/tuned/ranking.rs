//! Loads a batch of cells, runs the permutations, and ranks.

use std::ops::Range;

use super::loader::{Constants, Loader};
use super::score;
use crate::garch::filter::Sample;
use crate::garch::{Model, Order, Params, Start};
use crate::inference::design::Design;
use crate::inference::kernel::probes::{Path, SCORE_DIVISOR};
use crate::inference::rank::Outcome;
use crate::inference::rigour::Rigour;
use crate::inference::statistic::Form;
use crate::numeric::lanes::{Lanes, Quad};

pub fn serves(model: Model, start: Start) -> bool {
    let has_one_lag_of_each = match model {
        Model::Garch(order) => order == Order::GARCH11,
        Model::Gjr => true,
    };
    has_one_lag_of_each && start == Start::Data
}

/// Fills in the outcomes at `indices`, but for cells where a statistic overflows.
#[inline(always)]
pub fn rank<V: Lanes, Double: Quad>(
    design: &Design,
    sample: &Sample,
    thetas: &[Params],
    rigour: Rigour,
    indices: &[usize],
    outcomes: &mut [Option<Outcome>],
) {
    let Some(model) = indices.first().map(|&i| thetas[i].model) else { return };
    let (form, m) = (design.statistic.form(), design.permutations.m());
    let first_look = rigour.first_look(form, m);
    let mut loader = Loader::<V>::new(design, sample, model);
    let mut path = Path::new(if form.has_probes() { sample.len() } else { 0 }, model.is_asymmetric());
    let (mut cells, mut sums, mut statistics) = (Vec::new(), vec![[V::splat(0.0); 3]; m + 1], vec![0.0; m]);

    for batch in indices.chunks(V::WIDTH) {
        cells.clear();
        for (lane, &i) in batch.iter().enumerate() {
            cells.push(loader.load::<Double>(&thetas[i], lane));
        }
        // Each lane is settled by its own statistics alone, so its outcome does not depend on its batch.
        let mut open_lanes: Vec<usize> = (0..batch.len()).collect();
        for orders in [0..first_look, first_look..m] {
            if open_lanes.is_empty() {
                break;
            }
            let seen = orders.end;
            match model {
                Model::Garch(_) => run::<V, false>(design, &loader, orders, &mut path, &mut sums),
                Model::Gjr => run::<V, true>(design, &loader, orders, &mut path, &mut sums),
            }
            open_lanes.retain(|&lane| {
                let statistics = &mut statistics[..seen];
                if !read_lane(form, &cells[lane], &sums, lane, statistics) {
                    return false;
                }
                let outcome = design.outcome(statistics, rigour);
                outcomes[batch[lane]] =
                    outcome.map(|outcome| Outcome { scale_error: cells[lane].scale_error, ..outcome });
                outcome.is_none()
            });
        }
    }
}

/// Writes each order's statistic, or for [`Form::Norm`] the sums that make it.
#[inline(always)]
fn run<V: Lanes, const GJR: bool>(
    design: &Design,
    loader: &Loader<V>,
    orders: Range<usize>,
    path: &mut Path<V>,
    sums: &mut [[V; 3]],
) {
    let (permutations, table) = (&design.permutations, &loader.table);
    // SAFETY, thrice: permutations hold indices below n, and the loader and the path were made for n and this form.
    match design.statistic.form() {
        Form::Norm => {
            for first in orders.step_by(2) {
                let pair = [permutations.row(first), permutations.row((first + 1) % permutations.m())];
                [sums[first], sums[first + 1]] = unsafe { score::scores::<V, GJR>(table, pair) };
            }
        }
        Form::Whitened => {
            for index in orders {
                sums[index][0] = unsafe { score::whitened::<V, GJR>(table, permutations.row(index)) };
            }
        }
        Form::Likelihood => {
            for index in orders {
                let whitened = unsafe { score::whitened_and_kept::<V, GJR>(table, permutations.row(index), path) };
                // A negative square is rounding error, which the probes must not hide.
                let score = whitened.nan_if_negative() / V::splat(SCORE_DIVISOR);
                sums[index][0] = loader.probes.statistic(path, score);
            }
        }
    }
}

/// Says whether all the statistics are sound.
#[inline(always)]
fn read_lane<V: Lanes>(form: Form, cell: &Constants, sums: &[[V; 3]], lane: usize, statistics: &mut [f64]) -> bool {
    assert!(lane < V::WIDTH);
    let mut is_sound = true;
    for (z, [first, second, third]) in statistics.iter_mut().zip(sums) {
        *z = match form {
            Form::Norm => cell.score_norm(first.get(lane), second.get(lane), third.get(lane)),
            Form::Whitened | Form::Likelihood => first.get(lane),
        };
        is_sound &= (*z >= 0.0) & (*z < f64::INFINITY);
    }
    is_sound
}
