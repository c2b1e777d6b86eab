//! The second half of the `likelihood` statistic: does a quite different model explain a path much better than θ?
//!
//! A probe's variance is (1 − share)·level + share·memory. The level is the path's mean square, and the memory an
//! exponential average of its squares y. Under a variance s, the path's Student-t(7) log-likelihood is
//! Σ 3.5 ln s − 4 ln(s + y/c). Both sums are kept as products, so the loops hold no division and no logarithm.

use std::f64::consts::{LN_2, LOG2_E};

use crate::garch::recursion::Shock;
use crate::inference::weights::StudentFit;
use crate::numeric::lanes::Lanes;
use crate::numeric::log_product::LogProduct;
use crate::numeric::loops::blocks;

/// BᵀG⁻¹B is divided by this before it competes with the probes.
pub const SCORE_DIVISOR: f64 = 5.6;

/// (decay, share). The first four come in pairs with one decay. The last two lean towards falls.
const PROBES: [(f64, f64); 6] = [(0.4, 0.25), (0.4, 0.65), (0.88, 0.45), (0.88, 0.85), (0.7, 0.65), (0.88, 0.85)];
/// A leaning probe's memory weighs a fall by 1 + this, and a rise by 1 − this.
const LEAN: f64 = 0.9;
/// So many factors fit in single precision, unless one square dwarfs all others of a very long path.
const BLOCK: usize = 16;
/// So many of θ's own variances fit, unless they reach 10⁸ times ω.
pub const VARIANCES_A_BLOCK: usize = 8;

/// One rebuilt path a lane, in any unit.
pub struct Path<V> {
    pub squares: Vec<V>,
    /// The squares of the falls alone, or of the rises alone, and zero elsewhere. Empty for a symmetric model.
    pub one_side: Vec<V>,
    pub sum_of_squares: V,
    /// Of θ's own variances.
    pub variances: LogProduct<V>,
}

impl<V: Lanes> Path<V> {
    #[inline(always)]
    pub fn new(n: usize, is_asymmetric: bool) -> Self {
        let zero = V::splat(0.0);
        let one_side = vec![zero; if is_asymmetric { n } else { 0 }];
        Self { squares: vec![zero; n], one_side, sum_of_squares: zero, variances: LogProduct::new() }
    }

    /// Takes step `t`, with the falls as its one side.
    #[inline(always)]
    pub fn record(&mut self, t: usize, variance: V, residual: Shock<V>) {
        let square = variance * residual.square;
        (self.squares[t], self.sum_of_squares) = (square, self.sum_of_squares + square);
        if let Some(fall) = self.one_side.get_mut(t) {
            *fall = square * residual.fell;
        }
        self.variances.times(variance);
        self.variances.rescale();
    }
}

/// What the probes need to know of each lane's residuals, whatever their order.
pub struct Probes<V> {
    /// For each probe: 1/c, in the unit of its memory.
    per_square: [V; 6],
    /// For each probe: the part of its gain that no order changes, in bits, as a whole part and the rest.
    offsets: [[V; 2]; 6],
    /// A leaning probe's input, from a square and its `one_side`.
    lean: [V; 2],
}

/// One probe along one path, in units of share·(1 − decay), in which its memory is a plain discounted sum.
struct Rival<V> {
    floor: V,
    per_square: V,
    variances: LogProduct<V>,
    spreads: LogProduct<V>,
}

impl<V: Lanes> Rival<V> {
    #[inline(always)]
    fn step(&mut self, memory: V, square: V) {
        let variance = memory + self.floor;
        self.variances.times(variance);
        self.spreads.times(variance + square * self.per_square);
    }

    #[inline(always)]
    fn rescale(&mut self) {
        self.variances.rescale();
        self.spreads.rescale();
    }
}

impl<V: Lanes> Probes<V> {
    /// Every lane is still to be set.
    #[inline(always)]
    pub fn blank() -> Self {
        let zero = V::splat(0.0);
        Self { per_square: [zero; 6], offsets: [[zero; 2]; 6], lean: [zero; 2] }
    }

    pub fn set_lane(&mut self, lane: usize, fit: &StudentFit, n: usize, side_is_falls: bool) {
        for (index, (decay, share)) in PROBES.into_iter().enumerate() {
            let unit = share * (1.0 - decay);
            let offset = (-0.5 * n as f64 * libm::log(unit) - fit.log_likelihood) * LOG2_E;
            self.per_square[index].set(lane, 1.0 / (fit.c * unit));
            self.offsets[index][0].set(lane, offset.round());
            self.offsets[index][1].set(lane, offset - offset.round());
        }
        let towards_side = if side_is_falls { LEAN } else { -LEAN };
        self.lean[0].set(lane, 1.0 - towards_side);
        self.lean[1].set(lane, 2.0 * towards_side);
    }

