//! The page's logic, in plain Rust with no DOM.
//!
//! [`State::update`] takes an [`Action`] and gives the [`Effect`]s for the browser to perform. [`State::next_task`]
//! gives the work that is wanted, a [`worker::Worker`] does it, and its reply comes back as another action.

pub mod action;
mod address;
pub mod backtest;
pub mod condition;
pub mod controls;
pub mod countdown;
pub mod details;
pub mod effect;
mod export;
mod gesture;
mod input;
pub mod lab;
pub mod lesson;
pub mod map;
mod memo;
pub mod message;
mod parts;
mod paste;
pub mod risk;
mod state;
pub mod status;
pub mod task;
#[cfg(test)]
mod tests;
pub mod worker;

pub use action::Action;
pub use effect::Effect;
pub use paste::{is_edit, replaces_the_box};
pub use state::State;
