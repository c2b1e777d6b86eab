//! EGARCH(1,1): ln σ²ₜ = ω + α·|εₜ₋₁| + γ·εₜ₋₁ + β·ln σ²ₜ₋₁, with α ≥ 0 and 0 ≤ β ≤ 1 (Nelson, 1991).
//!
//! γ < 0 is leverage, and with α + γ < 0 a rise calms the market. β alone is the persistence. The size of a sample's shocks
//! multiplies α and γ and leaves β alone, so the half-life needs no allowance.

use std::f64::consts::FRAC_2_PI;

use super::layout::Layout;
use super::recursion::{Recursion, Shock};
use super::specification::{Asymmetry, Axis, Coordinate, Dynamics, Obstacle, STATIONARY_BELOW, Specification};
use crate::garch::order::Order;
use crate::garch::start::Start;
use crate::numeric::linalg::{Vector, unit_vector, vector};
use crate::numeric::moments::mean;
use crate::support::text::significant;

// A wrong θ can make the filter run away in three ways. Each leaves one residual, or one variance, that dwarfs the others in
// every order, so the test has little power against that θ. The true θ all but never comes near these limits.

/// A variance rises to this many times the largest squared return. At the true θ a vast variance brings vast returns with it.
const MOST_OVER_LARGEST: f64 = 100.0;
/// It sinks to this share of their mean square.
const LEAST_OVER_MEAN: f64 = 1e-17;
/// An error in ln σ² grows this many times where it should fade. That happens if shocks of one sign lower the variance,
/// so that a run of them makes ever larger residuals, which lower it further.
pub const MOST_AMPLIFICATION: f64 = 5.0;
/// One step counts for no more than this of that growth, so that a true outlier cannot pass the limit alone.
pub const MOST_IN_ONE_STEP: f64 = 3.0;
/// E|ε| is 0.80 for Gaussian noise, and about this for the noise of returns.
pub const USUAL_SIZE: f64 = 0.76;

const ALPHA: Axis = Axis {
    name: "alpha",
    symbol: "α",
    label: "α",
    parameter: Some(1),
    ends: [0.0, 1.0],
    scale_power: 0.5,
    persistence_slope: 0.0,
};
const GAMMA: Axis = Axis { name: "gamma", symbol: "γ", label: "γ", parameter: Some(2), ends: [-1.0, 1.0], ..ALPHA };
const BETA: Axis = Axis {
    name: "beta",
    symbol: "β",
    label: "β",
    parameter: Some(3),
    scale_power: 0.0,
    persistence_slope: 1.0,
    ..ALPHA
};

pub struct Egarch;

impl Specification for Egarch {
    fn title(&self) -> String {
        "EGARCH(1,1)".into()
    }

    fn persistence_symbol(&self) -> &'static str {
        "β"
    }

    fn example(&self) -> Vector {
        vector(&[-0.12, 0.15, -0.1, 0.95])
    }

    fn usual_simulation(&self) -> &'static str {
        "-0.26,0.3,-0.15,0.85"
    }

    fn bound(&self, index: usize) -> Option<Vector> {
        (index != 2).then(|| unit_vector(index))
    }

    fn is_within_bounds(&self, &[_, alpha, _, beta, ..]: &Vector) -> bool {
        alpha >= 0.0 && (0.0..=1.0).contains(&beta)
    }

    fn persistence(&self, theta: &Vector) -> f64 {
        theta[3]
    }

    /// Local optima differ mostly in β.
    fn starting_values(&self, _: Start) -> Vec<Vec<Vector>> {
        let shocks = [[0.05, 0.0], [0.15, 0.0], [0.15, -0.1], [0.15, 0.1], [0.4, 0.0]];
        let group = |beta| shocks.map(|[alpha, gamma]| vector(&[-USUAL_SIZE * alpha, alpha, gamma, beta])).to_vec();
        [0.1, 0.6, 0.9, 0.98].map(group).to_vec()
    }

    fn axis(&self, coordinate: Coordinate) -> Axis {
        match coordinate {
            Coordinate::Alpha => ALPHA,
            Coordinate::Asymmetry => GAMMA,
            Coordinate::Beta => BETA,
        }
    }

    fn asymmetry(&self) -> Option<Asymmetry> {
        Some(Asymmetry::Signed)
    }

    fn coordinates(&self, &[_, alpha, gamma, beta, ..]: &Vector) -> [f64; 3] {
        [alpha, gamma, beta]
    }

    fn at(&self, omega: f64, [alpha, gamma, beta]: [f64; 3]) -> Vector {
        vector(&[omega, alpha, gamma, beta])
    }

    fn extends_garch(&self) -> bool {
        false
    }
}

/// The model needs no past return, so its start is just the first variance. That has no gradient.
pub fn first_variance(start: Start, mean_square: f64) -> Option<f64> {
    match start {
        Start::Data | Start::SampleVariance => Some(mean_square),
        Start::Known { variance, .. } => (variance > 0.0).then_some(variance),
        Start::Zero | Start::Omega | Start::Unconditional => None,
    }
}

/// The least and greatest variance that is still in touch with such returns.
pub fn variance_limits(mean_square: f64, largest_square: f64) -> [f64; 2] {
    [LEAST_OVER_MEAN * mean_square, MOST_OVER_LARGEST * largest_square]
}

impl Dynamics for Egarch {
    fn layout(&self) -> Layout {
        Layout { order: Order::GARCH11, has_gamma: true }
    }

