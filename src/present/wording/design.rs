//! What was analysed, and how.

use crate::adjustment::Pattern;
use crate::analysis::{Conclusion, Data, Options};
use crate::series::day_label;
use crate::support::text::{counted, signed};

/// The data's name, with their dates.
pub fn subject(data: &Data) -> String {
    match data.series.dates.first().zip(data.series.dates.last()) {
        Some((&first, &last)) => format!("{} ({} to {})", data.title(), day_label(first), day_label(last)),
        None => data.title(),
    }
}

/// The model and the test, with all that fixes their random draws.
pub fn design(conclusion @ Conclusion { options, data, .. }: Conclusion) -> String {
    let (Options { statistic, m, r, seed, .. }, n) = (options, data.returns.len());
    let test = match conclusion.space().plane.model() {
        Some(model) if options.method.is_rival() => {
            format!("{}, {}", data.adjustments().after(&model.title()), options.method)
        }
        Some(model) => format!("{}, {statistic} statistic", data.adjustments().after(&model.title())),
        None => "Sign-Perturbed Sums".into(),
    };
    format!("{test}, n = {n}, m = {m}, r = {r}, seed {seed}")
}

/// What was taken out of the returns, as sentences to follow another, or nothing if there is no adjustment.
pub fn adjustments(data: &Data) -> String {
    let of_mean = data
        .transform
        .ar1()
        .map(|ar1| format!(" An AR(1) mean with φ = {} is taken off each return.", signed(ar1.slope, 2)));
    of_mean.into_iter().chain(data.transform.pattern().map(of_pattern)).collect()
}

fn of_pattern(Pattern { slots, sizes, .. }: &Pattern) -> String {
    let by_size = |one: &usize, other: &usize| sizes[*one].total_cmp(&sizes[*other]);
    let [least, most] = [(0..sizes.len()).min_by(by_size), (0..sizes.len()).max_by(by_size)]
        .map(|slot| slot.map_or_else(String::new, |slot| format!("{:.2} ({})", sizes[slot], slots.names[slot])));
    let strays = match slots.strays {
        0 => String::new(),
        count => format!(" The nearest slot stands in for {} at other times.", counted(count, "return")),
    };
    format!(" Each return is divided by the relative size of its slot, from {least} to {most}.{strays}")
}
