//! The kernel for any start, for ARCH(p) and for orders up to (2,2). It restates the recursion, and is tested against it.
//!
//! Variances are in units of ω. A model with fewer lags than its loop has gets zeros for the others.

mod arch_norm;
mod batch;
mod garch_norm;
mod gram;
mod regression;
mod table;

pub use batch::Lagged;
pub use table::serves;
