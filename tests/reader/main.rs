//! The reader, through its public interface.

#![cfg(not(target_arch = "wasm32"))]

mod examples;
mod interface;
mod layouts;
