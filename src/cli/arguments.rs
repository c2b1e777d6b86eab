//! The flags. Most are passed on as text to the settings, which check them as they do for the page.

use std::path::PathBuf;

use clap::Args;

use crate::garch::{Coordinate, ModelKind, Order};
use crate::inference::Method;
use crate::present::table::Style;

/// A setting's key, and its text if the flag was given.
pub type Pair = (&'static str, Option<String>);

/// Of `--name` and `--no-name`, only the one that was given last is set.
fn switch(on: bool, off: bool) -> Option<String> {
    (on || off).then(|| u8::from(on).to_string())
}

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Reading")]
pub struct File {
    /// Prices or returns as text or a workbook, an analysis saved as JSON, or - for standard input
    #[arg(value_name = "FILE")]
    pub path: PathBuf,
    /// A header, or a column's number from 1
    #[arg(long)]
    column: Option<String>,
    /// prices; returns, as fractions; returns-percent; amounts, such as profits or points; or differences, for prices
    /// that may be negative
    #[arg(long)]
    kind: Option<String>,
    /// How a column of returns was computed: log or simple [default: by its heading, or else log]
    #[arg(long)]
    return_type: Option<String>,
    /// The ticker to keep, or * for all as one series
    #[arg(long)]
    ticker: Option<String>,
    /// day-first, month-first or year-first
    #[arg(long)]
    dates: Option<String>,
    /// The decimal mark: point or comma
    #[arg(long)]
    decimal: Option<String>,
    /// Which value to keep where a date has several: first or last
    #[arg(long)]
    repeats: Option<String>,
    /// The rows' order where their times leave it in doubt: oldest-first, newest-first or by-date
    #[arg(long)]
    rows: Option<String>,
    /// A sheet's name or an archive's file, or its number from 1
    #[arg(long)]
    sheet: Option<String>,
    /// The first day to keep, as 2014-01-31
    #[arg(long)]
    from: Option<String>,
    /// The last day to keep
    #[arg(long)]
    to: Option<String>,
    /// Rows without dates are newest first
    #[arg(long)]
    reverse: bool,
    /// Rows without dates are oldest first
    #[arg(long, overrides_with = "reverse")]
    no_reverse: bool,
    /// Neither centre nor scale the returns
    #[arg(long)]
    raw: bool,
    /// Centre and scale the returns
    #[arg(long, overrides_with = "raw")]
    no_raw: bool,
}

impl File {
    pub fn pairs(&self) -> Vec<Pair> {
        vec![
            ("column", self.column.clone()),
            ("kind", self.kind.clone()),
            ("return-type", self.return_type.clone()),
            ("ticker", self.ticker.clone()),
            ("dates", self.dates.clone()),
            ("decimal", self.decimal.clone()),
            ("repeats", self.repeats.clone()),
            ("rows", self.rows.clone()),
            ("sheet", self.sheet.clone()),
            ("from", self.from.clone()),
            ("to", self.to.clone()),
            ("reverse", switch(self.reverse, self.no_reverse)),
            ("raw", switch(self.raw, self.no_raw)),
        ]
    }
}

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Model")]
pub struct Model {
    /// garch; or gjr or egarch, with θ = (ω, α, γ, β) [default: garch]
    #[arg(long)]
    pub model: Option<String>,
    /// How many α and β terms [default: 1,1]
    #[arg(long, value_name = "P,Q")]
    pub order: Option<String>,
    /// data, sample-variance, zero, omega, unconditional, known:X2,VARIANCE, or known if simulated [default: data]
    #[arg(long)]
    pub start: Option<String>,
}

impl Model {
    pub fn pairs(&self) -> Vec<Pair> {
        vec![("model", self.model.clone()), ("order", self.order.clone()), ("start", self.start.clone())]
    }
}

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Model")]
pub struct Adjustments {
    /// constant, or ar1 for a mean that follows the last return [default: constant]
    #[arg(long)]
    mean: Option<String>,
    /// none, time-of-day or weekday: a cycle in the returns' size to divide out [default: none]
    #[arg(long)]
    clock: Option<String>,
}

impl Adjustments {
    pub fn pairs(&self) -> Vec<Pair> {
        vec![("mean", self.mean.clone()), ("clock", self.clock.clone())]
    }
}

// The data, and the model that is fitted to them.
#[derive(Args)]
#[group(skip)]
pub struct Subject {
    #[command(flatten)]
    pub file: File,
    #[command(flatten)]
    pub model: Model,
    #[command(flatten)]
    pub adjustments: Adjustments,
}

#[derive(Args)]
#[group(skip)]
#[command(next_help_heading = "Test")]
pub struct Test {
    /// How many statistics are compared [default: 100]
    #[arg(short, allow_hyphen_values = true)]
    m: Option<String>,
    /// How many of the top ranks are rejected; the level is 1 − r/m [default: 10]
    #[arg(short, allow_hyphen_values = true)]
    r: Option<String>,
    /// Fixes all random draws [default: 1]
    #[arg(long)]
    seed: Option<String>,
    /// paper, whitened, robust or likelihood, the sharpest [default: paper]
    #[arg(long)]
    statistic: Option<String>,
    /// Centre and scale the residuals before permuting them
    #[arg(long)]
    standardise: bool,
    /// Permute the residuals as they are
    #[arg(long, overrides_with = "standardise")]
    no_standardise: bool,
}

impl Test {
    pub fn pairs(&self) -> Vec<Pair> {
        let Self { m, r, seed, statistic, standardise, no_standardise } = self;
        vec![
            ("m", m.clone()),
            ("r", r.clone()),
            ("seed", seed.clone()),
            ("statistic", statistic.clone()),
            ("standardise", switch(*standardise, *no_standardise)),
        ]
    }
}

#[derive(Args)]
#[group(skip)]
pub struct Theta {
    /// ω, the α terms (and γ) and the β terms, as 0.23,0.44,0.33
    #[arg(long, allow_hyphen_values = true, required_unless_present = "fit")]
    pub theta: Option<String>,
    /// A file with a fit as arch, rugarch, fGarch, tseries, MATLAB, EViews, Stata or gretl prints it, or - for
    /// standard input. The table sets the model
    #[arg(long, value_name = "TABLE", conflicts_with = "theta")]
    pub fit: Option<PathBuf>,
    /// The returns that ω is for: scaled (as analysed), data (log returns as fractions), percent, or another
    /// power of ten times the fractions, as 1e3 [default: scaled for --theta, the likeliest for --fit]
    #[arg(long)]
    unit: Option<String>,
}

impl Theta {
    pub fn pairs(&self) -> Vec<Pair> {
        vec![("unit", self.unit.clone())]
    }
}

#[derive(Args)]
#[group(skip)]
pub struct Plane {
    /// Cells a side, all of them tested [default: as fine as stays quick]
    #[arg(long)]
    pub grid: Option<String>,
    /// fitted, unit-variance, slice or drift [default: fitted, or slice for other orders]
    #[arg(long)]
    pub plane: Option<String>,
    /// A slice's two parameters, as beta,omega or alpha,alpha2; or two of alpha, tilt and beta for a GJR map, or
    /// of alpha, gamma and beta for an EGARCH map
    #[arg(long, value_name = "X,Y")]
    axes: Option<String>,
    /// The θ that a slice goes through [default: the QMLE]
    #[arg(long, value_name = "THETA", allow_hyphen_values = true)]
    held: Option<String>,
    /// Test α + β ≥ 1 too
    #[arg(long)]
    beyond: bool,
    /// Stop the search at α + β = 1
    #[arg(long, overrides_with = "beyond")]
    no_beyond: bool,
}

#[derive(Args)]
#[group(skip)]
pub struct Field {
    #[command(flatten)]
    pub plane: Plane,
    /// scope, ellipsoid, paper-ellipsoid, residual-bootstrap or lr-bootstrap
    #[arg(long, default_value = "scope")]
    pub method: Method,
    /// Print the tested cells as CSV
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
}

/// `--axes` means a slice, unless it names the axes of an asymmetric model's map.
fn are_axes_of_a_map(axes: &str, flags: &Model) -> bool {
    let models = ModelKind::ALL.iter().map(|kind| kind.with_order(Order::GARCH11));
    models.filter(|model| model.is_asymmetric()).any(|model| {
        let is_on_map = |name: &str| Coordinate::ALL.iter().any(|&axis| model.axis(axis).name == name);
        let is_only_on_map = |name: &str| is_on_map(name) && !model.layout().names().contains(&name.into());
        let is_chosen = flags.model == Some(model.kind().to_string());
        axes.split(',').any(is_only_on_map) || (is_chosen && axes.split(',').all(is_on_map))
    })
}

impl Plane {
    pub fn pairs(&self, model: &Model) -> Vec<Pair> {
        let implies_slice =
            self.held.is_some() || self.axes.as_deref().is_some_and(|axes| !are_axes_of_a_map(axes, model));
        let axes = self.axes.as_deref().map(|axes| axes.split_once(',').unwrap_or((axes, "")));
        vec![
            ("grid", self.grid.clone()),
            ("plane", self.plane.clone().or_else(|| implies_slice.then(|| "slice".into()))),
            ("x", axes.map(|(x, _)| x.into())),
            ("y", axes.map(|(_, y)| y.into())),
            ("held", self.held.clone()),
            ("beyond", switch(self.beyond, self.no_beyond)),
        ]
    }
}

#[derive(Args)]
#[group(skip)]
pub struct Tail {
    /// The chance of a return beyond the quantile [default: 0.05]
    #[arg(long, allow_hyphen_values = true)]
    tail: Option<String>,
    /// loss, or gain for the upper tail [default: loss]
    #[arg(long)]
    side: Option<String>,
}

impl Tail {
    fn pairs(&self) -> [Pair; 2] {
        [("tail", self.tail.clone()), ("side", self.side.clone())]
    }
}

#[derive(Args)]
#[group(skip)]
pub struct Risk {
    #[command(flatten)]
    tail: Tail,
    /// The figures are for the total of so many returns, from 1 to 250 [default: 1]
    #[arg(long, allow_hyphen_values = true)]
    horizon: Option<String>,
    /// What is held, to give the figures in money too
    #[arg(long, allow_hyphen_values = true)]
    amount: Option<String>,
}

impl Risk {
    fn pairs(&self) -> Vec<Pair> {
        [self.tail.pairs(), [("horizon", self.horizon.clone()), ("amount", self.amount.clone())]].concat()
    }
}

#[derive(Args)]
#[group(skip)]
pub struct Forecast {
    #[command(flatten)]
    risk: Risk,
    /// Cells a side of the region behind the range [default: as fine as stays quick]
    #[arg(long)]
    grid: Option<String>,
}

impl Forecast {
    /// With the settings that the range's promise needs.
    pub fn pairs(&self) -> Vec<Pair> {
        let sharp = [("statistic", "likelihood"), ("plane", "fitted"), ("beyond", "1"), ("x", ""), ("y", "")];
        let own = self.risk.pairs().into_iter().chain([("grid", self.grid.clone())]);
        sharp.into_iter().map(|(key, text)| (key, Some(text.into()))).chain(own).collect()
    }
}

#[derive(Args)]
#[group(skip)]
pub struct Rolling {
    /// How many returns each fit of a backtest is to [default: 1000, or half the series if that is less]
    #[arg(long, allow_hyphen_values = true)]
    window: Option<String>,
    /// That fit is renewed after so many steps [default: 20]
    #[arg(long, allow_hyphen_values = true)]
    refit: Option<String>,
}

impl Rolling {
    pub fn pairs(&self) -> [Pair; 2] {
        [("window", self.window.clone()), ("refit", self.refit.clone())]
    }
}

#[derive(Args)]
#[group(skip)]
pub struct Backtest {
    #[command(flatten)]
    tail: Tail,
    #[command(flatten)]
    rolling: Rolling,
    /// Fixes the shuffles of the test for bunching [default: 1]
    #[arg(long)]
    seed: Option<String>,
    /// Print a row for each day as CSV
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
}

impl Backtest {
    pub fn pairs(&self) -> Vec<Pair> {
        // A saved analysis may have a horizon, which does not apply here.
        let own = [("horizon", Some("1".into())), ("seed", self.seed.clone())];
        [self.tail.pairs(), self.rolling.pairs(), own].concat()
    }
}

#[derive(Args)]
#[group(skip)]
pub struct Report {
    /// The file to write, or - for standard output [default: -]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Only the table of estimates and ranges: latex, markdown, or cells for a spreadsheet
    #[arg(long, value_name = "STYLE")]
    pub table: Option<Style>,
    /// The address of a ScoPe page, for the link that reproduces the report
    #[arg(long, value_name = "URL")]
    pub page: Option<String>,
    /// Put the data in that link
    #[arg(long)]
    pub embed: bool,
    /// Leave the data out of that link
    #[arg(long, overrides_with = "embed")]
    no_embed: bool,
    /// 1 to outline the paper's own region beside a sharper one, or 0 [default: 1]
    #[arg(long)]
    published: Option<String>,
    #[command(flatten)]
    pub plane: Plane,
    #[command(flatten)]
    risk: Risk,
    #[command(flatten)]
    rolling: Rolling,
}

impl Report {
    pub fn pairs(&self, model: &Model) -> Vec<Pair> {
        let own = vec![("published", self.published.clone())];
        [own, self.plane.pairs(model), self.risk.pairs(), self.rolling.pairs().into()].concat()
    }
}

#[derive(Args)]
#[group(skip)]
pub struct Coverage {
    /// The true ω, α terms and β terms [default: 0.23,0.44,0.33; for gjr, ω, α, γ and β: 0.23,0.22,0.44,0.33; for
    /// egarch: -0.26,0.3,-0.15,0.85]
    #[arg(long, allow_hyphen_values = true)]
    pub theta: Option<String>,
    /// gaussian, logistic, laplace, student-t:DF, skewed or discrete
    #[arg(long, default_value = "gaussian")]
    pub noise: String,
    /// Returns in each sample
    #[arg(short, default_value = "100")]
    pub n: String,
    /// How many samples
    #[arg(long, default_value_t = 1000)]
    pub trials: usize,
    /// scope, ellipsoid, paper-ellipsoid, residual-bootstrap or lr-bootstrap
    #[arg(long, default_value = "scope")]
    pub method: Method,
    /// unit-variance, fitted, or the slice through the true θ [default: unit-variance if θ lies in it, else slice]
    #[arg(long)]
    pub plane: Option<String>,
    /// Centre and scale each sample, as a user's series is [default in the fitted plane]
    #[arg(long, overrides_with = "raw", alias = "no-raw")]
    pub scale: bool,
    /// Leave each sample as simulated [default in the other planes]
    #[arg(long, alias = "no-scale")]
    pub raw: bool,
    /// Random points a trial that measure the area; 0 to skip it
    #[arg(long, default_value_t = 64)]
    pub area_points: usize,
}
