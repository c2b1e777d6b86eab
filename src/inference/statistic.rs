//! The three statistics, and the weight that each gives a residual.

use std::f64::consts::{FRAC_2_PI, PI};

use super::kernel::lanes::sum;
use crate::support::text::named_enum;

named_enum! {
    /// How the perturbed score becomes one number. All are equally exact; their regions differ in size.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Statistic as "statistic" {
        /// ‖B‖², as published. It depends on the data's unit.
        #[default]
        Paper = "paper",
        /// BᵀG⁻¹B with centred weights: unit-free, with smaller regions on long series.
        Whitened = "whitened",
        /// The same on Student-t(7) scores of the ranks: smaller regions under heavy tails.
        Robust = "robust",
    }
}

/// Turns squared residuals into the weights u. Equal residuals get equal weights.
#[derive(Debug, Clone)]
pub struct Weighting {
    pub statistic: Statistic,
    /// For `robust`: the score of each average rank 1, 1½, …, n.
    scores: Vec<f64>,
}

impl Weighting {
    pub fn new(statistic: Statistic, n: usize) -> Self {
        Self { statistic, scores: if statistic == Statistic::Robust { t7_scores(n) } else { Vec::new() } }
    }

    #[inline(always)]
    pub fn fill(&self, squares: &[f64], weights: &mut [f64], sort_keys: &mut Vec<u64>) {
        let values = if self.statistic == Statistic::Robust {
            self.score_ranks(squares, weights, sort_keys);
            &*weights
        } else {
            weights.copy_from_slice(squares);
            squares
        };
        let centre = if self.statistic == Statistic::Paper { 1.0 } else { sum(values) / values.len() as f64 };
        weights.iter_mut().for_each(|weight| *weight = centre - *weight);
    }

    /// Compares at single precision, so that rounding in the filter does not order residuals that are equal.
    fn score_ranks(&self, squares: &[f64], scores: &mut [f64], keys: &mut Vec<u64>) {
        keys.clear();
        keys.extend(squares.iter().zip(0..).map(|(&e2, t)| u64::from((e2 as f32).to_bits()) << 32 | t));
        keys.sort_unstable();
        let mut below = 0;
        for tied in keys.chunk_by(|a, b| a >> 32 == b >> 32) {
            let score = self.scores[2 * below + tied.len() - 1];
            tied.iter().for_each(|&key| scores[key as u32 as usize] = score);
            below += tied.len();
        }
    }
}

/// z²/(7 + z²) where P(|T₇| < z) = rank/(n + 1). With z = √7·tan φ that is sin² φ, and the probability is a
/// concave closed form in φ (Abramowitz and Stegun 26.7.3), so Newton's method climbs from one root to the next.
fn t7_scores(n: usize) -> Vec<f64> {
    let mut angle = 0.0;
    let score = |doubled_rank: usize| {
        let probability = doubled_rank as f64 / (2 * (n + 1)) as f64;
        for _ in 0..100 {
            let (sin, cos) = libm::sincos(angle);
            let c2 = cos * cos;
            let reached = FRAC_2_PI * (angle + sin * cos * (1.0 + c2 * (2.0 / 3.0 + c2 * 8.0 / 15.0)));
            let step = (probability - reached) / (32.0 / (5.0 * PI) * c2 * c2 * c2);
            angle += step;
            if step < 1e-8 {
                break;
            }
        }
        libm::sin(angle) * libm::sin(angle)
    };
    (2..=2 * n).map(score).collect()
}
