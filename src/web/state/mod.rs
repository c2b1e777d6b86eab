//! What the settings imply: the data, the fields being computed, and the results that build on them.

mod address;
mod details;
mod input;
mod lab;
mod main_field;
mod memo;
mod rival;
mod scene;

pub use address::Address;
pub use details::Details;
pub use input::Input;
pub use lab::{Lab, Pace};
pub use main_field::Main;
pub use scene::Scene;
