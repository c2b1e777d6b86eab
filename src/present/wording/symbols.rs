//! The symbols that a sentence takes from the model.

use crate::analysis::Options;
use crate::garch::Coordinate;

pub struct Symbols {
    /// Of the map's coordinate for the weight of a shock.
    pub alpha: &'static str,
    pub asymmetry: &'static str,
    /// Such as α + β.
    pub persistence: &'static str,
}

impl Symbols {
    pub fn of(options: &Options) -> Self {
        let model = options.model;
        Self {
            alpha: model.axis(Coordinate::Alpha).symbol,
            asymmetry: model.axis(Coordinate::Asymmetry).symbol,
            persistence: model.specification().persistence_symbol(),
        }
    }
}
