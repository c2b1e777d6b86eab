//! The dataclasses of `scope_garch/_options.py`, as the library's options.

use pyo3::prelude::*;
use scope_garch::{Error, Model, Order, Params};

/// Each option's key in a link, with its text.
type Pairs = Vec<(String, String)>;

#[derive(FromPyObject)]
pub struct Options {
    pairs: Pairs,
    threads: Option<usize>,
    name: Option<String>,
    own_fit: Option<Theta>,
}

#[derive(FromPyObject)]
pub struct Theta {
    model: String,
    order: (usize, usize),
    values: Vec<f64>,
}

#[derive(FromPyObject)]
pub struct ReadOptions {
    pairs: Pairs,
}

impl Options {
    pub fn parsed(self) -> Result<scope_garch::Options, Error> {
        let mut options = scope_garch::Options::default();
        self.pairs.iter().try_for_each(|(key, text)| options.set(key, text))?;
        (options.threads, options.name) = (self.threads, self.name);
        options.own_fit = self.own_fit.map(Theta::parsed).transpose()?;
        // A fit has an order too, which a model's name lacks.
        options.model = options.own_fit.map_or(options.model, |theta| theta.model());
        Ok(options)
    }
}

impl Theta {
    pub fn parsed(self) -> Result<Params, Error> {
        let model = match self.model.parse()? {
            Model::Garch(_) => Model::Garch(Order::new(self.order.0, self.order.1)?),
            other => other,
        };
        Params::of(model, &self.values)
    }
}

impl ReadOptions {
    pub fn parsed(self) -> Result<scope_garch::ReadOptions, Error> {
        let mut options = scope_garch::ReadOptions::default();
        self.pairs.iter().try_for_each(|(key, text)| options.set(key, text)).map(|()| options)
    }
}
