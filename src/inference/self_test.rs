//! A small test with a known answer, for a browser that may compute wrongly.
//!
//! Safari 16.4 has been reported to get SIMD arithmetic wrong (WebKit bug 258302), and wrong ranks would look like right
//! ones. The kernels use only correctly rounded operations, so a sound machine gives these answers to the last bit.

use super::kernel::fitted_omega::fitted_omegas;
use super::rank::Outcome;
use super::scope::Scope;
use super::statistic::Statistic;
use super::stopping::StoppingRule;
use crate::garch::filter::Sample;
use crate::garch::{Params, Start};
use crate::support::error::{Result, ensure};

const N: u32 = 24;
const M: usize = 8;
/// α and β. There is one for each lane of a browser's vector.
const CELLS: [[f64; 2]; 4] = [[0.05, 0.9], [0.2, 0.6], [0.5, 0.3], [0.7, 0.05]];
/// For each cell: its rank, and its statistic over the largest other.
const KNOWN: [(Statistic, [(u16, f32); 4]); 2] = [
    (Statistic::Paper, [(7, 0.63901156), (6, 0.5270346), (8, 1.2688683), (8, 1.1589736)]),
    (Statistic::Likelihood, [(6, 0.82802635), (6, 0.7297411), (8, 1.1850427), (8, 1.602392)]),
];

/// Fails if this machine does not give the known answers.
pub fn check_arithmetic() -> Result<()> {
    let (sample, thetas) = sample_and_thetas()?;
    for (statistic, known) in KNOWN {
        let found = Scope::new(sample.len(), M, statistic, 1)?.outcomes(&sample, &thetas, StoppingRule::Never);
        ensure!(
            found.iter().map(|&Outcome { rank, excess, .. }| (rank, excess)).eq(known),
            Failed: "This browser got a known answer wrong with WebAssembly SIMD, so no result of it could be trusted. \
            Safari 16.4 has such a fault. Update the browser, or use another."
        );
    }
    Ok(())
}

/// Made-up returns that swell and fade, and the cells with their fitted ω.
fn sample_and_thetas() -> Result<(Sample, Vec<Params>)> {
    let returns: Vec<f64> = (0..N).map(|t| (f64::from(t * 7 % 11) - 4.6) * f64::from(2 + t / 4 % 3) / 10.0).collect();
    let (sample, thetas) = (Sample::new(&returns)?, CELLS.map(|[alpha, beta]| Params::garch11(1.0, alpha, beta)));
    let fitted = thetas.iter().zip(fitted_omegas(&sample, Start::Data, &thetas));
    let thetas = fitted.filter_map(|(theta, omega)| Some(theta.with_omega(omega?))).collect();
    Ok((sample, thetas))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_known_answers_are_this_machines_and_those_of_double_precision() {
        let (sample, thetas) = sample_and_thetas().unwrap();
        check_arithmetic().unwrap();
        for (statistic, known) in KNOWN {
            let scope = Scope::new(sample.len(), M, statistic, 1).unwrap();
            for (theta, (rank, excess)) in thetas.iter().zip(known) {
                let statistics = scope.explain(&sample, theta).unwrap().statistics;
                let wanted = scope.design.tie_break.outcome(statistics);
                assert!(wanted.rank == rank && (wanted.excess / excess - 1.0).abs() < 1e-3, "{statistic} {theta:?}");
            }
        }
    }
}
