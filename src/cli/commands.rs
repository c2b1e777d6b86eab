//! The commands, each with the flags that are its own. [`flags`](super::flags) adds those that set an option.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use crate::analysis::{Group, Options};
use crate::formats::Settings;
use crate::inference::Method;
use crate::present::table::Style;

/// How far can a GARCH fit be trusted? Confidence regions by score permutation (Csáji 2016).
#[derive(Parser)]
// A remedy's flags are added to a command that may already have one of them.
#[command(name = "scope", version, args_override_self = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Print JSON
    #[arg(long, global = true, display_order = 100)]
    pub json: bool,
    /// Threads for long work; the result does not depend on them [default: all cores]
    #[arg(long, global = true, display_order = 100)]
    pub threads: Option<usize>,
    /// Report the computing time on standard error
    #[arg(long, global = true, display_order = 100)]
    pub timing: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Show what is understood of a file
    Read(File),
    /// Fit the model by quasi-maximum likelihood
    Fit(File),
    /// Look for signs that the model is wrong, and name the flags that may mend it
    Check(File),
    /// Rank one θ, or another package's fit
    Test(Test),
    /// Compute the confidence region, with the defaults that the page has
    Region(Field),
    /// The same with the paper's defaults: its own statistic, and only α + β < 1
    Field(Field),
    /// Forecast the value at risk and the expected shortfall, for the next return or the sum of several
    Forecast(File),
    /// Count how often past returns went beyond their own value at risk
    Backtest(Backtest),
    /// Write a report as one HTML file, or its table as LaTeX, Markdown or cells
    Report(Report),
    /// Measure a method's coverage and area by simulation
    Coverage(Coverage),
}

/// The options that a command has flags for.
pub fn groups(command: &str) -> Vec<Group> {
    use Group::*;
    let own: &[Group] = match command {
        "read" => return vec![Reading],
        "coverage" => return vec![Model, Test, Seed],
        "check" => &[Seed],
        "test" => &[Unit, Test, Seed],
        "region" | "field" => &[Plane, Grid, Test, Seed],
        "forecast" => &[Tail, Horizon, Grid, Test, Seed],
        "backtest" => &[Tail, Backtest, Seed],
        "report" => &[Plane, Grid, Tail, Horizon, Backtest, Test, Seed],
        _ => &[],
    };
    [own, &[Model, Adjustment, Reading]].concat()
}

/// Those of the page and the library, or else those of the paper.
pub fn defaults(command: &str) -> Settings {
    let is_sharp = ["region", "forecast", "report"].contains(&command);
    Settings::of(if is_sharp { Options::default() } else { Settings::default().options })
}

#[derive(Args)]
#[group(skip)]
pub struct File {
    /// Prices or returns as text or a workbook, an analysis saved as JSON, or - for standard input
    #[arg(value_name = "FILE")]
    pub path: PathBuf,
}

#[derive(Args)]
#[group(skip)]
pub struct Test {
    #[command(flatten)]
    pub file: File,
    /// ω, the α terms (and γ) and the β terms, as 0.23,0.44,0.33
    #[arg(long, allow_hyphen_values = true, required_unless_present = "fit")]
    pub theta: Option<String>,
    /// A file with a fit as arch, rugarch, fGarch, tseries, MATLAB, EViews, Stata or gretl prints it, or - for
    /// standard input. The table sets the model
    #[arg(long, value_name = "TABLE", conflicts_with = "theta")]
    pub fit: Option<PathBuf>,
}

#[derive(Args)]
#[group(skip)]
pub struct Field {
    #[command(flatten)]
    pub file: File,
    /// scope, ellipsoid, paper-ellipsoid, residual-bootstrap or lr-bootstrap
    #[arg(long, default_value = "scope")]
    pub method: Method,
    /// Print the tested cells as CSV
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
}

#[derive(Args)]
#[group(skip)]
pub struct Backtest {
    #[command(flatten)]
    pub file: File,
    /// Print a row for each day as CSV
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
}

#[derive(Args)]
#[group(skip)]
pub struct Report {
    #[command(flatten)]
    pub file: File,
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
    pub published: Option<String>,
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
