//! What is taken out of the returns before their variance is modelled: a mean that follows the last return, and a pattern
//! in their size that follows the clock.
//!
//! Both are estimated once and then taken as known, as the constant mean is. Their cost in coverage is measured, not proved.

mod ar1;
mod choice;
mod pattern;
mod placement;
mod slots;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod timetable;
mod transform;

pub use ar1::Ar1;
pub use choice::{Adjustments, Mean};
pub use pattern::Pattern;
pub use placement::{Placement, When};
pub use slots::Slots;
pub use timetable::Clock;
pub use transform::Transform;
