//! The dataclasses of `scope_garch/_options.py`, as the library's options.

use std::str::FromStr;

use pyo3::prelude::*;
use scope_garch::garch::{Model, Order, Params};
use scope_garch::{Error, field, series};

#[derive(FromPyObject)]
pub struct Options {
    model: String,
    m: usize,
    r: usize,
    seed: u64,
    statistic: String,
    mean: String,
    clock: String,
    beyond: bool,
    grid: Option<usize>,
    threads: Option<usize>,
    raw: bool,
    name: Option<String>,
    own_fit: Option<Theta>,
    risk: RiskOptions,
}

#[derive(FromPyObject)]
pub struct RiskOptions {
    tail: f64,
    side: String,
    horizon: usize,
    amount: Option<f64>,
    window: Option<usize>,
    refit: usize,
}

#[derive(FromPyObject)]
pub struct Theta {
    model: String,
    order: (usize, usize),
    values: Vec<f64>,
}

#[derive(FromPyObject)]
pub struct ReadOptions {
    column: Option<String>,
    kind: Option<String>,
    return_type: Option<String>,
    ticker: Option<String>,
    dates: Option<String>,
    decimal: Option<String>,
    sheet: Option<String>,
    since: Option<String>,
    until: Option<String>,
    repeats: Option<String>,
    rows: Option<String>,
}

impl Options {
    pub fn parsed(self) -> Result<field::Options, Error> {
        let mut options = field::Options::default();
        (options.m, options.r, options.seed) = (self.m, self.r, self.seed);
        (options.beyond, options.grid, options.threads) = (self.beyond, self.grid, self.threads);
        (options.raw, options.name) = (self.raw, self.name);
        options.own_fit = self.own_fit.map(Theta::parsed).transpose()?;
        // A fit has an order too, which a model's name lacks.
        options.model = options.own_fit.map_or(self.model.parse()?, |theta| theta.model());
        options.statistic = self.statistic.parse()?;
        options.mean = self.mean.parse()?;
        options.clock = self.clock.parse()?;
        options.risk = self.risk.parsed()?;
        Ok(options)
    }
}

impl RiskOptions {
    pub fn parsed(self) -> Result<field::RiskOptions, Error> {
        let mut risk = field::RiskOptions::default();
        (risk.tail, risk.side) = (self.tail, self.side.parse()?);
        (risk.horizon, risk.amount) = (self.horizon, self.amount);
        (risk.window, risk.refit) = (self.window, self.refit);
        Ok(risk)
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
    pub fn parsed(self) -> Result<series::ReadOptions, Error> {
        let mut options = series::ReadOptions::default();
        (options.column, options.ticker, options.sheet) = (self.column, self.ticker, self.sheet);
        (options.from, options.to) = (self.since, self.until);
        options.kind = named(self.kind)?;
        options.return_type = named(self.return_type)?;
        options.dates = named(self.dates)?;
        options.decimal = named(self.decimal)?;
        options.repeats = named(self.repeats)?;
        options.rows = named(self.rows)?;
        Ok(options)
    }
}

pub fn named<T: FromStr<Err = Error>>(name: Option<String>) -> Result<Option<T>, Error> {
    name.as_deref().map(str::parse).transpose()
}
