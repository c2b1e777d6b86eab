//! The variance recursion and its gradient, in plain form, for one θ or for one θ a lane.
//!
//! ```text
//!  σ²ₜ = θ · zₜ               with the regressors zₜ = (1, X²ₜ₋₁ … X²ₜ₋ₚ, σ²ₜ₋₁ … σ²ₜ₋q)
//! ∇σ²ₜ = zₜ + Σⱼ βⱼ ∇σ²ₜ₋ⱼ    and, while a lag is still before the sample, + αᵢ ∇X²ₜ₋ᵢ
//! ```
//!
//! GJR has one more regressor, the last square if it was a fall. Within the sample the X² count as data, even when they are rebuilt from permuted residuals.

use std::ops::Range;

use super::model::Model;
use super::params::Params;
use super::start::Presample;
use crate::numeric::lanes::Lanes;
use crate::numeric::linalg::MAX_DIM;
use crate::numeric::loops::unrolled;
use crate::support::limits::MAX_ORDER;

/// All that a model can see of a return or a residual.
#[derive(Debug, Clone, Copy)]
pub struct Shock<V = f64> {
    pub square: V,
    /// 1 for a fall, 0 for a rise, and ½ where the sign is not known.
    pub fell: V,
}

impl Shock {
    #[inline(always)]
    pub fn of(value: f64) -> Self {
        Self { square: value * value, fell: f64::from(value < 0.0) }
    }

    /// A residual still to come, at its expected size.
    pub const EXPECTED: Self = Self { square: 1.0, fell: 0.5 };
}

/// The recursion's state between two observations.
#[derive(Clone, Copy)]
pub struct Recursion<V = f64> {
    pub model: Model,
    theta: [V; MAX_DIM],
    regressors: [V; MAX_DIM],
}

/// Runs `$body` in a copy of its own for GARCH(1,1), in which the model is a constant and costs nothing to look up.
macro_rules! specialised {
    ($recursion:ident => $body:expr) => {
        // A pattern, as the page's build would call `==` and lose sight of the constant.
        if let $crate::garch::Model::GARCH11 = $recursion.model {
            let mut $recursion = $recursion;
            $recursion.model = $crate::garch::Model::GARCH11;
            $body
        } else {
            #[allow(unused_mut)]
            let mut $recursion = $recursion;
            $body
        }
    };
}

pub(crate) use specialised;

/// Makes `newest` the first of the lags at these places.
#[inline(always)]
fn push_lag<T: Copy>(values: &mut [T], lags: Range<usize>, mut newest: T) {
    unrolled!(for lag in lags => { newest = std::mem::replace(&mut values[lag], newest); });
}

impl<V: Lanes> Recursion<V> {
    /// Every lane is still to be set.
    #[inline(always)]
    pub fn blank(model: Model) -> Self {
        Self { model, theta: [V::splat(0.0); MAX_DIM], regressors: [V::splat(0.0); MAX_DIM] }
    }

    #[inline(always)]
    pub fn set_lane(&mut self, lane: usize, theta: &Params, presample: &Presample) {
        for index in 0..self.model.dim() {
            self.theta[index].set(lane, theta.values[index]);
            self.regressors[index].set(lane, presample.regressor(self.model.term(index)));
        }
    }

    /// σ²ₜ, for the next return.
    #[inline(always)]
    pub fn variance(&self) -> V {
        let mut variance = self.theta[0];
        unrolled!(for i in 1..self.model.dim() => { variance = variance + self.theta[i] * self.regressors[i]; });
        variance
    }

    #[inline(always)]
    fn push(&mut self, variance: V, shock: Shock<V>) {
        push_lag(&mut self.regressors, self.model.squares(), shock.square);
        push_lag(&mut self.regressors, self.model.falls(), shock.square * shock.fell);
        push_lag(&mut self.regressors, self.model.variances(), variance);
    }

    /// Moves past a return that was observed, and gives its variance.
    #[inline(always)]
    pub fn observe(&mut self, observed: Shock<V>) -> V {
        let variance = self.variance();
        self.push(variance, observed);
        variance
    }

    /// Moves past the return Xₜ = σₜ·εₜ that this residual makes, and gives its variance.
    #[inline(always)]
    pub fn drive(&mut self, residual: Shock<V>) -> V {
        let variance = self.variance();
        self.push(variance, Shock { square: variance * residual.square, fell: residual.fell });
        variance
    }
}

impl Recursion {
    pub fn new(theta: &Params, presample: &Presample) -> Self {
        let mut recursion = Self::blank(theta.model);
        recursion.set_lane(0, theta, presample);
        recursion
    }

    /// σ² one step after a return that came with this variance, in a model with one lag of each kind.
    pub fn after(mut self, variance: f64, observed: Shock) -> f64 {
        self.push(variance, observed);
        self.variance()
    }

    /// The return that this residual makes.
    #[inline(always)]
    pub fn next_return(&mut self, residual: f64) -> f64 {
        residual * self.drive(Shock::of(residual)).sqrt()
    }

    /// The X² and σ² from which a model with one lag of each goes on as this recursion does.
    pub fn last_values(&self) -> (f64, f64) {
        let variance = self.regressors[self.model.variances().start];
        match self.model {
            Model::Garch(_) => (self.regressors[1], variance),
            // A start counts half of its square as a fall, so this is the square that then has the same effect.
            Model::Gjr => {
                let ([_, alpha, gamma, ..], [_, square, fall, ..]) = (self.theta, self.regressors);
                (((alpha * square + gamma * fall) / (alpha + 0.5 * gamma)).max(0.0), variance)
            }
        }
    }
}

/// ∇σ²ₜ, alongside a [`Recursion`].
#[derive(Clone, Copy)]
pub struct Gradient<V = f64> {
    /// For each parameter, its derivative of the past variances.
    past: [[V; MAX_ORDER]; MAX_DIM],
    presample_x2: [V; MAX_DIM],
    steps: usize,
}

impl<V: Lanes> Gradient<V> {
    /// Every lane is still to be set.
    #[inline(always)]
    pub fn blank() -> Self {
        Self { past: [[V::splat(0.0); MAX_ORDER]; MAX_DIM], presample_x2: [V::splat(0.0); MAX_DIM], steps: 0 }
    }

    #[inline(always)]
    pub fn set_lane(&mut self, lane: usize, presample: &Presample) {
        for index in 0..MAX_DIM {
            self.presample_x2[index].set(lane, presample.x2_gradient[index]);
            self.past[index].iter_mut().for_each(|slope| slope.set(lane, presample.variance_gradient[index]));
        }
    }

    /// Writes the gradient of `recursion.variance()` into `slopes`. Call it once before each of the recursion's steps.
    #[inline(always)]
    pub fn step(&mut self, recursion: &Recursion<V>, slopes: &mut [V; MAX_DIM]) {
        let Recursion { model, theta, regressors } = recursion;
        let (alphas, betas) = (model.squares(), model.variances());
        unrolled!(for i in 0..model.dim() => {
            let mut slope = regressors[i];
            unrolled!(for alpha in alphas.clone() => {
                if alpha > self.steps {
                    slope = slope + theta[alpha] * self.presample_x2[i];
                }
            });
            if self.steps == 0 && model.is_asymmetric() {
                slope = slope + theta[model.falls().start] * V::splat(0.5) * self.presample_x2[i];
            }
            unrolled!(for lag in 0..betas.len() => { slope = slope + theta[betas.start + lag] * self.past[i][lag]; });
            push_lag(&mut self.past[i], 0..betas.len(), slope);
            slopes[i] = slope;
        });
        self.steps += 1;
    }
}
