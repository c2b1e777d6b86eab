//! The section under the map of an asymmetric model: its news impact curve.

use super::screen::Screen;
use crate::field::Plane;
use crate::page::details::{Details, lack};
use crate::page::map::Shown;
use crate::present::figure::charts;
use crate::web::dom;

pub fn show(Shown { settings, data, scene, .. }: &Shown, details: &Details, screen: &Screen) {
    dom::show("news", settings.options.model.is_asymmetric() && scene.space().plane != Plane::Drift);
    dom::show("news-gjr", !settings.options.model.has_signed_asymmetry());
    dom::show("news-egarch", settings.options.model.has_signed_asymmetry());
    let band = details.band.value();
    let lack = if band.is_some() { String::new() } else { lack(details.band.failure(), scene) };
    ["news-note", "volatility-note"].iter().for_each(|id| dom::set_text(id, &lack));
    screen.draw("news-impact", 0.9, |figure| band.map(|band| charts::news_impact(figure, data, &band.news_impact)));
}
