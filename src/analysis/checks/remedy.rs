//! The settings that answer a failed check. A remedy is offered only if it can be applied, and an error says why not.

use serde::{Deserialize, Serialize};

use crate::adjustment::{Adjustments, Clock, Mean};
use crate::analysis::data::Data;
use crate::garch::{Model, Order, Start};
use crate::series::{DAY_MS, day_label, day_of};
use crate::support::error::{Result, ensure, error};
use crate::support::limits::FEW_RETURNS;
use crate::support::text::{counted, joined};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Remedy {
    /// Short enough for a button.
    pub label: String,
    /// Each key with its value. A setting's link key is also its flag.
    settings: Vec<(String, String)>,
}

impl Remedy {
    fn new(label: &str, key: &str, value: impl ToString) -> Self {
        Self { label: label.into(), settings: vec![(key.into(), value.to_string())] }
    }

    /// With another start, if EGARCH does not have this one.
    pub fn egarch(start: Start) -> Self {
        let mut remedy = Self::new("Try EGARCH", "model", Model::Egarch.kind());
        remedy
            .settings
            .extend(Model::Egarch.check_start(start).is_err().then(|| ("start".into(), Start::Data.to_string())));
        remedy
    }

    /// "Try GJR: add --model gjr."
    pub fn advice(&self) -> String {
        format!("{}: add {}.", self.label, self.flags().join(" "))
    }

    pub fn flags(&self) -> Vec<String> {
        self.settings.iter().flat_map(|(key, value)| [format!("--{key}"), value.clone()]).collect()
    }

    /// As in a link.
    pub fn patch(&self) -> String {
        joined(self.settings.iter().map(|(key, value)| format!("{key}={value}")), "&")
    }
}

pub fn by_clock(data: &Data, clock: Clock) -> Result<Remedy> {
    ensure!(data.transform.pattern().is_none(), "The slots already have one mean size, so they differ in another way.");
    data.adjusted(Adjustments { clock, ..data.adjustments() })?;
    Ok(Remedy::new("Adjust", "clock", clock))
}

pub fn by_mean(data: &Data) -> Result<Remedy> {
    ensure!(data.transform.ar1().is_none(), "The AR(1) mean does not capture it. Longer bars may.");
    data.adjusted(Adjustments { mean: Mean::Ar1, ..data.adjustments() })?;
    Ok(Remedy::new("Try AR(1)", "mean", Mean::Ar1))
}

pub fn by_asymmetry(model: Model, start: Start) -> Result<Remedy> {
    if model == Model::Gjr {
        return Ok(Remedy::egarch(start));
    }
    ensure!(!model.is_asymmetric(), "{} already lets them differ, but not in the way that they do.", model.title());
    let mut remedy = Remedy::new("Try GJR", "model", Model::Gjr.kind());
    remedy.settings.extend((!model.has_map()).then(|| ("order".into(), Order::GARCH11.to_string())));
    Ok(remedy)
}

/// A larger order is never offered, since it has no map, no promise for a pair and no value at risk.
pub fn by_order(model: Model) -> Result<Remedy> {
    ensure!(model.order().q == 0, "A shorter span or a higher order may mend it.");
    Ok(Remedy::new("Try GARCH(1,1)", "order", Order::GARCH11))
}

/// `shift` is the index of the first return to keep.
pub fn by_later_start(data: &Data, shift: usize) -> Result<Remedy> {
    let date = data.dates().get(shift).ok_or_else(|| error!("Without dates, cut off the part before it yourself."))?;
    // A range is of whole days, so a shift within a day takes the rest of that day with it.
    let from = day_of(*date);
    let is_within_day = shift > 0 && data.dates()[shift - 1] >= from;
    let from = if is_within_day { from + DAY_MS } else { from };

    let left = data.series.dates.iter().filter(|&&date| date >= from).count().saturating_sub(data.series.kind.lead());
    ensure!(left >= FEW_RETURNS, "The {} after it would be too few to fit.", counted(left, "return"));
    let later = Data::of(&data.name, data.series.clone().between(from..f64::MAX)?, data.is_raw);
    later.adjusted(data.adjustments()).map_err(|cause| cause.after("The returns after it are not enough."))?;
    Ok(Remedy::new("Start there", "from", day_label(from)))
}
