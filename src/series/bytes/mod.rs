//! Stage 1: bytes to text.

pub mod decode;
