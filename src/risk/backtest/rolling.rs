//! The figures of one stretch. Each is written down before its day's return is looked at.

use serde::{Deserialize, Serialize};

use super::Quantiles;
use super::plan::{Plan, Recipe, Stretch};
use crate::adjustment::{Transform, When};
use crate::garch::Params;
use crate::garch::filter::Sample;
use crate::garch::models::egarch::variance_limits;
use crate::garch::models::recursion::{Recursion, Shock};
use crate::garch::qmle::refit;
use crate::numeric::normal::normal_quantile;
use crate::numeric::sorting::{at_place, quantile};
use crate::risk::guard::{Ewma, GUARD_TAILS, Guard};
use crate::series::label;
use crate::support::error::{Result, ensure};
use crate::support::text::grouped;

/// What is forecast for each day of a stretch.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Figures {
    #[serde(with = "crate::support::bulk")]
    pub quantiles: Vec<Quantiles>,
    #[serde(with = "crate::support::bulk")]
    pub guards: Vec<Guard>,
}

/// All that was estimated on one window, and the model as it has run on since.
struct Fitted {
    transform: Transform,
    theta: Params,
    recursion: Box<dyn Recursion>,
    noise_quantile: f64,
    /// For the guard: the noise's quantiles at its tails, and EWMA on the transformed returns.
    guard_quantiles: [f64; 2],
    ewma: Ewma,
    /// The window's mean square, and the largest square so far.
    mean_square: f64,
    largest_square: f64,
}

impl Fitted {
    fn new(window: &[f64], dates: &[f64], recipe: &Recipe, last: Option<&Params>) -> Result<Self> {
        let &Recipe { model, start, adjustments, is_raw, probability, .. } = recipe;
        ensure!(window.iter().any(|&x| x != window[0]), "Its returns never change. Start after that stretch.");
        let (transform, returns) = Transform::fit(window, dates, adjustments, is_raw)
            .map_err(|cause| cause.before("A longer window may mend it."))?;
        let sample = Sample::new(&returns)?;
        let theta = refit(&sample, model, start, last)?;

        let (mut residuals, recursion) = sample.residuals_and_recursion(&theta, start);
        let noise_quantile = quantile(&mut residuals, probability);
        let guard_quantiles = GUARD_TAILS.map(|tail| quantile(&mut residuals, tail));
        let ewma = Ewma::after(&returns);
        let Sample { mean_square, largest_square, .. } = sample;
        Ok(Self { transform, theta, recursion, noise_quantile, guard_quantiles, ewma, mean_square, largest_square })
    }

    fn observe(&mut self, transformed: f64) {
        self.recursion.observe(Shock::of(transformed));
        self.ewma.observe(transformed);
        self.largest_square = self.largest_square.max(transformed * transformed);
    }

    /// A return far beyond any in its window can throw EGARCH's variance out of all proportion.
    fn has_run_away(&self) -> bool {
        let [least, most] = variance_limits(self.mean_square, self.largest_square);
        !(least..=most).contains(&self.recursion.variance())
    }
}

impl Stretch {
    pub fn figures(&self) -> Result<Figures> {
        let Plan { recipe: Recipe { probability, refit, .. }, window, .. } = self.plan;
        let (returns, normal) = (&self.returns, normal_quantile(probability));
        let mut fitted = self.fit_before(window, None)?;
        let (mut ewma, mut days) = (Ewma::after(&returns[..window]), Figures::default());
        for (day, today) in (window..returns.len()).enumerate() {
            if day > 0 && (day % refit == 0 || fitted.has_run_away()) {
                fitted = self.fit_before(today, Some(&fitted.theta))?;
            }
            // A day's time is known beforehand, unlike its return.
            let when = self.dates.get(today).map_or(When::Ahead(0), |&date| When::At(date));
            let placement = fitted.transform.placement(returns[today - 1], when);
            let volatility = fitted.recursion.variance().sqrt();
            days.guards.push(Guard::new(fitted.guard_quantiles.map(|noise| volatility * noise), fitted.ewma));
            days.quantiles.push([
                placement.restore(volatility * fitted.noise_quantile),
                placement.restore(volatility * normal),
                ewma.volatility() * normal,
                spreadsheet_quantile(&returns[today - self.plan.history()..today], probability),
            ]);
            fitted.observe(placement.transform(returns[today]));
            ewma.observe(returns[today]);
        }
        Ok(days)
    }

    fn fit_before(&self, today: usize, last: Option<&Params>) -> Result<Fitted> {
        let window = today - self.plan.window..today;
        let dates = self.dates.get(window.clone()).unwrap_or_default();
        Fitted::new(&self.returns[window], dates, &self.plan.recipe, last).map_err(|cause| {
            let number = || format!("return {}", grouped(self.skipped + today + 1));
            let day = self.dates.get(today).map_or_else(number, |&date| label(date));
            cause.after(&format!("The window of {} returns before {day} cannot be fitted.", grouped(self.plan.window)))
        })
    }
}

/// As spreadsheets, pandas and R define it, so that `historical` is the figure that people compute themselves.
fn spreadsheet_quantile(returns: &[f64], probability: f64) -> f64 {
    at_place(&mut returns.to_vec(), 1.0 + probability * (returns.len() - 1) as f64)
}
