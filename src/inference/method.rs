//! The ways to a confidence region.

use serde::{Deserialize, Serialize};

use crate::support::text::named_enum;

named_enum! {
    /// A way to a confidence region. The level of all but the first is approximate.
    #[non_exhaustive]
    pub enum Method as "method" {
        /// Score permutation.
        Scope = "scope",
        /// From the sandwich covariance of the QMLE, which packages report.
        Ellipsoid = "ellipsoid",
        /// The asymptotic ellipsoid of the paper's Table 1.
        PaperEllipsoid = "paper-ellipsoid",
        /// An ellipse around refits to series that are rebuilt from resampled residuals.
        ResidualBootstrap = "residual-bootstrap",
        /// A bootstrap of the likelihood ratio at each point.
        LrBootstrap = "lr-bootstrap",
    }
}

/// What has to be computed for a method's region.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Procedure {
    /// The plane's own test, at each point.
    OwnTest,
    /// One ellipse, from a formula at the estimate.
    Formula(Covariance),
    /// One ellipse, from many refits.
    Refits,
    /// m fits at each point.
    LikelihoodRatio,
}

/// An asymptotic covariance of the QMLE.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Covariance {
    /// Of the plane's free parameters, with χ²(2) for its (α, β) marginal.
    Sandwich,
    /// (mean e⁴ − 1)·G⁻¹/n, of all three parameters, with χ²(3). The region is its shadow on (α, β).
    Paper,
}

impl Method {
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Scope => "ScoPe",
            Self::Ellipsoid => "Sandwich ellipsoid",
            Self::PaperEllipsoid => "The paper's ellipsoid",
            Self::ResidualBootstrap => "Residual bootstrap",
            Self::LrBootstrap => "Likelihood-ratio bootstrap",
        }
    }

    pub(crate) fn procedure(self) -> Procedure {
        match self {
            Self::Scope => Procedure::OwnTest,
            Self::Ellipsoid => Procedure::Formula(Covariance::Sandwich),
            Self::PaperEllipsoid => Procedure::Formula(Covariance::Paper),
            Self::ResidualBootstrap => Procedure::Refits,
            Self::LrBootstrap => Procedure::LikelihoodRatio,
        }
    }

    pub(crate) fn is_rival(self) -> bool {
        match self.procedure() {
            Procedure::OwnTest => false,
            Procedure::Formula(_) | Procedure::Refits | Procedure::LikelihoodRatio => true,
        }
    }

    /// Whether one region takes hundreds of fits.
    pub(crate) fn is_bootstrap(self) -> bool {
        match self.procedure() {
            Procedure::OwnTest | Procedure::Formula(_) => false,
            Procedure::Refits | Procedure::LikelihoodRatio => true,
        }
    }
}
