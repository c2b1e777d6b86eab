//! What all cells with one β share.

use crate::garch::filter::Sample;
use crate::numeric::lanes::sum;

/// gₜ = X²ₜ₋₁ + β·gₜ₋₁. For GARCH(1,1) with the `data` start, σ²ₜ = ω/(1 − β) + α·gₜ needs no further recursion.
#[derive(Default)]
pub struct ShockMemory {
    beta: Option<f64>,
    pub values: Vec<f64>,
    pub mean: f64,
}

impl ShockMemory {
    #[inline(always)]
    pub fn update(&mut self, sample: &Sample, beta: f64) {
        if self.beta.replace(beta) != Some(beta) {
            let mut next = sample.mean_square / (1.0 - beta);
            self.values.resize(sample.len(), 0.0);
            for (value, x2) in self.values.iter_mut().zip(&sample.squares) {
                *value = next;
                next = x2 + beta * next;
            }
            self.mean = sum(&self.values) / sample.len() as f64;
        }
    }
}
