//! GJR(1,1): σ²ₜ = ω + (α + γ·[Xₜ₋₁ < 0])·X²ₜ₋₁ + β·σ²ₜ₋₁, with ω > 0, α ≥ 0, α + γ ≥ 0 and β ≥ 0.
//!
//! Its map uses ᾱ = α + γ/2, the mean weight of a square, and the tilt γ/(2α + γ), which runs from −1, where only rises
//! count, to 1, where only falls do. The size of a sample's shocks multiplies ᾱ and leaves the tilt alone.

use super::layout::Layout;
use super::linear::{Linear, Presample, SHARE_OF_FALLS, starting_bands};
use super::recursion::{Recursion, Shock};
use super::specification::{Asymmetry, Axis, Coordinate, Specification};
use crate::garch::order::Order;
use crate::garch::start::Start;
use crate::numeric::linalg::{Vector, unit_vector, vector};

const MEAN_ALPHA: Axis = Axis {
    name: "alpha",
    symbol: "ᾱ",
    label: "ᾱ = α + γ/2",
    parameter: None,
    ends: [0.0, 1.0],
    scale_power: 1.0,
    persistence_slope: 1.0,
};
const TILT: Axis = Axis {
    name: "tilt",
    symbol: "tilt",
    label: "tilt γ/(2α + γ)",
    parameter: None,
    ends: [-1.0, 1.0],
    scale_power: 0.0,
    persistence_slope: 0.0,
};
const BETA: Axis = Axis { name: "beta", symbol: "β", label: "β", parameter: Some(3), scale_power: 0.0, ..MEAN_ALPHA };

pub struct Gjr;

impl Specification for Gjr {
    fn title(&self) -> String {
        "GJR(1,1)".into()
    }

    fn persistence_symbol(&self) -> &'static str {
        "α + γ/2 + β"
    }

    fn example(&self) -> Vector {
        vector(&[0.1, 0.1, 0.05, 0.8])
    }

    fn usual_simulation(&self) -> &'static str {
        "0.23,0.22,0.44,0.33"
    }

    /// γ may be negative, so long as a fall's whole weight is not.
    fn bound(&self, index: usize) -> Option<Vector> {
        Some(if index == 2 { vector(&[0.0, 1.0, 1.0]) } else { unit_vector(index) })
    }

    fn is_within_bounds(&self, &[_, alpha, gamma, beta, ..]: &Vector) -> bool {
        alpha >= 0.0 && alpha + gamma >= 0.0 && beta >= 0.0
    }

    fn persistence(&self, theta: &Vector) -> f64 {
        self.persistence_given(theta, SHARE_OF_FALLS)
    }

    fn persistence_given(&self, &[_, alpha, gamma, beta, ..]: &Vector, share_of_falls: f64) -> f64 {
        alpha + share_of_falls * gamma + beta
    }

    /// Symmetric, and leaning far to either side.
    fn starting_values(&self, start: Start) -> Vec<Vec<Vector>> {
        let tilted = |tilt| starting_bands(start, &|[omega, alpha, beta]| self.at(omega, [alpha, tilt, beta]));
        [0.0, 0.9, -0.9].into_iter().flat_map(tilted).collect()
    }

    fn axis(&self, coordinate: Coordinate) -> Axis {
        match coordinate {
            Coordinate::Alpha => MEAN_ALPHA,
            Coordinate::Asymmetry => TILT,
            Coordinate::Beta => BETA,
        }
    }

    fn asymmetry(&self) -> Option<Asymmetry> {
        Some(Asymmetry::Share)
    }

    fn coordinates(&self, &[_, alpha, gamma, beta, ..]: &Vector) -> [f64; 3] {
        let mean_alpha = alpha + SHARE_OF_FALLS * gamma;
        let tilt = if gamma == 0.0 { 0.0 } else { (0.5 * gamma / mean_alpha).clamp(-1.0, 1.0) };
        [mean_alpha, tilt, beta]
    }

    fn at(&self, omega: f64, [mean_alpha, tilt, beta]: [f64; 3]) -> Vector {
        let (after_rise, after_fall) = (mean_alpha * (1.0 - tilt), mean_alpha * (1.0 + tilt));
        vector(&[omega, after_rise, after_fall - after_rise, beta])
    }

    fn extends_garch(&self) -> bool {
        true
    }
}

impl Linear for Gjr {
    fn terms(&self) -> Layout {
        Layout { order: Order::GARCH11, has_gamma: true }
    }

    fn starting_at(&self, theta: &Vector, presample: &Presample) -> Box<dyn Recursion> {
        let (&[omega, alpha, gamma, beta, ..], &Presample { x2, variance, x2_gradient, variance_gradient }) =
            (theta, presample);
        let (square, fall) = (x2, SHARE_OF_FALLS * x2);
        Box::new(GjrRecursion { omega, alpha, gamma, beta, square, fall, variance, x2_gradient, variance_gradient })
    }

    fn as_specification(&self) -> &dyn Specification {
        self
    }
}

struct GjrRecursion {
    omega: f64,
    alpha: f64,
    gamma: f64,
    beta: f64,
    /// The last X², the same if it was a fall and otherwise zero, and the last σ².
    square: f64,
    fall: f64,
    variance: f64,
    /// X² has a gradient only before the sample.
    x2_gradient: Vector,
    variance_gradient: Vector,
}

impl Recursion for GjrRecursion {
    #[inline(always)]
    fn variance(&self) -> f64 {
        self.omega + self.alpha * self.square + self.gamma * self.fall + self.beta * self.variance
    }

    #[inline(always)]
    fn push(&mut self, variance: f64, observed: Shock) {
        (self.square, self.fall, self.variance) = (observed.square, observed.square * observed.fell, variance);
    }

    /// ∇σ²ₜ = (1, X²ₜ₋₁, its fall, σ²ₜ₋₁) + (α + γ/2)·∇X²ₜ₋₁ + β·∇σ²ₜ₋₁.
    fn next_gradient(&mut self) -> Vector {
        for (i, regressor) in [1.0, self.square, self.fall, self.variance].into_iter().enumerate() {
            let of_square = std::mem::take(&mut self.x2_gradient[i]);
            let fresh = regressor + self.alpha * of_square + self.gamma * SHARE_OF_FALLS * of_square;
            self.variance_gradient[i] = fresh + self.beta * self.variance_gradient[i];
        }
        self.variance_gradient
    }

    /// A start counts half of its square as a fall, so this finds the square that then has the same effect.
    fn as_start(&self) -> Start {
        let effect = self.alpha * self.square + self.gamma * self.fall;
        Start::Known { x2: (effect / (self.alpha + SHARE_OF_FALLS * self.gamma)).max(0.0), variance: self.variance }
    }
}
