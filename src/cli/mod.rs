//! The `scope` command.

mod backtest;
mod check;
mod commands;
mod coverage;
mod field;
mod flags;
mod forecast;
mod input;
mod own_fit;
mod point;
mod report;
mod runner;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

use crate::support::error::Result;
use commands::{Arguments, Command};
use flags::Flags;
use runner::Runner;

/// A command's result, for programs and for people.
struct Output {
    json: String,
    text: String,
}

fn run(arguments: &Arguments, flags: &Flags) -> Result<Output> {
    // The quick commands take no threads, whatever the flag says.
    let runner = || Runner::new(arguments.threads, arguments.timing);
    let open = |file, needed: &[(&str, &str)]| {
        let mut input = input::open(file, flags, needed)?;
        input.settings.options.threads = arguments.threads;
        Result::Ok(input)
    };
    match &arguments.command {
        Command::Read(file) => point::read(&open(file, &[])?),
        Command::Fit(file) => point::fit(&open(file, &[])?),
        Command::Check(file) => check::run(&open(file, &[])?, &runner()?),
        Command::Test(own) => {
            let table = own.fit.as_deref().map(|path| own_fit::read_table(path, &own.file.path, flags)).transpose()?;
            own_fit::test(&open(&own.file, &[])?, table.as_ref(), own.theta.as_deref().unwrap_or_default())
        }
        Command::Region(own) | Command::Field(own) => field::run(open(&own.file, &[])?, own, &runner()?),
        Command::Forecast(file) => forecast::run(&open(file, &forecast::NEEDED)?, &runner()?, arguments.json),
        // A saved analysis may have a horizon, which does not apply here.
        Command::Backtest(own) => backtest::run(&open(&own.file, &[("horizon", "1")])?, &runner()?, own.csv),
        Command::Report(own) => {
            let published = Vec::from_iter(own.published.as_deref().map(|text| ("published", text)));
            report::run(&open(&own.file, &published)?, own, &runner()?)
        }
        Command::Coverage(own) => coverage::run(own, flags, &runner()?, arguments.threads),
    }
}

/// Runs the command line.
pub fn main() -> ExitCode {
    let matches = Arguments::command().mut_subcommands(flags::added_to).try_get_matches();
    let (arguments, matches) = match matches.and_then(|all| Ok((Arguments::from_arg_matches(&all)?, all))) {
        Ok(parsed) => parsed,
        Err(usage) => {
            _ = usage.print();
            return ExitCode::from(u8::from(usage.use_stderr()));
        }
    };
    let (command, matches) = matches.subcommand().unwrap_or(("", &matches));
    let printed = run(&arguments, &Flags { command, matches }).map_err(|error| error.to_string()).and_then(
        |Output { json, text }| match writeln!(
            std::io::stdout(),
            "{}",
            if arguments.json { json } else { text.replace('\u{a0}', " ") }
        ) {
            Err(cause) if cause.kind() != std::io::ErrorKind::BrokenPipe => {
                Err(format!("Cannot write the result: {cause}."))
            }
            _ => Ok(()),
        },
    );
    ExitCode::from(u8::from(
        printed.inspect_err(|message| _ = writeln!(std::io::stderr(), "scope: {message}")).is_err(),
    ))
}
