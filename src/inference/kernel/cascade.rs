//! Sends each θ to the fastest kernel that can rank it.

use super::ranking::Assignment;
use super::{egarch, general, lagged, one_lag};
use crate::garch::filter::Sample;
use crate::garch::{Model, Params, Start};
use crate::inference::design::Design;
use crate::inference::plain;
use crate::inference::rank::Outcome;
use crate::inference::stopping::StoppingRule;
use crate::numeric::lanes::Instructions;
use crate::numeric::moments::error_of_mean_square;

/// The one-lag kernel divides by α a sum whose rounding error grows like √n. So single precision needs α/√n of at
/// least the first of these, and double precision an α of at least the second. The tests of precision begin at them.
const LEAST_SINGLE_ALPHA: f64 = 1e-4;
const LEAST_DOUBLE_ALPHA: f64 = 1e-7;
/// Those limits leave room for residuals whose mean square is this many times too small.
const SPARE_PRECISION: f64 = 10.0;
/// Below this mean square, the weights 1 − e² keep too little of e² in single precision.
const LEAST_SINGLE_MEAN_SQUARE: f64 = 1e-3;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kernel {
    OneLagSingle,
    OneLagDouble,
    /// In single precision.
    Lagged,
    /// In double precision.
    General,
    EgarchSingle,
    EgarchDouble,
}

impl Kernel {
    /// From the fastest.
    pub const ALL: [Self; 6] =
        [Self::OneLagSingle, Self::OneLagDouble, Self::Lagged, Self::General, Self::EgarchSingle, Self::EgarchDouble];

    pub fn serves(self, model: Model, start: Start) -> bool {
        match self {
            Self::OneLagSingle | Self::OneLagDouble => one_lag::serves(model, start),
            Self::Lagged => lagged::serves(model),
            Self::General => general::serves(model),
            Self::EgarchSingle | Self::EgarchDouble => model == Model::Egarch,
        }
    }

    /// Whether its precision suffices for a θ whose n residuals have this mean square.
    fn suits(self, theta: &Params, n: usize, mean_square: f64) -> bool {
        // Where ω is far too large for the data, the residuals are small, and α moves the variance that much less.
        let felt_alpha = || theta.shock_weight() * (mean_square * SPARE_PRECISION).min(1.0);
        match self {
            Self::OneLagSingle => felt_alpha() >= LEAST_SINGLE_ALPHA * (n as f64).sqrt(),
            Self::OneLagDouble => felt_alpha() >= LEAST_DOUBLE_ALPHA,
            Self::Lagged | Self::EgarchSingle => mean_square >= LEAST_SINGLE_MEAN_SQUARE,
            Self::EgarchDouble => mean_square.is_finite(),
            Self::General => true,
        }
    }
}

/// Several θ to be ranked. They share a model, and the start exists for them.
pub struct Cascade<'a> {
    pub design: &'a Design,
    pub sample: &'a Sample,
    pub thetas: &'a [Params],
    pub stopping: StoppingRule,
    pub instructions: Instructions,
}

impl Cascade<'_> {
    /// Tries these kernels in turn, and last the plain form. If any of a θ's m statistics overflows in one kernel, all m
    /// are redone by the next, so the identity is never treated apart.
    pub fn outcomes(&self, kernels: &[Kernel]) -> Vec<Outcome> {
        let mut outcomes = vec![None; self.thetas.len()];
        kernels.iter().for_each(|&kernel| self.run(kernel, &mut outcomes));
        outcomes
            .into_iter()
            .zip(self.thetas)
            .map(|(found, theta)| found.unwrap_or_else(|| self.plainly(theta)))
            .collect()
    }

    /// Fills in those of the missing outcomes that this kernel can.
    pub fn run(&self, kernel: Kernel, outcomes: &mut [Option<Outcome>]) {
        let Self { design, sample, thetas, stopping, instructions } = *self;
        // The kernels do not check their indices.
        assert_eq!(sample.len(), design.permutations.n());
        if !thetas.first().is_some_and(|theta| kernel.serves(theta.model, design.start)) {
            return;
        }
        let suits = &|theta: &Params, mean_square| kernel.suits(theta, sample.len(), mean_square);
        let open: Vec<usize> = (0..thetas.len()).filter(|&i| outcomes[i].is_none() && suits(&thetas[i], 1.0)).collect();
        if open.is_empty() {
            return;
        }
        let assignment = Assignment { design, sample, thetas, stopping, suits, open: &open, outcomes };
        match kernel {
            Kernel::OneLagSingle => instructions.run(one_lag::InSingle(assignment)),
            Kernel::OneLagDouble => instructions.run(one_lag::InDouble(assignment)),
            Kernel::Lagged => instructions.run(lagged::InSingle(assignment)),
            Kernel::General => instructions.run(general::InDouble(assignment)),
            Kernel::EgarchSingle => instructions.run(egarch::InSingle(assignment)),
            Kernel::EgarchDouble => instructions.run(egarch::InDouble(assignment)),
        }
    }

    fn plainly(&self, theta: &Params) -> Outcome {
        let Self { design, sample, stopping, .. } = *self;
        if sample.runs_away(theta, design.start) {
            return Outcome::OUTSIDE;
        }
        let mut statistics = plain::statistics(design, sample, theta);
        let first_look = stopping.first_look(design.statistic.form(), design.permutations.m());
        let first: Vec<f64> = statistics.by_ref().take(first_look).collect();
        let settled = design.outcome(&first, stopping);
        let outcome = settled.unwrap_or_else(|| design.tie_break.outcome(first.into_iter().chain(statistics)));
        let squares: Vec<f64> = design.residuals(sample, theta).iter().map(|residual| residual * residual).collect();
        let (sum, fourth_powers) = (squares.iter().sum(), squares.iter().map(|square| square * square).sum());
        Outcome { scale_error: error_of_mean_square(sum, fourth_powers, squares.len()) as f32, ..outcome }
    }
}
