//! The returns to come under one θ, with its own residuals as the noise.

use serde::{Deserialize, Serialize};

use crate::adjustment::{Placement, Transform, When};
use crate::garch::filter::{Sample, share_of_falls};
use crate::garch::{Noise, Params, Start};
use crate::numeric::linalg::dot;
use crate::numeric::random::{Generator, below};
use crate::risk::Compounding;
use crate::risk::guard::furthest_bound;

/// A θ is explosive if it is expected to multiply the variance by this within the horizon. One that is barely past a
/// persistence of 1 does not, and has figures as sound as its neighbours'.
const MOST_GROWTH: f64 = 10.0;
/// Simulated variances can explode under any persistence, through one vast residual. A sum counts as unbounded beyond so
/// many of its usual standard deviations, unless a single residual is larger still.
const MOST_DEVIATIONS: f64 = 20.0;

/// How the transformed returns to come turn into the data's own.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Future {
    /// Each return gets `slope` times the one before it, and the first that of `last`.
    last: f64,
    slope: f64,
    /// Each step's slot, and its placement apart from that.
    steps: Vec<(usize, Placement)>,
    /// The relative standard error of each slot's size.
    size_errors: Vec<f64>,
    pub(super) compounding: Compounding,
}

impl Future {
    pub fn new(transform: &Transform, last: f64, steps: usize, compounding: Compounding) -> Self {
        let slot = |when| transform.pattern().map_or(0, |pattern| pattern.slot(when));
        Self {
            compounding,
            last,
            slope: transform.ar1().map_or(0.0, |ar1| ar1.slope),
            steps: (0..steps).map(When::Ahead).map(|when| (slot(when), transform.placement(0.0, when))).collect(),
            size_errors: transform.pattern().map_or_else(Vec::new, |pattern| pattern.size_errors.clone()),
        }
    }

    /// Turns transformed returns into the running sums of the data's own.
    fn accumulate(&self, path: &mut [f64]) {
        let (mut last, mut sum) = (self.last, 0.0);
        for (value, (_, placement)) in path.iter_mut().zip(&self.steps) {
            last = self.slope * last + placement.restore(*value);
            sum = self.compounding.add(sum, last);
            *value = sum;
        }
    }

    /// The sum of so many returns, if every transformed one is 0.
    pub fn drift(&self, steps: usize) -> f64 {
        let mut path = vec![0.0; steps];
        self.accumulate(&mut path);
        path[steps - 1]
    }

    /// With each slot's size off by as much as its estimate may be.
    fn with_sizes_redrawn(&self, random: &mut Generator) -> Self {
        let factors: Vec<f64> =
            self.size_errors.iter().map(|error| libm::exp(error * Noise::GAUSSIAN.draw(random))).collect();
        let mut redrawn = self.clone();
        for (slot, placement) in &mut redrawn.steps {
            placement.scale *= factors.get(*slot).unwrap_or(&1.0);
        }
        redrawn
    }
}

pub struct Paths {
    theta: Params,
    /// From which the model goes on as it stands after the last return.
    start: Start,
    /// The greater of the next variance and the sample's.
    usual_variance: f64,
    furthest_bound: f64,
    residuals: Vec<f64>,
    future: Future,
}

impl Paths {
    /// θ has one lag of each kind.
    pub fn new(sample: &Sample, theta: &Params, start: Start, future: &Future) -> Self {
        let (residuals, recursion) = sample.residuals_and_recursion(theta, start);
        let usual_variance = recursion.variance().max(sample.mean_square);
        let (start, furthest_bound) = (recursion.as_start(), furthest_bound(sample));
        Self { theta: *theta, start, usual_variance, furthest_bound, residuals, future: future.clone() }
    }

    fn draw_residual(&self, random: &mut Generator) -> f64 {
        self.residuals[below(random, self.residuals.len() as u32) as usize]
    }

    /// As another sample might have left it. The residuals are not centred again, so the mean varies too.
    pub fn resampled(self, random: &mut Generator) -> Self {
        let residuals = self.residuals.iter().map(|_| self.draw_residual(random)).collect();
        Self { residuals, future: self.future.with_sizes_redrawn(random), ..self }
    }

    /// Turns residuals into the running sums of the returns that they make.
    fn run(&self, path: &mut [f64]) {
        let Params { model, values } = &self.theta;
        model.specification().recursion(values, self.start, self.usual_variance).generate(path);
        self.future.accumulate(path);
    }

    /// For each of the ascending numbers of `steps`: the sum of so many returns along each of `count` paths.
    pub fn sums(&self, steps: &[usize], count: usize, random: &mut Generator) -> Vec<Vec<f64>> {
        let of_steps = |&steps: &usize| if steps == 1 { self.next_returns() } else { Vec::with_capacity(count) };
        let mut sums: Vec<Vec<f64>> = steps.iter().map(of_steps).collect();
        let Some(&longest) = steps.last().filter(|&&longest| longest > 1) else { return sums };
        let mut path = vec![0.0; longest];
        for _ in 0..count {
            path.fill_with(|| self.draw_residual(random));
            self.run(&mut path);
            for (sums, &steps) in sums.iter_mut().zip(steps).filter(|&(_, &steps)| steps > 1) {
                // A path that has overflowed has no sign, and the sign of a NaN differs between processors.
                let overflowed = if sums.len() % 2 == 0 { f64::NEG_INFINITY } else { f64::INFINITY };
                sums.push(if path[steps - 1].is_nan() { overflowed } else { path[steps - 1] });
            }
        }
        sums
    }

    /// One step needs no simulation, as each residual makes one return.
    fn next_returns(&self) -> Vec<f64> {
        let made_by = |&residual: &f64| {
            let mut path = [residual];
            self.run(&mut path);
            path[0]
        };
        self.residuals.iter().map(made_by).collect()
    }

    /// Whether the expected variance grows tenfold within so many steps, with this noise. A few paths then decide any
    /// mean, although a quantile may lie well clear of them.
    pub fn is_explosive(&self, steps: usize) -> bool {
        let mean_square = dot(&self.residuals, &self.residuals) / self.residuals.len() as f64;
        let share = share_of_falls(self.residuals.iter().copied());
        let persistence = self.theta.with_variance_times(mean_square).persistence_given(share);
        libm::pow(persistence, (steps - 1) as f64) >= MOST_GROWTH
    }

    /// How far from its drift a figure for so many steps may be, and still count as bounded.
    pub fn reach(&self, steps: usize) -> f64 {
        if steps == 1 {
            return f64::MAX;
        }
        let squared_scales: f64 = self.future.steps[..steps].iter().map(|(_, step)| step.scale * step.scale).sum();
        let deviations = self.residuals.iter().fold(MOST_DEVIATIONS, |most, residual| most.max(residual.abs()));
        let of_one_step = (deviations * self.usual_variance.sqrt()).min(self.furthest_bound);
        of_one_step * squared_scales.sqrt() / (1.0 - self.future.slope.clamp(0.0, 0.99))
    }
}
