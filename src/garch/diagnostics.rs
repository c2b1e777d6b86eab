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
        let squares = standardised(&residuals.iter().map(|e| e * e).collect::<Vec<_>>());
        let portmanteau = |squares: &[f64]| autocorrelations(squares).iter().map(|rho| rho * rho).sum();
        let mut sorted = standardised(residuals);
        sorted.sort_by(f64::total_cmp);
        Self {
            quantiles: against_normal(&sorted),
            autocorrelations: autocorrelations(&squares),
            p_value: permutation_p_value(&squares, &portmanteau),
            kurtosis: sorted.iter().map(|e| (e * e) * (e * e)).sum::<f64>() / sorted.len() as f64,
        }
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

/// Of standardised values, from lag 1.
fn autocorrelations(values: &[f64]) -> Vec<f64> {
    let n = values.len();
    (1..=(n / 5).min(20)).map(|lag| dot(&values[lag..], values) / n as f64).collect()
}

/// The share of orders, the given one included, whose statistic is at least the given order's.
fn permutation_p_value(values: &[f64], statistic: &dyn Fn(&[f64]) -> f64) -> f64 {
    let observed = statistic(values);
    let (mut rng, mut order) = (generator(0, Purpose::Permutations, 1), vec![0; values.len()]);
    let mut smaller = 0;
    for _ in 0..SHUFFLES {
        permute(&mut rng, &mut order);
        let shuffled: Vec<f64> = order.iter().map(|&t| values[t as usize]).collect();
        smaller += usize::from(statistic(&shuffled) < observed);
    }
    (SHUFFLES + 1 - smaller) as f64 / (SHUFFLES + 1) as f64
}

fn against_normal(sorted: &[f64]) -> Vec<[f64; 2]> {
    let n = sorted.len();
    let is_shown = |&i: &usize| i < 30 || i + 30 >= n || i % n.div_ceil(MAX_QUANTILES) == 0;
    (0..n).filter(is_shown).map(|i| [normal_quantile((i as f64 + 0.5) / n as f64), sorted[i]]).collect()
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
        let flagged = |theta: Params, n, seed| {
            let returns = simulate(&theta, &Noise::student_t(5.0).unwrap(), n, 100, seed).unwrap().returns;
            Diagnostics::of(&returns).look_wrong()
        };
        assert!(flagged(Params::garch11(0.1, 0.3, 0.65), 400, 0));
        let false_alarms = (0..3000).filter(|&seed| flagged(Params::garch11(1.0, 0.0, 0.0), 60, seed)).count();
        crate::support::testing::assert_share(false_alarms, 3000, SUSPICIOUS);
    }
}
