//! Observations in the order of time.

use std::collections::BTreeSet;

use super::observation::Observation;
use crate::series::cell::calendar::{DAY_MS, day_of, label};
use crate::series::layout::chronology::Moment;
use crate::series::layout::date_column::DateColumn;
use crate::series::options::{Choices, ReadOptions, RowOrder};
use crate::series::problem::{ReadError, Result, Topic, refusal};
use crate::support::text::shortened;

/// Sorts by date and time, unless the times are in doubt and the file disagrees with them: then the user decides.
pub fn oldest_first(
    observations: &mut [Observation],
    dates: Option<DateColumn>,
    options: &ReadOptions,
    choices: &mut Choices,
) -> Result<()> {
    let Some(dates) = dates else {
        if options.reverses_undated_rows() {
            observations.reverse();
        }
        return Ok(());
    };
    let moments: Vec<Moment> = observations.iter().filter_map(|observation| observation.moment).collect();
    if let Some(doubt) = Doubt::about(&moments) {
        choices.has_doubtful_order = true;
        match options.rows {
            None => return Err(doubt.question(observations, dates)),
            Some(RowOrder::OldestFirst) => return keep_file_order(observations),
            Some(RowOrder::NewestFirst) => {
                observations.reverse();
                return keep_file_order(observations);
            }
            Some(RowOrder::ByDate) => {}
        }
    }
    let time = |observation: &Observation| observation.moment.map_or(0.0, |moment| moment.utc);
    observations.sort_by(|one, other| time(one).total_cmp(&time(other)));
    Ok(())
}

enum Doubt {
    /// The index of the first time with a part that is not understood.
    Unread(usize),
    /// No hour is past 12, and only the times are out of order.
    TwelveHourClock,
}

impl Doubt {
    /// None where the times agree with the file, or where the days alone settle the order.
    fn about(moments: &[Moment]) -> Option<Self> {
        let times = || moments.iter().map(|moment| moment.utc);
        let days = || moments.iter().map(|moment| day_of(moment.local) as i64);
        let is_strictly_ordered =
            times().is_sorted_by(|one, next| one < next) || times().is_sorted_by(|one, next| one > next);
        if is_strictly_ordered || days().collect::<BTreeSet<_>>().len() == moments.len() {
            return None;
        }
        if let Some(index) = moments.iter().position(|moment| !moment.is_certain) {
            return Some(Self::Unread(index));
        }
        let hours = || moments.iter().map(|moment| (moment.local - day_of(moment.local)) / DAY_MS * 24.0);
        let may_wrap = hours().all(|hour| (1.0..13.0).contains(&hour))
            && hours().any(|hour| hour >= 9.0)
            && hours().any(|hour| hour < 9.0);
        let is_ordered = times().is_sorted() || times().rev().is_sorted();
        let days_are_ordered = days().is_sorted() || days().rev().is_sorted();
        (may_wrap && days_are_ordered && !is_ordered).then_some(Self::TwelveHourClock)
    }

    fn question(&self, observations: &[Observation], dates: DateColumn) -> ReadError {
        let cause = match self {
            Self::Unread(index) => {
                let example = shortened(&dates.text(&observations[*index].row), 60);
                format!("Part of a time such as \"{example}\" is not understood")
            }
            Self::TwelveHourClock => "The times may be on a twelve-hour clock".into(),
        };
        let question = format!(
            "{cause}, and as they are read the times do not follow the file's order. Are the rows oldest first or newest first, or should they be sorted by date and time?"
        );
        let answers = [RowOrder::OldestFirst, RowOrder::NewestFirst, RowOrder::ByDate];
        ReadError::ask(Topic::Rows, question, answers.map(|order| order.to_string()).into())
    }
}

/// Drops the times of day, which were misread, and lets each row's place stand for its time.
fn keep_file_order(observations: &mut [Observation]) -> Result<()> {
    let mut latest = f64::MIN;
    for (place, observation) in observations.iter_mut().enumerate() {
        let Some(moment) = &mut observation.moment else { continue };
        let day = day_of(moment.local);
        if day < latest {
            return Err(refusal!(
                observation.row.line,
                "In the chosen order of the rows, {} would come after {}. Choose another order.",
                label(day),
                label(latest)
            ));
        }
        (moment.local, moment.utc, latest) = (day, place as f64, day);
    }
    Ok(())
}
