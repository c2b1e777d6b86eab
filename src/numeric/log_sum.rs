//! A sum of logarithms, kept as a product for as long as that is safe: the logarithm would dominate a loop.

#[derive(Clone, Copy)]
pub struct LogSum {
    sum: f64,
    product: f64,
}

impl LogSum {
    pub const EMPTY: Self = Self { sum: 0.0, product: 1.0 };

    #[inline(always)]
    pub fn add(&mut self, value: f64) {
        self.product *= value;
        if !(1e-100..1e100).contains(&self.product) || value < 0.0 {
            *self = Self { sum: self.total(), product: 1.0 };
        }
    }

    #[inline(always)]
    pub fn total(&self) -> f64 {
        self.sum + libm::log(self.product)
    }
}
