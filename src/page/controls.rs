//! The settings as the controls hold them, and what each change does to the others.

use crate::adjustment::Clock;
use crate::analysis::{Amount, Data, LabOptions, Special};
use crate::field::PlaneKind;
use crate::formats::{Settings, Source, Tab, View, link};
use crate::garch::{Model, ModelKind, Params};
use crate::inference::Method;
use crate::series::{Decimal, ReadOptions};
use crate::support::error::Result;

/// The m that "steadier outline" moves to.
pub const STEADY_M: usize = 1000;
/// The key under which a bad link is refused.
const LINK: &str = "link";

/// Text that a control or a link offered and that was refused.
pub struct Refusal {
    pub key: String,
    pub message: String,
}

#[derive(Default)]
pub struct Controls {
    /// What the controls say. It may be invalid as a whole, as when m is typed before r.
    pub draft: Settings,
    /// The last valid draft.
    pub settings: Settings,
    pub refusals: Vec<Refusal>,
}

impl Controls {
    /// Says whether the text was taken.
    pub fn set(&mut self, key: &str, text: &str) -> bool {
        self.refusals.retain(|refusal| refusal.key != key);
        let mut draft = self.draft.clone();
        if let Err(error) = draft.set(key, text) {
            self.refusals.push(Refusal { key: key.into(), message: error.message });
            return false;
        }
        if draft.source != self.draft.source {
            self.switch_source(draft.source);
        } else if draft != self.draft {
            drop_outdated(key, &self.draft, &mut draft);
            self.draft = draft;
        }
        true
    }

    /// Applies several settings, written as in a link. A new data source starts from the defaults.
    pub fn apply(&mut self, patch: &str) {
        let pairs = link::pairs(patch);
        if pairs.iter().any(|(key, _)| key == "sample") {
            let Settings { view: View { tab, present, workers, .. }, lab, .. } = std::mem::take(&mut self.draft);
            self.draft.view = View { tab, present, workers, ..Settings::default().view };
            self.draft.lab = lab;
        }
        self.refusals.clear();
        for (key, text) in &pairs {
            let before = self.draft.clone();
            if self.draft.set(key, text).is_ok() && key == "model" && self.draft != before {
                drop_outdated(key, &before, &mut self.draft);
            }
        }
    }

    /// Rejects one rank in `one_in`, with m as near as that allows.
    pub fn set_level(&mut self, one_in: usize) {
        let m = self.settings.options.m.next_multiple_of(one_in);
        self.set_m_and_r(m, m / one_in);
    }

    pub fn steady(&mut self) {
        let factor = STEADY_M.div_ceil(self.settings.options.m);
        self.set_m_and_r(self.settings.options.m * factor, self.settings.options.r * factor);
    }

    fn set_m_and_r(&mut self, m: usize, r: usize) {
        self.refusals.retain(|refusal| refusal.key != "m" && refusal.key != "r");
        (self.draft.options.m, self.draft.options.r) = (m, r);
    }

    /// Drops the settings that spoke of the data before.
    pub fn switch_source(&mut self, source: Source) {
        let draft = &mut self.draft;
        if draft.source == Source::Simulated && source != Source::Simulated {
            draft.options.plane = PlaneKind::Fitted;
            draft.options.uses_true_start = false;
        }
        // A sample has no times of day, and a simulation no dates. The user's next series may well be like their last.
        if source != Source::Own {
            draft.options.clock = Clock::None;
        }
        (draft.source, draft.read) = (source, ReadOptions::default());
        (draft.view.zoom, draft.view.cell, draft.options.held) = (None, None, None);
    }

    /// Carries a fit and its settings into the lab, which then repeats all that the page did to the data.
    pub fn imitate_in_lab(&mut self, settings: &Settings, data: &Data, theta: &Params) {
        let lab = &mut self.draft.lab;
        let rounded = |value: &f64| format!("{value:.6e}").parse().unwrap_or(*value);
        lab.process.set_theta(theta.model, theta.theta().iter().map(rounded).collect());
        (lab.process.n, lab.process.noise) = (data.returns.len(), Special(None));
        lab.plane = match settings.options.plane_in_use() {
            PlaneKind::Drift if theta.model == Model::GARCH11 => PlaneKind::Fitted,
            PlaneKind::Drift | PlaneKind::Slice => PlaneKind::Slice,
            PlaneKind::Fitted => PlaneKind::Fitted,
            PlaneKind::UnitVariance => {
                lab.process.theta[0] = 1.0 - lab.process.theta[1] - lab.process.theta[2];
                PlaneKind::UnitVariance
            }
        };
        lab.scale_returns = !settings.options.raw && settings.source != Source::Simulated;
        lab.start = settings.options.chosen_start();
        lab.methods = vec![Method::Scope];
        if lab.plane != PlaneKind::Slice && theta.model == Model::GARCH11 {
            lab.methods.extend(settings.view.rivals.iter().filter(|method| method.is_rival()));
        }
        self.draft.view.tab = Tab::Lab;
    }

