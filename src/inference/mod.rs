//! Is this θ accepted? ScoPe, the methods that it replaces, and Sign-Perturbed Sums.

pub(crate) mod absorbed_shift;
pub(crate) mod checks;
mod design;
pub(crate) mod drift;
#[cfg(test)]
mod golden_tests;
mod interval;
pub(crate) mod kernel;
pub(crate) mod method;
mod permutations;
pub(crate) mod plain;
mod rank;
pub(crate) mod rivals;
mod scope;
mod self_test;
pub mod sps;
mod statistic;
mod stopping;
#[cfg(test)]
mod tests;
mod weights;

pub use interval::{Guarantee, Interval};
pub use method::Method;
pub(crate) use rank::Outcome;
pub use rank::Verdict;
pub(crate) use scope::Explanation;
pub use scope::Scope;
pub(crate) use self_test::check_arithmetic;
pub use statistic::Statistic;
pub(crate) use stopping::StoppingRule;
