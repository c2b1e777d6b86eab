//! The GARCH(p, q) model: Xₜ = σₜ εₜ, with σ²ₜ = ω + Σ αᵢ X²ₜ₋ᵢ + Σ βⱼ σ²ₜ₋ⱼ; and the asymmetric GJR(1,1)
//! and EGARCH(1,1).

pub(crate) mod density;
pub(crate) mod estimator;
pub(crate) mod filter;
pub(crate) mod level_step;
mod loss;
mod loss_kernel;
pub(crate) mod models;
mod noise;
mod order;
mod params;
pub(crate) mod qmle;
pub(crate) mod simulation;
mod start;
pub(crate) mod t_estimate;
#[cfg(test)]
mod tests;

pub use filter::variances;
pub use loss::score;
pub use models::Model;
pub(crate) use models::ModelKind;
pub(crate) use models::specification::Coordinate;
pub use noise::Noise;
pub use order::Order;
pub use params::Params;
pub use qmle::{Fit, fit, fit_model};
pub use simulation::{Simulated, simulate};
pub use start::Start;
