//! The ω at which the residuals of a GARCH(1,1) have mean square 1.

use super::shock_memory::ShockMemory;
use crate::garch::filter::Sample;
use crate::garch::{Params, Start};
use crate::numeric::lanes::{Lanes, Quad, Vectorised, dispatch};

/// An ω below this share of the mean square counts as none.
const LEAST_OMEGA: f64 = 2e-9;
/// Convergence is cubic, so after a relative step this small the error is about 10⁻⁹.
const LAST_STEP: f64 = 1e-3;

/// For each (α, β) that the start allows: the fitted ω, if a positive one exists.
pub fn fitted_omegas(sample: &Sample, start: Start, points: &[[f64; 2]]) -> Vec<Option<f64>> {
    dispatch(Fitting { sample, start, points })
}

struct Fitting<'a> {
    sample: &'a Sample,
    start: Start,
    points: &'a [[f64; 2]],
}

impl Vectorised for Fitting<'_> {
    type Output = Vec<Option<f64>>;

    #[inline(always)]
    fn run<Single: Lanes, Double: Quad>(self) -> Self::Output {
        let Self { sample, start, points } = self;
        let (mut memory, s2) = (ShockMemory::default(), sample.mean_square);
        let mut omegas = Vec::with_capacity(points.len());
        for &[alpha, beta] in points {
            omegas.push(if start == Start::Data {
                memory.update(sample, beta);
                let guess = (s2 - alpha * memory.mean).max(0.2 * s2);
                let least = LEAST_OMEGA * s2 / (1.0 - beta);
                solve::<Double>(&sample.squares, alpha, &memory.values, guess, least).map(|floor| floor * (1.0 - beta))
            } else {
                // Under every start σ² is affine in ω, so two runs of the filter give its slope and intercept.
                let [rest, at_s2] =
                    [0.0, s2].map(|omega| sample.variances(&Params::garch11(omega, alpha, beta), start, 0));
                let per_slope = |values: &[f64]| -> Vec<f64> {
                    values
                        .iter()
                        .zip(rest.iter().zip(&at_s2))
                        .map(|(value, (low, high))| value * s2 / (high - low))
                        .collect()
                };
                let guess = s2 * (1.0 - alpha - beta).max(0.05);
                solve::<Double>(&per_slope(&sample.squares), 1.0, &per_slope(&rest), guess, LEAST_OMEGA * s2)
            });
        }
        omegas
    }
}

/// The w ≥ `least` with F(w) = mean(y / (w + scale·g)) = 1, by Halley's method on F, which is exact for a
/// single hyperbola and so needs two or three passes.
#[inline(always)]
fn solve<V: Quad>(y: &[f64], scale: f64, g: &[f64], guess: f64, least: f64) -> Option<f64> {
    let n = y.len() as f64;
    let ((y_quads, y_rest), (g_quads, g_rest)) = (y.as_chunks(), g.as_chunks());
    let (mut w, mut low, mut high) = (guess.max(least), 0.0, f64::INFINITY);
    for _ in 0..60 {
        let (ws, scales, one) = (V::splat(w), V::splat(scale), V::splat(1.0));
        let [mut s0, mut s1, mut s2] = [V::splat(0.0); 3];
        for (&y, &g) in y_quads.iter().zip(g_quads) {
            let inverse = one / (ws + scales * V::load(g));
            let term = V::load(y) * inverse;
            let slope = term * inverse;
            (s0, s1, s2) = (s0 + term, s1 + slope, s2 + slope * inverse);
        }
        let (mut value, mut slope, mut bend) = (s0.total(), s1.total(), s2.total());
        for (y, g) in y_rest.iter().zip(g_rest) {
            let inverse = 1.0 / (w + scale * g);
            let term = y * inverse;
            (value, slope, bend) = (value + term, slope + term * inverse, bend + term * inverse * inverse);
        }
        let surplus = value - n;
        if surplus.is_nan() || (surplus < 0.0 && w == least) {
            return None;
        }
        *(if surplus > 0.0 { &mut low } else { &mut high }) = w;
        let step = surplus * slope / (slope * slope - surplus * bend);
        if step.abs() < LAST_STEP * w {
            return Some(w + step);
        }
        w = if low < w + step && w + step < high {
            (w + step).max(least)
        } else if low == 0.0 {
            least
        } else {
            // Newton's step on 1/F, which is concave, never overshoots from below.
            if surplus > 0.0 { w + surplus / slope * value / n } else { (low * high).sqrt() }
        };
    }
    None
}
