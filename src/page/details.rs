//! The results that stay behind the main picture, computed when it is finished or when they are in view.

use std::rc::Rc;
use std::sync::Arc;

use super::action::Panel;
use super::effect::Outbox;
use super::map::Shown;
use super::memo::{Memo, Same};
use super::message::{Basic, Extra, Reply, expected};
use super::task::{Detail, Recipient, Task};
use crate::analysis::Data;
use crate::analysis::comparison::Candidate;
use crate::analysis::large_moves::LargeMoves;
use crate::analysis::own_fit::{Assessed, OwnFit};
use crate::field::band::{Band, members};
use crate::field::{Plane, Problem};
use crate::formats::Tab;
use crate::garch::{Noise, Params, Start};
use crate::inference::Explanation;
use crate::present::scene::Scene;
use crate::present::wording::NO_RISK_FIGURES;
use crate::risk::{Forecaster, OneStepForecast};
use crate::support::error::{Error, Result};

type Explaining = Memo<(Same<Arc<Problem>>, Params), Explanation>;
type Assessing = Memo<(Same<Arc<Problem>>, Vec<OwnFit>), Vec<Assessed>>;
/// A search, and r.
type RegionKey = (Same<Arc<Problem>>, usize);

#[derive(Default)]
pub struct Details {
    open_panels: Vec<Panel>,
    /// The law of the QMLE's residuals, for the lab.
    pub noise: Memo<(Same<Rc<Data>>, Params, Start), Noise>,
    /// Why the QMLE is outside the region, while it is.
    pub large_moves: Memo<Same<Arc<Problem>>, Option<LargeMoves>>,
    /// With the seed of its checks.
    pub comparison: Memo<(Same<Rc<Data>>, u64), Vec<Candidate>>,
    pub band: Memo<RegionKey, Band>,
    /// With the probability that it is for.
    pub forecast: Memo<(RegionKey, f64), OneStepForecast>,
    /// For the one θ that the user typed, and for their fits.
    pub typed: Assessing,
    pub fits: Assessing,
    /// For the cell that the user picked.
    pub picked: Explaining,
}

impl Details {
    pub fn unfold(&mut self, panel: Panel, is_open: bool) {
        self.open_panels.retain(|&other| other != panel);
        self.open_panels.extend(is_open.then_some(panel));
    }

    pub fn is_open(&self, panel: Panel) -> bool {
        self.open_panels.contains(&panel)
    }

    /// Each of the user's fits that has been assessed, with its letter.
    pub fn lettered_fits(&self) -> impl Iterator<Item = (char, &Assessed)> {
        ('A'..).zip(self.fits.value().into_iter().flatten())
    }

    pub fn follow(&mut self, shown: &Shown, tab: Tab, outbox: &mut Outbox) {
        let (settings, problem) = (&shown.settings, shown.scene.problem());
        let estimate = shown.estimate.as_ref().map(|estimate| estimate.fit.params);
        let typed = settings.view.test.as_ref().and_then(|theta| settings.options.typed_fit(theta).ok());
        let fits = settings.options.fits.iter().map(|fit| OwnFit::printed(fit, settings.options.unit));
        let marked = shown.estimate.as_ref().map(|estimate| estimate.marked(&settings.options).params);
        let picked = picked_theta(shown, marked).filter(|_| tab == Tab::Steps);
        assess(&mut self.typed, Detail::Typed, shown, typed.into_iter().collect(), outbox);
        assess(&mut self.fits, Detail::Fits, shown, fits.collect(), outbox);
        explain(&mut self.picked, problem, picked, outbox);
        self.follow_comparison(shown, outbox);
        match estimate {
            Some(estimate) => {
                self.follow_noise(shown, estimate, tab, outbox);
                self.follow_large_moves(shown, estimate, outbox);
                self.follow_band(shown, estimate, outbox);
                self.follow_forecast(shown, estimate, outbox);
            }
            None => (self.band, self.forecast, self.noise, self.large_moves) = Default::default(),
        }
    }

    fn follow_comparison(&mut self, Shown { data, settings, .. }: &Shown, outbox: &mut Outbox) {
        if !self.is_open(Panel::Checks) {
            self.comparison.clear();
        } else if let Some(claim) = self.comparison.renew((Same(data.clone()), settings.options.seed)) {
            let computation = Extra::Compare { data: Data::clone(data), seed: settings.options.seed };
            outbox.submit(Task::new(claim, Recipient::Detail(Detail::Comparison), computation));
        }
    }

    fn follow_noise(&mut self, shown: &Shown, theta: Params, tab: Tab, outbox: &mut Outbox) {
        let start = shown.scene.space().start;
        let key = (Same(shown.data.clone()), theta, start);
        if tab != Tab::Lab && self.noise.key() != Some(&key) {
            self.noise.clear();
        } else if let Some(claim) = self.noise.renew(key) {
            let computation = Extra::Noise { data: Data::clone(&shown.data), theta, start };
            outbox.submit(Task::new(claim, Recipient::Detail(Detail::Noise), computation));
        }
    }

