//! What a region's level holds for, with these options and data.

use super::{Data, Options};
use crate::adjustment::Adjustments;
use crate::field::{Plane, Space, Summary};
use crate::garch::{Coordinate, Start};
use crate::inference::{Guarantee, Interval};
use crate::study::Study;

/// Why the level is not proved.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Limitation {
    RivalMethod,
    /// The start is far from any true one.
    PoorStart,
    /// The start is not the true one, in a plane or of a kind for which that may cost coverage.
    GuessedStart,
    /// The plane takes the variance to be 1, and it need not be.
    UnknownVariance,
    /// The search ends at a persistence of 1, by choice or because the start exists no further.
    StopsAtOne,
    SpentBudget,
    /// The region goes on past this end of the search.
    CutOff(Coordinate, f64),
    /// An adjustment is estimated, and then taken as known.
    Adjusted,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Promise {
    /// For the pair on the two axes. None if the level does not hold for it.
    pub guarantee: Option<Guarantee>,
    /// The gravest, if there are several.
    pub limitation: Option<Limitation>,
    pub is_start_known: bool,
}

impl Promise {
    /// `summary` is there once the region is known.
    pub fn of(options: &Options, space: &Space, data: &Data, summary: Option<&Summary>) -> Self {
        use Limitation::*;
        let is_start_known =
            data.truth.is_some_and(|truth| truth.theta.model == options.model && truth.start == Some(space.start));
        let has_unit_variance = data.truth.is_some_and(|truth| Study::has_unit_variance(&truth.theta));
        let adjusted = (data.adjustments() != Adjustments::default()).then_some(Adjusted);
        let limitation = match (space.plane, space.start) {
            _ if options.method.is_rival() => Some(RivalMethod),
            (Plane::Drift, _) => None,
            (_, Start::Zero | Start::Omega) => Some(PoorStart),
            (Plane::Fitted(_), Start::Known { .. }) if !is_start_known => Some(GuessedStart),
            (Plane::Fitted(_), _) if space.is_stationary() => Some(StopsAtOne),
            (Plane::Fitted(_), _) => summary.and_then(|summary| of_search(space, summary)).or(adjusted),
            (Plane::UnitVariance, _) if !has_unit_variance => Some(UnknownVariance),
            (Plane::UnitVariance, _) => adjusted.or((!is_start_known).then_some(GuessedStart)),
            (Plane::Slice { .. }, _) => adjusted,
        };
        let guarantee = match (limitation, space.plane) {
            // A slice tests each of its θ, but need not reach the true one.
            (Some(PoorStart | UnknownVariance), _) | (_, Plane::Slice { .. }) => None,
            (Some(Adjusted), Plane::Fitted(_)) => Some(Guarantee::Measured),
            (Some(_), _) => Some(Guarantee::Approximate),
            (None, plane) if plane.profiled().is_some() => Some(Guarantee::AtLeast),
            (None, _) => Some(Guarantee::Exact),
        };
        Self { guarantee, limitation, is_start_known }
    }

    /// Marks an interval that is read off the region. It is as sure as its `own` method or as the region, whichever is less.
    pub fn for_interval(&self, interval: Interval, own: Guarantee) -> Interval {
        Interval {
            guarantee: self.guarantee.filter(|_| !interval.empty).map(|of_region| of_region.max(own)),
            ..interval
        }
    }
}

fn of_search(space: &Space, summary: &Summary) -> Option<Limitation> {
    let [alpha, asymmetry] = [Coordinate::Alpha, Coordinate::Asymmetry];
    match [alpha, asymmetry].map(|axis| summary.is_cut_off(space, axis)) {
        _ if summary.has_spent_budget => Some(Limitation::SpentBudget),
        [[_, true], _] => Some(Limitation::CutOff(alpha, summary.most_alpha(&space.plane))),
        [_, [true, _] | [_, true]] => Some(Limitation::CutOff(asymmetry, space.plane.ends(asymmetry)[1])),
        _ => None,
    }
}
