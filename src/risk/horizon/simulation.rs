//! The simulation, in parts that need not wait for each other.

use serde::{Deserialize, Serialize};

use super::members::Members;
use super::paths::{Future, Paths};
use crate::field::{Evaluator, Search};
use crate::garch::Params;
use crate::numeric::moments::mean_and_deviation;
use crate::numeric::random::{Generator, Purpose, generator};
use crate::numeric::sorting::quantile;
use crate::risk::{Compounding, direction, is_beyond_data, rarity};

/// The first part is the estimate, and each of the others has `MEMBERS_A_PART` θ of the region: 200 in all.
pub const PARTS: usize = 9;
const MEMBERS_A_PART: usize = 25;
const PATHS_A_MEMBER: usize = 4000;
/// These leave the estimate of a 1 % quantile a simulation error of about one per cent of itself.
const PATHS_OF_ESTIMATE: usize = 50_000;
/// The mean price is unbounded if it is this many times the price at the mean log return.
const MOST_EXCESS: f64 = 2.0;
/// The fan runs to the horizon, or this far if that is nearer. It is computed at so many steps.
const FAN_STEPS: usize = 10;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Simulation {
    estimate: Params,
    members: Members,
    pub(super) future: Future,
    pub(super) horizon: usize,
    /// The chance of a sum below the quantile.
    pub(super) probability: f64,
    pub(super) beyond_data: bool,
    pub(super) level: f64,
}

/// The rarer side of the sum's law under one θ. A figure that is unbounded is infinite.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Tail {
    pub(super) quantile: f64,
    /// The mean of the sums beyond it.
    pub(super) shortfall: f64,
    /// The sum that would make their mean change in price. For log returns that is a little above their own mean.
    pub(super) shortfall_of_price: f64,
}

/// Where the sum of so many returns lies under the QMLE.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct FanStep {
    pub steps: usize,
    /// The quantiles that cut off the tail on each side, and the quartiles.
    pub tails: [f64; 2],
    pub quartiles: [f64; 2],
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Part {
    Estimate { tail: Tail, volatility: f64, fan: Vec<FanStep> },
    Members(Vec<Tail>),
}

impl Simulation {
    /// `future` makes a future of so many steps.
    pub fn new(
        search: &Search,
        estimate: Params,
        future: impl Fn(usize) -> Future,
        horizon: usize,
        probability: f64,
    ) -> Self {
        let (members, future) = (Members::of(search), future(horizon.max(FAN_STEPS)));
        let beyond_data = is_beyond_data(probability, search.problem.returns.len());
        let level = search.cut() as f64 / search.problem.m as f64;
        Self { estimate, members, future, horizon, probability, beyond_data, level }
    }

    /// `evaluator` is of the search's own problem, whose seed fixes every draw.
    pub fn part(&self, evaluator: &Evaluator, index: usize) -> Part {
        let Evaluator { problem, sample, .. } = evaluator;
        let paths_of = |theta: &Params| Paths::new(sample, theta, problem.space.start, &self.future);
        let random = &mut generator(problem.seed, Purpose::Paths, index as u64);
        if index == 0 {
            return self.estimate(&paths_of(&self.estimate), random);
        }
        let members =
            self.members.draw(evaluator, MEMBERS_A_PART, &mut generator(problem.seed, Purpose::Members, index as u64));
        let tail_of = |theta: &Params| {
            let paths = paths_of(theta).resampled(random);
            self.tail(&paths, &mut paths.sums(&[self.horizon], PATHS_A_MEMBER, random)[0])
        };
        Part::Members(members.iter().map(tail_of).collect())
    }

    fn estimate(&self, paths: &Paths, random: &mut Generator) -> Part {
        let steps = fan_steps(self.horizon);
        let mut sums = paths.sums(&steps, PATHS_OF_ESTIMATE, random);
        let at_horizon = &mut sums[steps.partition_point(|&steps| steps < self.horizon)];
        let is_bounded = |&deviation: &f64| deviation < paths.reach(self.horizon) && !paths.is_explosive(self.horizon);
        let volatility = Some(mean_and_deviation(at_horizon).1).filter(is_bounded);
        let tail = self.tail(paths, at_horizon);

        let rarity = rarity(self.probability);
        let fan_step = |(&steps, sums): (&usize, &mut Vec<f64>)| {
            let quantiles @ [least, lower, upper, most] =
                [rarity, 0.25, 0.75, 1.0 - rarity].map(|probability| quantile(sums, probability));
            let is_bounded = quantiles.iter().all(|&quantile| self.is_bounded(paths, steps, quantile));
            is_bounded.then_some(FanStep { steps, tails: [least, most], quartiles: [lower, upper] })
        };
        let fan = steps.iter().zip(&mut sums).map_while(fan_step).collect();
        Part::Estimate { tail, volatility: volatility.unwrap_or(f64::INFINITY), fan }
    }

    fn is_bounded(&self, paths: &Paths, steps: usize, figure: f64) -> bool {
        (figure - self.future.drift(steps)).abs() < paths.reach(steps)
    }

    fn tail(&self, paths: &Paths, sums: &mut [f64]) -> Tail {
        let unbounded = direction(self.probability) * f64::INFINITY;
        let bounded = |figure| if self.is_bounded(paths, self.horizon, figure) { figure } else { unbounded };
        let shortfall = match paths.is_explosive(self.horizon) {
            true => unbounded,
            false => bounded(tail_mean(sums, self.probability, &|sum| sum)),
        };
        let shortfall_of_price = match self.future.compounding {
            Compounding::Log { unit } if shortfall.is_finite() => self.at_mean_price(sums, shortfall, unit),
            Compounding::Log { .. } | Compounding::Simple { .. } | Compounding::None => shortfall,
        };
        Tail { quantile: bounded(quantile(sums, self.probability)), shortfall, shortfall_of_price }
    }

    /// The log return that makes the mean price over the tail, whose mean log return is `shortfall`.
    fn at_mean_price(&self, sums: &mut [f64], shortfall: f64, unit: f64) -> f64 {
        let excess = tail_mean(sums, self.probability, &|sum| libm::exp(unit * (sum - shortfall)));
        // Where a few vast gains decide the mean price, more paths would only raise it.
        let is_unbounded = direction(self.probability) > 0.0 && excess > MOST_EXCESS;
        if is_unbounded { f64::INFINITY } else { shortfall + libm::log(excess) / unit }
    }
}

/// From 1 to the fan's end, with the horizon among them. They are closer at first, where the fan opens fastest.
fn fan_steps(horizon: usize) -> Vec<usize> {
    let later = |mark: usize| (horizon * mark * mark).div_ceil(FAN_STEPS * FAN_STEPS).max(mark);
    let mut steps: Vec<usize> = [1].into_iter().chain((1..=FAN_STEPS).map(later)).collect();
    steps.dedup();
    steps
}

/// The mean `value` of the sums on the rarer side of the quantile. The sum that straddles it counts in part.
pub(super) fn tail_mean(sums: &mut [f64], probability: f64, value: &dyn Fn(f64) -> f64) -> f64 {
    let (count, outwards) = (rarity(probability) * sums.len() as f64, direction(probability));
    let outermost_first = |one: &f64, other: &f64| (outwards * other).total_cmp(&(outwards * one));
    let (beyond, &mut straddling, _) = sums.select_nth_unstable_by(count as usize, outermost_first);
    // Selection leaves them in an order that differs between processors, and the sum's rounding would show that.
    beyond.sort_unstable_by(outermost_first);
    (beyond.iter().map(|&sum| value(sum)).sum::<f64>() + count.fract() * value(straddling)) / count
}
