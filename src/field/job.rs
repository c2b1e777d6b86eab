//! The pieces of work that a search hands out, and what comes back. Any worker can do any of them.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::cell::{Batch, Cell};
use super::window::Point;
use crate::inference::method::Covariance;
use crate::inference::rivals::Troubles;
use crate::inference::rivals::ellipse::Ellipse;
use crate::inference::rivals::refits::Refits;

pub struct Job {
    pub work: Work,
    pub slip: Slip,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Work {
    Cells {
        judge: Judge,
        #[serde(with = "crate::support::bulk")]
        points: Vec<Point>,
    },
    Ellipse(Covariance),
    Refits(Range<usize>),
}

/// What gives a cell its rank.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Judge {
    /// ScoPe, or SPS in the drift plane.
    OwnTest,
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
    Survey(Batch),
    /// With the number of the view that it is for.
    View(u32, Batch),
    Fits(Range<usize>),
}

impl Job {
    /// What it adds to the progress.
    pub fn size(&self) -> usize {
        match &self.work {
            Work::Cells { points, .. } => points.len(),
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
