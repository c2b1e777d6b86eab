//! The changes of options that answer a failed check. A remedy is offered only if it can be applied, and an error says why not.

use serde::{Deserialize, Serialize};

use crate::adjustment::{Adjustments, Clock, Mean};
use crate::analysis::data::Data;
use crate::garch::{Model, ModelKind, Order, Start};
use crate::series::{DAY_MS, day_label, day_of};
use crate::support::error::{Result, ensure, error};
use crate::support::limits::FEW_RETURNS;
use crate::support::text::counted;

/// A change of options that answers a failed check, or an empty region.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Remedy {
    /// The first is the remedy itself, and any other makes way for it.
    pub(crate) changes: Vec<Change>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Change {
    Clock(Clock),
    Mean(Mean),
    Model(ModelKind),
    Order(Order),
    Start(Start),
    /// The first day to keep.
    From(f64),
}

impl Remedy {
    fn new(change: Change, making_way: Option<Change>) -> Self {
        Self { changes: [change].into_iter().chain(making_way).collect() }
    }

    /// With another start, if EGARCH does not have this one.
    pub(crate) fn egarch(start: Start) -> Self {
        let other_start = Model::Egarch.check_start(start).is_err().then_some(Change::Start(Start::Data));
        Self::new(Change::Model(ModelKind::Egarch), other_start)
    }

    /// Each option's key with its new text. [`ReadOptions::set`](crate::ReadOptions::set) takes the key `from`, and
    /// [`Options::set`](crate::Options::set) all others.
    pub fn pairs(&self) -> Vec<(&'static str, String)> {
        let pair = |change: &Change| match *change {
            Change::Clock(clock) => ("clock", clock.to_string()),
            Change::Mean(mean) => ("mean", mean.to_string()),
            Change::Model(model) => ("model", model.to_string()),
            Change::Order(order) => ("order", order.to_string()),
            Change::Start(start) => ("start", start.to_string()),
            Change::From(day) => ("from", day_label(day)),
        };
        self.changes.iter().map(pair).collect()
    }
}

pub fn by_clock(data: &Data, clock: Clock) -> Result<Remedy> {
    ensure!(data.transform.pattern().is_none(), "The slots already have one mean size, so they differ in another way.");
    data.adjusted(Adjustments { clock, ..data.adjustments() })?;
    Ok(Remedy::new(Change::Clock(clock), None))
}

pub fn by_mean(data: &Data) -> Result<Remedy> {
    ensure!(data.transform.ar1().is_none(), "The AR(1) mean does not capture it. Longer bars may.");
    data.adjusted(Adjustments { mean: Mean::Ar1, ..data.adjustments() })?;
    Ok(Remedy::new(Change::Mean(Mean::Ar1), None))
}

pub fn by_asymmetry(model: Model, start: Start) -> Result<Remedy> {
    if model == Model::Gjr {
        return Ok(Remedy::egarch(start));
    }
    ensure!(!model.is_asymmetric(), "{} already lets them differ, but not in the way that they do.", model.title());
    Ok(Remedy::new(Change::Model(ModelKind::Gjr), (!model.has_map()).then_some(Change::Order(Order::GARCH11))))
}

/// A larger order is never offered, since it has no map, no promise for a pair and no value at risk.
pub fn by_order(model: Model) -> Result<Remedy> {
    ensure!(model.order().q == 0, "A shorter span or a higher order may mend it.");
    Ok(Remedy::new(Change::Order(Order::GARCH11), None))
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
    Ok(Remedy::new(Change::From(from), None))
}
