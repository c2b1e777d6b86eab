//! The pieces of work that a search hands out, and what comes back. Any worker can do any of them.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::field::space::bounds::Space;
use crate::field::space::cell::{Cell, Site};
use crate::inference::StoppingRule;
use crate::inference::method::Covariance;
use crate::inference::rivals::FitFailures;
use crate::inference::rivals::ellipse::Ellipse;
use crate::inference::rivals::refits::Refits;

pub struct Job {
    pub work: Work,
    pub destination: Destination,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[allow(clippy::large_enum_variant, reason = "nearly all work is cells")]
pub enum Work {
    Cells {
        space: Space,
        criterion: Criterion,
        #[serde(with = "crate::support::bulk")]
        sites: Vec<Site>,
    },
    Ellipse(Covariance),
    Refits(Range<usize>),
}

impl Work {
    /// Whether it needs no rival method.
    pub fn is_own(&self) -> bool {
        matches!(self, Self::Cells { criterion: Criterion::OwnTest { .. } | Criterion::AtGivenHidden, .. })
    }
}

/// What gives a cell its rank.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Criterion {
    /// ScoPe, or SPS in the drift plane. Only the search along a profiled map's hidden coordinate needs r.
    OwnTest {
        stopping: StoppingRule,
        r: usize,
    },
    /// ScoPe in a profiled map, with the hidden coordinate held at each site's first hint.
    AtGivenHidden,
    Ellipse(Option<Ellipse>),
    /// It stops once the verdict at this r is settled.
    LikelihoodRatio {
        r: usize,
    },
}

#[derive(Serialize, Deserialize)]
pub enum Answer {
    Cells(#[serde(with = "crate::support::bulk")] Vec<Cell>, FitFailures),
    Ellipse(Option<Ellipse>, FitFailures),
    Refits(Refits),
}

/// Says where an answer is to be filed. It stays with whoever hands the work on.
pub enum Destination {
    /// For the main survey, or a further one.
    Survey(Option<Extra>, Slots),
    /// With the number of its first site.
    HiddenRange(usize),
    /// With the number of the view that it is for.
    View(u32, Slots),
    Fits(Range<usize>),
    /// For the search on the usual axes.
    Companion(Box<Destination>),
}

/// Where in a survey the cells of a job belong.
pub struct Slots {
    pub(super) part: Part,
    pub(super) indices: Vec<usize>,
}

/// A part of a survey.
#[derive(Clone, Copy)]
pub(super) enum Part {
    /// By the logarithm of the pass's stride.
    Raster(usize),
    /// By depth, from 0.
    Subgrid(usize),
    /// The line α = 0.
    Edge,
}

/// A further survey.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Extra {
    /// The whole unit square, finely: an empty region may lie beyond the triangle, or between coarse cells.
    Square,
    /// From α = 1 on, where the region reaches that or is still not found.
    Far,
    /// An asymmetric model's symmetric θ, α = 0 among them.
    Symmetric,
    /// EGARCH's θ with α + γ = 0. If all are rejected, the region cannot pass to where rises raise volatility.
    NeutralRises,
}

impl Extra {
    /// In the order in which they are run.
    pub const ALL: [Self; 4] = [Self::Square, Self::Far, Self::Symmetric, Self::NeutralRises];
}

impl Job {
    pub(super) fn of_cells(space: Space, criterion: Criterion, sites: Vec<Site>, destination: Destination) -> Self {
        Self { work: Work::Cells { space, criterion, sites }, destination }
    }

    /// What it adds to the progress.
    pub fn size(&self) -> usize {
        match &self.work {
            Work::Cells { sites, .. } => sites.len(),
            Work::Ellipse(_) => 1,
            Work::Refits(indices) => indices.len(),
        }
    }
}
