//! The time from one return to the next, in words.

use crate::numeric::moments::median;
use crate::series::DAY_MS;
use crate::support::text::counted;

/// Each with its length in days.
const UNITS: [(f64, &str); 8] = [
    (1.0 / 86_400.0, "second"),
    (1.0 / 1440.0, "minute"),
    (1.0 / 24.0, "hour"),
    (1.0, "day"),
    (7.0, "week"),
    (30.4, "month"),
    (91.3, "quarter"),
    (365.25, "year"),
];

pub struct Step {
    /// Such as "day", or else "step".
    pub name: &'static str,
    /// For even steps that have no name, such as " of 5 minutes". Otherwise it is empty.
    length: String,
}

impl Step {
    pub fn of(dates: &[f64]) -> Self {
        let gaps: Vec<f64> = dates.windows(2).take(500).map(|pair| (pair[1] - pair[0]) / DAY_MS).collect();
        let usual = median(gaps.clone());
        let is_near = |gap: f64, length: f64| (gap / length - 1.0).abs() < 0.1;
        if let Some(&(_, name)) = UNITS.iter().find(|(length, _)| is_near(usual, *length)) {
            return Self { name, length: String::new() };
        }
        let are_even = 2 * gaps.iter().filter(|&&gap| is_near(gap, usual)).count() > gaps.len();
        let as_multiple = |&(length, unit): &(f64, &str)| {
            let count = (usual / length).round();
            ((usual / length / count - 1.0).abs() < 0.02).then(|| format!(" of {}", counted(count as usize, unit)))
        };
        Self { name: "step", length: UNITS.iter().rev().filter(|_| are_even).find_map(as_multiple).unwrap_or_default() }
    }

    /// "days", or "steps of 5 minutes".
    pub fn plural(&self) -> String {
        format!("{}s{}", self.name, self.length)
    }

    pub fn counted(&self, count: usize) -> String {
        counted(count, self.name) + &self.length
    }
}
