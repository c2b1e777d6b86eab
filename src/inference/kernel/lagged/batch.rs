//! Runs a batch on the loops of its shape.

use std::ops::Range;

use super::table::{SLOTS, Shape, Table};
use super::{gram, norm};
use crate::garch::{Model, Params};
use crate::inference::kernel::probes::{Path, VARIANCES_A_BLOCK};
use crate::inference::kernel::ranking::{Loops, MOST_WAYS};
use crate::inference::kernel::residuals::Residuals;
use crate::inference::permutations::{Permutations, drawn};
use crate::inference::statistic::Form;
use crate::numeric::lanes::{Lanes, Quad};
use crate::numeric::log_product::LogProduct;
use crate::numeric::loops::blocks;
use crate::support::limits::MAX_ORDER;

/// The table has an entry for each of the permutations' indices.
pub struct Lagged<'a, V> {
    permutations: &'a Permutations,
    table: Table<V>,
    /// The table's, for [`gram::whitened`].
    early: Vec<[V; SLOTS]>,
    /// Room for the variances of the paths that run at once.
    variances: Vec<V>,
}

impl<'a, V: Lanes> Loops<'a, V> for Lagged<'a, V> {
    #[inline(always)]
    fn new(permutations: &'a Permutations, model: Model, form: Form) -> Self {
        let (n, ways) = (permutations.n(), if form.whitens() { 1 } else { MOST_WAYS });
        let table = Table::new(n, model.order(), form);
        Self { permutations, table, early: Vec::new(), variances: vec![V::splat(0.0); ways * n] }
    }

    #[inline(always)]
    fn load<Double: Quad>(&mut self, thetas: &[&Params], residuals: &Residuals<Double>, quad: usize) {
        self.table.load(thetas, residuals, quad);
        self.early = gram::rebased_early(&self.table);
    }

    #[inline(always)]
    fn norms(&mut self, orders: Range<usize>, statistics: &mut [V]) {
        match self.table.shape {
            Shape::Garch11 => self.garch_norms::<1>(orders, statistics),
            Shape::Garch22 => self.garch_norms::<2>(orders, statistics),
            Shape::Arch3 => self.arch_norms::<3>(orders, statistics),
            Shape::Arch5 => self.arch_norms::<MAX_ORDER>(orders, statistics),
        }
    }

    #[inline(always)]
    fn whitened(&mut self, order: usize, kept: Option<&mut Path<V>>) -> V {
        let Self { table, early, variances, .. } = self;
        let order = self.permutations.row(order);
        // SAFETY: permutations hold indices below n.
        let whitened = unsafe {
            match table.shape {
                Shape::Garch11 => gram::whitened::<V, 1, 1>(table, early, order, variances),
                Shape::Garch22 => gram::whitened::<V, 2, 2>(table, early, order, variances),
                Shape::Arch3 => gram::whitened::<V, 3, 0>(table, early, order, variances),
                Shape::Arch5 => gram::whitened::<V, MAX_ORDER, 0>(table, early, order, variances),
            }
        };
        if let Some(path) = kept {
            self.keep(order, path);
        }
        whitened
    }

    #[inline(always)]
    fn keeps_falls(_: &Params) -> bool {
        true
    }
}

impl<V: Lanes> Lagged<'_, V> {
    #[inline(always)]
    fn garch_norms<const P: usize>(&mut self, orders: Range<usize>, statistics: &mut [V]) {
        let (table, permutations, (variances, _)) = (&self.table, self.permutations, self.variances.as_chunks_mut());
        assert!(table.growths.len() == permutations.n() && variances.len() == permutations.n());
        for first in orders.step_by(MOST_WAYS) {
            let orders = std::array::from_fn(|way| permutations.row((first + way).min(permutations.m() - 1)));
            // SAFETY, twice: permutations hold n indices below n, and the lengths were just checked.
            unsafe { norm::forwards::<V, P>(table, orders, variances) };
            for (way, order) in orders.into_iter().enumerate() {
                statistics[first + way] = unsafe { norm::backwards::<V, P>(table, order, variances, way) };
            }
        }
    }

    #[inline(always)]
    fn arch_norms<const P: usize>(&self, orders: Range<usize>, statistics: &mut [V]) {
        for order in orders {
            // SAFETY: permutations hold indices below n.
            statistics[order] = unsafe { norm::arch::<V, P>(&self.table, self.permutations.row(order)) };
        }
    }

    /// The path whose variances were last kept. `order` is one of the permutations.
    #[cfg_attr(not(target_arch = "wasm32"), inline(always))]
    #[cfg_attr(target_arch = "wasm32", inline(never))]
    fn keep(&self, order: &[u32], path: &mut Path<V>) {
        let (entries, mut variances, mut sum_of_squares) = (&self.table.entries[..], LogProduct::new(), V::splat(0.0));
        for block in blocks(&self.variances, VARIANCES_A_BLOCK) {
            for &h in block {
                variances.times(h);
            }
            variances.rescale();
        }
        for ((square, &h), &index) in path.squares.iter_mut().zip(&self.variances).zip(order) {
            // SAFETY: permutations hold indices below n.
            *square = h * unsafe { drawn(entries, index) }.square;
            sum_of_squares = sum_of_squares + *square;
        }
        (path.variances, path.sum_of_squares) = (variances, sum_of_squares);
    }
}
