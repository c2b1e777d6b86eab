//! Ordering a list, and picking from it.

use std::cmp::Ordering;

/// One stable sort for every type. The standard library's is compiled anew for each use, which the page's download
/// pays for.
pub fn sort_by<T: Copy>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let order = ascending(items.len(), &|one, other| compare(&items[one], &items[other]));
    let sorted: Vec<T> = order.into_iter().map(|index| items[index]).collect();
    items.copy_from_slice(&sorted);
}

#[inline(never)]
fn ascending(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_unstable_by(|&one, &other| compare(one, other).then(one.cmp(&other)));
    order
}

/// The first `count` in ascending order, without sorting the rest.
pub fn least<T>(items: impl Iterator<Item = T>, count: usize, compare: impl Fn(&T, &T) -> Ordering) -> Vec<T> {
    let mut least: Vec<T> = Vec::new();
    for item in items {
        let place = least.iter().rposition(|kept| compare(kept, &item).is_le()).map_or(0, |before| before + 1);
        if place < count {
            least.insert(place, item);
            least.truncate(count);
        }
    }
    least
}

/// At most `count` items, evenly spread.
pub fn spread<T>(items: &[T], count: usize) -> impl Iterator<Item = &T> {
    items.iter().step_by(items.len().div_ceil(count).max(1))
}

/// The value that occurs most often. Of several, it is the greatest.
pub fn most_usual(mut values: Vec<f64>) -> Option<f64> {
    sort_by(&mut values, f64::total_cmp);
    values.chunk_by(|one, next| one == next).max_by_key(|run| run.len()).map(|run| run[0])
}

/// The value at a `place` in ascending order, from 1, between the two nearest values. It reorders them.
pub fn at_place(values: &mut [f64], place: f64) -> f64 {
    let place = place.clamp(1.0, values.len() as f64);
    let (_, &mut below, greater) = values.select_nth_unstable_by(place as usize - 1, f64::total_cmp);
    let above = greater.iter().copied().fold(f64::INFINITY, f64::min);
    // Two infinite values have nothing between them.
    if place.fract() == 0.0 || below.is_infinite() { below } else { below + (above - below) * place.fract() }
}

/// The value that one more from the same law falls below with this `probability`, on average. It reorders them.
pub fn quantile(values: &mut [f64], probability: f64) -> f64 {
    at_place(values, probability * (values.len() + 1) as f64)
}

/// The ends of the middle `share` of the values, if there are any.
pub fn middle(mut values: Vec<f64>, share: f64) -> Option<[f64; 2]> {
    (!values.is_empty()).then(|| [1.0 - share, 1.0 + share].map(|twice| quantile(&mut values, twice / 2.0)))
}