    pub fn refuse_link(&mut self, message: String) {
        self.refusals.push(Refusal { key: LINK.into(), message });
    }

    /// Drops the refusals that a change of `key` outdates.
    pub fn forgive(&mut self, key: &str) {
        // These changes can hide the control that a refusal is about.
        let changes_controls = ["sample", "tab", "plane", "like-mine"].contains(&key);
        self.refusals.retain(|refusal| !changes_controls && refusal.key != LINK && refusal.key != key);
    }

    /// Takes the draft into use if it is valid.
    pub fn commit(&mut self) -> Result<()> {
        self.settings.view.tab = self.draft.view.tab;
        self.draft.validate()?;
        self.settings = self.draft.clone();
        Ok(())
    }
}

/// What a person means by the text that they typed into a control, as a link would write it. `decimal` is the mark of
/// their data.
pub fn as_meant(key: &str, text: &str, decimal: Option<Decimal>) -> String {
    let meant = match key {
        "amount" => Amount::read(text, decimal).map(|amount| amount.0),
        "tail" => tail_as_meant(text),
        _ => None,
    };
    meant.map_or_else(|| text.into(), |number| number.to_string())
}

/// People say "the 99 % value at risk" of the tail of 1 %, and leave out the sign. None for what is no tail either way.
fn tail_as_meant(text: &str) -> Option<f64> {
    let number: f64 = text.trim().trim_end_matches('%').trim().replace(',', ".").parse().ok()?;
    let share = if number >= 1.0 || text.contains('%') { number / 100.0 } else { number };
    // Rounding makes 1 − 0.99 the same number as 0.01.
    (1e-9..1.0).contains(&share).then(|| (share.min(1.0 - share) * 1e12).round() / 1e12)
}

/// Clears the settings that a change of `key` leaves without meaning.
fn drop_outdated(key: &str, before: &Settings, draft: &mut Settings) {
    // A link's default has only the sandwich ellipsoid, but a visitor is shown the paper's table.
    if key == "tab" && draft.view.tab == Tab::Lab && draft.lab == LabOptions::default() {
        draft.lab.methods.push(Method::PaperEllipsoid);
    }
    if key == "true-model" {
        draft.simulation.suit_theta_to_model(&before.simulation);
    }
    if key == "lab-model" {
        draft.lab.process.suit_theta_to_model(&before.lab.process);
        // Only GARCH has the unit-variance plane and the rival methods.
        if draft.lab.process.model != ModelKind::Garch {
            draft.lab.methods = vec![Method::Scope];
            if draft.lab.plane == PlaneKind::UnitVariance {
                draft.lab.plane = PlaneKind::Fitted;
            }
        }
    }
    if key == "plane" && draft.options.axis_indices().is_err() {
        draft.options.axes = [None, None];
    }
    if key == "order" || key == "model" {
        (draft.options.axes, draft.options.held, draft.view.test) = ([None, None], None, None);
    }
    if key == "sheet" {
        (draft.read.column, draft.read.ticker) = (None, None);
    }
    if key == "sheet" || key == "column" {
        (draft.read.kind, draft.read.return_type, draft.read.decimal) = (None, None, None);
    }
    // Another series has its region elsewhere. The type of its returns moves nothing on the map.
    if draft.read != before.read && key != "return-type" {
        (draft.view.zoom, draft.view.cell, draft.options.held) = (None, None, None);
    }
    // Choosing the other axis's parameter swaps the two.
    if ["x", "y"].contains(&key)
        && draft.options.axis_indices().is_err()
        && let Ok([x, y]) = before.options.axis_indices()
    {
        draft.options.axes = [y, x].map(|axis| before.options.axis_choices().get(axis).map(|(name, _)| name.clone()));
    }
    if ["model", "order", "plane", "x", "y"].contains(&key) {
        (draft.view.zoom, draft.view.cell) = (None, None);
    }
}
