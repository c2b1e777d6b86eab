//! The model's order and parameters.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::numeric::linalg::{Vector, vector};
use crate::support::error::{Error, Result, ensure, error};
use crate::support::limits::MAX_ORDER;
use crate::support::text::{joined, quoted, significant};

/// How many α terms (p) and β terms (q) a model has. With q = 0 it is ARCH(p).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "(usize, usize)", into = "(usize, usize)")]
pub struct Order {
    pub(crate) p: usize,
    pub(crate) q: usize,
}

impl Order {
    /// GARCH(1,1).
    pub const GARCH11: Self = Self { p: 1, q: 1 };

    /// GARCH(p, q).
    ///
    /// # Errors
    /// Unless p is from 1 to 5 and q from 0 to 5.
    pub fn new(p: usize, q: usize) -> Result<Self> {
        ensure!(
            (1..=MAX_ORDER).contains(&p) && q <= MAX_ORDER,
            PastLimit: "The order P,Q needs P from 1 to 5 and Q from 0 to 5; found {p},{q}."
        );
        Ok(Self { p, q })
    }

    pub(crate) fn dim(self) -> usize {
        1 + self.p + self.q
    }

    /// The symbol of the parameter at `index` in θ.
    pub(crate) fn symbol(self, index: usize) -> String {
        let (letter, lag, terms) = match index {
            0 => ('ω', 0, 1),
            _ if index <= self.p => ('α', index, self.p),
            _ => ('β', index - self.p, self.q),
        };
        let subscript = ['₀', '₁', '₂', '₃', '₄', '₅'].get(lag).filter(|_| terms > 1);
        std::iter::once(&letter).chain(subscript).collect()
    }

    /// The same in plain letters, for links, flags and files: omega, alpha, beta2.
    pub(crate) fn name(self, index: usize) -> String {
        let (name, lag) = match index {
            0 => ("omega", 1),
            _ if index <= self.p => ("alpha", index),
            _ => ("beta", index - self.p),
        };
        if lag == 1 { name.into() } else { format!("{name}{lag}") }
    }

    pub(crate) fn model_name(self) -> String {
        if self.q == 0 { format!("ARCH({})", self.p) } else { format!("GARCH({self})") }
    }
}

impl TryFrom<(usize, usize)> for Order {
    type Error = Error;

    fn try_from((p, q): (usize, usize)) -> Result<Self> {
        Self::new(p, q)
    }
}

impl From<Order> for (usize, usize) {
    fn from(order: Order) -> Self {
        (order.p, order.q)
    }
}

impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{}", self.p, self.q)
    }
}

impl FromStr for Order {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let pair = text.split_once(',').and_then(|(p, q)| p.trim().parse().ok().zip(q.trim().parse().ok()));
        pair.ok_or_else(|| error!("The order must be two whole numbers, as 1,1; found {}.", quoted(text)))?.try_into()
    }
}

/// A valid θ = (ω, α₁…αₚ, β₁…β_q). It need not be stationary.
///
/// ```
/// use scope_garch::garch::{Order, Params};
///
/// let theta = Params::new(Order::GARCH11, &[0.25, 0.25, 0.5])?;
/// assert_eq!(theta.persistence(), 0.75);
/// assert!(Params::new(Order::GARCH11, &[0.0, 0.25, 0.5]).is_err());
/// # Ok::<(), scope_garch::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "(Order, Vec<f64>)", into = "(Order, Vec<f64>)")]
pub struct Params {
    pub(crate) order: Order,
    pub(crate) values: Vector,
}

impl Params {
    /// θ from its entries: ω, then the α terms, then the β terms.
    ///
    /// # Errors
    /// If their count does not suit the order, ω is not positive, or another entry is negative or not finite.
    pub fn new(order: Order, theta: &[f64]) -> Result<Self> {
        ensure!(
            theta.len() == order.dim(),
            "θ for {} needs {} numbers ({}); found {}.",
            order.model_name(),
            order.dim(),
            joined((0..order.dim()).map(|index| order.symbol(index)), ", "),
            theta.len()
        );
        ensure!(theta[0] > 0.0 && theta[0].is_finite(), "ω must be positive; found {}.", theta[0]);
        for (index, value) in theta.iter().enumerate() {
            ensure!(*value >= 0.0 && value.is_finite(), "{} must not be negative; found {value}.", order.symbol(index));
        }
        Ok(Self { order, values: vector(theta) })
    }

    /// For values that are valid by construction.
    pub(crate) fn garch11(omega: f64, alpha: f64, beta: f64) -> Self {
        Self { order: Order::GARCH11, values: vector(&[omega, alpha, beta]) }
    }

    /// ω, the α terms and the β terms.
    pub fn theta(&self) -> &[f64] {
        &self.values[..self.order.dim()]
    }

    /// The constant ω.
    pub fn omega(&self) -> f64 {
        self.values[0]
    }

    /// The weights of past squared returns.
    pub fn alphas(&self) -> &[f64] {
        &self.values[1..=self.order.p]
    }

    /// The weights of past variances.
    pub fn betas(&self) -> &[f64] {
        &self.values[1 + self.order.p..self.order.dim()]
    }

    /// Σα + Σβ. The process has a finite variance when this is below 1.
    pub fn persistence(&self) -> f64 {
        self.theta()[1..].iter().sum()
    }

    /// The margin keeps a cell centred on the line α + β = 1 from slipping in by rounding.
    pub(crate) fn is_stationary(&self) -> bool {
        self.persistence() < 1.0 - 1e-12
    }

    pub(crate) fn with(mut self, index: usize, value: f64) -> Self {
        self.values[index] = value;
        self
    }

    /// "ω = 0.230, α = 0.440, β = 0.330".
    pub(crate) fn describe(&self, digits: usize) -> String {
        let entry = |(index, &value)| format!("{} = {}", self.order.symbol(index), significant(value, digits));
        joined(self.theta().iter().enumerate().map(entry), ", ")
    }
}

impl TryFrom<(Order, Vec<f64>)> for Params {
    type Error = Error;

    fn try_from((order, theta): (Order, Vec<f64>)) -> Result<Self> {
        Self::new(order, &theta)
    }
}

impl From<Params> for (Order, Vec<f64>) {
    fn from(params: Params) -> Self {
        (params.order, params.theta().to_vec())
    }
}
