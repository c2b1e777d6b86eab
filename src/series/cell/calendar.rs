//! Days and moments as milliseconds since 1970.

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime};

pub const DAY_MS: f64 = 86_400_000.0;

const EPOCH: Date = Date::constant(1970, 1, 1);

/// The start of a calendar day, in milliseconds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Day(pub f64);

impl Day {
    pub fn new([year, month, day]: [u16; 3]) -> Option<Self> {
        let date = Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?).ok()?;
        Some(Self(date.duration_since(EPOCH).as_secs() as f64 * 1000.0))
    }
}

/// "2014-12-31", with the time of day unless it is midnight.
pub fn label(ms: f64) -> String {
    let Ok(moment) = DateTime::from(EPOCH).checked_add(SignedDuration::from_millis(ms as i64)) else {
        return "?".into();
    };
    let day = format!("{:04}-{:02}-{:02}", moment.year(), moment.month(), moment.day());
    if ms % DAY_MS == 0.0 {
        day
    } else {
        format!("{day} {:02}:{:02}:{:02}", moment.hour(), moment.minute(), moment.second())
    }
}

/// Where value `index` of a series with these dates is, for a message.
pub fn place(dates: &[f64], index: usize) -> String {
    dates.get(index).map_or_else(|| format!("value {}", index + 1), |&date| label(date))
}

/// The start of the day that holds a moment.
pub fn day_of(ms: f64) -> f64 {
    (ms / DAY_MS).floor() * DAY_MS
}
