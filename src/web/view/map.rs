//! The heatmap and its readout.

use super::screen::Screen;
use crate::field::TestedCell;
use crate::formats::Tab;
use crate::garch::Model;
use crate::inference::Verdict;
use crate::page::State;
use crate::page::map::Shown;
use crate::present::figure::heatmap;
use crate::present::wording;
use crate::support::text::{joined, significant};
use crate::web::dom;

/// Says whether it drew. Until a new field has its first whole picture, the old one stays.
pub fn draw(state: &State, screen: &Screen) -> bool {
    let (id, scale) = match state.settings().view.tab {
        Tab::Map => ("field", 1.0),
        Tab::Steps => ("steps-field", 0.9),
        Tab::Risk | Tab::Lab => return false,
    };
    let Some(Shown { scene, settings, .. }) = &state.map.shown else { return false };
    let extras = heatmap::Extras { cursor: settings.view.cell, ..Default::default() };
    let paint = || screen.draw(id, scale, |figure| heatmap::draw(figure, scene, &extras));
    let Some(frame) = scene.can_be_drawn().then(paint).flatten() else { return false };
    let canvas = dom::by_id(id);
    dom::set_attribute(&canvas, "data-plot", &joined(frame.corner.into_iter().chain(frame.size), ","));
    dom::set_attribute(&canvas, "data-window", &joined(scene.window().sides(), ","));
    dom::set_flag(&canvas, "data-zoomed", scene.is_zoomed());
    dom::set_attribute(&canvas, "data-resolution", &scene.in_view().resolution().unwrap_or(0).to_string());
    show_readout(state);
    true
}

pub fn show_readout(state: &State) {
    let Some(shown) = &state.map.shown else { return };
    let tested = state.gesture.hover.or(shown.settings.view.cell).and_then(|point| shown.scene.cell_at(point));
    let hint = || {
        let of_mark = if shown.has_checks() { "QMLE: the quasi-maximum likelihood estimate. " } else { "" };
        format!("{of_mark}Point, tap or use the arrow keys to read a cell.")
    };
    dom::set_text("readout", &tested.map_or_else(hint, |tested| describe(shown, &tested)));

    let (readout, theta) = (dom::by_id("readout"), tested.and_then(|tested| tested.theta(&shown.scene.space().plane)));
    dom::set_attribute(&readout, "data-theta", &theta.map_or_else(String::new, |theta| joined(theta.theta(), ",")));
    dom::set_attribute(&readout, "data-rank", &tested.map_or(0, |tested| tested.cell.rank).to_string());
}

fn describe(shown: &Shown, tested: &TestedCell) -> String {
    let space = shown.scene.space();
    let coordinate = |(symbol, value)| format!("{symbol} = {}", significant(value, 4));
    let place = joined(space.plane.symbols().iter().zip(tested.point).map(coordinate), ", ");
    if tested.cell.rank == 0 {
        let is_within_bounds = space.plane.theta(tested.point, 0.0, 1.0).is_some_and(|theta| theta.is_within_bounds());
        let can_run_away = space.plane.model().is_some_and(Model::has_signed_asymmetry);
        let reason = match (space.admits(tested.point), space.plane.fits_omega()) {
            (false, _) => "its persistence is too high",
            (true, true) if can_run_away => "no ω fits, or the variance runs away",
            (true, true) => "no ω fits",
            (true, false) if is_within_bounds => "the variance runs away",
            (true, false) if can_run_away => "β is above 1",
            (true, false) => "a weight is negative",
        };
        return format!("{place}: outside the model, as {reason}.");
    }
    let verdict = Verdict { rank: tested.cell.rank as usize, m: shown.scene.problem().m, statistic: f64::NAN };
    let verdict = wording::verdict(&shown.settings.options, &verdict);
    match tested.theta(&space.plane) {
        Some(theta) => format!("{}. {verdict}{}", theta.describe(6), wording::omega_in_own_unit(&shown.data, &theta)),
        None => format!("{place}. {verdict}"),
    }
}
