//! A model with three coordinates is mapped over two of them. Each cell shows its lowest rank over the hidden one, as a
//! profile likelihood shows its greatest value. This is the search for that rank.
//!
//! A rank is costly and jagged in θ, so it is no good to minimise. The search minimises a *screening value* instead:
//! the data's statistic with few or no permutations, which costs about a tenth as much and is smooth in θ. For each cell:
//!
//! 1. Screen a few places on the hidden line: its ends and middle, and those near its neighbours' best.
//! 2. Bisect around the lowest, and then go to the foot of the parabola there.
//! 3. Test at the lowest. Most cells are now settled, as accepted or as outside.
//! 4. If the test fails narrowly, test the other places that screen nearly as low, until one is accepted.
//!
//! No theory fixes these constants. Two tests require them to miss under 1 % of the cells that a dense grid accepts.

use super::hidden_line::HiddenLine;
use super::screening::{Margin, OUTSIDE, Screening};
use crate::field::space::cell::{Cell, Site};
use crate::field::space::plane::MapAxes;
use crate::field::space::window::Point;
use crate::inference::StoppingRule;
use crate::numeric::sorting::sort_by;

/// Even steps along the whole line, where no neighbour gives a hint.
const STEPS_WITHOUT_HINT: usize = 8;
/// Bisection and the parabola together settle nearly every cell within so many rounds.
const MOST_ROUNDS: usize = 12;
/// On a year of returns, the number of permuted statistics above the data's seldom grows along the line by more than this
/// factor. On a longer series the line's low part is shorter, and the permuted statistics change less along it.
const MOST_GAIN: [f64; 2] = [5.0, 1.25];
const YEAR: f64 = 250.0;
/// A θ of rank m is not accepted nearby, unless its statistic is under this multiple of the largest permuted one.
const NARROW_EXCESS: f32 = 1.3;
/// A cell's further tests go so many at once, to fill the narrowest SIMD vector.
const RETRIES_AT_ONCE: usize = 4;

/// Tests points, each at a value of the hidden coordinate. Many go at once, as a kernel's lanes are different θ.
pub type Tester<'a> = &'a dyn Fn(&[(Point, f32)], StoppingRule) -> Vec<Cell>;

pub struct Profiler<'a> {
    line: HiddenLine,
    m: usize,
    r: usize,
    /// A failure is narrow if at least so many permuted statistics are above the data's.
    least_above: usize,
    /// A place that screens above the lowest by more than this will not be accepted where the lowest was not.
    nearly_as_low: Margin,
    test: Tester<'a>,
}

/// What is known along one cell's hidden line.
struct Profile {
    point: Point,
    screening: Screening,
    best: Cell,
    tests: u16,
}

impl<'a> Profiler<'a> {
    /// For a series of n returns.
    pub fn new(axes: MapAxes, n: usize, m: usize, r: usize, test: Tester<'a>) -> Self {
        let shortness = libm::pow((YEAR / n as f64).min(1.0), 1.5);
        let gain = (1.0 + (MOST_GAIN[0] - 1.0) * shortness).max(MOST_GAIN[1]);
        let nearly_as_low = Margin { factor: 1.0 + 0.3 * shortness as f32, plus: 0.1 };
        Self { line: HiddenLine::of(axes), m, r, least_above: (r as f64 / gain) as usize, nearly_as_low, test }
    }

    /// Each step is taken for all the sites at once, to fill the kernel's lanes.
    pub fn cells(&self, sites: &[Site]) -> Vec<Cell> {
        let mut profiles: Vec<Profile> = sites.iter().map(|site| self.unscreened(site.point)).collect();
        self.screen(&mut profiles, |index, _| self.first_places(&sites[index]));
        for _ in 0..MOST_ROUNDS {
            self.screen(&mut profiles, |_, profile| self.next_places(&profile.screening));
        }
        self.test(&mut profiles, |_, profile| vec![profile.screening.lowest().0]);
        self.retry_narrow_failures(&mut profiles);
        profiles.into_iter().map(|Profile { best, tests, .. }| Cell { tests, ..best }).collect()
    }

    /// Ends that are only those of the search are taken to be outside the model. Bisection can still go towards them.
    fn unscreened(&self, point: Point) -> Profile {
        let mut screening = Screening::default();
        if !self.line.has_own_ends {
            [0.0, 1.0].into_iter().for_each(|end| screening.add(end, OUTSIDE));
        }
        Profile { point, screening, best: Cell::OUTSIDE, tests: 0 }
    }