    fn equation(&self, theta: &Vector, digits: usize) -> String {
        let [omega, alpha, gamma, beta] = [0, 1, 2, 3].map(|index| significant(theta[index].abs(), digits));
        let (lead, sign) = (if theta[0] < 0.0 { "−" } else { "" }, if theta[2] < 0.0 { '−' } else { '+' });
        format!("ln σ²ₜ = {lead}{omega} + {alpha}·|εₜ₋₁| {sign} {gamma}·εₜ₋₁ + {beta}·ln σ²ₜ₋₁")
    }

    fn needs_positive_omega(&self) -> bool {
        false
    }

    fn obstacle_to(&self, start: Start, _: &Vector) -> Option<Obstacle> {
        first_variance(start, 1.0).is_none().then_some(Obstacle::Model)
    }

    fn recursion(&self, theta: &Vector, start: Start, mean_square: f64) -> Box<dyn Recursion> {
        Box::new(LogVariance::new(theta, start, mean_square))
    }

    fn runs_away(&self, theta: &Vector, start: Start, returns: &[f64]) -> bool {
        let squares: Vec<f64> = returns.iter().map(|x| x * x).collect();
        let [least, most] = variance_limits(mean(&squares), squares.iter().copied().fold(0.0, f64::max));
        let (mut filter, mut amplification) = (LogVariance::new(theta, start, mean(&squares)), 1.0);
        !returns.iter().all(|&x| {
            let variance = filter.observe(Shock::of(x));
            amplification = f64::max(amplification * filter.carried.abs().min(MOST_IN_ONE_STEP), 1.0);
            (least..=most).contains(&variance) && amplification <= MOST_AMPLIFICATION
        })
    }

    /// The level of ln σ² under Gaussian noise, where it has one.
    fn resting_variance(&self, &[omega, alpha, _, beta, ..]: &Vector) -> f64 {
        if beta < STATIONARY_BELOW { libm::exp((omega + alpha * FRAC_2_PI.sqrt()) / (1.0 - beta)) } else { 1.0 }
    }

    fn in_unit(&self, &[omega, alpha, gamma, beta, ..]: &Vector, factor: f64) -> Vector {
        vector(&[omega + (1.0 - beta) * libm::log(factor), alpha, gamma, beta])
    }

    /// The residuals shrink by √factor, so their weights grow by as much.
    fn with_variance_times(&self, theta: &Vector, factor: f64) -> Vector {
        let [omega, alpha, gamma, beta, ..] = self.in_unit(theta, factor);
        vector(&[omega, alpha * factor.sqrt(), gamma * factor.sqrt(), beta])
    }

    /// With mean(e²) = 1, the shocks add at most α + |γ| to ln σ² on average, and take off at most |γ|.
    fn omega_bracket(&self, &[_, alpha, gamma, beta, ..]: &Vector, mean_square: f64) -> [f64; 2] {
        let (level, pull) = (libm::log(mean_square), 1.0 - beta);
        [pull * (level - 10.0) - 2.0 * (alpha + gamma.abs()), pull * (level + 2.0) + gamma.abs()]
    }

    fn most_hidden_alpha(&self, _: f64) -> f64 {
        ALPHA.ends[1]
    }

    fn plainest(&self, estimate: &Vector, _: Start) -> Vector {
        *estimate
    }
}

#[derive(Default)]
struct LogVariance {
    omega: f64,
    alpha: f64,
    gamma: f64,
    beta: f64,
    /// Of the next return: σ², its logarithm, and the logarithm's gradient.
    variance: f64,
    log_variance: f64,
    gradient: Vector,
    /// The share of a change in ln σ² that the last step passed on.
    carried: f64,
    /// The sum of α·|ε| + γ·ε over the steps so far, for a forecast.
    impacts: f64,
    steps: f64,
}

impl LogVariance {
    fn new(&[omega, alpha, gamma, beta, ..]: &Vector, start: Start, mean_square: f64) -> Self {
        let variance = first_variance(start, mean_square).unwrap_or(f64::NAN);
        Self { omega, alpha, gamma, beta, variance, log_variance: libm::log(variance), ..Self::default() }
    }

    /// Moves past a residual, and gives the variance that it came with.
    fn step(&mut self, residual: Shock) -> f64 {
        let size = residual.square.sqrt();
        let signed = size * (1.0 - 2.0 * residual.fell);
        let impact = self.alpha * size + self.gamma * signed;
        // With the return held as data, a larger σ² makes a smaller residual, and so takes back half of its impact.
        self.carried = self.beta - impact / 2.0;
        for (slope, regressor) in self.gradient.iter_mut().zip([1.0, size, signed, self.log_variance]) {
            *slope = regressor + self.carried * *slope;
        }
        (self.impacts, self.steps) = (self.impacts + impact, self.steps + 1.0);
        self.advance(impact)
    }

    fn advance(&mut self, impact: f64) -> f64 {
        self.log_variance = self.omega + impact + self.beta * self.log_variance;
        std::mem::replace(&mut self.variance, libm::exp(self.log_variance))
    }
}

impl Recursion for LogVariance {
    fn variance(&self) -> f64 {
        self.variance
    }

    fn push(&mut self, variance: f64, observed: Shock) {
        (self.variance, self.log_variance) = (variance, libm::log(variance));
        self.observe(observed);
    }

    fn next_gradient(&mut self) -> Vector {
        self.gradient.map(|slope| slope * self.variance)
    }

    fn as_start(&self) -> Start {
        Start::Known { x2: self.variance, variance: self.variance }
    }

    fn observe(&mut self, observed: Shock) -> f64 {
        self.step(Shock { square: observed.square / self.variance, ..observed })
    }

    fn drive(&mut self, residual: Shock) -> f64 {
        self.step(residual)
    }

    /// It is ln σ² that is forecast, with the mean impact of the shocks so far.
    fn forecast(&mut self, _: f64) -> f64 {
        self.advance(self.impacts / self.steps.max(1.0))
    }
}
