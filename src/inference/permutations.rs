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

/// Asks the processor to fetch an item that will soon be drawn. The table of a long series outgrows the cache, and each
/// draw would otherwise wait for memory.
#[inline(always)]
pub fn prefetch<T>(items: &[T], index: u32) {
    let _item = items.as_ptr().wrapping_add(index as usize);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch reads nothing and cannot fault, whatever the address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // An item can lie across two lines of the cache.
        _mm_prefetch(_item.cast(), _MM_HINT_T0);
        _mm_prefetch(_item.cast::<i8>().wrapping_add(size_of::<T>() - 1), _MM_HINT_T0);
    }
}

/// The draws that a loop over this permutation should [`prefetch`], one for each that it makes. There are none for a table
/// that fits the cache, or in a browser, which has no such instruction.
#[inline(always)]
pub fn draws_to_prefetch(permutation: &[u32]) -> &[u32] {
    const CACHED_RETURNS: usize = 8000;
    const LEAD: usize = 48;
    if cfg!(target_arch = "x86_64") && permutation.len() > CACHED_RETURNS { &permutation[LEAD..] } else { &[] }
}
