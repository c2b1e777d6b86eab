//! The panels that fold away beside the heatmap.

use super::screen::Screen;
use super::{checks, comparison, news, own_fits};
use crate::analysis::Estimate;
use crate::field::{Plane, Summary};
use crate::garch::Params;
use crate::inference::Method;
use crate::page::State;
use crate::page::action::Panel;
use crate::page::details::Details;
use crate::page::map::Shown;
use crate::present::figure::charts;
use crate::present::{table, wording};
use crate::support::text::percent;
use crate::web::dom;

/// From the areas within the triangle and beyond it.
fn area_text(areas: Option<[f64; 2]>) -> String {
    match areas {
        None => "…".into(),
        Some([within, beyond]) if beyond < 1e-9 => percent(within),
        Some([within, beyond]) => format!("{} ({} beyond the triangle)", percent(within + beyond), percent(beyond)),
    }
}

pub fn show_rivals(state: &State) {
    let Some(scene) = state.map.scene() else { return };
    dom::show("published-row", scene.has_published());
    dom::set_text("area-scope", &area_text(scene.summary().map(Summary::areas)));
    for &method in Method::ALL.iter().filter(|method| method.is_rival()) {
        let texts = scene.rival(method).map(|rival| (area_text(rival.areas(scene.r)), rival.failures().describe()));
        let (area, failures) = texts.unwrap_or_default();
        dom::set_text(&format!("area-{method}"), &area);
        dom::set_text(&format!("troubles-{method}"), &failures);
    }
}

pub fn show(state: &State, screen: &Screen) {
    let (Some(shown), details) = (&state.map.shown, &state.details) else { return };
    let is_garch = shown.scene.space().plane != Plane::Drift;
    ["volatility-panel", "models-panel", "test-panel"].iter().for_each(|id| dom::show(id, is_garch));
    show_ranges(shown, is_garch);
    dom::set_list("caveats", &if is_garch { caveats(shown, details) } else { Vec::new() });
    checks::show_panel(state, shown, screen);
    comparison::show(state, shown, screen);
    if details.is_open(Panel::Ranges) {
        let band = details.band.value();
        screen.draw("volatility", 0.85, |figure| band.map(|band| charts::volatility(figure, &shown.data, band)));
    }
    let small_print = wording::small_print(&shown.settings.options, shown.scene.space(), &shown.data);
    dom::show("small-print-panel", !small_print.is_empty());
    dom::set_list("small-print", &small_print);
    own_fits::show(shown, details);
    news::show(shown, details, screen);
}

fn show_ranges(shown: &Shown, is_garch: bool) {
    let (mut rows, mut findings) = (Vec::new(), Vec::new());
    if let Some(conclusion) = shown.conclusion() {
        (rows, findings) = (table::rows(conclusion), wording::findings(conclusion));
    } else if let Some(estimate) = &shown.estimate {
        rows = table::own_rows(
            shown.scene.space(),
            &shown.data,
            None,
            estimate.marked(&shown.settings.options),
            &estimate.drift,
        );
    }
    let is_by_t = shown.settings.options.marks_t_estimate();
    if let Some(Estimate { fit, t_fit, .. }) = shown.estimate.as_ref().filter(|_| is_garch) {
        let sentence = |name: &str, theta: &Params| {
            format!("The {name} is {}.{}", theta.describe(3), wording::omega_in_own_unit(&shown.data, theta))
        };
        findings.extend(is_by_t.then(|| sentence("t estimate, which weighs large moves down,", &t_fit.params)));
        findings.push(sentence("Gaussian quasi-maximum likelihood estimate (QMLE)", &fit.params));
    }
    dom::set_text("estimate-heading", if is_by_t { "t estimate ± s.e." } else { "Estimate ± s.e." });
    dom::set_rows("ranges", &rows.into_iter().map(Vec::from).collect::<Vec<_>>());
    dom::set_list("findings", &findings);
}

fn caveats(shown: &Shown, details: &Details) -> Vec<String> {
    let mut caveats =
        shown.estimate.as_ref().map_or_else(Vec::new, |all| all.marked(&shown.settings.options).caveats());
    if let Some(large_moves) = details.large_moves.result() {
        caveats.push(wording::note_on_qmle(&shown.settings.options, large_moves.clone().ok().flatten()));
    }
    caveats
}
