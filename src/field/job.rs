//! The pieces of work that a search hands out, and what comes back. Any worker can do any of them.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::cell::{Batch, Cell, Site};
use super::plane::Space;
use crate::inference::Rigour;
use crate::inference::method::Covariance;
use crate::inference::rivals::Troubles;
use crate::inference::rivals::ellipse::Ellipse;
use crate::inference::rivals::refits::Refits;

pub struct Job {
    pub work: Work,
    pub slip: Slip,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[allow(clippy::large_enum_variant, reason = "nearly all work is cells")]
pub enum Work {
    Cells {
        space: Space,
        judge: Judge,
        #[serde(with = "crate::support::bulk")]
        sites: Vec<Site>,
    },
    Ellipse(Covariance),
    Refits(Range<usize>),
}

/// What gives a cell its rank.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Judge {
    /// ScoPe, or SPS in the drift plane. Only the search along a GJR map's third coordinate needs r.
    OwnTest {
        rigour: Rigour,
        r: usize,
    },
    /// ScoPe in a GJR map, with each site's first hint as its third coordinate.
    AtHints,
    Ellipse(Option<Ellipse>),
    /// It stops once the verdict at this r is settled.
    LikelihoodRatio {
        r: usize,
    },
}

#[derive(Serialize, Deserialize)]
pub enum Answer {
    Cells(#[serde(with = "crate::support::bulk")] Vec<Cell>, Troubles),
    Ellipse(Option<Ellipse>, Troubles),
    Refits(Refits),
}

/// Says where an answer is to be filed. It stays with whoever hands the work on.
pub enum Slip {
    /// For the main survey, or a further one.
    Survey(Option<Extra>, Batch),
    /// With the number of its first site.
    Sounding(usize),
    /// With the number of the view that it is for.
    View(u32, Batch),
    Fits(Range<usize>),
}

/// A further survey.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Extra {
    /// The whole unit square, finely: an empty region may lie beyond the triangle, or between coarse cells.
    Square,
    /// From α = 1 on, where the region reaches that or is still not found.
    Far,
    /// A GJR model's symmetric θ, α = 0 among them.
    Symmetric,
}

impl Job {
    /// What it adds to the progress.
    pub fn size(&self) -> usize {
        match &self.work {
            Work::Cells { sites, .. } => sites.len(),
            Work::Ellipse(_) => 1,
            Work::Refits(indices) => indices.len(),
        }
    }
}

/// How much is finished, of what is so far known to be needed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Progress {
    pub finished: usize,
    pub total: usize,
}

impl Progress {
    pub fn plus(self, other: Self) -> Self {
        Self { finished: self.finished + other.finished, total: self.total + other.total }
    }

    pub fn left(self) -> usize {
        self.total - self.finished
    }
}
