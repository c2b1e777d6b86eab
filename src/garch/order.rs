//! How many lags a model has.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::support::error::{Error, Result, ensure, error};
use crate::support::limits::MAX_ORDER;
use crate::support::text::quoted;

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
