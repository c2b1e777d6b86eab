//! A finished result as a figure, a table or a whole analysis.

use super::action::Format;
use super::effect::Effect;
use super::map::Shown;
use crate::analysis::document::{Report, field_csv};
use crate::support::text::{joined, shortened};

/// The file's name and the effect that saves it. None while the field is unfinished.
pub fn export(shown: &Shown, format: Format) -> Option<(String, Effect)> {
    let Shown { scene, data, settings, .. } = shown;
    let (estimate, summary, survey) = (shown.estimate.as_ref()?, scene.summary()?, &scene.search.survey);
    let words = data.name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).take(6);
    let file_name = format!("{}.{format}", joined(["scope"].into_iter().chain(words), "-").to_lowercase());
    let title =
        format!("{} (n = {}, m = {}, r = {})", shortened(&data.name, 36), data.returns.len(), settings.m, settings.r);
    let name = file_name.clone();
    let effect = match format {
        Format::Png => Effect::SavePng { name, title },
        Format::Svg => Effect::SaveSvg { name, title },
        Format::Csv => Effect::SaveText { name, media_type: "text/csv", text: field_csv(survey, scene.cut()) },
        Format::Json => {
            let text = Report::new(settings, data, estimate, survey, summary).json();
            Effect::SaveText { name, media_type: "application/json", text }
        }
    };
    Some((file_name, effect))
}
