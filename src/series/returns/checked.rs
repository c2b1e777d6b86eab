//! A series that has been read, and its returns.

use serde::{Deserialize, Serialize};

use super::guess::Evidence;
use super::heading::Heading;
use super::inspected::Inspected;
use super::kind::{Kind, ReturnType};
use super::provenance::{Provenance, Skipped};
use super::warnings;
use crate::numeric::moments::mean_and_deviation;
use crate::series::cell::calendar::{label, place};
use crate::support::error::{Result, ensure, error};
use crate::support::limits::{MAX_RETURNS, MIN_RETURNS, check_length};
use crate::support::text::{counted, grouped, joined, quoted, shortened};

/// In milliseconds from 1970, far beyond any calendar.
const LATEST_DATE: f64 = 1e17;
const LONGEST_NAME: usize = 121;

/// Prices or returns, oldest first: enough of them to analyse, and not constant.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "UncheckedSeries")]
pub struct Series {
    pub(crate) column: String,
    pub(crate) kind: Kind,
    #[serde(with = "crate::support::bulk")]
    pub(crate) values: Vec<f64>,
    /// Milliseconds since 1970 on the file's own clock. Empty without dates.
    #[serde(with = "crate::support::bulk")]
    pub(crate) dates: Vec<f64>,
    pub(crate) warnings: Vec<String>,
    pub(crate) skipped: Vec<Skipped>,
    pub(crate) provenance: Provenance,
}

/// A [`Series`] as it arrives in serialised form.
#[derive(Deserialize)]
#[serde(rename = "Series")]
struct UncheckedSeries {
    column: String,
    kind: Kind,
    #[serde(with = "crate::support::bulk")]
    values: Vec<f64>,
    #[serde(with = "crate::support::bulk")]
    dates: Vec<f64>,
    warnings: Vec<String>,
    skipped: Vec<Skipped>,
    #[serde(default)]
    provenance: Provenance,
}

impl TryFrom<UncheckedSeries> for Series {
    type Error = crate::Error;

    fn try_from(unchecked: UncheckedSeries) -> Result<Self> {
        let UncheckedSeries { column, kind, values, dates, warnings, skipped, provenance } = unchecked;
        let series = Self { column, kind, values, dates, warnings, skipped, provenance };
        series.checked_returns()?;
        Ok(series)
    }
}

impl Series {
    /// Returns that did not come from a file, oldest first. Sentences take them as fractions, with 0.01 for 1 %.
    ///
    /// # Errors
    /// Unless there are 20 to 100,000 finite returns that vary.
    pub fn from_returns(returns: &[f64]) -> Result<Self> {
        check_length(returns.len())?;
        if let Some(index) = returns.iter().position(|value| !value.is_finite()) {
            return Err(error!("The return at index {index} is {}, and not a finite number.", returns[index]));
        }
        Self::new("returns".into(), Kind::Returns, returns.to_vec(), Vec::new())
    }

    /// Values of any kind that did not come from a file, oldest first. `dates` are as [`Self::dates`] gives them.
    /// A `name` such as "simple_return" tells the [type](ReturnType) of returns, as a file's heading does.
    ///
    /// # Errors
    /// Unless the values are finite and give 20 to 100,000 returns that vary, prices are positive, and there is a date
    /// for each value or for none.
    pub fn from_values(name: &str, kind: Kind, values: &[f64], dates: &[f64]) -> Result<Self> {
        ensure!(dates.iter().all(|date| date.abs() < LATEST_DATE), "The dates are out of range.");
        for (index, &value) in values.iter().enumerate() {
            let at = || place(dates, index);
            ensure!(value.is_finite(), "The {} at {} is {value}, and not a finite number.", kind.noun(), at());
            ensure!(
                value > 0.0 || kind != Kind::Prices,
                "The price at {} is {value}, so it has no log return. The kind \"differences\" allows such prices.",
                at()
            );
        }
        let mut series = Self::new(shortened(name, LONGEST_NAME), kind, values.to_vec(), dates.to_vec())?;
        series.provenance.return_type = Heading::of(name).return_type();
        Ok(series)
    }

    /// The same for returns or amounts whose unit is not known. It is told from their name, size and dates, as in a file,
    /// and a [warning](Self::warnings) names any other unit that is plausible.
    ///
    /// # Errors
    /// As for [`Self::from_values`].
    pub fn from_unknown_unit(name: &str, values: &[f64], dates: &[f64]) -> Result<Self> {
        let (kind, other_kind) = Evidence::new(name, values, dates).unit();
        let series = Self::from_values(name, kind, values, dates)?;
        let provenance = Provenance { other_kind, ..series.provenance.clone() };
        Ok(series.with_provenance(provenance, Vec::new()))
    }

    /// Says how its returns were computed. That decides the figures in money and over several steps. It has no effect on
    /// prices, which always become log returns, or on amounts.
    #[must_use]
    pub fn with_return_type(mut self, return_type: ReturnType) -> Self {
        self.provenance.return_type = Some(return_type);
        self
    }

    pub(crate) fn new(column: String, kind: Kind, values: Vec<f64>, dates: Vec<f64>) -> Result<Self> {
        let (warnings, skipped, provenance) = Default::default();
        let mut series = Self { column, kind, values, dates, warnings, skipped, provenance };
        let (Self { column, values, dates, .. }, returns) = (&series, &series.checked_returns()?);
        series.warnings = warnings::about(&Inspected { column, kind, values, dates, returns });
        Ok(series)
    }

