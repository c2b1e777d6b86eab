//! What each control and button does to the settings.

use web_sys::Element;

use super::app::App;
use super::state::Pace;
use super::{dom, export};
use crate::analysis::{Settings, Source, Special, Tab, link};
use crate::field::{PlaneKind, Point, Window};
use crate::garch::Order;
use crate::inference::Method;

/// The m that "steadier outline" moves to.
pub const STEADY_M: usize = 1000;
const BUTTON_ZOOM: f64 = 0.5;

impl App {
    /// A control offers a setting's text.
    pub fn set(&mut self, key: &str, text: &str) {
        self.refusals.retain(|(refused, _)| refused != key);
        let mut draft = self.draft.clone();
        if let Err(error) = draft.set(key, text) {
            self.refusals.push((key.into(), error.message));
            return self.update();
        }
        if draft != self.draft {
            if key == "sample" {
                self.switch_source(draft.source);
            } else {
                drop_outdated(key, &self.draft, &mut draft);
                self.draft = draft;
            }
        }
        self.changed(key);
    }

    /// Applies several settings, written as in a link. A new data source starts from the defaults.
    pub fn apply(&mut self, patch: &str) {
        let pairs = link::pairs(patch);
        if let [(key, text)] = &pairs[..] {
            return self.set(key, text);
        }
        if pairs.iter().any(|(key, _)| key == "sample") {
            let Settings { tab, present, workers, lab, .. } = self.draft.clone();
            self.draft = Settings { tab, present, workers, lab, ..Settings::default() };
        }
        self.refusals.clear();
        pairs.iter().for_each(|(key, text)| _ = self.draft.set(key, text));
        self.changed(patch);
    }

    /// Rejects one rank in `one_in`, with m as near as that allows.
    pub fn set_level(&mut self, one_in: usize) {
        self.refusals.retain(|(key, _)| key != "m" && key != "r");
        let m = self.settings.m.next_multiple_of(one_in);
        (self.draft.m, self.draft.r) = (m, m / one_in);
        self.changed("level");
    }

    pub fn hold_parameter(&mut self, index: usize, value: f64) {
        let held = self.main.scene.as_ref().and_then(|scene| match scene.problem.space.plane {
            crate::field::Plane::Slice { held, .. } => Some(held.with(index, value).theta().to_vec()),
            _ => None,
        });
        self.draft.held = held;
        self.changed("held");
    }

    pub fn set_view(&mut self, window: Window) {
        let Some(whole) = self.main.scene.as_ref().map(|scene| scene.problem.space.whole) else { return };
        self.draft.view = Some(window.within(&whole)).filter(|view| *view != whole);
        self.changed("view");
    }

    pub fn zoom(&mut self, factor: f64, anchor: Option<Point>) {
        let Some(window) = self.main.scene.as_ref().map(|scene| scene.window()) else { return };
        let picked =
            || self.settings.cell.or(self.main.scene.as_ref()?.estimate).filter(|&point| window.contains(point));
        self.set_view(window.zoomed(factor, anchor.or_else(picked).unwrap_or(window.at([0.5; 2]))));
    }

    pub fn pick(&mut self, point: Point) {
        self.draft.cell = Some(point);
        self.changed("cell");
    }

    pub fn act(&mut self, action: &str, button: Option<&Element>) {
        let new_seed =
            || getrandom::u32().map_or(self.draft.seed.wrapping_add(1), |seed| (seed % 1_000_000).into()).to_string();
        match action {
            "new-seed" => return self.set("seed", &new_seed()),
            "new-draw" => return self.set("draw", &new_seed()),
            "zoom-in" => return self.zoom(BUTTON_ZOOM, None),
            "zoom-out" => return self.zoom(1.0 / BUTTON_ZOOM, None),
            "fit-region" => {
                let bounds = self.main.scene.as_ref().and_then(|scene| scene.summary()?.bounds);
                return bounds.into_iter().for_each(|bounds| self.set_view(bounds.padded()));
            }
            "steady" => {
                let factor = STEADY_M.div_ceil(self.settings.m);
                return self.apply(&format!("m={}&r={}", self.settings.m * factor, self.settings.r * factor));
            }
            "present" => return self.set("present", if self.draft.present { "0" } else { "1" }),
            "forget" => return self.forget_own_data(),
            "like-mine" => return self.check_like_mine(),
            "theme" => self.view.switch_theme(),
            "stop" => self.main.scene.iter_mut().for_each(|scene| scene.is_stopped ^= true),
            "lab-step" => self.lab.step(),
            "lab-play" => self.lab.toggle(Pace::Playing),
            "lab-fast" => self.lab.toggle(Pace::Fast),
            "lab-reset" => self.lab.reset(),
            "copy-link" => export::copy_link(self),
            "export" => export::save(self, &button.map_or_else(String::new, dom::value)),
            _ => {}
        }
        self.update();
    }

    /// Carries the fit and the settings into the lab, which then repeats all that the page did to the data.
    fn check_like_mine(&mut self) {
        let Some((shown, estimate)) =
            self.main.shown.as_ref().and_then(|shown| Some((shown, shown.estimate.as_ref()?)))
        else {
            return;
        };
        let (settings, lab, theta) = (&shown.settings, &mut self.draft.lab, estimate.fit.params);
        let rounded = |value: &f64| format!("{value:.6e}").parse().unwrap_or(*value);
        lab.process.theta = theta.theta().iter().map(rounded).collect();
        (lab.process.order, lab.process.n, lab.process.noise) = (theta.order, shown.data.returns.len(), Special(None));
        lab.plane = match settings.plane() {
            PlaneKind::Drift if theta.order == Order::GARCH11 => PlaneKind::Fitted,
            PlaneKind::Drift => PlaneKind::Slice,
            plane => plane,
        };
        if lab.plane == PlaneKind::UnitVariance {
            lab.process.theta[0] = 1.0 - lab.process.theta[1] - lab.process.theta[2];
        }
        lab.scale_returns = !settings.raw && settings.source != Source::Simulated;
        lab.start = settings.start.clone();
        lab.methods = [Method::Scope]
            .into_iter()
            .chain(settings.rivals.iter().copied().filter(|_| lab.plane != PlaneKind::Slice))
            .collect();
        self.draft.tab = Tab::Lab;
        self.changed("like-mine");
        if self.lab.trials() == 0 {
            self.act("lab-fast", None);
        }
    }
}

/// Clears the settings that a change of `key` leaves without meaning.
fn drop_outdated(key: &str, before: &Settings, draft: &mut Settings) {
    if key == "order" {
        (draft.axes, draft.held, draft.test) = ([None, None], None, None);
    }
    if key == "sheet" {
        (draft.read.column, draft.read.ticker) = (None, None);
    }
    if key == "sheet" || key == "column" {
        (draft.read.kind, draft.read.decimal) = (None, None);
    }
    // Choosing the other axis's parameter swaps the two.
    if ["x", "y"].contains(&key)
        && draft.slice_axes().is_err()
        && let Ok([x, y]) = before.slice_axes()
    {
        draft.axes = [y, x].map(|axis| Some(draft.order.name(axis)));
    }
    if ["order", "plane", "x", "y"].contains(&key) {
        (draft.view, draft.cell) = (None, None);
    }
}
