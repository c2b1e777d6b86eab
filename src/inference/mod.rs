//! Is this θ accepted? ScoPe, the methods that it replaces, and Sign-Perturbed Sums.

pub(crate) mod drift;
pub(crate) mod ellipse;
#[cfg(test)]
mod golden_tests;
pub(crate) mod kernel;
pub(crate) mod likelihood_ratio;
mod permutations;
mod rank;
pub(crate) mod rivals;
mod scope;
pub mod sps;
mod statistic;
#[cfg(test)]
mod tests;

pub(crate) use rank::Outcome;
pub(crate) use rivals::{Method, Region};
pub(crate) use scope::Explanation;
pub use scope::{Scope, Verdict};
pub use statistic::Statistic;
