//! The tuned kernel, for GARCH(1,1) and GJR(1,1) with the `data` start. It restates the recursion, and is tested against it.

mod batch;
mod score;

pub use batch::{Tuned, serves};