    #[inline(always)]
    fn rival(&self, index: usize, level: V) -> Rival<V> {
        let (decay, share) = PROBES[index];
        let floor = level * V::splat((1.0 - share) / (share * (1.0 - decay)));
        Rival { floor, per_square: self.per_square[index], variances: LogProduct::new(), spreads: LogProduct::new() }
    }

    /// The largest of `score` and each probe's log-likelihood less θ's. NaN after an overflow.
    #[cfg_attr(not(target_arch = "wasm32"), inline(always))]
    pub fn statistic(&self, path: &Path<V>, score: V) -> V {
        let n = V::splat(path.squares.len() as f64);
        // The squares are scaled by a power of two, whose logarithm is exact, to a level from 1 to 2.
        let mean_square = path.sum_of_squares / n;
        let (level, exponent) = mean_square.split();
        let scale = level / mean_square;
        let [own_whole, own_rest] = path.variances.log2();
        let own = [V::splat(0.5) * (own_whole - n * exponent), V::splat(0.5) * own_rest];

        let mut largest = score;
        for pair in 0..if path.one_side.is_empty() { 2 } else { 3 } {
            // Two at a time, as more would not fit the registers.
            let rivals = match pair {
                0 | 1 => self.run_symmetric(2 * pair, path, level, scale),
                _ => self.run_leaning(path, level, scale),
            };
            for (rival, offset) in rivals.iter().zip(&self.offsets[2 * pair..]) {
                largest = largest.larger(gain(rival, own, *offset));
            }
        }
        largest
    }

    #[inline(always)]
    fn run_symmetric(&self, probe: usize, path: &Path<V>, level: V, scale: V) -> [Rival<V>; 2] {
        let (mut first, mut second) = (self.rival(probe, level), self.rival(probe + 1, level));
        let mut memory = Memory::new(probe, level);
        for block in blocks(&path.squares, BLOCK) {
            for &square in block {
                let square = square * scale;
                first.step(memory.sum, square);
                second.step(memory.sum, square);
                memory.add(square);
            }
            first.rescale();
            second.rescale();
        }
        [first, second]
    }

    #[inline(always)]
    fn run_leaning(&self, path: &Path<V>, level: V, scale: V) -> [Rival<V>; 2] {
        let (mut first, mut second) = (self.rival(4, level), self.rival(5, level));
        let (mut short, mut long) = (Memory::new(4, level), Memory::new(5, level));
        let (of_square, of_side) = (self.lean[0], self.lean[1] * scale);
        let mut all_sides = &path.one_side[..];
        for squares in blocks(&path.squares, BLOCK) {
            let sides = &all_sides[..squares.len()];
            all_sides = &all_sides[squares.len()..];
            for (&square, &side) in squares.iter().zip(sides) {
                let square = square * scale;
                first.step(short.sum, square);
                second.step(long.sum, square);
                let leaning = square * of_square + side * of_side;
                short.add(leaning);
                long.add(leaning);
            }
            first.rescale();
            second.rescale();
        }
        [first, second]
    }
}

/// A discounted sum of squares, which starts as if every earlier one were at the level.
struct Memory<V> {
    sum: V,
    decay: V,
}

impl<V: Lanes> Memory<V> {
    #[inline(always)]
    fn new(probe: usize, level: V) -> Self {
        let (decay, _) = PROBES[probe];
        Self { sum: level * V::splat(1.0 / (1.0 - decay)), decay: V::held(decay) }
    }

    #[inline(always)]
    fn add(&mut self, square: V) {
        self.sum = self.sum * self.decay + square;
    }
}

/// The whole parts are large and nearly cancel, so they are added first, which they do without rounding.
#[inline(always)]
fn gain<V: Lanes>(rival: &Rival<V>, own: [V; 2], offset: [V; 2]) -> V {
    let (variances, spreads) = (rival.variances.log2(), rival.spreads.log2());
    let whole = V::splat(3.5) * variances[0] - V::splat(4.0) * spreads[0] + own[0] + offset[0];
    let rest = V::splat(3.5) * variances[1] - V::splat(4.0) * spreads[1] + own[1] + offset[1];
    (whole + rest) * V::splat(LN_2)
}
