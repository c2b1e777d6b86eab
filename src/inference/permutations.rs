//! The permutations that one seed fixes for every θ.

use crate::numeric::random::{Purpose, generator, permute};

/// m permutations of 0..n, the identity first. The kernels rely on every index being below n.
#[derive(Debug, Clone)]
pub struct Permutations {
    n: usize,
    indices: Vec<u32>,
}

impl Permutations {
    /// A larger m keeps the permutations of a smaller one and adds to them.
    pub fn new(n: usize, m: usize, seed: u64) -> Self {
        let mut rng = generator(seed, Purpose::Permutations, 0);
        let mut indices: Vec<u32> = (0..n as u32).collect();
        indices.resize(m * n, 0);
        indices.chunks_exact_mut(n).skip(1).for_each(|row| permute(&mut rng, row));
        Self { n, indices }
    }

    #[cfg(test)]
    pub fn from_rows(rows: &[Vec<u32>]) -> Self {
        let (n, indices) = (rows[0].len(), rows.concat());
        assert!(indices.iter().all(|&index| (index as usize) < n));
        Self { n, indices }
    }

    pub fn n(&self) -> usize {
        self.n
    }

    pub fn m(&self) -> usize {
        self.indices.len() / self.n
    }

    pub fn row(&self, index: usize) -> &[u32] {
        &self.indices[index * self.n..][..self.n]
    }
}

/// The item that an order draws, with no check.
///
/// # Safety
/// `index` must be within `items`.
#[inline(always)]
pub unsafe fn drawn<T>(items: &[T], index: u32) -> &T {
    debug_assert!((index as usize) < items.len());
    // SAFETY: the caller's promise.
    unsafe { items.get_unchecked(index as usize) }
}
