//! All that the crate needs to know of a model. Here θ is its entries, in the order of the model's [`Layout`].

use serde::{Deserialize, Serialize};

use super::layout::Layout;
use super::recursion::Recursion;
use crate::garch::start::Start;
use crate::numeric::linalg::Vector;

/// A θ is stationary if its persistence is below this. The margin keeps a cell centred on the line α + β = 1 from
/// slipping in by rounding.
pub const STATIONARY_BELOW: f64 = 1.0 - 1e-12;

/// The three numbers that place a θ on a map. With ω they settle a model that has one lag of each kind.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Coordinate {
    /// How strongly volatility reacts to a shock. At 0 it does not cluster.
    Alpha,
    /// How a fall differs from a rise, in the model's [own way](Asymmetry). It is always 0 in a symmetric model.
    Asymmetry,
    /// How much of the last variance carries over.
    Beta,
}

impl Coordinate {
    pub const ALL: [Self; 3] = [Self::Alpha, Self::Asymmetry, Self::Beta];
    pub const USUAL_AXES: [Self; 2] = [Self::Alpha, Self::Beta];
}

/// What the coordinate for the difference between a fall and a rise is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Asymmetry {
    /// How α is shared between them. It is above 0 where falls count for more, cannot pass its ends, and means nothing
    /// where α = 0.
    Share,
    /// A term of its own, so that a rise has the weight α plus it. It is below 0 where falls count for more, and its ends
    /// are only those of the search.
    Signed,
}

/// What one coordinate is in one model.
#[derive(Debug, Clone, Copy)]
pub struct Axis {
    /// In links, flags and JSON.
    pub name: &'static str,
    pub symbol: &'static str,
    /// The symbol with its definition, for a table.
    pub label: &'static str,
    /// Its place in θ, if it is a parameter itself.
    pub parameter: Option<usize>,
    /// Where the map begins and ends.
    pub ends: [f64; 2],
    /// If this sample's noise has mean square v, the test sees the coordinate multiplied by v to this power.
    pub scale_power: f64,
    /// How much it adds to the persistence.
    pub persistence_slope: f64,
}

/// The whole of a model.
pub trait Specification: Dynamics {
    fn title(&self) -> String;

    /// What the persistence is called, such as "α + β".
    fn persistence_symbol(&self) -> &'static str;

    /// A typical θ, to show as an example.
    fn example(&self) -> Vector;

    /// A θ with variance 1 and strong clustering, like that of the paper's Table 1, to simulate by default.
    fn usual_simulation(&self) -> &'static str;

    /// The n of the bound n·θ ≥ 0 that goes with the entry at `index`, from 1, if it has one.
    fn bound(&self, index: usize) -> Option<Vector>;

    /// Whether θ meets all those bounds. A map asks this of every cell.
    fn is_within_bounds(&self, theta: &Vector) -> bool;

    /// The share of a shock's effect that is left after one step. It is linear in θ, and below 1 if θ is stationary.
    fn persistence(&self, theta: &Vector) -> f64;

    /// The same where falls make up this share of the noise's mean square, and not a half.
    fn persistence_given(&self, theta: &Vector, _share_of_falls: f64) -> f64 {
        self.persistence(theta)
    }

    /// Where the QMLE begins, for returns of variance 1. The best of each group is followed to a local optimum.
    fn starting_values(&self, start: Start) -> Vec<Vec<Vector>>;

    fn axis(&self, coordinate: Coordinate) -> Axis;

    /// None in a symmetric model.
    fn asymmetry(&self) -> Option<Asymmetry>;

    /// θ's coordinates, in the order of [`Coordinate::ALL`].
    fn coordinates(&self, theta: &Vector) -> [f64; 3];

    /// The θ with this ω and these coordinates.
    fn at(&self, omega: f64, coordinates: [f64; 3]) -> Vector;

    /// Whether its θ with no asymmetry are GARCH(1,1), whose fits then have a place on its map.
    fn extends_garch(&self) -> bool;
}

/// The part of a model that says how its variance moves.
pub trait Dynamics {
    fn layout(&self) -> Layout;

    /// The variance equation with θ's numbers in it, to so many digits.
    fn equation(&self, theta: &Vector, digits: usize) -> String;

    fn needs_positive_omega(&self) -> bool;

    /// Why `start` does not exist for θ, if it does not.
    fn obstacle_to(&self, start: Start, theta: &Vector) -> Option<Obstacle>;

    /// The model as it stands before the first return. `mean_square` is that of the returns.
    fn recursion(&self, theta: &Vector, start: Start, mean_square: f64) -> Box<dyn Recursion>;

    /// Whether θ's variances lose all touch with these returns. Such a θ is outside the model.
    fn runs_away(&self, theta: &Vector, start: Start, returns: &[f64]) -> bool;

    /// The variance at which a simulation begins.
    fn resting_variance(&self, theta: &Vector) -> f64;

    /// The same θ for returns whose squares are multiplied by `factor`. It must be affine in θ.
    fn in_unit(&self, theta: &Vector, factor: f64) -> Vector;

    /// The θ that gives the same returns `factor` times the variance, once the start is forgotten.
    fn with_variance_times(&self, theta: &Vector, factor: f64) -> Vector;

    /// Values of ω between which lies the one, if any, that gives the residuals mean square 1.
    fn omega_bracket(&self, theta: &Vector, mean_square: f64) -> [f64; 2];

    /// The greatest coordinate α that is worth searching beside this β, where a map hides α.
    fn most_hidden_alpha(&self, beta: f64) -> f64;

    /// Of the θ that give the same variances as this estimate on returns of variance 1, the one to report.
    fn plainest(&self, estimate: &Vector, start: Start) -> Vector;
}

/// Why a start does not exist for a θ.
#[derive(Clone, Copy, PartialEq)]
pub enum Obstacle {
    /// It needs this sum to be below 1.
    Beta,
    Persistence,
    /// The model has no such start at all.
    Model,
}
