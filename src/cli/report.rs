//! `scope report`.

use std::path::Path;

use same_file::Handle;
use serde_json::json;

use super::Output;
use super::commands::Report;
use super::input::{Input, is_standard_stream};
use super::runner::Runner;
use crate::library::Region;
use crate::present::report::{self, Sharing};
use crate::present::table;
use crate::support::error::{Result, ensure, error};

pub fn run(input: &Input, own: &Report, runner: &Runner) -> Result<Output> {
    let output = own.output.as_deref().filter(|path| !is_standard_stream(path));
    output.map(|output| refuse_to_overwrite(&own.file.path, output)).transpose()?;
    let sharing = Sharing::new("--page", own.page.as_deref(), own.embed)?;
    let Region { analysis, .. } = &runner.region(input)?;
    let text = match own.table {
        Some(style) => table::in_style(analysis.conclusion(), style),
        None => runner.watch(|watcher| report::of_analysis(analysis, &input.settings, &sharing, watcher))?,
    };
    let json = json!({ "text": text }).to_string();
    let Some(path) = output else {
        return Ok(Output { json, text: text.trim_end_matches('\n').into() });
    };
    std::fs::write(path, text).map_err(|cause| error!("Cannot write {}: {cause}.", path.display()))?;
    Ok(Output { json, text: format!("Wrote {}.", path.display()) })
}

/// One file can have several names, and can be standard input too.
fn refuse_to_overwrite(source: &Path, output: &Path) -> Result<()> {
    // Opening a pipe would wait for its other end.
    let handle = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let read = if is_standard_stream(source) { Handle::stdin().ok() } else { handle(source) };
    ensure!(
        read.is_none() || read != handle(output),
        "{} holds the data, and the report would overwrite them. Choose another name for -o.",
        output.display()
    );
    Ok(())
}
