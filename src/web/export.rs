//! Passing a result on: as a link, a figure, a table or a whole analysis.

use wasm_bindgen::prelude::*;

use super::app::App;
use super::dom;
use super::figure::{Figure, Theme, heatmap};
use crate::analysis::Source;
use crate::analysis::document::{Report, field_csv};

/// In CSS pixels. At 3.4 inches, a column of a paper, its type is 7 points.
const FIGURE_SIZE: [f64; 2] = [680.0, 680.0];
const FIGURE_THEME: Theme = Theme { font: 20.0, ..Theme::LIGHT };
const PNG_DENSITY: f64 = 3.0;

pub fn copy_link(app: &mut App) {
    app.flush_address();
    let lacks_data = app.settings.source == Source::Own && !app.address.embeds_data;
    let done = Closure::once_into_js(move |copied: bool| {
        let lead = if copied { "Link copied." } else { "Copy the link from the address bar." };
        dom::set_text(
            "share-note",
            &format!("{lead}{}", if lacks_data { " It holds your settings but not your data." } else { "" }),
        );
    });
    app.host.copy(&dom::window().location().href().unwrap_or_default(), &done);
}

pub fn save(app: &App, format: &str) {
    let finished =
        app.main.parts().and_then(|(scene, shown)| Some((scene, shown, shown.estimate.as_ref()?, scene.summary()?)));
    let Some((scene, shown, estimate, summary)) = finished else {
        return dom::set_text("share-note", "The field is not finished yet. Let it finish, then export.");
    };
    let words = shown.data.name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).take(6);
    let name =
        format!("{}.{format}", crate::support::text::joined(["scope"].into_iter().chain(words), "-").to_lowercase());
    let settings = &shown.settings;
    let title = format!(
        "{} (n = {}, m = {}, r = {})",
        crate::support::text::shortened(&shown.data.name, 36),
        shown.data.returns.len(),
        settings.m,
        settings.r
    );
    let draw = |figure: &mut Figure| _ = heatmap::draw(figure, scene, None, Some(&title));
    match format {
        "png" => {
            let canvas = Figure::new_canvas();
            Figure::on_canvas(&canvas, FIGURE_SIZE, PNG_DENSITY, FIGURE_THEME, draw);
            app.host.download_canvas(&name, &canvas);
        }
        "svg" => app.host.download(&name, "image/svg+xml", &Figure::as_svg(FIGURE_SIZE, FIGURE_THEME, draw)),
        "csv" => app.host.download(&name, "text/csv", &field_csv(&scene.survey, scene.cut())),
        _ => app.host.download(
            &name,
            "application/json",
            &Report::new(settings, &shown.data, estimate, &scene.survey, summary).json(),
        ),
    }
    dom::set_text("share-note", &format!("Saved {name}."));
}
