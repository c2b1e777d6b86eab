//! What all kernels but the general one share: load a batch of cells, run the permutations, and rank.

use std::ops::Range;

use super::probes::{Path, Probes};
use super::residuals::Residuals;
use crate::garch::filter::Sample;
use crate::garch::{Model, Params};
use crate::inference::design::Design;
use crate::inference::plain::likelihood::SCORE_DIVISOR;
use crate::inference::rank::Outcome;
use crate::inference::statistic::Form;
use crate::inference::stopping::StoppingRule;
use crate::numeric::lanes::{Lanes, Quad};

/// The θ that one kernel is asked to rank.
pub struct Assignment<'a> {
    pub design: &'a Design,
    pub sample: &'a Sample,
    pub thetas: &'a [Params],
    pub stopping: StoppingRule,
    /// Whether the kernel is precise enough for a θ whose residuals have this mean square.
    pub suits: &'a dyn Fn(&Params, f64) -> bool,
    /// The indices of the θ to rank. There is at least one.
    pub open: &'a [usize],
    pub outcomes: &'a mut [Option<Outcome>],
}

/// A kernel's inner loops, with the table of the batch that they read.
pub trait Loops<'a> {
    type Lanes: Lanes;

    fn new(design: &'a Design, model: Model) -> Self;

    /// Puts up to four θ into the batch's `quad`-th four lanes.
    fn load<Double: Quad>(&mut self, thetas: &[&Params], residuals: &Residuals<Double>, quad: usize);

    /// Writes n²·‖B‖² at each of these permutations, and may write one more.
    fn norms(&mut self, numbers: Range<usize>, statistics: &mut [Self::Lanes]);

    /// n·BᵀG⁻¹B. The rebuilt path is `kept` for the probes, if they need it.
    fn whitened(&mut self, permutation: usize, kept: Option<&mut Path<Self::Lanes>>) -> Self::Lanes;

    /// Whether the one side of a kept path is its falls, and not its rises.
    fn keeps_falls(_: &Params) -> bool {
        true
    }
}

/// Fills in the open outcomes, but for cells where a statistic is not sound, or that the kernel does not suit.
#[inline(always)]
pub fn rank<'a, Kernel: Loops<'a>, Double: Quad>(assignment: Assignment<'a>) {
    let Assignment { design, sample, thetas, stopping, suits, open: indices, outcomes } = assignment;
    let model = thetas[0].model;
    let (form, m, n) = (design.statistic.form(), design.permutations.m(), sample.len());
    let first_look = stopping.first_look(form, m);
    let mut residuals = Residuals::<Double>::new(design, sample, model);
    let mut kernel = Kernel::new(design, model);
    let mut probes = Probes::blank();
    let mut path = Path::new(if form.has_probes() { n } else { 0 }, model.is_asymmetric());
    let mut statistics = vec![Kernel::Lanes::splat(0.0); m + 1];
    // Each cell that is still to be settled, with its lane and its scale error.
    let mut open: Vec<(usize, usize, f32)> = Vec::new();

    for batch in indices.chunks(Kernel::Lanes::WIDTH) {
        for (quad, cells) in batch.chunks(Double::WIDTH).enumerate() {
            let thetas: Vec<&Params> = cells.iter().map(|&i| &thetas[i]).collect();
            residuals.load(&thetas);
            kernel.load(&thetas, &residuals, quad);
            for (own_lane, &cell) in cells.iter().enumerate() {
                let lane = quad * Double::WIDTH + own_lane;
                if let Some(fit) = residuals.weigher.fits.get(own_lane) {
                    probes.set_lane(lane, fit, n, Kernel::keeps_falls(thetas[own_lane]));
                }
                if suits(thetas[own_lane], residuals.mean_square(own_lane)) {
                    open.push((cell, lane, residuals.scale_error(own_lane)));
                }
            }
        }
        // Each lane is settled by its own statistics alone, so its outcome does not depend on its batch.
        for numbers in [0..first_look, first_look..m] {
            if open.is_empty() {
                break;
            }
            let seen = numbers.end;
            match form {
                Form::Norm => kernel.norms(numbers, &mut statistics),
                Form::Whitened | Form::Likelihood => {
                    for permutation in numbers {
                        let whitened = kernel.whitened(permutation, form.has_probes().then_some(&mut path));
                        // A negative square is rounding error, which the probes must not hide.
                        statistics[permutation] = match form.has_probes() {
                            true => probes.statistic(&path, whitened.nan_if_negative() / Lanes::splat(SCORE_DIVISOR)),
                            false => whitened,
                        };
                    }
                }
            }
            let comparison = Comparison::of(&statistics[..seen]);
            open.retain(|&(cell, lane, scale_error)| {
                if !comparison.is_sound(lane) {
                    return false;
                }
                let outcome = comparison.outcome(design, stopping, lane);
                outcomes[cell] = outcome.map(|outcome| Outcome { scale_error, ..outcome });
                outcome.is_none()
            });
        }
    }
}

/// The original statistic against the others, in all lanes at once.
struct Comparison<'a, V> {
    statistics: &'a [V],
    below: V,
    above: V,
    /// NaN if any is negative or not finite.
    largest: V,
}

impl<'a, V: Lanes> Comparison<'a, V> {
    #[cfg_attr(not(target_arch = "wasm32"), inline(always))]
    fn of(statistics: &'a [V]) -> Self {
        let (original, zero) = (statistics[0], V::splat(0.0));
        let (mut below, mut above, mut largest) = (zero, zero, zero);
        for &z in &statistics[1..] {
            (below, above) = (below + z.is_below(original), above + original.is_below(z));
            largest = largest.larger(z.nan_if_negative());
        }
        Self { statistics, below, above, largest }
    }

    fn is_sound(&self, lane: usize) -> bool {
        (0.0..f64::INFINITY).contains(&self.statistics[0].get(lane)) && self.largest.get(lane).is_finite()
    }

    /// None if more statistics are needed. Ties and first looks are left to the design.
    fn outcome(&self, design: &Design, stopping: StoppingRule, lane: usize) -> Option<Outcome> {
        let (below, above) = (self.below.get(lane) as usize, self.above.get(lane) as usize);
        if below + 1 + above == design.permutations.m() && stopping != StoppingRule::Screen {
            return Some(Outcome::new(below + 1, self.statistics[0].get(lane) / self.largest.get(lane)));
        }
        design.outcome(&self.statistics.iter().map(|z| z.get(lane)).collect::<Vec<_>>(), stopping)
    }
}
