//! What users store: share links, and analyses saved as JSON. Whatever a release has written must open in every later one.

pub mod document;
pub mod link;
pub mod samples;
pub mod stored;
