//! JSON and R's `dput`: a tree of values, in which the table is found by its shape.

pub mod blocks;
pub mod dput;
pub mod json;
pub mod shapes;
pub mod tree;
