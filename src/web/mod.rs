//! The page: its state, its views and its worker pool. No statistics are done here.
//!
//! Events change the settings; `state` derives from them what the workers must compute; `view` shows the results.

mod actions;
mod app;
mod dom;
mod events;
mod export;
mod figure;
mod gestures;
mod host;
mod jobs;
mod pool;
mod state;
mod view;
mod worker;

pub use app::start;
pub use host::Host;
pub use worker::{read_any_file, serve};
