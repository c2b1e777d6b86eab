//! The returns under analysis, and where they came from.

use serde::{Deserialize, Serialize};

use super::step::Step;
use crate::adjustment::{Adjustments, Placement, Transform, When};
use crate::garch::simulation::usual_burn_in;
use crate::garch::{Noise, Params, Start, simulate};
use crate::numeric::normal::normal_quantile;
use crate::risk::{Compounding, OneStepForecast};
use crate::series::{Kind, ReturnType, Series};
use crate::support::error::Result;
use crate::support::text::shortened;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Data {
    pub name: String,
    pub series: Series,
    /// With any adjustments made, and then centred and scaled unless they are raw.
    #[serde(with = "crate::support::bulk")]
    pub returns: Vec<f64>,
    pub is_raw: bool,
    pub transform: Transform,
    /// Of the next return.
    pub next: Placement,
    pub truth: Option<Truth>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Truth {
    pub theta: Params,
    pub start: Option<Start>,
}

impl Data {
    pub fn of(name: &str, series: Series, is_raw: bool) -> Self {
        let (transform, returns) = Transform::plain(&series.returns(), is_raw);
        let next = transform.placement(0.0, When::Ahead(0));
        Self { name: shortened(name, 80), series, returns, is_raw, transform, next, truth: None }
    }

    /// The same series with these adjustments, and no others.
    pub fn adjusted(&self, adjustments: Adjustments) -> Result<Self> {
        if adjustments == self.adjustments() {
            return Ok(self.clone());
        }
        let own = self.series.returns();
        let (transform, returns) = Transform::fit(&own, &self.series.dates, adjustments, self.is_raw)?;
        let next = transform.placement(own[own.len() - 1], When::Ahead(0));
        // A true start was for other returns.
        let truth = self.truth.map(|truth| Truth { start: None, ..truth });
        Ok(Self { returns, transform, next, truth, ..self.clone() })
    }

    pub fn adjustments(&self) -> Adjustments {
        self.transform.adjustments()
    }

    pub fn dates_of_last(&self, count: usize) -> &[f64] {
        &self.series.dates[self.series.dates.len().saturating_sub(count)..]
    }

    /// When each of `returns` ends. Empty without dates.
    pub fn dates(&self) -> &[f64] {
        self.dates_of_last(self.returns.len())
    }

    /// One unit of each of `returns`, and then of so many `ahead`, in the data's own unit.
    pub fn scales(&self, ahead: usize) -> Vec<f64> {
        let all = (0..self.returns.len()).map(When::Past).chain((0..ahead).map(When::Ahead));
        all.map(|when| self.transform.placement(0.0, when).scale).collect()
    }

    /// A forecast of the next of `returns`, as one of the next return in the data's own unit. The size of its slot is only
    /// an estimate, which the range must allow for at its own `level`.
    pub fn in_own_unit(&self, forecast: &OneStepForecast, level: f64) -> OneStepForecast {
        let error = self.transform.pattern().map(|pattern| pattern.size_errors[pattern.next_slot()]);
        let widened = error.map(|error| forecast.with_margin_on_scale(normal_quantile((1.0 + level) / 2.0) * error));
        widened.unwrap_or(*forecast).unscaled(self.next)
    }

    /// Left unscaled, so that the true θ stays true.
    pub fn simulated(theta: Params, noise: &Noise, n: usize, seed: u64) -> Result<Self> {
        let path = simulate(&theta, noise, n, usual_burn_in(&theta, true), seed)?;
        let mut series = Series::new("simulated".into(), Kind::Returns, path.returns, Vec::new())?;
        series.warnings.clear();
        let name = format!("Simulated {}, {noise} noise", theta.model.title());
        Ok(Self { truth: Some(Truth { theta, start: path.start }), ..Self::of(&name, series, true) })
    }

    pub fn omega_in_own_unit(&self, theta: &Params) -> f64 {
        theta.in_unit(self.transform.scale).in_unit(self.transform.scale).omega()
    }

    /// One unit of `returns`, as a fraction.
    pub fn scale_as_fraction(&self) -> f64 {
        if self.series.kind == Kind::ReturnsPercent { self.transform.scale / 100.0 } else { self.transform.scale }
    }

    /// A simulation's values are in no unit.
    pub fn compounding(&self) -> Compounding {
        let unit = if self.series.kind == Kind::ReturnsPercent { 0.01 } else { 1.0 };
        match (self.series.kind, self.series.return_type()) {
            _ if self.truth.is_some() => Compounding::None,
            (Kind::Differences | Kind::Amounts, _) => Compounding::None,
            (_, Some(ReturnType::Simple)) => Compounding::Simple { unit },
            (_, Some(ReturnType::Log) | None) => Compounding::Log { unit },
        }
    }

    /// Whether its returns are only taken to be log returns, since nothing has said so.
    pub fn assumes_log_returns(&self) -> bool {
        self.compounding() != Compounding::None && self.series.return_type().is_none()
    }

    /// What turns the data's own unit into the one shown, and that unit's name.
    pub fn display_unit(&self) -> (f64, &'static str) {
        match self.compounding() {
            Compounding::Log { unit } | Compounding::Simple { unit } => (100.0 * unit, " (%)"),
            Compounding::None => (1.0, ""),
        }
    }

    /// A total of returns as risk figures show it: the change in price in per cent, or else the total itself.
    pub fn shown_total(&self, total: f64) -> f64 {
        self.compounding().change_in_price(total).map_or(total, |change| 100.0 * change)
    }

    /// What follows a number in the unit shown.
    pub fn unit_sign(&self) -> &'static str {
        if self.display_unit().1.is_empty() { "" } else { "\u{a0}%" }
    }

    /// The textbook's quantile of the next return, from its volatility. Both are in the data's own unit.
    pub fn gaussian_quantile(&self, volatility: f64, probability: f64) -> f64 {
        self.next.mean + volatility * normal_quantile(probability)
    }

    /// What the time from one return to the next is called.
    pub fn step(&self) -> &'static str {
        Step::of(&self.series.dates).name
    }

    /// The name, with the ticker if one was picked from several.
    pub fn title(&self) -> String {
        self.series.provenance.ticker.as_ref().map_or(self.name.clone(), |ticker| format!("{ticker} in {}", self.name))
    }

    /// The returns as they are shown: neither centred nor scaled.
    pub fn shown_returns(&self) -> Vec<f64> {
        self.series.returns().iter().map(|x| x * self.display_unit().0).collect()
    }
}
