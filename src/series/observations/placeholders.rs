//! Values that are not what they seem: codes for a missing value, zeros on halted days, and signs used as flags.

use super::notes::Notes;
use super::observation::{DatedRow, Observation, values_of, whereabouts};
use crate::numeric::moments::median;
use crate::series::cell::blanks::is_infinite;
use crate::series::cell::numbers::{is_sentinel, is_signed, roughness};
use crate::series::cell::vocabulary::Role;
use crate::series::layout::profile::ColumnProfile;
use crate::series::returns::kind::Kind;
use crate::support::text::{counted, quoted};

/// Rows that were left out or changed for one reason.
#[derive(Default)]
struct Tally {
    count: usize,
    /// The first one's line, and its value and place in words.
    first: Option<(usize, String)>,
}

impl Tally {
    fn add(&mut self, line: usize, example: impl FnOnce() -> String) {
        self.count += 1;
        self.first.get_or_insert_with(|| (line, example()));
    }

    fn add_observation(&mut self, observation: &Observation) {
        self.add(observation.row.line, || format!("{} {}", observation.value, observation.whereabouts()));
    }

    /// "3 rows, such as -99 on 2014-07-14".
    fn summary(&self) -> Option<String> {
        let (_, example) = self.first.as_ref()?;
        Some(format!("{}{} {example}", counted(self.count, "row"), if self.count > 1 { ", such as" } else { ":" }))
    }

    fn report_skipped(&self, reason: &str, subject: &str, notes: &mut Notes) {
        if let (Some(summary), Some((line, _))) = (self.summary(), &self.first) {
            notes.skip(reason, *line, self.count);
            notes.warn([format!("{subject} are left out ({summary}).")]);
        }
    }

    fn report_codes(&self, notes: &mut Notes) {
        self.report_skipped("missing-value code", "Codes for a missing value", notes);
    }
}

/// Amounts, and prices that may be negative, can pass through -1 or -99.
fn may_take_any_value(kind: Option<Kind>) -> bool {
    matches!(kind, Some(Kind::Differences | Kind::Amounts))
}

/// Drops the rows whose cell shows by itself that it holds no value.
pub fn drop_written(
    rows: &mut Vec<DatedRow>,
    column: usize,
    profile: &ColumnProfile,
    kind: Option<Kind>,
    notes: &mut Notes,
) {
    let holds_returns = profile.role == Role::Return || is_signed(&profile.sample);
    // Databases of returns give the reason that one is missing as a letter.
    let is_letter = |cell: &str| matches!(cell.as_bytes(), [b'A'..=b'Z'] | [b'.', b'A'..=b'Z' | b'a'..=b'z']);
    let is_code = |cell: &str| (is_sentinel(cell) && !may_take_any_value(kind)) || (holds_returns && is_letter(cell));
    let (mut infinite, mut codes) = (Tally::default(), Tally::default());
    rows.retain(|(row, moment)| {
        let tally = match row.get(column) {
            cell if is_infinite(cell) => &mut infinite,
            cell if is_code(cell) => &mut codes,
            _ => return true,
        };
        tally.add(row.line, || format!("{} {}", quoted(row.get(column)), whereabouts(row, *moment)));
        false
    });
    infinite.report_skipped("infinite value", "Infinite values", notes);
    codes.report_codes(notes);
}

/// Mends what only the neighbouring values show. The observations are oldest first.
pub fn mend(observations: &mut Vec<Observation>, role: Role, kind: Option<Kind>, notes: &mut Notes) {
    if !observations.iter().any(|observation| observation.value <= 0.0 || resembles_code(observation.value)) {
        return;
    }
    let may_be_prices = kind.map_or(role != Role::Return, |kind| kind == Kind::Prices);
    if may_be_prices && signs_are_flags(observations) {
        drop_signs(observations, notes);
    }
    drop_numeric_codes(observations, if may_take_any_value(kind) { 999.0 } else { 0.0 }, notes);
    if may_be_prices && !is_signed(&values_of(observations)) {
        drop_halts(observations, notes);
    }
}

/// The values that resemble neither a code nor a halt.
fn ordinary(observations: &[Observation]) -> Vec<f64> {
    values_of(observations).into_iter().filter(|&value| value != 0.0 && !resembles_code(value)).collect()
}

/// The median change in size from one value to the next.
fn usual_step(observations: &[Observation]) -> f64 {
    let values = ordinary(observations);
    median(values.windows(2).map(|pair| (pair[1].abs() - pair[0].abs()).abs()).filter(|&step| step > 0.0).collect())
}

