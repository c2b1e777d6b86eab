//! Sign-Perturbed Sums (SPS) for linear systems Yₜ = G(z⁻¹) Uₜ + H(z⁻¹) Nₜ with rational G and H.
//!
//! The rank at the true θ is uniform if the noise terms are independent, each symmetric about zero, and
//! independent of the inputs, and the system starts at rest.
//!
//! ```
//! use scope_garch::inference::sps::{Structure, Sps};
//!
//! let arx = Structure::new(1, 1, 0, 0, 0)?;
//! let inputs: Vec<f64> = (0..200).map(|t| (t as f64).sin()).collect();
//! let noise: Vec<f64> = (0..200).map(|t| 0.1 * ((t * t) as f64).sin()).collect();
//! let outputs = arx.simulate(&[-0.7, 1.0], &inputs, &noise)?;
//!
//! let estimate = arx.estimate(&inputs, &outputs)?;
//! let sps = Sps::new(outputs.len(), 100, 1)?;
//! assert_eq!(sps.test(arx, &estimate, &inputs, &outputs)?.rank, 1);
//! assert!(!sps.test(arx, &[0.0, 1.0], &inputs, &outputs)?.is_inside(10));
//! # Ok::<(), scope_garch::Error>(())
//! ```

use rand::Rng;

use super::Verdict;
use super::rank::TieBreak;
use crate::numeric::linalg::{MAX_DIM, Matrix, Vector, ZERO, dot, moved};
use crate::numeric::moments::mean;
use crate::numeric::newton::{Expansion, Objective, minimise};
use crate::numeric::random::{Purpose, generator};
use crate::support::error::{Result, ensure, error};
use crate::support::limits::{check_length, check_work};

/// The orders of the model A·Y = (B/F)·U + (C/D)·N, so that G = B/(A·F) and H = C/(A·D).
///
/// B = b₁z⁻¹ + b₂z⁻² + …, and the other polynomials are monic, as A = 1 + a₁z⁻¹ + ….
/// θ lists the coefficients of A, B, C, D and F in turn. ARX, ARMAX, output-error and Box–Jenkins models are
/// special cases.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Structure([usize; 5]);

/// (numerator/denominator)·signal from rest, for monic polynomials given without their leading 1.
fn filtered(signal: &[f64], numerator: &[f64], denominator: &[f64]) -> Vec<f64> {
    let mut out = Vec::with_capacity(signal.len());
    for (t, value) in signal.iter().enumerate() {
        out.push(value + lagged(numerator, &signal[..t]) - lagged(denominator, &out));
    }
    out
}

fn lagged(coefficients: &[f64], past: &[f64]) -> f64 {
    coefficients.iter().zip(past.iter().rev()).map(|(c, value)| c * value).sum()
}

/// Whether a monic polynomial's roots in z lie inside the unit circle (Schur–Cohn).
fn is_stable(polynomial: &[f64]) -> bool {
    polynomial.split_last().is_none_or(|(&k, rest)| {
        let reduced = rest.iter().zip(rest.iter().rev()).map(|(a, mirror)| (a - k * mirror) / (1.0 - k * k));
        k.abs() < 1.0 && is_stable(&reduced.collect::<Vec<_>>())
    })
}

/// One θ and the inputs' effect under it.
struct System<'a> {
    polynomials: [&'a [f64]; 5],
    inputs: &'a [f64],
    /// (B/F)·U.
    response: Vec<f64>,
}

impl<'a> System<'a> {
    fn new(structure: Structure, mut theta: &'a [f64], inputs: &'a [f64]) -> Self {
        let polynomials = structure.0.map(|order| theta.split_off(..order).unwrap_or_default());
        let [_, b, _, _, f] = polynomials;
        let driven: Vec<f64> = (0..inputs.len()).map(|t| lagged(b, &inputs[..t])).collect();
        Self { polynomials, inputs, response: filtered(&driven, &[], f) }
    }

    fn has_stable_predictor(&self) -> bool {
        is_stable(self.polynomials[2]) && is_stable(self.polynomials[4])
    }

    fn outputs(&self, noise: &[f64]) -> Vec<f64> {
        let [a, _, c, d, _] = self.polynomials;
        let total: Vec<f64> = filtered(noise, c, d).iter().zip(&self.response).map(|(v, w)| v + w).collect();
        filtered(&total, &[], a)
    }

    fn residuals(&self, outputs: &[f64]) -> Vec<f64> {
        let [a, _, c, d, _] = self.polynomials;
        let disturbance: Vec<f64> = filtered(outputs, a, &[]).iter().zip(&self.response).map(|(y, w)| y - w).collect();
        filtered(&disturbance, d, c)
    }

