//! The returns under analysis, and where they came from.

use serde::{Deserialize, Serialize};

use crate::adjustment::{Adjustments, Pattern, Placement, Transform};
use crate::garch::simulation::usual_burn_in;
use crate::garch::{Noise, Params, Start, simulate};
use crate::numeric::moments::median;
use crate::numeric::normal::normal_quantile;
use crate::risk::Forecast;
use crate::series::{DAY_MS, Kind, ReadOptions, Series};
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
        let next = transform.placement(0.0, 0);
        Self { name: shortened(name, 80), series, returns, is_raw, transform, next, truth: None }
    }

    /// The same series with these adjustments, and no others.
    pub fn adjusted(&self, adjustments: Adjustments) -> Result<Self> {
        if adjustments == self.adjustments() {
            return Ok(self.clone());
        }
        let own = self.series.returns();
        let (transform, returns) = Transform::fit(&own, &self.series.dates, adjustments, self.is_raw)?;
        let next = transform.placement(own[own.len() - 1], transform.pattern.as_ref().map_or(0, Pattern::next_slot));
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
        let (count, Transform { pattern, scale, .. }) = (self.returns.len() + ahead, &self.transform);
        match pattern {
            Some(pattern) => pattern.slots_on().take(count).map(|slot| scale * pattern.sizes[slot]).collect(),
            None => vec![*scale; count],
        }
    }

    /// A forecast of the next of `returns`, as one of the next return in the data's own unit. The size of its slot is only
    /// an estimate, which the range must allow for at its own `level`.
    pub fn in_own_unit(&self, forecast: &Forecast, level: f64) -> Forecast {
        let error = self.transform.pattern.as_ref().map(|pattern| pattern.size_errors[pattern.next_slot()]);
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

    /// What turns the data's own unit into the one shown, and that unit's name.
    pub fn display_unit(&self) -> (f64, &'static str) {
        match (self.truth, self.series.kind) {
            (Some(_), _) | (None, Kind::Differences) => (1.0, ""),
            (None, Kind::ReturnsPercent) => (1.0, " (%)"),
            (None, Kind::Prices | Kind::Returns) => (100.0, " (%)"),
        }
    }

    /// What turns the data's own unit into a log return. None if they are no returns of a price.
    pub fn as_log_return(&self) -> Option<f64> {
        let (factor, unit) = self.display_unit();
        (!unit.is_empty()).then_some(factor / 100.0)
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
        const NAMES: [(f64, &str); 8] = [
            (1.0 / 86_400.0, "second"),
            (1.0 / 1440.0, "minute"),
            (1.0 / 24.0, "hour"),
            (1.0, "day"),
            (7.0, "week"),
            (30.4, "month"),
            (91.3, "quarter"),
            (365.25, "year"),
        ];
        let usual = median(self.series.dates.windows(2).take(500).map(|pair| (pair[1] - pair[0]) / DAY_MS).collect());
        NAMES.iter().find(|(length, _)| (usual / length - 1.0).abs() < 0.1).map_or("step", |&(_, name)| name)
    }

    /// The returns as they are shown: neither centred nor scaled.
    pub fn shown_returns(&self) -> Vec<f64> {
        self.series.returns().iter().map(|x| x * self.display_unit().0).collect()
    }
}

/// A series as links and files store it: as it was understood, so that it never has to be guessed at again.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Stored {
    pub name: String,
    pub column: String,
    pub kind: Kind,
    pub values: Vec<f64>,
    #[serde(default)]
    pub dates_ms: Vec<f64>,
}

impl Stored {
    pub fn of(Data { name, series, .. }: &Data) -> Self {
        let Series { column, kind, values, dates, .. } = series.clone();
        Self { name: name.clone(), column, kind, values, dates_ms: dates }
    }

    /// Of the reading options, only the date range still applies.
    pub fn into_data(self, options: &ReadOptions, raw: bool) -> Result<Data> {
        let series = Series::from_values(&self.column, self.kind, &self.values, &self.dates_ms)?;
        Ok(Data::of(&self.name, series.between(options.date_range()?)?, raw))
    }
}
