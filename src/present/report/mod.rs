//! A finished analysis as a file: a report to hand in, its figure, its cells, or all of it as JSON.

pub mod citations;
mod html;
mod methods;
mod sections;

use serde::{Deserialize, Serialize};

use super::figure::heatmap::{self, Extras};
use super::figure::{Theme, svg};
use super::scene::Scene;
use super::wording;
use crate::analysis::{Analysis, Conclusion};
use crate::field::Plane;
use crate::formats::Settings;
use crate::formats::document::{self, field_csv};
use crate::garch::{Model, Order};
use crate::support::error::{Result, ensure};
use crate::support::progress::Watcher;
use crate::support::text::{joined, named_enum, percent, quoted, shortened};
use crate::support::threads::Threads;

/// Of an exported map, in CSS pixels. At 3.4 inches, a column of a paper, its type is 7 points.
pub const FIGURE_SIZE: [f64; 2] = [680.0, 680.0];
pub const FIGURE_THEME: Theme = Theme { font: 20.0, ..Theme::LIGHT };

named_enum! {
    pub enum Format as "format" {
        Html = "html",
        Svg = "svg",
        Csv = "csv",
        Json = "json",
    }
}

/// How a report's link is made.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Sharing {
    /// The page's address, or nothing if it is not known.
    pub page: String,
    pub embeds_data: bool,
}

impl Sharing {
    /// From an address that the user gave for `setting`, with or without a fragment.
    pub fn new(setting: &str, address: Option<&str>, embeds_data: bool) -> Result<Self> {
        let page = address.and_then(|address| address.split('#').next()).unwrap_or_default();
        ensure!(
            address.is_none() || page.starts_with("https://") || page.starts_with("http://"),
            "{setting} must be an address that begins with https:// or http://; found {}.",
            quoted(page)
        );
        Ok(Self { page: page.into(), embeds_data })
    }
}

impl Format {
    pub fn media_type(self) -> &'static str {
        match self {
            Self::Html => "text/html",
            Self::Svg => "image/svg+xml",
            Self::Csv => "text/csv",
            Self::Json => "application/json",
        }
    }
}

/// `scene` shows the `analysis`. A report has its risk figures computed here.
pub fn write(
    format: Format,
    analysis: &Analysis,
    settings: &Settings,
    scene: &Scene,
    sharing: &Sharing,
    watcher: Watcher,
) -> Result<String> {
    Ok(match format {
        Format::Html => sections::report(analysis, settings, scene, sharing, watcher)?,
        Format::Svg => {
            let title = &figure_title(analysis.conclusion());
            let extras = Extras { title, ..Extras::default() };
            svg(FIGURE_SIZE, FIGURE_THEME, &title.join(". "), |figure| _ = heatmap::draw(figure, scene, &extras))
        }
        Format::Csv => field_csv(&analysis.search),
        Format::Json => document::json(analysis.conclusion(), settings),
    })
}

/// The report of an analysis that no page has shown.
pub fn of_analysis(analysis: &Analysis, settings: &Settings, sharing: &Sharing, watcher: Watcher) -> Result<String> {
    let mut scene = Scene::of_analysis(analysis, settings);
    scene.finish(&Threads::new(analysis.options.threads)?, watcher)?;
    sections::report(analysis, settings, &scene, sharing, watcher)
}

/// What the figure shows, of which data, and how it was made.
pub fn figure_title(conclusion: Conclusion) -> [String; 3] {
    let (plane, level) = (conclusion.space().plane, percent(conclusion.options.level()));
    let what = if matches!(plane, Plane::Slice { .. }) { "A slice of the" } else { "The" };
    let heading = format!("{what} {level} confidence region for {}", plane.symbols().join(" and "));
    [heading, shortened(&wording::subject(conclusion.data), 70), wording::design(conclusion)]
}

/// Such as "scope-s-p-500-2014-gjr.svg".
pub fn file_name(conclusion: Conclusion, extension: &str) -> String {
    let model = match conclusion.space().plane.model() {
        Some(model @ Model::Garch(Order { p, q })) if !model.has_map() => format!("garch-{p}-{q}"),
        Some(model) => model.kind().to_string(),
        None => "drift".into(),
    };
    let words = conclusion.data.name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    format!("{}-{model}.{extension}", joined(["scope"].into_iter().chain(words.take(6)), "-").to_ascii_lowercase())
}
