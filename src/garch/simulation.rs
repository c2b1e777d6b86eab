//! Simulated GARCH paths.

use super::filter::Recursion;
use super::start::Presample;
use super::{Noise, Order, Params, Start};
use crate::numeric::random::{Generator, Purpose, generator};
use crate::support::error::{Result, ensure};
use crate::support::limits::{MAX_RETURNS, check_length};

/// A simulated path.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Simulated {
    /// The returns after the burn-in.
    pub returns: Vec<f64>,
    /// The true start. There is none for a model with several lags after a burn-in, as its lags then differ.
    pub start: Option<Start>,
}

/// The paper's 1,000 steps, or none where there is no stationary state to reach or a known start needs equal lags.
pub(crate) fn usual_burn_in(theta: &Params, known_start: bool) -> usize {
    if theta.is_stationary() && !(known_start && has_several_lags(theta)) { 1000 } else { 0 }
}

fn has_several_lags(theta: &Params) -> bool {
    theta.order.p > 1 || theta.order.q > 1
}

/// Continues a recursion for `n` returns.
pub(crate) fn extend(recursion: &mut Recursion, noise: &Noise, n: usize, rng: &mut Generator) -> Vec<f64> {
    let step = |_| {
        let shock = noise.draw(rng);
        shock * recursion.advance(|variance| variance * (shock * shock)).sqrt()
    };
    (0..n).map(step).collect()
}

/// Simulates `n` returns after `burn_in` discarded ones. The path begins at the unconditional variance, or at
/// ω where there is none. A seed gives the same path in every release.
///
/// ```
/// use scope_garch::garch::{Noise, Order, Params, simulate};
///
/// let theta = Params::new(Order::GARCH11, &[0.23, 0.44, 0.33])?;
/// assert_eq!(simulate(&theta, &Noise::LOGISTIC, 100, 1000, 7)?.returns.len(), 100);
/// # Ok::<(), scope_garch::Error>(())
/// ```
///
/// # Errors
/// Unless `n` is from 20 to 100,000 and the burn-in at most 100,000; or if the path explodes.
pub fn simulate(theta: &Params, noise: &Noise, n: usize, burn_in: usize, seed: u64) -> Result<Simulated> {
    check_length(n)?;
    ensure!(burn_in <= MAX_RETURNS, PastLimit: "The burn-in may be 100,000 steps at most; found {burn_in}.");
    let mut rng = generator(seed, Purpose::Noise, 0);
    let level = if theta.is_stationary() { theta.omega() / (1.0 - theta.persistence()) } else { theta.omega() };
    let mut recursion = Recursion::new(theta, &Presample::fixed(level, level));
    if theta.order == Order::GARCH11 {
        // In registers, because the burn-in is most of a coverage trial.
        let (mut x2, mut variance) = (level, level);
        for _ in 0..burn_in {
            let shock = noise.draw(&mut rng);
            variance = theta.values[0] + theta.values[1] * x2 + theta.values[2] * variance;
            x2 = variance * (shock * shock);
        }
        recursion = Recursion::new(theta, &Presample::fixed(x2, variance));
    } else {
        extend(&mut recursion, noise, burn_in, &mut rng);
    }
    let start = Start::Known { x2: recursion.regressors[1], variance: recursion.regressors[1 + theta.order.p] };
    let returns = extend(&mut recursion, noise, n, &mut rng);
    ensure!(
        returns.iter().all(|x| x.abs() < 1e90),
        "The simulated path exploded. Lower α + β (now {}), ω or n.",
        crate::support::text::significant(theta.persistence(), 3)
    );
    Ok(Simulated { returns, start: (burn_in == 0 || !has_several_lags(theta)).then_some(start) })
}
