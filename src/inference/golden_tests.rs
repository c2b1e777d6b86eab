//! What a seed gives. Links and saved files depend on these values, so they never change.

use super::permutations::Permutations;
use super::rank::TieBreak;
use super::sps::Sps;
use crate::garch::{Params, simulate};

/// Confirmed by a separate implementation of the recipe in `docs/formats.md`.
#[test]
fn a_seed_gives_the_same_permutations_for_good() {
    let permutations = Permutations::new(20, 3, 1);
    assert_eq!(permutations.row(0), (0..20).collect::<Vec<u32>>());
    assert_eq!(permutations.row(1), [1, 11, 10, 14, 5, 18, 6, 17, 16, 19, 13, 4, 15, 2, 12, 0, 9, 7, 3, 8]);
    assert_eq!(permutations.row(2), [3, 9, 18, 2, 15, 0, 7, 6, 11, 10, 16, 5, 1, 13, 12, 4, 19, 17, 8, 14]);
    assert_eq!(
        Permutations::new(20, 2, u64::MAX).row(1),
        [12, 18, 10, 14, 8, 9, 11, 5, 3, 19, 17, 13, 16, 2, 7, 0, 4, 1, 6, 15]
    );
    assert_eq!(TieBreak::new(10, 1).0, [8, 2, 7, 3, 6, 0, 1, 5, 9, 4]);
}

#[test]
fn a_seed_gives_the_same_signs_for_good() {
    let signs: String = Sps::new(20, 2, 1).unwrap().flips.iter().map(|&flip| if flip { '-' } else { '+' }).collect();
    assert_eq!(signs, "++++++++++++++++++++++---+-+---+-++-+++-");
}

#[test]
fn a_seed_gives_the_same_simulation_for_good() {
    let last = ["gaussian", "logistic", "laplace", "student-t:3", "skewed", "discrete"].map(|noise| {
        simulate(&Params::garch11(0.23, 0.44, 0.33), &noise.parse().unwrap(), 20, 1000, 1).unwrap().returns[19]
    });
    assert_eq!(
        last,
        [
            -0.7536566874578248,
            -0.9135826279393713,
            -0.12975458752950123,
            -0.07998998805030201,
            0.2932735309437435,
            1.2855757719262506
        ]
    );
}
