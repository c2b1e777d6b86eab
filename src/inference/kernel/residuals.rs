//! What every kernel starts from: the residuals of four θ, one a lane, with their weights.

use crate::garch::filter::Sample;
use crate::garch::recursion::{Recursion, Shock, specialised};
use crate::garch::start::Presample;
use crate::garch::{Model, Order, Params};
use crate::inference::design::Design;
use crate::inference::weights::Weigher;
use crate::numeric::lanes::Quad;

#[inline(always)]
fn garch(p: usize, q: usize) -> Model {
    Model::Garch(Order { p, q })
}

/// Its buffers last from one load to the next.
pub struct Residuals<'a, V> {
    design: &'a Design,
    pub sample: &'a Sample,
    /// Each θ's start.
    pub presamples: Vec<Presample>,
    /// The recursion as it stands there.
    pub recursion: Recursion<V>,
    pub squares: Vec<V>,
    /// 1 for a fall. Empty for a symmetric model.
    pub fells: Vec<V>,
    pub sum_of_squares: V,
    fourth_powers: V,
    pub weigher: Weigher<'a, V>,
}

impl<'a, V: Quad> Residuals<'a, V> {
    #[cfg_attr(not(target_arch = "wasm32"), inline(always))]
    pub fn new(design: &'a Design, sample: &'a Sample, model: Model) -> Self {
        let (zero, mut fells) = (V::splat(0.0), Vec::new());
        if model.is_asymmetric() {
            sample.shocks().for_each(|shock| fells.push(V::splat(shock.fell)));
        }
        Self {
            design,
            sample,
            presamples: Vec::new(),
            recursion: Recursion::blank(model),
            squares: vec![zero; sample.len()],
            fells,
            sum_of_squares: zero,
            fourth_powers: zero,
            weigher: Weigher::new(&design.weights),
        }
    }

    /// Takes one to four θ. Spare lanes hold numbers that mean nothing.
    #[cfg_attr(not(target_arch = "wasm32"), inline(always))]
    pub fn load(&mut self, thetas: &[&Params]) {
        self.presamples.clear();
        for lane in 0..V::WIDTH {
            let theta = thetas[lane.min(thetas.len() - 1)];
            self.presamples.push(self.design.start.presample(theta, self.sample.mean_square));
            self.recursion.set_lane(lane, theta, &self.presamples[lane]);
        }
        let (mut sum, mut fourth_powers) = (V::splat(0.0), V::splat(0.0));
        if self.design.standardise {
            self.standardise(thetas);
            for &square in &self.squares {
                (sum, fourth_powers) = (sum + square, fourth_powers + square * square);
            }
        } else {
            let (recursion, fells) = (self.recursion, &self.fells[..]);
            // The filter would otherwise cost these models a tenth of their time.
            specialised!(recursion as [Model::GARCH11, Model::Gjr, garch(4, 0), garch(5, 0), garch(2, 1), garch(1, 2), garch(2, 2)] => {
                let mut t = 0;
                for (kept, &observed) in self.squares.iter_mut().zip(&self.sample.squares) {
                    let fell = if recursion.model.is_asymmetric() { fells[t] } else { V::splat(0.0) };
                    let observed = Shock { square: V::splat(observed), fell };
                    let square = observed.square / recursion.observe(observed);
                    (*kept, sum, fourth_powers) = (square, sum + square, fourth_powers + square * square);
                    t += 1;
                }
            });
        }
        (self.sum_of_squares, self.fourth_powers) = (sum, fourth_powers);
        self.weigher.weigh(&self.squares, sum, thetas.len());
    }

    /// Taking off the mean can change a residual's sign.
    #[inline(always)]
    fn standardise(&mut self, thetas: &[&Params]) {
        for (lane, theta) in thetas.iter().enumerate() {
            for (t, residual) in self.design.residuals(self.sample, theta).into_iter().enumerate() {
                let Shock { square, fell } = Shock::of(residual);
                self.squares[t].set(lane, square);
                self.fells.get_mut(t).into_iter().for_each(|fells| fells.set(lane, fell));
            }
        }
    }

    #[inline(always)]
    pub fn mean_square(&self, lane: usize) -> f64 {
        self.sum_of_squares.get(lane) / self.squares.len() as f64
    }

    /// The relative standard error of that mean.
    #[inline(always)]
    pub fn scale_error(&self, lane: usize) -> f32 {
        let (sum, n) = (self.sum_of_squares.get(lane), self.squares.len() as f64);
        (self.fourth_powers.get(lane) / (sum * sum) - 1.0 / n).max(0.0).sqrt() as f32
    }
}
