//! The approximate methods that ScoPe replaces.

pub mod ellipse;
pub mod likelihood_ratio;
pub mod refits;
mod troubles;

pub use troubles::Troubles;
