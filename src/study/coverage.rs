//! A whole study, from its options to its figures.

use std::ops::ControlFlow;

use super::tally::{Mean, Tally};
use super::trial::{Study, Target};
use crate::field::PlaneKind;
use crate::garch::{Noise, Params, Start};
use crate::inference::{Method, Statistic};
use crate::support::error::Result;
use crate::support::limits::check_trials;
use crate::support::progress::Progress;
use crate::support::threads::Threads;

/// What is simulated, and how each sample is tested. Start from [`Options::new`], and change what you need.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The true θ.
    pub theta: Params,
    /// The law of the shocks.
    pub noise: Noise,
    /// The returns in each sample.
    pub n: usize,
    /// How many samples are drawn.
    pub trials: usize,
    /// How many statistics are compared.
    pub m: usize,
    /// How many of the top ranks are rejected. The level is 1 − r/m.
    pub r: usize,
    /// What is ranked.
    pub statistic: Statistic,
    /// The values that the test assumes before each sample. None gives it the true ones.
    pub start: Option<Start>,
    /// How many random points measure each region's area. With none, it is not measured.
    pub area_points: usize,
    /// Fixes the samples and the permutations.
    pub seed: u64,
    /// How many threads do the work, or none for one a core. The result does not depend on it.
    pub threads: Option<usize>,
}

impl Options {
    /// 1,000 samples of 252 returns with Gaussian noise, each tested as by the default of
    /// [an analysis](crate::Options).
    pub fn new(theta: Params) -> Self {
        Self {
            theta,
            noise: Noise::GAUSSIAN,
            n: 252,
            trials: 1000,
            m: 100,
            r: 10,
            statistic: Statistic::Likelihood,
            start: Some(Start::Data),
            area_points: 0,
            seed: 1,
            threads: Some(1),
        }
    }
}

/// The share of trials in which the region held each target. A figure is none if it was not measured.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Coverage {
    /// Of the true θ's own point.
    pub of_theta: Option<Mean>,
    /// Of β, with α for shocks of the size that each sample had. This is the pair that a map's promise is for.
    pub in_sample: Option<Mean>,
    /// Of the true α and β, with the approximate allowance for the size of the sample's shocks.
    pub long_run: Option<Mean>,
    /// The region's share of the stationary part of the plane.
    pub relative_area: Option<Mean>,
    /// How often the true θ's point had each rank, from 1 to m. On a map its ω is fitted anew, so the ranks need not be
    /// uniform, and trials in which no ω fitted are left out.
    pub rank_counts: Vec<usize>,
}

impl Coverage {
    /// From the tallies of one method's rows. The first is that of the true θ.
    pub(crate) fn of(all: &[Tally]) -> Self {
        let own = &all[0];
        let of_target = |target| all.iter().find(|tally| tally.row.target == target)?.coverage();
        Self {
            of_theta: own.coverage(),
            in_sample: of_target(Target::InSample),
            long_run: of_target(Target::LongRun),
            relative_area: own.area(),
            rank_counts: own.rank_counts[1..].to_vec(),
        }
    }
}

/// Runs a study. `progress` is called on the calling thread, and cancels the study by breaking.
///
/// Under a model that has a map, each sample is centred and scaled, and ω is fitted, as for a user's series. Under
/// any other the true θ itself is tested.
///
/// # Errors
/// If a size is past its limit, if θ cannot be simulated or has no such start, or if the study is cancelled.
pub fn coverage(options: &Options, mut progress: impl FnMut(Progress) -> ControlFlow<()>) -> Result<Coverage> {
    let Options { theta, ref noise, n, trials, m, r, statistic, start, area_points, seed, threads } = *options;
    let has_map = theta.model.has_map();
    let study = Study {
        theta,
        n,
        noise: noise.clone(),
        m,
        r,
        statistic,
        start,
        plane: if has_map { PlaneKind::Fitted } else { PlaneKind::Slice },
        scale_returns: has_map,
        standardise: false,
        methods: vec![Method::Scope],
        area_points,
        seed,
    };
    check_trials("trials", trials)?;
    study.validate()?;
    let tallies = Tally::of_trials(&study, trials, &Threads::new(threads)?, &mut progress)?;
    Ok(Coverage::of(&tallies))
}