/// Whether the sizes run on smoothly where the sign changes. A price that really crosses zero does so in small steps,
/// or lands far from its mirror image.
fn signs_are_flags(observations: &[Observation]) -> bool {
    let (values, usual) = (ordinary(observations), usual_step(observations));
    let flips: Vec<&[f64]> = values.windows(2).filter(|pair| (pair[0] < 0.0) != (pair[1] < 0.0)).collect();
    let is_mirrored = |pair: &&&[f64]| (0.7..1.43).contains(&(-pair[1] / pair[0])) && pair[0].abs() > 4.0 * usual;
    !flips.is_empty() && roughness(&values) < 0.15 && flips.iter().filter(is_mirrored).count() * 10 >= flips.len() * 9
}

fn drop_signs(observations: &mut [Observation], notes: &mut Notes) {
    let mut flagged = Tally::default();
    let usual = usual_step(observations);
    let is_code = |index: usize| resembles_code(observations[index].value) && stands_apart(observations, index, usual);
    let negatives: Vec<usize> =
        (0..observations.len()).filter(|&index| observations[index].value < 0.0 && !is_code(index)).collect();
    for index in negatives {
        flagged.add_observation(&observations[index]);
        observations[index].value *= -1.0;
    }
    notes.warn(flagged.summary().map(|summary| {
            format!(
                "Negative prices are read without their sign ({summary}). Their sizes fit their neighbours, as where a minus marks a day without trades."
            )
        }));
}

/// A run of nines of either sign, or -1, or a negative whole number of one repeated digit, such as -66.
pub fn resembles_code(value: f64) -> bool {
    let (size, is_whole) = (value.abs(), value.fract() == 0.0);
    // Most values are ruled out without being written as text.
    if !(9.0..1e12).contains(&size) || (!is_whole && (size % 10.0) < 9.89) {
        return value == -1.0;
    }
    let digits = size.to_string().replace('.', "").into_bytes();
    let is_one_digit = digits.iter().all(|&digit| digit == digits[0]);
    is_one_digit && (digits[0] == b'9' || (is_whole && value < 0.0))
}

/// The nearest ordinary value on each side, within a month or so.
fn neighbours(observations: &[Observation], index: usize) -> impl Iterator<Item = f64> {
    let is_ordinary = |other: &&Observation| other.value != 0.0 && !resembles_code(other.value);
    let before = observations[..index].iter().rev().take(30).find(is_ordinary);
    let after = observations[index + 1..].iter().take(30).find(is_ordinary);
    before.into_iter().chain(after).map(|other| other.value)
}

/// Whether a value's size is out of all proportion to the prices beside it.
fn stands_apart(observations: &[Observation], index: usize, usual_step: f64) -> bool {
    let size = observations[index].value.abs();
    let is_far =
        |other: f64| (size - other.abs()).abs() > 10.0 * usual_step && !(0.7..1.43).contains(&(size / other.abs()));
    neighbours(observations, index).all(is_far)
}

fn drop_numeric_codes(observations: &mut Vec<Observation>, least_size: f64, notes: &mut Notes) {
    let ordinary = ordinary(observations);
    let (usual_step, usual_size) =
        (usual_step(observations), median(ordinary.iter().map(|value| value.abs()).collect()));
    let are_signed = is_signed(&ordinary);
    let is_code = |index: usize| match observations[index].value {
        value if ordinary.is_empty() || value.abs() < least_size || !resembles_code(value) => false,
        // A return of -1 is a total loss, and one of 9 or -11 per cent is no rarity.
        value if are_signed => value.abs() >= 44.0 && value.abs() > 20.0 * usual_size,
        value if value < 0.0 && !is_customary(value) => false,
        value => !(0.0..99.0).contains(&value) && stands_apart(observations, index, usual_step),
    };
    let codes: Vec<bool> = (0..observations.len()).map(is_code).collect();
    drop_marked(observations, &codes).report_codes(notes);
}

/// Among prices, where -11 or -33 may be real, only -1 and nines are taken for codes.
fn is_customary(code: f64) -> bool {
    code == -1.0 || code.to_string().starts_with("-9")
}

/// A price that really falls to zero comes near it first.
fn drop_halts(observations: &mut Vec<Observation>, notes: &mut Notes) {
    let usual = usual_step(observations);
    let is_sudden = |index: usize| neighbours(observations, index).all(|other| other > 4.0 * usual);
    let are_prices = roughness(&values_of(observations)) < 0.5;
    let halts: Vec<bool> = (0..observations.len())
        .map(|index| are_prices && observations[index].value == 0.0 && is_sudden(index))
        .collect();
    drop_marked(observations, &halts).report_skipped(
        "zero price",
        "Prices of zero, as on days without trading,",
        notes,
    );
}

fn drop_marked(observations: &mut Vec<Observation>, marks: &[bool]) -> Tally {
    let (mut tally, mut marks) = (Tally::default(), marks.iter());
    observations.retain(|observation| {
        let is_marked = marks.next() == Some(&true);
        if is_marked {
            tally.add_observation(observation);
        }
        !is_marked
    });
    tally
}
