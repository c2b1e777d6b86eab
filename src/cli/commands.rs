//! The commands, each with its groups of flags.

use clap::{Parser, Subcommand};

use super::arguments::{Backtest, Coverage, Field, File, Forecast, Model, Report, Subject, Test, Theta};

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
    Read {
        #[command(flatten)]
        file: File,
    },
    /// Fit the model by quasi-maximum likelihood
    Fit {
        #[command(flatten)]
        subject: Subject,
    },
    /// Look for signs that the model is wrong, and name the flags that may mend it
    Check {
        /// Fixes the shuffles [default: 1]
        #[arg(long)]
        seed: Option<String>,
        #[command(flatten)]
        subject: Subject,
    },
    /// Rank one θ, or another package's fit
    Test {
        #[command(flatten)]
        options: Theta,
        #[command(flatten)]
        subject: Subject,
        #[command(flatten)]
        test: Test,
    },
    /// Compute the rank field and its confidence region
    Field {
        #[command(flatten)]
        options: Field,
        #[command(flatten)]
        subject: Subject,
        #[command(flatten)]
        test: Test,
    },
    /// Forecast the value at risk and the expected shortfall, for the next return or the sum of several
    #[command(mut_arg("statistic", |flag| flag.help("paper, whitened, robust or likelihood [default: likelihood]")))]
    Forecast {
        #[command(flatten)]
        options: Forecast,
        #[command(flatten)]
        subject: Subject,
        #[command(flatten)]
        test: Test,
    },
    /// Count how often past returns went beyond their own value at risk
    Backtest {
        #[command(flatten)]
        options: Backtest,
        #[command(flatten)]
        subject: Subject,
    },
    /// Write a report as one HTML file, or its table as LaTeX, Markdown or cells
    #[command(mut_arg("statistic", |flag| flag.help("paper, whitened, robust or likelihood [default: likelihood]")))]
    Report {
        #[command(flatten)]
        options: Box<Report>,
        #[command(flatten)]
        subject: Subject,
        #[command(flatten)]
        test: Test,
    },
    /// Measure a method's coverage and area by simulation
    Coverage {
        #[command(flatten)]
        options: Coverage,
        #[command(flatten)]
        model: Model,
        #[command(flatten)]
        test: Test,
    },
}
