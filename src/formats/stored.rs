//! A series as links and files store it: as it was understood, so that it never has to be guessed at again.

use serde::{Deserialize, Serialize};

use crate::analysis::Data;
use crate::series::{Kind, Provenance, ReadOptions, Series, Skipped};
use crate::support::error::{Result, ensure};
use crate::support::json::to_json;

/// Far more than the reader ever writes.
const MOST_NOTE_BYTES: usize = 20_000;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Stored {
    pub name: String,
    pub column: String,
    pub kind: Kind,
    pub values: Vec<f64>,
    #[serde(default)]
    pub dates_ms: Vec<f64>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub skipped: Vec<Skipped>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub provenance: Option<Provenance>,
}

impl Stored {
    pub fn of(Data { name, series, .. }: &Data) -> Self {
        let Series { column, kind, values, dates, skipped, provenance, .. } = series.clone();
        let provenance = Some(provenance).filter(|provenance| *provenance != Provenance::default());
        Self { name: name.clone(), column, kind, values, dates_ms: dates, skipped, provenance }
    }

    /// Of the reading options, only the date range, the returns' unit and their type still apply.
    pub fn into_data(self, options: &ReadOptions, raw: bool) -> Result<Data> {
        ensure!(
            to_json(&(&self.skipped, &self.provenance)).len() <= MOST_NOTE_BYTES,
            PastLimit: "The notes that come with these data are longer than the limit of 20,000 characters."
        );
        let chosen = options.kind.filter(|chosen| chosen.lead() == 0 && self.kind.lead() == 0);
        let series = Series::from_values(&self.column, chosen.unwrap_or(self.kind), &self.values, &self.dates_ms)?;
        let (mut provenance, range) = (self.provenance.unwrap_or_default(), options.date_range()?);
        provenance.return_type = options.return_type.or(provenance.return_type).or(series.provenance.return_type);
        provenance.other_kind.take_if(|_| chosen.is_some());

        let lack = provenance.lacks_rows(&range);
        let explained = |cause: crate::Error| lack.iter().fold(cause, |cause, lack| cause.before(lack));
        let mut series = series.with_provenance(provenance, self.skipped).between(range).map_err(explained)?;
        series.warnings.splice(0..0, lack);
        Ok(Data::of(&self.name, series, raw))
    }
}
