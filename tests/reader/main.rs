//! The reader, through its public interface.

#![cfg(not(target_arch = "wasm32"))]

mod archives;
mod awkward_files;
mod dates;
mod encodings;
mod examples;
mod interface;
mod layouts;
mod nested;
mod text;
mod units;
mod values;
mod workbooks;
