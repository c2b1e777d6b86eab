//! Do the residuals look independent and identically distributed, as the promise needs?

use serde::{Deserialize, Serialize};

use crate::numeric::linalg::dot;
use crate::numeric::moments::standardised;
use crate::numeric::random::{Purpose, generator, permute};

const SHUFFLES: usize = 199;
const MAX_QUANTILES: usize = 300;
const SUSPICIOUS: f64 = 0.05;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Diagnostics {
    /// (normal quantile, residual quantile), thinned in the middle of a long series.
    pub quantiles: Vec<[f64; 2]>,
    /// Of the squared residuals, from lag 1.
    pub autocorrelations: Vec<f64>,
    /// Of their sum of squares, by permutation: the χ² law of Ljung and Box needs an eighth moment.
    pub p_value: f64,
    pub kurtosis: f64,
}

impl Diagnostics {
    pub fn of(residuals: &[f64]) -> Self {
        let n = residuals.len();
        let mut sorted = standardised(residuals);
        let squares = standardised(&residuals.iter().map(|e| e * e).collect::<Vec<_>>());
        let correlate = |values: &[f64]| -> Vec<f64> {
            (1..=(n / 5).min(20)).map(|lag| dot(&values[lag..], values) / n as f64).collect()
        };
        let autocorrelations = correlate(&squares);
        let observed = dot(&autocorrelations, &autocorrelations);

        let (mut rng, mut order) = (generator(0, Purpose::Permutations, 1), vec![0; n]);
        let smaller = (0..SHUFFLES).filter(|_| {
            permute(&mut rng, &mut order);
            let shuffled = correlate(&order.iter().map(|&t| squares[t as usize]).collect::<Vec<_>>());
            dot(&shuffled, &shuffled) < observed
        });
        let p_value = 1.0 - smaller.count() as f64 / (SHUFFLES + 1) as f64;

        sorted.sort_by(f64::total_cmp);
        let shown = (0..n).filter(|&i| i < 30 || i + 30 >= n || i % n.div_ceil(MAX_QUANTILES) == 0);
        let quantiles = shown.map(|i| [normal_quantile((i as f64 + 0.5) / n as f64), sorted[i]]).collect();
        let kurtosis = sorted.iter().map(|e| (e * e) * (e * e)).sum::<f64>() / n as f64;
        Self { quantiles, autocorrelations, p_value, kurtosis }
    }

    pub fn look_wrong(&self) -> bool {
        self.p_value <= SUSPICIOUS
    }

    pub fn verdict(&self) -> String {
        let dependence = if self.look_wrong() {
            "The residuals look wrong: their squares are still correlated, so this model misses some clustering and the \
             promise may not hold. Try a higher order or a shorter span"
        } else {
            "The squared residuals show no clear correlation, as the promise needs"
        };
        let tails = if self.kurtosis > 4.0 {
            "Their tails are heavier than normal. ScoPe allows that, but the usual standard errors suffer"
        } else {
            "Their tails are not much heavier than normal"
        };
        format!("{dependence} (permutation p = {:.3}). {tails} (kurtosis {:.1}).", self.p_value, self.kurtosis)
    }
}

/// Newton's method from the centre converges monotonically, as the distribution function is concave outwards.
fn normal_quantile(probability: f64) -> f64 {
    (0..30).fold(0.0, |z: f64, _| {
        let density = libm::exp(-0.5 * z * z) / std::f64::consts::TAU.sqrt();
        z - (0.5 * libm::erfc(-z * std::f64::consts::FRAC_1_SQRT_2) - probability) / density
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::garch::{Noise, Params, simulate};

    #[test]
    fn normal_quantiles_match_the_tables() {
        assert!((normal_quantile(0.975) - 1.959964).abs() < 1e-6);
        assert!((normal_quantile(5e-6) + 4.417173).abs() < 1e-6);
    }

    #[test]
    fn clustering_is_flagged_and_heavy_tails_alone_at_the_nominal_rate() {
        let flagged = |theta: Params, seed| {
            let returns = simulate(&theta, &Noise::student_t(5.0).unwrap(), 400, 100, seed).unwrap().returns;
            Diagnostics::of(&returns).look_wrong()
        };
        assert!(flagged(Params::garch11(0.1, 0.3, 0.65), 0));
        let false_alarms = (0..200).filter(|&seed| flagged(Params::garch11(1.0, 0.0, 0.0), seed)).count();
        crate::support::testing::assert_share(false_alarms, 200, SUSPICIOUS);
    }
}
