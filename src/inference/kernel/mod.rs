//! The m statistics of many θ at once. Lanes are cells, so all lanes share each permutation index.

pub mod cascade;
mod filter;
pub mod fitted_omega;
pub mod general;
pub mod lagged;
mod probes;
mod ranking;
mod residuals;
mod shock_memory;
pub mod tuned;
