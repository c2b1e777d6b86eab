//! The standard normal law.

/// Newton's method from the centre converges monotonically, as the distribution function is concave outwards.
pub fn normal_quantile(probability: f64) -> f64 {
    (0..60).fold(0.0, |z: f64, _| {
        let density = libm::exp(-0.5 * z * z) / std::f64::consts::TAU.sqrt();
        z - (0.5 * libm::erfc(-z * std::f64::consts::FRAC_1_SQRT_2) - probability) / density
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn normal_quantiles_match_the_tables() {
        assert!((normal_quantile(0.975) - 1.959964).abs() < 1e-6);
        assert!((normal_quantile(5e-6) + 4.417173).abs() < 1e-6);
    }
}
