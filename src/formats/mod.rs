//! What users store: share links, and analyses saved as JSON. Whatever a release has written must open in every later one.

pub mod document;
pub mod link;
pub mod samples;
mod settings;
mod source;
pub mod stored;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

pub use settings::{OPENING, Settings, Tab, View};
pub use source::Source;
