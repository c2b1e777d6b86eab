//! Is the user's own θ plausible, and in which unit is its ω?

use serde::{Deserialize, Serialize};

use super::large_moves::LargeMoves;
use super::unit::Unit;
use crate::field::{Evaluator, Plane, Problem};
use crate::garch::filter::Sample;
use crate::garch::{Coordinate, Model, Params, Start};
use crate::inference::kernel::fitted_omega::fitted_omegas;
use crate::inference::{Scope, Statistic, StoppingRule, Verdict};
use crate::printed_fits::PrintedFit;
use crate::support::error::Result;

/// A mean square further from 1 than the first factor is suspect if another unit mends it, and past the second always.
const SUSPECT_FACTOR: f64 = 1.15;
const FAR_FACTOR: f64 = 2.0;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct OwnFit {
    pub theta: Params,
    /// None for the likeliest.
    pub unit: Option<Unit>,
    /// Other θ that would have been printed with the same digits.
    pub lookalikes: Vec<Params>,
}

impl OwnFit {
    pub fn printed(fit: &PrintedFit, unit: Option<Unit>) -> Self {
        Self { theta: fit.theta, unit, lookalikes: fit.lookalikes() }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Assessment {
    /// With ω for the returns analysed.
    pub theta: Params,
    pub unit: Unit,
    pub verdict: Verdict,
    /// The least and greatest rank of θ and its lookalikes.
    pub ranks_within_rounding: [usize; 2],
    /// Of the residuals. It is near 1 at the true θ.
    pub mean_square: f64,
    pub likelier_unit: Option<Unit>,
    /// The model of the map that it is shown with, if that is not its own.
    pub other_model: Option<Model>,
    /// The θ that the map has at the same point, if that is another one.
    pub on_map: Option<(Params, Verdict)>,
    /// What may have moved a Gaussian fit out of the region.
    pub large_moves: Option<LargeMoves>,
}

impl Assessment {
    pub fn is_off_scale(&self) -> bool {
        self.likelier_unit.is_some() || misfit(self.mean_square) > libm::log(FAR_FACTOR)
    }
}

fn misfit(mean_square: f64) -> f64 {
    libm::log(mean_square).abs()
}

/// A wrong θ can look like a right one in another unit. So an unusual unit must win by a margin.
fn likeliest_unit(candidates: impl Iterator<Item = Unit>, mean_square_in: impl Fn(Unit) -> f64) -> Unit {
    let with_penalty = |unit: Unit| {
        let margin = if unit.is_usual() { 0.0 } else { libm::log(SUSPECT_FACTOR) };
        (unit, misfit(mean_square_in(unit)) + margin)
    };
    candidates
        .map(with_penalty)
        .min_by(|(_, one), (_, other)| one.total_cmp(other))
        .map_or(Unit::DATA, |(unit, _)| unit)
}

pub struct Assessor<'a> {
    pub scope: &'a Scope,
    pub statistic: Statistic,
    pub sample: &'a Sample,
    pub start: Start,
    pub plane: Option<Plane>,
    /// One unit of the sample, as a fraction.
    pub scale: f64,
}

/// Each fit's assessment on a map, or why it has none. `scale` is as in [`Assessor`].
pub fn assess_on_map(evaluator: &Evaluator, fits: &[OwnFit], scale: f64) -> Result<Vec<Assessed>> {
    let Evaluator { problem: Problem { statistic, space, .. }, sample, .. } = evaluator;
    let (scope, plane) = (evaluator.scope()?, Some(space.plane));
    let assessor = Assessor { scope, statistic: *statistic, sample, start: space.start, plane, scale };
    Ok(fits.iter().map(|fit| assessor.assess(fit).map_err(|error| error.message)).collect())
}

pub type Assessed = std::result::Result<Assessment, String>;

impl Assessor<'_> {
    pub fn assess(&self, fit: &OwnFit) -> Result<Assessment> {
        fit.theta.check_start(self.start)?;
        let mean_square_in = |unit: Unit| self.sample.residual_mean_square(&self.scaled(&fit.theta, unit), self.start);
        let likeliest = likeliest_unit(Unit::candidates(self.scale * self.sample.mean_square.sqrt()), mean_square_in);
        let unit = fit.unit.unwrap_or(likeliest);
        let (theta, mean_square) = (self.scaled(&fit.theta, unit), mean_square_in(unit));
        let is_mended = misfit(mean_square) > libm::log(SUSPECT_FACTOR).max(2.0 * misfit(mean_square_in(likeliest)));
        let verdict = self.verdict(&theta)?;
        // The experiment costs two fits. A rank in the lower half is rejected only at a level under 50 %.
        let may_be_rejected = 2 * verdict.rank > verdict.m;
        let large_moves = || LargeMoves::behind(&theta, self.scope, self.statistic, self.sample, self.start);
        Ok(Assessment {
            theta,
            unit,
            verdict,
            ranks_within_rounding: self.span_of_ranks(verdict.rank, &fit.lookalikes, unit),
            mean_square,
            likelier_unit: is_mended.then_some(likeliest),
            other_model: self.plane.and_then(|plane| plane.model()).filter(|&model| model != theta.model),
            on_map: self.on_map(&theta).and_then(|other| Some((other, self.verdict(&other).ok()?))),
            large_moves: may_be_rejected.then(large_moves).flatten(),
        })
    }

    fn verdict(&self, theta: &Params) -> Result<Verdict> {
        Params::of(theta.model, theta.theta())?;
        self.scope.verdict(self.sample, theta)
    }

    fn span_of_ranks(&self, own_rank: usize, lookalikes: &[Params], unit: Unit) -> [usize; 2] {
        let mut thetas: Vec<Params> = lookalikes.iter().map(|theta| self.scaled(theta, unit)).collect();
        let has_usable_omega =
            |theta: &Params| theta.omega().is_normal() || !theta.model.specification().needs_positive_omega();
        thetas.retain(|theta| theta.has_start(self.start) && has_usable_omega(theta));
        let ranks =
            self.scope.outcomes(self.sample, &thetas, StoppingRule::Never).into_iter().map(|found| found.rank.into());
        // A θ whose variance runs away has no rank.
        ranks.filter(|&rank| rank > 0).fold([own_rank; 2], |[least, most], rank| [least.min(rank), most.max(rank)])
    }

    fn scaled(&self, theta: &Params, unit: Unit) -> Params {
        let scale = unit.scale(self.scale);
        theta.in_unit(1.0 / (scale * scale))
    }

    fn on_map(&self, theta: &Params) -> Option<Params> {
        let plane = self.plane?;
        let point = plane.project(theta)?;
        let other = match plane.fits_omega() {
            true => {
                // A GARCH fit has its place on a GJR map, whose own test then differs from GARCH's.
                let coordinates = Coordinate::ALL.map(|axis| theta.coordinate(axis));
                let model = plane.model().filter(|&model| model != theta.model);
                let theta = model.map_or(*theta, |model| Params::at(model, theta.omega(), coordinates));
                theta.with_omega(fitted_omegas(self.sample, self.start, &[theta])[0]?)
            }
            false => plane.theta(point, 0.0, 1.0)?,
        };
        Some(other).filter(|other| other != theta)
    }
}