    /// The means of ψ·N and ψ·ψᵀ along the trajectory that this noise drives, where ψ is the residual's gradient.
    fn normal_equation(&self, noise: &[f64]) -> (Vector, Matrix) {
        let [_, _, c, d, f] = self.polynomials;
        let whitened = |signal: &[f64]| filtered(signal, d, c);
        // Each coefficient's derivative is one of these signals, delayed by its lag.
        let sources = [
            (1.0, whitened(&self.outputs(noise))),
            (-1.0, whitened(&filtered(self.inputs, &[], f))),
            (-1.0, filtered(noise, &[], c)),
            (1.0, filtered(noise, &[], d)),
            (1.0, whitened(&filtered(&self.response, &[], f))),
        ];
        let share = 1.0 / noise.len() as f64;
        let (mut sum, mut gram) = (ZERO, Matrix::zero(self.polynomials.iter().map(|p| p.len()).sum()));
        for (t, residual) in noise.iter().enumerate() {
            let slopes = sources.iter().zip(self.polynomials).flat_map(|((sign, source), polynomial)| {
                (1..=polynomial.len()).map(move |lag| t.checked_sub(lag).map_or(0.0, |then| sign * source[then]))
            });
            let mut psi = ZERO;
            psi.iter_mut().zip(slopes).for_each(|(entry, slope)| *entry = slope);
            sum = moved(&sum, share * residual, &psi);
            gram.add_outer(share, &psi);
        }
        (sum, gram)
    }
}

impl Structure {
    /// The orders of A, B, C, D and F.
    ///
    /// # Errors
    /// Unless they add up to between 1 and 11.
    pub fn new(a: usize, b: usize, c: usize, d: usize, f: usize) -> Result<Self> {
        let structure = Self([a, b, c, d, f]);
        let dim = structure.dim();
        ensure!((1..=MAX_DIM).contains(&dim), PastLimit: "A linear system needs 1 to {MAX_DIM} parameters; found {dim}.");
        Ok(structure)
    }

    fn dim(self) -> usize {
        self.0.into_iter().fold(0, usize::saturating_add)
    }

    fn system<'a>(self, theta: &'a [f64], inputs: &'a [f64], signal: &[f64]) -> Result<System<'a>> {
        check_length(signal.len())?;
        ensure!(inputs.len() == signal.len(), "Expected {} inputs; found {}.", signal.len(), inputs.len());
        ensure!(theta.len() == self.dim(), "θ for this structure needs {} numbers; found {}.", self.dim(), theta.len());
        ensure!(theta.iter().chain(inputs).chain(signal).all(|x| x.is_finite()), "θ and the signals must be finite.");
        Ok(System::new(self, theta, inputs))
    }

    /// The outputs that these inputs and this noise drive from rest.
    ///
    /// # Errors
    /// Unless θ suits the structure and both signals have the same 20 to 100,000 finite values.
    pub fn simulate(self, theta: &[f64], inputs: &[f64], noise: &[f64]) -> Result<Vec<f64>> {
        Ok(self.system(theta, inputs, noise)?.outputs(noise))
    }

    /// The prediction-error estimate: the local minimum of the squared residuals that Gauss–Newton reaches from zero.
    ///
    /// # Errors
    /// As for [`Self::simulate`], or if the search does not converge.
    pub fn estimate(self, inputs: &[f64], outputs: &[f64]) -> Result<Vec<f64>> {
        self.system(&ZERO[..self.dim()], inputs, outputs)?;
        let minimum = minimise(&PredictionError { structure: self, inputs, outputs }, &[], ZERO);
        let theta = minimum.converged.then(|| minimum.at[..self.dim()].to_vec());
        theta.ok_or_else(|| error!(Failed: "The prediction-error estimate did not converge."))
    }
}

/// Half the log of the mean squared residual, so that tolerances do not depend on the unit.
struct PredictionError<'a> {
    structure: Structure,
    inputs: &'a [f64],
    outputs: &'a [f64],
}

impl PredictionError<'_> {
    fn mean_square(residuals: &[f64]) -> f64 {
        mean(&residuals.iter().map(|e| e * e).collect::<Vec<_>>()).max(f64::MIN_POSITIVE.sqrt())
    }
}

impl Objective for PredictionError<'_> {
    fn value(&self, at: &Vector) -> f64 {
        let system = System::new(self.structure, at, self.inputs);
        if system.has_stable_predictor() {
            0.5 * libm::log(Self::mean_square(&system.residuals(self.outputs)))
        } else {
            f64::INFINITY
        }
    }

    fn expand(&self, at: &Vector) -> Expansion {
        let system = System::new(self.structure, at, self.inputs);
        let residuals = system.residuals(self.outputs);
        let ((sum, gram), scale) = (system.normal_equation(&residuals), Self::mean_square(&residuals));
        let hessian = Matrix::from_fn(gram.dim, |i, j| gram[i][j] / scale);
        Expansion { value: self.value(at), gradient: sum.map(|entry| entry / scale), hessian }
    }
}

/// The SPS test for signals of one length. Its seed fixes the signs for every θ.
#[derive(Debug, Clone)]
pub struct Sps {
    pub(super) n: usize,
    /// m rows of n. The first flips nothing.
    pub(super) flips: Vec<bool>,
    pub(super) tie_break: TieBreak,
}

