//! Written dates to moments, under the order of day, month and year that suits them all.

use crate::series::cell::calendar::Day;
use crate::series::cell::clock::{Clock, Grasp};
use crate::series::cell::conventions::DateOrder;
use crate::series::cell::dates::{TAIWANESE_ERA, TAIWANESE_YEARS, WrittenDate};

/// With two-digit years, a series is taken to end before this year.
const LAST_SHORT_YEAR: u16 = 2045;
/// How far Thailand's years are ahead of ours.
const BUDDHIST_LEAD: u16 = 543;

/// Milliseconds since 1970: on the clock as written, for showing, and in UTC, for ordering.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Moment {
    pub local: f64,
    pub utc: f64,
    /// Whether all of its time of day was understood.
    pub is_certain: bool,
}

impl Moment {
    pub fn at(ms: f64) -> Self {
        Self { local: ms, utc: ms, is_certain: true }
    }

    pub fn plus(self, clock: Clock) -> Self {
        Self {
            local: self.local + clock.time_ms,
            utc: self.utc + clock.time_ms - clock.offset_ms,
            is_certain: self.is_certain && clock.grasp == Grasp::Whole,
        }
    }
}

pub fn span(times: impl Iterator<Item = f64>) -> f64 {
    let (low, high) = times.fold((f64::MAX, f64::MIN), |(low, high), time| (low.min(time), high.max(time)));
    high - low
}

/// One way to read every date.
struct Chronology {
    order: DateOrder,
    moments: Vec<Moment>,
    /// The rows, oldest first.
    sequence: Vec<usize>,
    longest_gap: f64,
    /// The longest gap over the mean one.
    irregularity: f64,
}

impl Chronology {
    fn new(order: DateOrder, moments: Vec<Moment>) -> Self {
        let mut sequence: Vec<usize> = (0..moments.len()).collect();
        sequence.sort_by(|&one, &other| moments[one].utc.total_cmp(&moments[other].utc));
        let longest_gap =
            sequence.windows(2).map(|pair| moments[pair[1]].utc - moments[pair[0]].utc).fold(0.0, f64::max);
        let irregularity = longest_gap / span(moments.iter().map(|moment| moment.utc));
        Self { order, moments, sequence, longest_gap, irregularity }
    }
}

/// Why written dates gave no moments. Each names the first date at fault by its index.
pub enum DateFault {
    Ambiguous(usize, [DateOrder; 2]),
    Impossible(usize),
}

/// The moments, and the order of day and month if the dates do not show it.
pub fn resolve(
    dates: &[WrittenDate],
    chosen: Option<DateOrder>,
) -> std::result::Result<(Vec<Moment>, Option<DateOrder>), DateFault> {
    let first_open = dates.iter().position(|date| date.order.is_none());
    let orders = match (first_open, chosen) {
        (None, _) => vec![DateOrder::YearFirst],
        (Some(_), Some(order)) => vec![order],
        (Some(_), None) => DateOrder::ALL.to_vec(),
    };
    let attempts: Vec<Vec<Option<Moment>>> = orders.iter().map(|&order| moments_under(dates, order)).collect();
    let complete = |(&order, moments): (&DateOrder, &Vec<Option<Moment>>)| {
        Some(Chronology::new(order, moments.iter().copied().collect::<Option<_>>()?))
    };
    let mut sound: Vec<Chronology> = orders.iter().zip(&attempts).filter_map(complete).collect();
    // A two-digit year comes first only if no other order makes as much sense.
    if let [others @ .., last] = &sound[..]
        && last.order == DateOrder::YearFirst
        && !others.is_empty()
    {
        let keep_year_first = others.iter().all(|other| last.longest_gap < other.longest_gap);
        sound.retain(|chronology| (chronology.order == DateOrder::YearFirst) == keep_year_first);
    }
    if let ([one, other], Some(example)) = (&sound[..], first_open)
        && one.sequence != other.sequence
    {
        return Err(DateFault::Ambiguous(example, [one.order, other.order]));
    }
    if let Some(best) = sound.into_iter().min_by(|one, other| one.irregularity.total_cmp(&other.irregularity)) {
        return Ok((best.moments, first_open.map(|_| best.order)));
    }
    let nearest = attempts.iter().min_by_key(|moments| moments.iter().filter(|moment| moment.is_none()).count());
    Err(DateFault::Impossible(nearest.and_then(|moments| moments.iter().position(Option::is_none)).unwrap_or(0)))
}

/// The year in which two-digit years end: where the longest run of unused ones begins.
fn last_year(years: impl Iterator<Item = u16>) -> u16 {
    let mut seen = [false; 100];
    for year in years.filter(|&year| year < 100) {
        seen[usize::from(year)] = true;
    }
    let unused_after = |year: usize| (1..100).take_while(|step| !seen[(year + step) % 100]).count();
    let last = (0..100).filter(|&year| seen[year]).max_by_key(|&year| unused_after(year)).unwrap_or(0) as u16;
    last + if 2000 + last < LAST_SHORT_YEAR { 2000 } else { 1900 }
}

fn moments_under(dates: &[WrittenDate], order: DateOrder) -> Vec<Option<Moment>> {
    let years = || dates.iter().map(|date| date.year_month_day(order)[0]);
    let last_year = last_year(years());
    let is_taiwanese = years().any(|year| TAIWANESE_YEARS.contains(&year));
    let full_year = |year: u16| match year {
        _ if is_taiwanese && year <= *TAIWANESE_YEARS.end() => year + TAIWANESE_ERA,
        ..100 => last_year - (last_year - year) % 100,
        2500..2600 => year - BUDDHIST_LEAD,
        _ => year,
    };
    let moment = |date: &WrittenDate| {
        let [year, month, day] = date.year_month_day(order);
        Some(Moment::at(Day::new([full_year(year), month, day])?.0).plus(date.clock))
    };
    dates.iter().map(moment).collect()
}
