//! How much better a series is fitted with a lasting step in its volatility than without.
//!
//! Both fits maximise the Student-t(7) likelihood. With a step δ, the later returns are divided by exp(δ/2), and the model
//! is fitted to what results.

use super::density::Density;
use super::estimator::Estimator;
use super::filter::Sample;
use super::params::Params;
use super::start::Start;
use crate::numeric::moments::{mean, mean_and_deviation, median};
use crate::numeric::sorting::sort_by;

/// Parabolas through the best three δ so far leave the ratio right to a few hundredths.
const PARABOLAS: usize = 3;
/// A δ of 20 multiplies the volatility by 22,000.
const LARGEST_STEP: f64 = 20.0;

/// The likeliest step in a series, and the evidence for it.
#[derive(Debug, Clone, Copy)]
pub struct LevelStep {
    /// The index of the first return after it.
    pub first_after: usize,
    /// The likelihood ratio, scaled so that its law hardly depends on the noise's.
    pub ratio: f64,
}

/// The best fit with one given δ.
#[derive(Clone, Copy)]
struct Trial {
    step: f64,
    theta: Params,
    /// −2/n times the log-likelihood of the returns as they were given, up to a constant.
    loss: f64,
}

impl LevelStep {
    /// The fits begin at `theta`. None if the returns cannot be fitted.
    pub fn of(returns: &[f64], theta: &Params, start: Start) -> Option<Self> {
        let (first_after, rough_step) = likeliest_place(returns)?;
        let fit = |step: f64, near: &Params| fit_with_step(returns, first_after, step, near, start);
        let plain = fit(0.0, theta)?;
        let stepped = fit(rough_step, &plain.theta)?;
        let mut trials = [plain, stepped, fit(1.5 * rough_step, &stepped.theta)?];
        for _ in 0..PARABOLAS {
            sort_by(&mut trials, |one, other| one.loss.total_cmp(&other.loss));
            let Some(next) = foot_of_parabola(&trials).and_then(|step| fit(step, &trials[0].theta)) else { break };
            trials[2] = next;
        }
        let least_loss = trials.iter().map(|trial| trial.loss).fold(plain.loss, f64::min);
        let twice_the_gain = returns.len() as f64 * (plain.loss - least_loss);
        let residuals = Sample::new(returns).ok()?.residuals(&plain.theta, start);
        Some(Self { first_after, ratio: twice_the_gain / inflation(&residuals) })
    }
}

/// Where the running sum of the log squares strays furthest, with a tenth of the series kept on either side. It comes with
/// the change in their mean there, which is a rough δ.
fn likeliest_place(returns: &[f64]) -> Option<(usize, f64)> {
    let squares: Vec<f64> = returns.iter().map(|x| x * x).collect();
    // This keeps a return near zero from deciding the date.
    let floor = 0.1 * median(squares.clone());
    let sizes: Vec<f64> = squares.iter().map(|square| libm::log(square + floor)).collect();
    let (n, centre) = (sizes.len(), mean(&sizes));
    let (mut sum, mut furthest) = (0.0, None::<(usize, f64)>);
    for (count, size) in (1..=n - n.div_ceil(10)).zip(&sizes) {
        sum += size - centre;
        let distance = f64::abs(sum) / (count as f64 * (n - count) as f64).sqrt();
        if count >= n.div_ceil(10) && distance > furthest.map_or(0.0, |(_, most)| most) {
            furthest = Some((count, distance));
        }
    }
    furthest.map(|(count, _)| (count, mean(&sizes[count..]) - mean(&sizes[..count])))
}

fn fit_with_step(returns: &[f64], first_after: usize, step: f64, near: &Params, start: Start) -> Option<Trial> {
    let (mut level, factor) = (returns.to_vec(), libm::exp(-step / 2.0));
    level[first_after..].iter_mut().for_each(|x| *x *= factor);
    let estimator = Estimator::with_density(&Sample::new(&level).ok()?, near.model, start, Density::Student);
    let minimum = estimator.minimum_near(near).unwrap_or_else(|| estimator.minimum());
    let share_after = 1.0 - first_after as f64 / returns.len() as f64;
    let loss = minimum.value + libm::log(estimator.unit) + share_after * step;
    loss.is_finite().then(|| Trial { step, theta: estimator.params(&minimum), loss })
}

/// None unless the parabola has a foot, and that is away from the first trial.
fn foot_of_parabola([first, second, third]: &[Trial; 3]) -> Option<f64> {
    let slope = |one: &Trial, other: &Trial| (other.loss - one.loss) / (other.step - one.step);
    let curvature = (slope(second, third) - slope(first, second)) / (third.step - first.step);
    let foot = (first.step + second.step - slope(first, second) / curvature) / 2.0;
    (curvature > 0.0 && foot.abs() < LARGEST_STEP && (foot - first.step).abs() > 0.01).then_some(foot)
}

/// The factor by which noise that is not a t(7) inflates the ratio: the score's variance over its slope.
fn inflation(residuals: &[f64]) -> f64 {
    let of_squares = |term: fn(Density, f64) -> f64| -> Vec<f64> {
        residuals.iter().map(|residual| term(Density::Student, residual * residual)).collect()
    };
    let deviation = mean_and_deviation(&of_squares(Density::pull)).1;
    deviation * deviation / (2.0 * mean(&of_squares(Density::growth_of_pull)))
}