impl Sps {
    /// A test for `n` outputs that compares `m` sums.
    ///
    /// # Errors
    /// Unless n is from 20 to 100,000, m from 2 to 10,000, and m·n at most 20 million.
    pub fn new(n: usize, m: usize, seed: u64) -> Result<Self> {
        check_work(m, n)?;
        let mut rng = generator(seed, Purpose::Signs, 0);
        let flips = (0..m * n).map(|i| i >= n && rng.next_u32() & 1 == 1).collect();
        Ok(Self { n, flips, tie_break: TieBreak::new(m, seed) })
    }

    /// Ranks θ.
    ///
    /// # Errors
    /// As for [`Structure::simulate`]; if there are not `n` outputs; or if H has no stable inverse at θ.
    pub fn test(&self, structure: Structure, theta: &[f64], inputs: &[f64], outputs: &[f64]) -> Result<Verdict> {
        ensure!(outputs.len() == self.n, "This test is for {} outputs; found {}.", self.n, outputs.len());
        let system = structure.system(theta, inputs, outputs)?;
        ensure!(
            is_stable(system.polynomials[2]),
            "H has no stable inverse at this θ: C has a root outside the unit circle."
        );
        let residuals = system.residuals(outputs);
        let statistic = |flips: &[bool]| {
            let noise: Vec<f64> = residuals.iter().zip(flips).map(|(&e, &flip)| if flip { -e } else { e }).collect();
            let (sum, gram) = system.normal_equation(&noise);
            dot(&sum, &gram.factor().solve(&sum))
        };
        let statistics: Vec<f64> = self.flips.chunks_exact(self.n).map(statistic).collect();
        let rank = self.tie_break.outcome(statistics.iter().copied()).rank.into();
        Ok(Verdict { rank, m: statistics.len(), statistic: statistics[0] })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::garch::Noise;
    use crate::support::testing::{SIGMAS, is_uniform};

    const THETA: [f64; 5] = [-0.5, 1.0, 0.4, -0.3, 0.6];

    fn signals(n: usize, law: &str, seed: u64) -> (Structure, Vec<f64>, Vec<f64>) {
        let (structure, law) = (Structure::new(1, 1, 1, 1, 1).unwrap(), law.parse::<Noise>().unwrap());
        let mut rng = generator(seed, Purpose::Noise, 0);
        let inputs: Vec<f64> = (0..n).map(|_| Noise::SKEWED.draw(&mut rng)).collect();
        // The noise need not be identically distributed.
        let noise: Vec<f64> = (0..n).map(|t| law.draw(&mut rng) * (1 + t % 3) as f64 / 4.0).collect();
        let outputs = structure.simulate(&THETA, &inputs, &noise).unwrap();
        (structure, inputs, outputs)
    }

    #[test]
    fn the_true_rank_is_uniform_under_symmetric_noise() {
        for law in ["gaussian", "student-t:3", "discrete"] {
            let rank = |seed| {
                let (structure, inputs, outputs) = signals(20, law, seed);
                Sps::new(20, 10, seed).unwrap().test(structure, &THETA, &inputs, &outputs).unwrap().rank
            };
            assert!(is_uniform((0..4000).map(rank), 10), "{law}");
        }
    }

    #[test]
    fn psi_is_the_gradient_of_the_residuals() {
        let (structure, inputs, outputs) = signals(50, "gaussian", 1);
        let (objective, at) =
            (PredictionError { structure, inputs: &inputs, outputs: &outputs }, crate::numeric::linalg::vector(&THETA));
        for i in 0..5 {
            let unit: Vector = std::array::from_fn(|j| f64::from(i == j));
            let numeric =
                (objective.value(&moved(&at, 1e-6, &unit)) - objective.value(&moved(&at, -1e-6, &unit))) / 2e-6;
            assert!((objective.expand(&at).gradient[i] - numeric).abs() < 1e-7);
        }
    }

    #[test]
    fn the_estimate_is_near_the_truth_and_has_rank_one() {
        let n = 5000;
        let (structure, inputs, outputs) = signals(n, "laplace", 2);
        let estimate = structure.estimate(&inputs, &outputs).unwrap();
        let objective = PredictionError { structure, inputs: &inputs, outputs: &outputs };
        let information = objective.expand(&crate::numeric::linalg::vector(&estimate)).hessian;
        let covariance = information.factor().sandwich(&information);
        assert!(
            (0..5).all(|i| (estimate[i] - THETA[i]).abs() < SIGMAS * (covariance[i][i] / n as f64).sqrt()),
            "{estimate:?}"
        );
        assert_eq!(Sps::new(n, 20, 1).unwrap().test(structure, &estimate, &inputs, &outputs).unwrap().rank, 1);
    }

    #[test]
    fn an_unstable_inverse_is_refused() {
        assert!(is_stable(&[-1.5, 0.7]) && !is_stable(&[-1.5, 0.4]));
        let (structure, inputs, outputs) = signals(20, "gaussian", 1);
        assert!(Sps::new(20, 10, 1).unwrap().test(structure, &[0.0, 1.0, 1.2, 0.0, 0.0], &inputs, &outputs).is_err());
    }
}
