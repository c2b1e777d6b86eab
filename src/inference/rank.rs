//! The rank of the original statistic among its perturbed copies.

use crate::numeric::random::{Purpose, generator, permute};

/// What testing one point gives.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Outcome {
    /// From 1 to m.
    pub rank: u16,
    /// Z₀ over the largest other Z. Among points of rank m it shows which are nearest the region.
    pub excess: f32,
}

/// The random order ν that settles ties.
#[derive(Debug, Clone)]
pub struct TieBreak(pub Vec<u32>);

impl TieBreak {
    pub fn new(m: usize, seed: u64) -> Self {
        let mut order = vec![0; m];
        permute(&mut generator(seed, Purpose::TieBreak, 0), &mut order);
        Self(order)
    }

    /// Ranks the first of the m statistics. NaN, from an overflow, counts as infinite in every position alike.
    pub fn outcome(&self, statistics: impl IntoIterator<Item = f64>) -> Outcome {
        let mut entries = statistics.into_iter().map(|z| if z.is_nan() { f64::INFINITY } else { z }).zip(&self.0);
        let (original, priority) = entries.next().unwrap_or((f64::INFINITY, &0));
        let (mut rank, mut largest) = (1, 0.0);
        for (z, other) in entries {
            rank += u16::from((original > z) | ((original == z) & (priority > other)));
            largest = if z > largest { z } else { largest };
        }
        Outcome { rank, excess: (original / largest).min(f64::from(f32::MAX)) as f32 }
    }
}
