use super::testing::*;
use super::*;
use crate::analysis::Data;
use crate::numeric::moments::standardised;
use crate::present::wording;
use crate::series::{DAY_MS, Series};
use crate::support::error::Result;
use crate::support::testing::{assert_all_near, check_vectors, get};

const AR1: Adjustments = Adjustments { mean: Mean::Ar1, clock: Clock::None };

fn by_clock(series: Series, clock: Clock) -> Result<Data> {
    Data::of("", series, false).adjusted(Adjustments { clock, ..Adjustments::default() })
}

/// Returns of size 1 with alternating signs, but of size 3 after each of the market's nights.
fn large_at_the_open(dates: Vec<f64>) -> Series {
    let is_first = |t: usize| t == 0 || dates[t] - dates[t - 1] > 300.0 * MINUTE_MS;
    let of_bar = |t: usize| if is_first(t) { 3.0 } else { 1.0 } * if t % 4 < 2 { 1.0 } else { -1.0 };
    series(&(0..dates.len()).map(of_bar).collect::<Vec<_>>(), dates.clone())
}

#[test]
fn both_match_the_reference_vectors() {
    let (vectors, returns) = check_vectors();
    let after_ar1 = Data::of("", daily(&returns), true).adjusted(AR1).unwrap();
    assert_all_near(&after_ar1.returns, &get::<Vec<f64>>(&vectors, "after_ar1"), 1e-12);
    assert_all_near(&[after_ar1.next.mean], &[get(&vectors, "next_mean")], 1e-12);

    let after_clock = by_clock(daily(&returns), Clock::Weekday).unwrap();
    assert_all_near(&after_clock.returns, &standardised(&get::<Vec<f64>>(&vectors, "after_clock")), 1e-12);
    let (own, theirs) = (after_clock.transform.pattern().unwrap().sizes.clone(), get::<Vec<f64>>(&vectors, "sizes"));
    assert_all_near(&own.iter().map(|size| size * theirs[0] / own[0]).collect::<Vec<_>>(), &theirs, 1e-12);
}

/// The forecast undoes the adjustments of one more return, so it must undo them for one that repeats an earlier pair.
#[test]
fn the_next_mean_and_scale_turn_an_adjusted_return_back() {
    let (_, mut returns) = check_vectors();
    returns[299] = returns[4];
    let both = Adjustments { mean: Mean::Ar1, clock: Clock::Weekday };
    let data = Data::of("", daily(&returns), false).adjusted(both).unwrap();
    // Return 5 also is a Monday's, and follows a return of that value.
    assert_all_near(&[data.next.mean + data.scales(1)[299] * data.returns[4]], &[returns[5]], 1e-12);
    assert_eq!(wording::next_bar(&data), "the Monday after 2025-02-21");
}

#[test]
fn the_open_keeps_its_own_slot_whatever_the_shape_of_the_day() {
    let lunch = |_| session(13).into_iter().filter(|minute| !(700..=780).contains(minute)).collect();
    let half_days = |day: usize| if day % 30 == 7 { [&session(13)[..6], &[765]].concat() } else { session(13) };
    let in_utc = |hours: usize| {
        move |day: usize| {
            let offset = if (25..45).contains(&day) { hours - 1 } else { hours };
            half_days(day).iter().map(|minute| minute + 60 * offset).collect()
        }
    };
    for (shape, dates, slots, open) in [
        ("plain", bars(60, |_| session(13)), 13, "10:00"),
        ("a lunch break", bars(60, lunch), 10, "10:00"),
        ("half days that end at an odd time", bars(60, half_days), 13, "10:00"),
        ("summer time in UTC", bars(60, in_utc(5)), 13, "15:00"),
        ("the same, ending in summer", bars(45, in_utc(5)), 13, "14:00"),
        ("a session across midnight", bars(60, in_utc(13)), 13, "23:00"),
        ("stamps a moment early", bars(60, |_| session(13)).iter().map(|date| date - 1.0).collect(), 13, "10:00"),
    ] {
        let pattern =
            by_clock(large_at_the_open(dates), Clock::TimeOfDay).unwrap().transform.pattern().unwrap().clone();
        let (next, least) = (pattern.next_slot(), pattern.sizes.iter().copied().fold(f64::MAX, f64::min));
        assert_eq!((pattern.sizes.len(), pattern.slots.names[next].as_str()), (slots, open), "{shape}");
        for (slot, size) in pattern.sizes.iter().enumerate() {
            assert!((size / least - if slot == next { 3.0 } else { 1.0 }).abs() < 0.05, "{shape}: {:?}", pattern.sizes);
        }
    }
}

#[test]
fn a_market_that_never_closes_goes_round_the_clock() {
    let (_, returns) = check_vectors();
    let dates: Vec<f64> = (0..300).map(|t| working_day(0) + f64::from(t) * 240.0 * MINUTE_MS).collect();
    let data = by_clock(series(&returns, dates), Clock::TimeOfDay).unwrap();
    assert_eq!(wording::next_bar(&data), "the 00:00 bar after 2024-02-19 20:00:00");
    assert_eq!(
        (0..7).map(|step| data.transform.pattern().unwrap().slot(When::Ahead(step))).collect::<Vec<_>>(),
        [0, 1, 2, 3, 4, 5, 0]
    );
}

#[test]
fn each_refusal_names_its_cause() {
    let (_, returns) = check_vectors();
    let every = |step: &dyn Fn(usize) -> f64| series(&returns, (0..300).map(step).collect());
    let ticks = every(&|t| working_day(0) + (t * 600 + t * t * 7919 % 590) as f64 * 1000.0);
    let closed: Vec<f64> = returns.iter().enumerate().map(|(t, x)| x * f64::from(t % 5 != 2)).collect();
    for (series, clock, cause) in [
        (series(&returns, Vec::new()), Clock::Weekday, "no dates"),
        (daily(&returns), Clock::TimeOfDay, "are daily"),
        (u_shaped(&returns, 13), Clock::Weekday, "several returns a day"),
        (u_shaped(&returns[..130], 13), Clock::TimeOfDay, "needs about 20 returns, and 16:00 has only 10"),
        (daily(&returns[..50]), Clock::Weekday, "Friday has only 10 returns. Use a longer series"),
        (ticks, Clock::TimeOfDay, "irregular"),
        (every(&|t| t as f64 * 7.0 * DAY_MS), Clock::Weekday, "more than a day apart"),
        (every(&|t| working_day(t / 10)), Clock::TimeOfDay, "share their date"),
        (daily(&closed), Clock::Weekday, "hardly ever moves in the slot Wednesday"),
    ] {
        let message = by_clock(series, clock).unwrap_err().message;
        assert!(
            message.starts_with(&format!("The {clock} clock cannot be used.")) && message.contains(cause),
            "{message}"
        );
    }

    let alternating: Vec<f64> = (0..50).map(|t| f64::from(t % 2)).collect();
    let still: Vec<f64> = (0..50).map(|t| f64::from(t == 49)).collect();
    for (returns, cause) in [(&returns[..20], "needs 21"), (&alternating, "perfectly"), (&still, "hardly ever change")]
    {
        let message = Data::of("", daily(returns), false).adjusted(AR1).unwrap_err().message;
        assert!(message.contains(cause), "{message}");
    }
}