    /// For a series that has only its values so far.
    pub(crate) fn with_provenance(mut self, provenance: Provenance, skipped: Vec<Skipped>) -> Self {
        let doubt = provenance.doubt_about_unit(self.kind, &self.values);
        self.warnings = doubt.into_iter().chain(provenance.notes.clone()).chain(self.warnings).collect();
        Self { provenance, skipped, ..self }
    }

    /// The returns, if they can be analysed.
    fn checked_returns(&self) -> Result<Vec<f64>> {
        let Self { kind, values, dates, .. } = self;
        let (noun, count, least) = (kind.noun(), values.len(), MIN_RETURNS + kind.lead());
        let purpose = if kind.lead() > 0 { " for 20 returns" } else { "" };
        ensure!(count >= least, PastLimit: "Too few {noun}s: {count} found, and at least {least} are needed{purpose}.");
        ensure!(
            count <= MAX_RETURNS + kind.lead(),
            PastLimit: "Too many {noun}s: {} found, and the limit is 100,000 returns. Choose a shorter date range.",
            grouped(count)
        );
        ensure!(dates.is_empty() || dates.len() == count, "There are {} dates for {count} {noun}s.", dates.len());
        ensure!(dates.iter().all(|date| date.is_finite()), "The dates are out of range.");
        let varies = values.iter().any(|&value| value != values[0]);
        ensure!(varies, "The {noun} never changes, so there is no volatility to fit.");

        let returns = self.returns();
        let (centre, deviation) = mean_and_deviation(&returns);
        let needs_logarithms = *kind == Kind::Prices;
        ensure!(
            deviation < 1e90 && (!needs_logarithms || values[0] > 0.0),
            "The {noun}s are too large{} to give usable returns.",
            if needs_logarithms { ", or not all positive," } else { "" }
        );
        ensure!(
            deviation > 1e-9 * centre.abs() && deviation > 1e-90,
            "The return never changes, so there is no volatility to fit."
        );
        Ok(returns)
    }

    /// The column's header, or its number from 1 if it has none.
    pub fn column(&self) -> &str {
        &self.column
    }

    /// What the values are.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// How its returns were computed, if that is known. Otherwise they are taken for log returns. None for values that
    /// are no returns of a price.
    pub fn return_type(&self) -> Option<ReturnType> {
        match self.kind {
            Kind::Prices => Some(ReturnType::Log),
            Kind::Returns | Kind::ReturnsPercent => self.provenance.return_type,
            Kind::Differences | Kind::Amounts => None,
        }
    }

    /// The values as the file has them.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The moment of each value, in milliseconds since 1970 on the data's own clock. Empty without dates.
    pub fn dates(&self) -> &[f64] {
        &self.dates
    }

    /// What may distort a fit, in sentences for the user.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// How many of the file's rows were left out, other than for their date or ticker. [`Self::describe`] says why.
    pub fn skipped_rows(&self) -> usize {
        let is_unasked = |skipped: &&Skipped| ![Skipped::BY_DATE, Skipped::BY_TICKER].contains(&&*skipped.reason);
        self.skipped.iter().filter(is_unasked).map(|skipped| skipped.rows).sum()
    }

    /// The log returns or the differences of prices, or the values themselves if they are returns or amounts.
    pub fn returns(&self) -> Vec<f64> {
        match self.kind {
            Kind::Prices => self.values.windows(2).map(|pair| libm::log(pair[1] / pair[0])).collect(),
            Kind::Differences => self.values.windows(2).map(|pair| pair[1] - pair[0]).collect(),
            Kind::Returns | Kind::ReturnsPercent | Kind::Amounts => self.values.clone(),
        }
    }

    /// The part from one day to another, both included.
    pub(crate) fn between(self, days: std::ops::Range<f64>) -> Result<Self> {
        if self.dates.iter().all(|date| days.contains(date)) {
            return Ok(self);
        }
        let mut provenance = self.provenance;
        provenance.leave_out(self.dates.iter().copied(), &days);
        let (dates, values) = self.dates.iter().zip(self.values).filter(|(date, _)| days.contains(date)).unzip();
        Ok(Self::new(self.column, self.kind, values, dates)?.with_provenance(provenance, self.skipped))
    }

    /// What was understood and what was skipped, in a sentence or two.
    pub fn describe(&self) -> String {
        let (unit, use_made) = match self.kind {
            Kind::Prices | Kind::Returns => ("", ""),
            Kind::ReturnsPercent => (" in per cent", ""),
            Kind::Amounts => ("", " They are used as they are, and the figures are in their own unit."),
            Kind::Differences => ("", " Their differences stand for the returns."),
        };
        let span = match self.dates[..] {
            [first, .., last] => format!(", {} to {}", label(first), label(last)),
            _ => String::new(),
        };
        let count = counted(self.values.len(), self.kind.noun());
        let ticker = self.provenance.ticker.as_ref().map_or_else(String::new, |name| format!(" of {}", quoted(name)));
        let used = format!("{count}{unit}{ticker} from column {}{span}.{use_made}", quoted(&self.column));
        if self.skipped.is_empty() {
            used
        } else {
            format!("{used} Skipped: {}.", joined(self.skipped.iter().map(Skipped::describe), "; "))
        }
    }
}
