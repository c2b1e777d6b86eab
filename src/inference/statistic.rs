//! The statistics that a test can rank.

use crate::support::text::named_enum;

named_enum! {
    /// How the perturbed score becomes one number. All are equally exact; their regions differ in size.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Statistic as "statistic" {
        /// ‖B‖², as published. It depends on the data's unit.
        #[default]
        Paper = "paper",
        /// BᵀG⁻¹B with centred weights: unit-free, with smaller regions on long series.
        Whitened = "whitened",
        /// The same on Student-t(7) scores of the ranks: smaller regions under heavy tails.
        Robust = "robust",
        /// The larger of a whitened Student-t(7) score and the gain in likelihood that any of a few fixed models has
        /// over θ. Its regions are usually the smallest.
        Likelihood = "likelihood",
    }
}

/// How a path becomes one number, whatever the weights. Each kernel has a loop for each.
#[derive(Clone, Copy)]
pub enum Form {
    /// ‖B‖².
    Norm,
    /// BᵀG⁻¹B.
    Whitened,
    /// The larger of that and the probes' gains.
    Likelihood,
}

impl Statistic {
    pub(crate) fn form(self) -> Form {
        match self {
            Self::Paper => Form::Norm,
            Self::Whitened | Self::Robust => Form::Whitened,
            Self::Likelihood => Form::Likelihood,
        }
    }

    /// Whether the score vanishes at an interior QMLE, which then has rank 1.
    pub(crate) fn is_centred_on_qmle(self) -> bool {
        match self {
            Self::Paper | Self::Whitened => true,
            Self::Robust | Self::Likelihood => false,
        }
    }
}

impl Form {
    pub fn whitens(self) -> bool {
        match self {
            Self::Norm => false,
            Self::Whitened | Self::Likelihood => true,
        }
    }

    pub fn has_probes(self) -> bool {
        match self {
            Self::Norm | Self::Whitened => false,
            Self::Likelihood => true,
        }
    }
}
