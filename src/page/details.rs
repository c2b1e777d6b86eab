//! The results that stay behind the main picture, computed when it is finished or when they are in view.

use std::rc::Rc;
use std::sync::Arc;

use super::action::Panel;
use super::effect::Outbox;
use super::map::Shown;
use super::memo::{Memo, Same};
use super::message::{Basic, Extra};
use crate::analysis::{Assessed, Candidate, Data, LargeMoves, OwnFit};
use crate::field::band::{Band, members};
use crate::field::{Plane, Problem};
use crate::formats::Tab;
use crate::garch::{Noise, Params, Start};
use crate::inference::Explanation;
use crate::present::scene::Scene;
use crate::present::wording::NO_RISK_FIGURES;
use crate::risk::{Forecaster, OneStepForecast};
use crate::support::error::Error;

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
        assess(&mut self.typed, shown, typed.into_iter().collect(), outbox);
        assess(&mut self.fits, shown, fits.collect(), outbox);
        let marked = shown.estimate.as_ref().map(|estimate| estimate.marked(&settings.options).params);
        match picked_theta(shown, marked).filter(|_| tab == Tab::Steps) {
            Some(theta) => {
                outbox.submit_on(problem, self.picked.ask((Same(problem.clone()), theta), || Extra::Explain(theta)))
            }
            None => self.picked.clear(),
        }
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
            return self.comparison.clear();
        }
        let seed = settings.options.seed;
        outbox.submit(
            self.comparison.ask((Same(data.clone()), seed), || Extra::Compare { data: Data::clone(data), seed }),
        );
    }

    fn follow_noise(&mut self, Shown { data, scene, .. }: &Shown, theta: Params, tab: Tab, outbox: &mut Outbox) {
        let start = scene.space().start;
        let key = (Same(data.clone()), theta, start);
        if tab != Tab::Lab && self.noise.key() != Some(&key) {
            return self.noise.clear();
        }
        outbox.submit(self.noise.ask(key, || Extra::Noise { data: Data::clone(data), theta, start }));
    }

    fn follow_large_moves(&mut self, shown: &Shown, qmle: Params, outbox: &mut Outbox) {
        if !shown.conclusion().is_some_and(|conclusion| conclusion.leaves_out_qmle()) {
            return self.large_moves.clear();
        }
        let problem = shown.scene.problem();
        outbox.submit_on(problem, self.large_moves.ask(Same(problem.clone()), || Extra::LargeMoves(qmle)));
    }

    fn follow_band(&mut self, Shown { scene, .. }: &Shown, estimate: Params, outbox: &mut Outbox) {
        let is_seen = self.is_open(Panel::Ranges) || estimate.model.is_asymmetric();
        if !scene.search.is_done() || scene.space().plane == Plane::Drift || !is_seen {
            return self.band.clear();
        }
        let computation = || Extra::Band { estimate, members: members(&scene.search) };
        outbox.submit_on(scene.problem(), self.band.ask((Same(scene.problem().clone()), scene.r), computation));
    }

    fn follow_forecast(&mut self, Shown { scene, settings, .. }: &Shown, estimate: Params, outbox: &mut Outbox) {
        if !scene.search.is_done() || !scene.space().plane.fits_omega() {
            return self.forecast.clear();
        }
        let (problem, probability) = (scene.problem(), settings.options.probability());
        let computation = || Basic::Forecast { forecaster: Forecaster::new(&scene.search, estimate), probability };
        outbox.submit_on(problem, self.forecast.ask(((Same(problem.clone()), scene.r), probability), computation));
    }

    /// What to say in place of the value at risk, while there is none.
    pub fn lack_of_forecast(&self, scene: &Scene) -> String {
        match scene.space().plane.fits_omega() {
            true => lack(self.forecast.failure(), scene),
            false => NO_RISK_FIGURES.into(),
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

fn assess(memo: &mut Assessing, shown: &Shown, fits: Vec<OwnFit>, outbox: &mut Outbox) {
    if fits.is_empty() {
        return memo.clear();
    }
    let (problem, scale) = (shown.scene.problem(), shown.data.scale_as_fraction());
    outbox.submit_on(problem, memo.ask((Same(problem.clone()), fits.clone()), || Extra::Assess { fits, scale }));
}
