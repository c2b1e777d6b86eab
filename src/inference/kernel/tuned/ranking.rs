//! Loads a batch of cells, runs every permutation, and ranks.

use super::loader::{Constants, Loader};
use super::score::{self, Entry, PathStart};
use crate::garch::filter::Sample;
use crate::garch::{Model, Order, Params, Start};
use crate::inference::design::Design;
use crate::inference::rank::Outcome;
use crate::inference::statistic::Form;
use crate::numeric::lanes::{Lanes, Quad};

pub fn serves(model: Model, start: Start) -> bool {
    let has_one_lag_of_each = match model {
        Model::Garch(order) => order == Order::GARCH11,
    };
    has_one_lag_of_each && start == Start::Data
}

/// Fills in the outcomes at `indices`, but for cells where a statistic overflows.
#[inline(always)]
pub fn rank<V: Lanes, Double: Quad>(
    design: &Design,
    sample: &Sample,
    thetas: &[Params],
    indices: &[usize],
    outcomes: &mut [Option<Outcome>],
) {
    if indices.is_empty() {
        return;
    }
    let (permutations, form, zero) = (&design.permutations, design.statistic.form(), V::splat(0.0));
    let m = permutations.m();
    let mut table = vec![Entry { growth: zero, weight: zero }; sample.len()];
    let mut loader = Loader::new(design, sample);
    let (mut cells, mut sums, mut statistics) = (Vec::new(), vec![[zero; 2]; m + 1], vec![0.0; m]);

    for batch in indices.chunks(V::WIDTH) {
        cells.clear();
        for (lane, &i) in batch.iter().enumerate() {
            cells.push(loader.load::<V, Double>(&thetas[i], &mut table, lane));
        }
        let in_lanes = |value: fn(&Constants) -> f64| V::from_fn(|lane| cells.get(lane).map_or(1.0, value));
        let start = PathStart {
            h: in_lanes(|cell| cell.first_h),
            d: in_lanes(|cell| cell.first_h * cell.gain),
            beta: in_lanes(|cell| cell.beta),
        };
        match form {
            Form::Norm => {
                for (k, pair) in sums.as_chunks_mut().0.iter_mut().enumerate() {
                    let orders = [permutations.row(2 * k), permutations.row((2 * k + 1) % m)];
                    // SAFETY: permutations hold indices below n, the table's length.
                    *pair = unsafe { score::scores(&table, &start, orders) };
                }
            }
            Form::Whitened => {
                // 1/h and d/h if every step had the mean growth.
                let centre = [
                    in_lanes(|cell| (1.0 - cell.growth).max(0.0)),
                    in_lanes(|cell| 1.0 / (cell.growth.max(1.0) - cell.beta)),
                ];
                for (k, [z, _]) in sums[..m].iter_mut().enumerate() {
                    // SAFETY: as above.
                    *z = unsafe { score::whitened(&table, &start, centre, permutations.row(k)) };
                }
            }
        }
        for (lane, (&i, cell)) in batch.iter().zip(&cells).enumerate() {
            let mut is_sound = true;
            for (z, [first, second]) in statistics.iter_mut().zip(&sums) {
                *z = match form {
                    Form::Norm => cell.score_norm(first.get(lane), second.get(lane)),
                    Form::Whitened => first.get(lane),
                };
                is_sound &= (0.0..f64::INFINITY).contains(z);
            }
            outcomes[i] = is_sound.then(|| design.tie_break.outcome(statistics.iter().copied()));
        }
    }
}
