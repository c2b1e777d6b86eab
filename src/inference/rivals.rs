//! The four methods, behind one interface.

use serde::{Deserialize, Serialize};

use super::{Outcome, Scope};
use crate::garch::Params;
use crate::garch::filter::Sample;
use crate::support::text::{counted, grouped, named_enum};

named_enum! {
    pub enum Method as "method" {
        Scope = "scope",
        Ellipsoid = "ellipsoid",
        ResidualBootstrap = "residual-bootstrap",
        LrBootstrap = "lr-bootstrap",
    }
}

impl Method {
    pub const ALL: [Self; 4] = [Self::Scope, Self::Ellipsoid, Self::ResidualBootstrap, Self::LrBootstrap];

    pub fn title(self) -> &'static str {
        match self {
            Self::Scope => "ScoPe",
            Self::Ellipsoid => "Asymptotic ellipsoid",
            Self::ResidualBootstrap => "Residual bootstrap",
            Self::LrBootstrap => "Likelihood-ratio bootstrap",
        }
    }
}

/// What went wrong on the way to a region. It is always counted and shown.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Troubles {
    pub fits: usize,
    /// Fits that did not converge. Their best point is used.
    pub failed_fits: usize,
    /// Covariances that gave no ellipse. Such a region is empty.
    pub singular_covariances: usize,
}

impl Troubles {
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
            (_, singular) => format!("{fits}; {}", counted(singular, "singular covariance")),
        }
    }
}

/// A confidence region for one sample: θ is inside when its rank is at most m − r.
pub trait Region {
    fn outcomes(&self, sample: &Sample, thetas: &[Params], troubles: &mut Troubles) -> Vec<Outcome>;
}

impl Region for Scope {
    fn outcomes(&self, sample: &Sample, thetas: &[Params], _: &mut Troubles) -> Vec<Outcome> {
        self.outcomes(sample, thetas)
    }
}
