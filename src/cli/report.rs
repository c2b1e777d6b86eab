//! `scope report`.

use serde_json::json;

use super::arguments::Report;
use super::input::Input;
use super::output::Output;
use super::runner::Runner;
use crate::analysis::link::Link;
use crate::analysis::{OPENING, Settings};
use crate::inference::Method;
use crate::report::{self, Sharing};
use crate::support::error::{Result, error};

/// Those that the page opens with.
pub fn defaults() -> Result<Settings> {
    Ok(Link::parse(OPENING)?.settings)
}

pub fn run(input: &Input, options: &Report, runner: &Runner) -> Result<Output> {
    input.check_plane(&options.plane)?;
    let sharing = Sharing::new("--page", options.page.as_deref(), options.embed)?;
    let analysis = runner.analyse(input, Method::Scope)?;
    let text = match options.table {
        Some(style) => analysis.conclusion().table_as(style),
        None => runner.watch(|threads, watcher| report::of_analysis(&analysis, &sharing, threads, watcher))?,
    };
    let json = json!({ "text": text }).to_string();
    let Some(path) = &options.output else {
        return Ok(Output { json, text: text.trim_end_matches('\n').into() });
    };
    std::fs::write(path, text).map_err(|cause| error!("Cannot write {}: {cause}.", path.display()))?;
    Ok(Output { json, text: format!("Wrote {}.", path.display()) })
}
