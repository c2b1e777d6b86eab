//! What was taken out of the returns.

use crate::adjustment::Pattern;
use crate::analysis::Data;
use crate::support::text::{counted, signed};

/// Sentences to follow another, or nothing if there is no adjustment.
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
