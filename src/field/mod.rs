//! Rank fields: planes of parameters, the order in which their cells are tested, and what is read off them.

pub mod band;
mod evaluator;
mod picture;
mod plane;
mod raster;
mod summary;
mod survey;
#[cfg(test)]
mod tests;
mod window;

pub use evaluator::{Cell, Evaluator, Problem, Tested};
pub use picture::Picture;
pub use plane::{Plane, PlaneKind, Space};
pub use raster::{Batch, Raster};
pub use summary::{Summary, half_life};
pub use survey::{Effort, Survey};
pub use window::{Point, Window};
