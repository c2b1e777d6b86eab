//! The figures. Each is drawn by the same code on a canvas and in an SVG file.

pub mod backtest;
pub mod charts;
pub mod checks;
mod frame;
pub mod heatmap;
pub mod lab;
mod legend;
mod plot;
pub mod risk;
pub mod steps;
mod surface;
mod svg;
mod theme;

pub use frame::Frame;
pub use surface::{Align, Figure, Surface};
pub use svg::svg;
pub use theme::Theme;
