//! Days and moments as milliseconds since 1970.
//!
//! The page needs these before its first picture, and `jiff` would add to that download. So the two
//! conversions are written here, and tested against `jiff`.

pub const DAY_MS: f64 = 86_400_000.0;

const LAST_YEAR: i32 = 9999;
const DAYS_BEFORE_MONTH: [i32; 13] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

/// The first day of a month, in days since 1970. Month 13 is the next January.
fn month_start(year: i32, month: usize) -> i32 {
    let leap_days_through = |year: i32| year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    let leap_days = leap_days_through(year - i32::from(month <= 2)) - leap_days_through(1969);
    365 * (year - 1970) + DAYS_BEFORE_MONTH[month - 1] + leap_days
}

/// The start of a calendar day, in milliseconds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Day(pub f64);

impl Day {
    pub fn new([year, month, day]: [u16; 3]) -> Option<Self> {
        let (year, month, day) = (i32::from(year), usize::from(month), i32::from(day));
        let exists = year <= LAST_YEAR
            && (1..=12).contains(&month)
            && (1..=month_start(year, month + 1) - month_start(year, month)).contains(&day);
        exists.then(|| Self(f64::from(month_start(year, month) + day - 1) * DAY_MS))
    }

    /// From 2014-12-31 and no other form.
    pub fn of_iso(text: &str) -> Option<Self> {
        let [year, month, day] = text.split('-').collect::<Vec<_>>()[..] else { return None };
        Self::new([year.parse().ok().filter(|_| year.len() == 4)?, month.parse().ok()?, day.parse().ok()?])
    }
}

/// "2014-12-31", with the time of day unless it is midnight.
pub fn label(ms: f64) -> String {
    let days = (ms / DAY_MS).floor() as i32;
    if !(month_start(-LAST_YEAR, 1)..month_start(LAST_YEAR, 13)).contains(&days) {
        return "?".into();
    }
    let about = 1970 + (f64::from(days) / 365.2425).floor() as i32;
    let year = (about - 1..=about + 1).rfind(|&year| month_start(year, 1) <= days).unwrap_or(about);
    let month = (1..=12).rfind(|&month| month_start(year, month) <= days).unwrap_or(1);
    let day = format!("{year:04}-{month:02}-{:02}", days - month_start(year, month) + 1);
    if ms % DAY_MS == 0.0 {
        return day;
    }
    let seconds = ((ms - day_of(ms)) / 1000.0) as u32;
    format!("{day} {:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

/// None for a series without dates.
pub fn labels(dates: &[f64]) -> Option<Vec<String>> {
    (!dates.is_empty()).then(|| dates.iter().map(|&date| label(date)).collect())
}

/// "2014-12-31", whatever the time of day.
pub fn day_label(ms: f64) -> String {
    label(day_of(ms))
}

/// Where value `index` of a series with these dates is, for a message.
pub fn place(dates: &[f64], index: usize) -> String {
    dates.get(index).map_or_else(|| format!("value {}", index + 1), |&date| label(date))
}

/// The start of the day that holds a moment.
pub fn day_of(ms: f64) -> f64 {
    (ms / DAY_MS).floor() * DAY_MS
}

#[cfg(test)]
mod tests {
    use jiff::civil::Date;

    use super::*;

    #[test]
    fn the_calendar_is_jiffs() {
        let years = (0..=4).chain(1890..=2110).chain([2400, 9999, 10_000]);
        for (year, month, day) in years.flat_map(|year| (0..14 * 33).map(move |k| (year, k / 33, k % 33))) {
            let theirs = Date::new(year as i16, month as i8, day as i8).ok();
            let since_1970 =
                |date: Date| Day(date.duration_since(Date::constant(1970, 1, 1)).as_secs() as f64 * 1000.0);
            let ours = Day::new([year, month, day]);
            assert_eq!(ours, theirs.map(since_1970));
            assert_eq!(ours.map(|day| label(day.0)), theirs.map(|date| date.to_string()));
        }
        assert_eq!([label(-1000.0), label(1e17)], ["1969-12-31 23:59:59", "?"]);
    }
}
