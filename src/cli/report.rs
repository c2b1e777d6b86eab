//! `scope report`.

use std::path::Path;

use same_file::Handle;
use serde_json::json;

use super::arguments::Report;
use super::input::{Input, is_standard_stream};
use super::output::Output;
use super::runner::Runner;
use crate::analysis::{OPENING, Settings};
use crate::formats::link::Link;
use crate::inference::Method;
use crate::present::report::{self, Sharing};
use crate::support::error::{Result, ensure, error};

/// Those that the page opens with.
pub fn defaults() -> Result<Settings> {
    Ok(Link::parse(OPENING)?.settings)
}

/// `source` is the file that was read.
pub fn run(input: &Input, source: &Path, options: &Report, runner: &Runner) -> Result<Output> {
    let output = options.output.as_deref().filter(|path| !is_standard_stream(path));
    output.map(|output| refuse_to_overwrite(source, output)).transpose()?;
    input.check_plane(&options.plane)?;
    let sharing = Sharing::new("--page", options.page.as_deref(), options.embed)?;
    let analysis = runner.analyse(input, Method::Scope)?;
    let text = match options.table {
        Some(style) => analysis.conclusion().table_as(style),
        None => runner.watch(|threads, watcher| report::of_analysis(&analysis, &sharing, threads, watcher))?,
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
