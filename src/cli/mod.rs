//! The `scope` command.

mod arguments;
mod backtest;
mod check;
mod commands;
mod coverage;
mod field;
mod forecast;
mod input;
mod output;
mod own_fit;
mod point;
mod report;
mod runner;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;

use crate::analysis::Settings;
use crate::support::error::Result;
use commands::{Arguments, Command};
use output::Output;

fn run(arguments: &Arguments) -> Result<Output> {
    let runner = || runner::Runner::new(arguments.threads, arguments.timing);
    match &arguments.command {
        Command::Read { file } => point::read(&input::open_file(Settings::default(), file, &[])?),
        Command::Fit { subject } => point::fit(&input::open(subject, &[])?),
        Command::Check { subject, seed } => check::run(&input::open(subject, &[("seed", seed.clone())])?, &runner()?),
        Command::Test { subject, test, options } => {
            let table = options.fit.as_deref().map(|path| own_fit::read_table(path, subject)).transpose()?;
            let input = input::open(subject, &[test.pairs(), options.pairs()].concat())?;
            own_fit::test(&input, table.as_ref(), options.theta.as_deref().unwrap_or_default())
        }
        Command::Field { subject, test, options } => {
            let input = input::open(subject, &[test.pairs(), options.plane.pairs(&subject.model)].concat())?;
            field::run(&input, options, &runner()?)
        }
        Command::Forecast { subject, test, options } => {
            let input = input::open(subject, &[options.pairs(), test.pairs()].concat())?;
            forecast::run(&input, &runner()?, arguments.json)
        }
        Command::Backtest { subject, options } => {
            backtest::run(&input::open(subject, &options.pairs())?, &runner()?, options.csv)
        }
        Command::Report { subject, test, options } => {
            let pairs = [test.pairs(), options.pairs(&subject.model)].concat();
            report::run(
                &input::open_from(report::defaults()?, subject, &pairs)?,
                &subject.file.path,
                options,
                &runner()?,
            )
        }
        Command::Coverage { model, test, options } => coverage::run(model, test, options, &runner()?),
    }
}

/// Runs the command line.
pub fn main() -> ExitCode {
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(usage) => {
            _ = usage.print();
            return ExitCode::from(u8::from(usage.use_stderr()));
        }
    };
    let printed = run(&arguments).map_err(|error| error.to_string()).and_then(|Output { json, text }| {
        match writeln!(std::io::stdout(), "{}", if arguments.json { json } else { text.replace('\u{a0}', " ") }) {
            Err(cause) if cause.kind() != std::io::ErrorKind::BrokenPipe => {
                Err(format!("Cannot write the result: {cause}."))
            }
            _ => Ok(()),
        }
    });
    ExitCode::from(u8::from(
        printed.inspect_err(|message| _ = writeln!(std::io::stderr(), "scope: {message}")).is_err(),
    ))
}
