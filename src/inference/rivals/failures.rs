//! Failed fits, counted.

use serde::{Deserialize, Serialize};

use crate::support::text::{counted, grouped};

/// What went wrong on the way to a region. It is always counted and shown.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct FitFailures {
    pub fits: usize,
    /// Fits that did not converge. Their best point is used.
    pub failed_fits: usize,
    /// Covariances that gave no ellipse. Such a region is empty.
    pub singular_covariances: usize,
}

impl FitFailures {
    pub fn add(&mut self, other: Self) {
        self.fits += other.fits;
        self.failed_fits += other.failed_fits;
        self.singular_covariances += other.singular_covariances;
    }

    pub fn count_fit(&mut self, converged: bool) {
        self.fits += 1;
        self.failed_fits += usize::from(!converged);
    }

    /// Empty for a method that fits nothing.
    pub fn describe(&self) -> String {
        let fits = format!("{} of {} failed", grouped(self.failed_fits), counted(self.fits, "fit"));
        match (self.fits, self.singular_covariances) {
            (0, _) => String::new(),
            (_, 0) => fits,
            (_, singular) => format!("{fits}; {} gave no ellipse", counted(singular, "singular covariance")),
        }
    }
}
