//! One value, and where it came from.

use crate::series::cell::calendar::label;
use crate::series::layout::chronology::Moment;
use crate::series::table::Row;

pub type DatedRow<'a> = (Row<'a>, Option<Moment>);

#[derive(Clone, Copy)]
pub struct Observation<'a> {
    pub row: Row<'a>,
    pub moment: Option<Moment>,
    pub value: f64,
}

impl Observation<'_> {
    /// "on 2014-07-14", or without a date "at line 3", for a message.
    pub fn whereabouts(&self) -> String {
        whereabouts(&self.row, self.moment)
    }
}

pub fn whereabouts(row: &Row, moment: Option<Moment>) -> String {
    moment.map_or_else(|| format!("at {} {}", row.unit(), row.line), |moment| format!("on {}", label(moment.local)))
}

pub fn values_of(observations: &[Observation]) -> Vec<f64> {
    observations.iter().map(|observation| observation.value).collect()
}
