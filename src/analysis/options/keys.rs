//! Each option by name, with the help of its flag.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Options;
use super::key::Group::*;
use super::key::{Key, key};
use super::value::{Amount, Special, Value, share};
use crate::garch::{ModelKind, Order, Start};
use crate::series::ReadOptions;
use crate::support::error::{Result, ensure};
use crate::support::text::joined;

pub static OPTIONS: &[Key<Options>] = &[
    Key::new("model", |options: &Options| options.model.kind().show(), set_model)
        .flag(Model, "garch; or gjr or egarch, with θ = (ω, α, γ, β)"),
    Key::new("order", |options: &Options| options.model.order().show(), set_order)
        .flag(Model, "How many α and β terms, as P,Q"),
    Key::new("start", |options: &Options| options.chosen_start().show(), set_start)
        .flag(Model, "data, sample-variance, zero, omega, unconditional, known:X2,VARIANCE, or known if simulated"),
    key!("mean", Options.mean).flag(Adjustment, "constant, or ar1 for a mean that follows the last return"),
    key!("clock", Options.clock)
        .flag(Adjustment, "none, time-of-day or weekday: a cycle in the returns' size to divide out"),
    key!("raw", Options.raw).switch(Reading, "Neither centre nor scale the returns"),
    key!("m", Options.m).flag(Test, "How many statistics are compared"),
    key!("r", Options.r).flag(Test, "How many of the top ranks are rejected; the level is 1 − r/m"),
    key!("seed", Options.seed).flag(Seed, "Fixes all random draws"),
    key!("statistic", Options.statistic).flag(Test, "paper, whitened, robust or likelihood, the sharpest"),
    key!("standardise", Options.standardise).switch(Test, "Centre and scale the residuals before permuting them"),
    key!("plane", Options.plane)
        .flag(Plane, "fitted, unit-variance, slice or drift. A model of another order has slices in place of fitted"),
    key!("x", Options.axes[0]),
    key!("y", Options.axes[1]),
    key!("held", Options.held).flag(Plane, "The θ that a slice goes through [default: the QMLE]"),
    key!("beyond", Options.beyond).switch(Plane, "Test α + β ≥ 1 too"),
    key!("grid", Options.grid).flag(Grid, "Cells a side, all of them tested [default: as fine as stays quick]"),
    key!("fits", Options.fits),
    key!("unit", Options.unit).flag(
        Unit,
        "The returns that ω is for: scaled (as analysed), data (log returns as fractions), percent, or another power of \
         ten times the fractions, as 1e3 [default: scaled for --theta, the likeliest for --fit]",
    ),
    Key::new("tail", |options: &Options| options.risk.tail.to_string(), set_tail)
        .flag(Tail, "The chance of a return beyond the value at risk"),
    key!("side", Options.risk.side).flag(Tail, "loss, or gain for the upper tail"),
    key!("horizon", Options.risk.horizon)
        .flag(Horizon, "The figures are for the total of so many returns, from 1 to 250"),
    Key::new("amount", |options: &Options| joined(options.risk.amount, ""), set_amount)
        .flag(Horizon, "What is held, to give the figures in money too"),
    key!("window", Options.risk.window)
        .flag(Backtest, "How many returns each fit of a backtest uses [default: 1000, or half the series if less]"),
    key!("refit", Options.risk.refit).flag(Backtest, "That fit is renewed after so many steps"),
];

pub static READING: &[Key<ReadOptions>] = &[
    key!("column", ReadOptions.column).flag(Reading, "A header, or a column's number from 1"),
    key!("kind", ReadOptions.kind).flag(
        Reading,
        "prices; returns, as fractions; returns-percent; amounts, such as profits or points; or differences, for prices \
         that may be negative",
    ),
    key!("return-type", ReadOptions.return_type)
        .flag(Reading, "How a column of returns was computed: log or simple [default: by its heading, or else log]"),
    key!("ticker", ReadOptions.ticker).flag(Reading, "The ticker to keep, or * for all as one series"),
    key!("dates", ReadOptions.dates).flag(Reading, "day-first, month-first or year-first"),
    key!("decimal", ReadOptions.decimal).flag(Reading, "The decimal mark: point or comma"),
    key!("repeats", ReadOptions.repeats).flag(Reading, "Which value to keep where a date has several: first or last"),
    key!("rows", ReadOptions.rows)
        .flag(Reading, "The rows' order where their times leave it in doubt: oldest-first, newest-first or by-date"),
    key!("sheet", ReadOptions.sheet).flag(Reading, "A sheet's name or an archive's file, or its number from 1"),
    key!("from", ReadOptions.from).flag(Reading, "The first day to keep, as 2014-01-31"),
    key!("to", ReadOptions.to).flag(Reading, "The last day to keep"),
    key!("reverse", ReadOptions.reverse).switch(Reading, "Rows without dates are newest first"),
];

fn set_model(options: &mut Options, text: &str) -> Result<()> {
    ModelKind::parse("model", text).map(|kind| options.model = kind.with_order(options.model.order()))
}

fn set_order(options: &mut Options, text: &str) -> Result<()> {
    let order = Order::parse("order", text)?;
    let model = options.model.kind().with_order(order);
    ensure!(
        model.order() == order,
        "{} has one lag of each kind, so its order must be 1,1; found {order}.",
        model.title()
    );
    options.model = model;
    Ok(())
}

fn set_start(options: &mut Options, text: &str) -> Result<()> {
    let Special(given) = Value::parse("start", text)?;
    (options.start, options.uses_true_start) = (given.unwrap_or(Start::Data), given.is_none());
    Ok(())
}

fn set_tail(options: &mut Options, text: &str) -> Result<()> {
    share("tail", text).map(|tail| options.risk.tail = tail)
}

fn set_amount(options: &mut Options, text: &str) -> Result<()> {
    Option::parse("amount", text).map(|amount| options.risk.amount = amount.map(|Amount(sum)| sum))
}

impl Options {
    /// Sets one option from its key and its text, as a link writes them. Set `model` before `order`.
    ///
    /// ```
    /// let mut options = scope_garch::Options::default();
    /// options.set("tail", "1 %")?;
    /// assert_eq!(options.risk.tail, 0.01);
    /// # Ok::<(), scope_garch::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such key, or if the text is no value of it. The options are checked together when they are used.
    pub fn set(&mut self, key: &str, text: &str) -> Result<()> {
        (Key::find(OPTIONS, key)?.set)(self, text)
    }
}

impl ReadOptions {
    /// Sets one option from its key and its text, as a link writes them.
    ///
    /// # Errors
    /// If there is no such key, or if the text is no value of it.
    pub fn set(&mut self, key: &str, text: &str) -> Result<()> {
        (Key::find(READING, key)?.set)(self, text)
    }
}

impl Serialize for Options {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_map(Key::pairs(OPTIONS, self))
    }
}

/// A key that is left out keeps its default.
impl<'de> Deserialize<'de> for Options {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        let (mut options, texts) = (Self::default(), BTreeMap::<String, String>::deserialize(deserializer)?);
        texts.iter().try_for_each(|(key, text)| options.set(key, text)).map_err(serde::de::Error::custom)?;
        Ok(options)
    }
}
