//! Arithmetic that knows nothing of GARCH.

pub mod linalg;
pub mod moments;
pub mod newton;
pub mod random;
