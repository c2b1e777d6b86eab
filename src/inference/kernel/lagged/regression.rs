//! What a regression of the weights u on some columns explains, in single precision or not at all.

use super::table::{SLOTS, Table};
use crate::numeric::lanes::Lanes;
use crate::numeric::loops::unrolled;

/// A pivot is sound if at least this much of its column's square is new, times √n, as which the sums' error grows.
const LEAST_PIVOT: f64 = 2e-5;
/// And if it is at least this share of the square of what was taken off the column.
const LEAST_CENTRED: f64 = 1e-8;

/// A column whose square is made this large explains nothing.
const LEFT_OUT: f64 = 1e30;

/// One step's u, and then its column for each slot.
pub type Row<V> = [V; 1 + SLOTS];

/// For each slot: the sums of its column times u, and times each column up to itself.
pub struct Regression<V>([Row<V>; SLOTS]);

impl<V: Lanes> Regression<V> {
    #[inline(always)]
    pub fn new() -> Self {
        Self([[V::splat(0.0); 1 + SLOTS]; SLOTS])
    }

    /// A column at a time, as the registers would not hold all the sums.
    #[cfg_attr(not(target_arch = "wasm32"), inline(always))]
    pub fn add(&mut self, rows: &[Row<V>], slots: &[usize]) {
        for &slot in slots {
            match slot {
                0 => self.add_column::<0>(rows),
                1 => self.add_column::<1>(rows),
                2 => self.add_column::<2>(rows),
                3 => self.add_column::<3>(rows),
                4 => self.add_column::<4>(rows),
                _ => self.add_column::<5>(rows),
            }
        }
    }

    #[inline(always)]
    fn add_column<const SLOT: usize>(&mut self, rows: &[Row<V>]) {
        let [mut with_weights, a, b, c, d, e, f] = self.0[SLOT];
        let mut products = [a, b, c, d, e, f];
        for [weight, columns @ ..] in rows {
            with_weights = with_weights + columns[SLOT] * *weight;
            unrolled!(for slot in 0..SLOT + 1, below 6 => { products[slot] = products[slot] + columns[SLOT] * columns[slot]; });
        }
        let [a, b, c, d, e, f] = products;
        self.0[SLOT] = [with_weights, a, b, c, d, e, f];
    }

    /// By eliminating one of the model's columns after another. NaN where one is too nearly spanned by the others.
    #[cfg_attr(not(target_arch = "wasm32"), inline(always))]
    pub fn explained(&mut self, table: &Table<V>) -> V {
        let (zero, least_new) = (V::splat(0.0), V::splat(LEAST_PIVOT * (table.entries.len() as f64).sqrt()));
        let (sums, first_beta, mut least_pivots) = (&mut self.0, 1 + table.shape.order().p, [zero; SLOTS]);
        for &slot in &table.slots {
            let taken_off = match slot {
                1 => table.centre[0],
                _ if slot == first_beta => table.centre[1],
                _ => zero,
            };
            let (square, level_square) = (sums[slot][1 + slot], sums[0][1]);
            least_pivots[slot] = least_new * square + V::splat(LEAST_CENTRED) * taken_off * taken_off * level_square;
            if slot >= first_beta {
                sums[slot][1 + slot] = square + table.is_constant * V::splat(LEFT_OUT);
            }
        }
        let (mut explained, mut slots) = (zero, &table.slots[..]);
        while let &[pivot, ref later @ ..] = slots {
            let (with_weights, square) = (sums[pivot][0], sums[pivot][1 + pivot]);
            let nan_if_unsound = (square - least_pivots[pivot]).nan_if_negative() * zero;
            explained = explained + with_weights / square * with_weights + nan_if_unsound;
            for (place, &i) in later.iter().enumerate() {
                let slope = sums[i][1 + pivot] / square;
                sums[i][0] = sums[i][0] - slope * with_weights;
                for &j in &later[..=place] {
                    sums[i][1 + j] = sums[i][1 + j] - slope * sums[j][1 + pivot];
                }
            }
            slots = later;
        }
        explained
    }
}
