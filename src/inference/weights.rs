//! The weight u that each statistic gives a residual. Equal residuals get equal weights.

use std::f64::consts::{FRAC_2_PI, PI};

use super::statistic::Statistic;
use crate::numeric::lanes::{Quad, sum};
use crate::numeric::log_sum::LogSum;

#[derive(Debug, Clone)]
pub enum Weights {
    /// 1 − e².
    Gaussian,
    /// mean(e²) − e².
    Centred,
    /// Centred scores of the ranks of e², from this score of each average rank 1, 1½, …, n.
    Ranks(Vec<f64>),
    /// The centred Student-t(7) scores 8e²/(c·mean(e²) + e²).
    Student,
}

impl Weights {
    pub fn new(statistic: Statistic, n: usize) -> Self {
        match statistic {
            Statistic::Paper => Self::Gaussian,
            Statistic::Whitened => Self::Centred,
            Statistic::Robust => Self::Ranks(t7_scores(n)),
            Statistic::Likelihood => Self::Student,
        }
    }
}

/// Of a θ's squared residuals.
pub struct Moments {
    pub sum: f64,
    /// The relative standard error of their mean.
    pub scale_error: f64,
}

impl Moments {
    #[inline(always)]
    pub fn of<V: Quad>(squares: &[f64]) -> Self {
        let (quads, rest) = squares.as_chunks();
        let (mut sums, mut fourth_powers) = (V::splat(0.0), V::splat(0.0));
        for &quad in quads {
            sums = sums + V::load(quad);
            fourth_powers = fourth_powers + V::load(quad) * V::load(quad);
        }
        let sum = sums.total() + rest.iter().sum::<f64>();
        let fourth_powers = fourth_powers.total() + rest.iter().map(|square| square * square).sum::<f64>();
        Self { sum, scale_error: (fourth_powers / (sum * sum) - 1.0 / squares.len() as f64).max(0.0).sqrt() }
    }
}

/// A Student t(7) fitted to the residuals. It depends on their set and not on their order, so the test stays exact.
pub struct StudentFit {
    /// Seven times its squared scale, for residuals of mean square 1.
    pub c: f64,
    /// θ's own log-likelihood, but for the −½ Σ ln σ² that depends on the order.
    pub log_likelihood: f64,
}

/// Weighs one θ's residuals after another: u is `centre` less each of `values`.
pub struct Weigher<'a> {
    weights: &'a Weights,
    pub centre: f64,
    scores: Vec<f64>,
    sort_keys: Vec<u64>,
}

impl<'a> Weigher<'a> {
    pub fn new(weights: &'a Weights, n: usize) -> Self {
        Self { weights, centre: 0.0, scores: vec![0.0; n], sort_keys: Vec::new() }
    }

    #[inline(always)]
    pub fn weigh<V: Quad>(&mut self, squares: &[f64], moments: &Moments) -> Option<StudentFit> {
        let (n, mut fit) = (squares.len() as f64, None);
        self.centre = match self.weights {
            Weights::Gaussian => 1.0,
            Weights::Centred => moments.sum / n,
            Weights::Ranks(score_of_rank) => {
                score_ranks(score_of_rank, squares, &mut self.scores, &mut self.sort_keys);
                sum(&self.scores) / n
            }
            Weights::Student => {
                fit = Some(fit_student::<V>(squares, moments.sum / n, &mut self.scores));
                sum(&self.scores) / n
            }
        };
        fit
    }

    /// For the squares that were last weighed.
    #[inline(always)]
    pub fn values<'b>(&'b self, squares: &'b [f64]) -> &'b [f64] {
        match self.weights {
            Weights::Gaussian | Weights::Centred => squares,
            Weights::Ranks(_) | Weights::Student => &self.scores,
        }
    }
}

/// Takes exactly twelve fixed-point steps from c = 4.9, as the statistic is defined, and writes the scores.
#[inline(always)]
fn fit_student<V: Quad>(squares: &[f64], mean_square: f64, scores: &mut [f64]) -> StudentFit {
    let ((quads, rest), n) = (squares.as_chunks(), squares.len() as f64);
    let mut c = 4.9;
    for _ in 0..12 {
        let (knee, mut shares) = (c * mean_square, V::splat(0.0));
        for &quad in quads {
            shares = shares + V::load(quad) / (V::splat(knee) + V::load(quad));
        }
        c *= 8.0 * (shares.total() + rest.iter().map(|square| square / (knee + square)).sum::<f64>()) / n;
    }
    let (knee, mut log_spreads) = (c * mean_square, LogSum::EMPTY);
    for (score, square) in scores.iter_mut().zip(squares) {
        *score = 8.0 * square / (knee + square);
        log_spreads.add(knee + square);
    }
    let log_likelihood = 3.5 * n * libm::log(mean_square) - 4.0 * (log_spreads.total() - n * libm::log(c));
    StudentFit { c, log_likelihood }
}

/// Compares at single precision, so that rounding in the filter does not order residuals that are equal.
fn score_ranks(score_of_rank: &[f64], squares: &[f64], scores: &mut [f64], keys: &mut Vec<u64>) {
    // A key holds the size in its upper half and the time in its lower.
    keys.clear();
    keys.extend(squares.iter().zip(0..).map(|(&square, time)| u64::from((square as f32).to_bits()) << 32 | time));
    keys.sort_unstable();
    let mut below = 0;
    for tied in keys.chunk_by(|one, next| one >> 32 == next >> 32) {
        let score = score_of_rank[2 * below + tied.len() - 1];
        tied.iter().for_each(|&key| scores[key as u32 as usize] = score);
        below += tied.len();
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
