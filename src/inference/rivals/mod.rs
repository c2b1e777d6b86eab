//! The approximate methods that ScoPe replaces.

pub mod ellipse;
mod failures;
pub mod likelihood_ratio;
pub mod refits;

pub use failures::FitFailures;
