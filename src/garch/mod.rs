//! The GARCH(p, q) model: Xₜ = σₜ εₜ, with σ²ₜ = ω + Σ αᵢ X²ₜ₋ᵢ + Σ βⱼ σ²ₜ₋ⱼ.

pub(crate) mod diagnostics;
pub(crate) mod filter;
pub(crate) mod likelihood;
pub(crate) mod noise;
mod params;
pub(crate) mod qmle;
pub(crate) mod simulation;
pub(crate) mod start;
#[cfg(test)]
mod tests;

pub use filter::variances;
pub use likelihood::score;
pub use noise::Noise;
pub use params::{Order, Params};
pub use qmle::{Fit, fit};
pub use simulation::{Simulated, simulate};
pub use start::Start;