    fn follow_large_moves(&mut self, shown: &Shown, qmle: Params, outbox: &mut Outbox) {
        let problem = shown.scene.problem();
        if !shown.conclusion().is_some_and(|conclusion| conclusion.leaves_out_qmle()) {
            self.large_moves.clear();
        } else if let Some(claim) = self.large_moves.renew(Same(problem.clone())) {
            let (recipient, computation) = (Recipient::Detail(Detail::LargeMoves), Extra::LargeMoves(qmle));
            outbox.submit(Task::on_field(claim, recipient, problem, computation));
        }
    }

    fn follow_band(&mut self, Shown { scene, .. }: &Shown, estimate: Params, outbox: &mut Outbox) {
        let is_seen = self.is_open(Panel::Ranges) || estimate.model.is_asymmetric();
        if !scene.search.is_done() || scene.space().plane == Plane::Drift || !is_seen {
            self.band.clear();
        } else if let Some(claim) = self.band.renew((Same(scene.problem().clone()), scene.r)) {
            let computation = Extra::Band { estimate, members: members(&scene.search) };
            outbox.submit(Task::on_field(claim, Recipient::Detail(Detail::Band), scene.problem(), computation));
        }
    }

    fn follow_forecast(&mut self, Shown { scene, settings, .. }: &Shown, estimate: Params, outbox: &mut Outbox) {
        let (r, probability) = (scene.r, settings.options.probability());
        if !scene.search.is_done() || !scene.space().plane.fits_omega() {
            self.forecast.clear();
        } else if let Some(claim) = self.forecast.renew(((Same(scene.problem().clone()), r), probability)) {
            let computation = Basic::Forecast { forecaster: Forecaster::new(&scene.search, estimate), probability };
            outbox.submit(Task::on_field(claim, Recipient::Detail(Detail::Forecast), scene.problem(), computation));
        }
    }

    /// What to say in place of the value at risk, while there is none.
    pub fn lack_of_forecast(&self, scene: &Scene) -> String {
        match scene.space().plane.fits_omega() {
            true => lack(self.forecast.failure(), scene),
            false => NO_RISK_FIGURES.into(),
        }
    }

    pub fn take(&mut self, detail: Detail, reply: Result<Reply>) {
        match detail {
            Detail::Noise => self.noise.result = Some(expected!(reply, Noise)),
            Detail::LargeMoves => self.large_moves.result = Some(expected!(reply, LargeMoves)),
            Detail::Comparison => self.comparison.result = Some(expected!(reply, Comparison)),
            Detail::Band => self.band.result = Some(expected!(reply, Band)),
            Detail::Forecast => self.forecast.result = Some(expected!(reply, Forecast)),
            Detail::Typed => self.typed.result = Some(expected!(reply, Assessments)),
            Detail::Fits => self.fits.result = Some(expected!(reply, Assessments)),
            Detail::Picked => self.picked.result = Some(expected!(reply, Explanation)),
        }
    }
}

/// Why a result that comes after the region is not there.
pub fn lack(own_failure: Option<&Error>, scene: &Scene) -> String {
    match own_failure.map(|error| &error.message).or(scene.failure.as_ref()) {
        Some(cause) => format!("This could not be computed. {cause}"),
        None if scene.is_stopped && !scene.search.is_done() => {
            "This needs the whole region. Press Resume to finish it.".into()
        }
        None => "Waiting for the region…".into(),
    }
}

/// The picked cell's θ, or else the estimate.
fn picked_theta(shown: &Shown, estimate: Option<Params>) -> Option<Params> {
    let plane = &shown.scene.space().plane;
    let point = shown.settings.view.cell.filter(|_| *plane != Plane::Drift);
    point.and_then(|point| shown.scene.cell_at(point)).map_or(estimate, |tested| tested.theta(plane))
}

fn explain(memo: &mut Explaining, problem: &Arc<Problem>, theta: Option<Params>, outbox: &mut Outbox) {
    let Some(theta) = theta else { return memo.clear() };
    if let Some(claim) = memo.renew((Same(problem.clone()), theta)) {
        outbox.submit(Task::on_field(claim, Recipient::Detail(Detail::Picked), problem, Extra::Explain(theta)));
    }
}

fn assess(memo: &mut Assessing, detail: Detail, shown: &Shown, fits: Vec<OwnFit>, outbox: &mut Outbox) {
    let (problem, scale) = (shown.scene.problem(), shown.data.scale_as_fraction());
    if fits.is_empty() {
        memo.clear();
    } else if let Some(claim) = memo.renew((Same(problem.clone()), fits.clone())) {
        outbox.submit(Task::on_field(claim, Recipient::Detail(detail), problem, Extra::Assess { fits, scale }));
    }
}