    fn first_places(&self, site: &Site) -> Vec<f64> {
        let HiddenLine { beside_hint, has_own_ends, .. } = self.line;
        let hinted = site.hints.iter().filter(|hint| !hint.is_nan()).map(|&hint| self.line.place_of(site.point, hint));
        let beside: Vec<f64> = hinted.flat_map(|place| [place, place - beside_hint, place + beside_hint]).collect();
        let steps = if beside.is_empty() { STEPS_WITHOUT_HINT } else { 2 };
        let numbers = if has_own_ends { 0..steps + 1 } else { 1..steps };
        let mut places: Vec<f64> = numbers.map(|step| step as f64 / steps as f64).collect();
        for place in beside.into_iter().filter(|&place| 0.0 < place && place < 1.0) {
            if places.iter().all(|other| (other - place).abs() > beside_hint / 2.0) {
                places.push(place);
            }
        }
        places
    }

    fn next_places(&self, screening: &Screening) -> Vec<f64> {
        let bisections = screening.bisections(4.0 * self.line.finest, 3.0 * self.line.beside_hint);
        if bisections.is_empty() { screening.foot_of_parabola().into_iter().collect() } else { bisections }
    }

    fn retry_narrow_failures(&self, profiles: &mut [Profile]) {
        self.screen(profiles, |_, profile| match self.narrowly_fails(profile) {
            true => profile.screening.steps_near_lowest(&self.nearly_as_low, self.line.finest),
            false => Vec::new(),
        });
        let queues: Vec<Vec<f64>> = profiles.iter().map(|profile| self.still_to_test(profile)).collect();
        for first in (0..queues.iter().map(Vec::len).max().unwrap_or(0)).step_by(RETRIES_AT_ONCE) {
            self.test(profiles, |index, profile| {
                let count = if self.narrowly_fails(profile) { RETRIES_AT_ONCE } else { 0 };
                queues[index].iter().skip(first).take(count).copied().collect()
            });
        }
    }

    fn narrowly_fails(&self, profile: &Profile) -> bool {
        let (cut, rank) = (self.m - self.r, profile.best.rank as usize);
        rank > cut && self.m - rank >= self.least_above && (rank < self.m || profile.best.excess < NARROW_EXCESS)
    }

    /// The other places that screen nearly as low, the lowest first.
    fn still_to_test(&self, profile: &Profile) -> Vec<f64> {
        let is_new = |&(place, _): &(f64, f32)| self.line.value_at(profile.point, place) != profile.best.hidden;
        let mut open: Vec<(f64, f32)> = profile.screening.nearly_lowest(&self.nearly_as_low).filter(is_new).collect();
        sort_by(&mut open, |(_, one), (_, other)| one.total_cmp(other));
        open.into_iter().map(|(place, _)| place).collect()
    }

    fn screen(&self, profiles: &mut [Profile], places: impl Fn(usize, &Profile) -> Vec<f64>) {
        let wanted = wanted(profiles, &places);
        for (&(index, place), cell) in wanted.iter().zip(self.run(profiles, &wanted, StoppingRule::Screen)) {
            profiles[index].screening.add(place, cell.excess);
        }
    }

    fn test(&self, profiles: &mut [Profile], places: impl Fn(usize, &Profile) -> Vec<f64>) {
        let mut wanted = wanted(profiles, &places);
        // A batch can stop early only if all its θ are far outside, so those go together.
        let value = |&(index, _): &(usize, f64)| profiles[index].screening.lowest().1;
        sort_by(&mut wanted, |one, other| value(one).total_cmp(&value(other)));
        for (&(index, _), cell) in wanted.iter().zip(self.run(profiles, &wanted, StoppingRule::WhenFar)) {
            let Profile { best, tests, .. } = &mut profiles[index];
            *tests = tests.saturating_add(1);
            *best =
                std::cmp::min_by(*best, cell, |one, other| one.merit(other).then(one.hidden.total_cmp(&other.hidden)));
        }
    }

    fn run(&self, profiles: &[Profile], wanted: &[(usize, f64)], stopping: StoppingRule) -> Vec<Cell> {
        let pair =
            |&(index, place): &(usize, f64)| (profiles[index].point, self.line.value_at(profiles[index].point, place));
        (self.test)(&wanted.iter().map(pair).collect::<Vec<_>>(), stopping)
    }
}

/// Each profile's index, with each of the places that it asks for.
fn wanted(profiles: &[Profile], places: &dyn Fn(usize, &Profile) -> Vec<f64>) -> Vec<(usize, f64)> {
    let of_profile = |(index, profile)| places(index, profile).into_iter().map(move |place| (index, place));
    profiles.iter().enumerate().flat_map(of_profile).collect()
}
