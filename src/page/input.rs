//! The data: a sample, a simulation, or the user's own.

use std::rc::Rc;

use super::action::OwnData;
use super::effect::{Effect, Outbox};
use super::memo::{Memo, Same};
use super::message::{Computation, Extra, Form, Load, Loaded};
use super::task::{Contents, Recipient, Task};
use crate::analysis::Data;
use crate::formats::link::Link;
use crate::formats::samples::{Example, SAMPLES};
use crate::formats::{Settings, Source};
use crate::garch::{Noise, Params};
use crate::series::{Choices, ReadError, ReadOptions};
use crate::support::error::{Result, error};
use crate::support::limits::check_file;

/// The back button can return to so many earlier series.
const MOST_EARLIER: usize = 20;

#[derive(PartialEq)]
enum Origin {
    Sample(&'static Example, Load),
    Own(Same<Rc<OwnData>>, Load),
    Simulated { theta: Params, noise: Noise, n: usize, seed: u64 },
    Missing,
}

impl Origin {
    fn computation(&self) -> Result<(Computation, Option<Contents>)> {
        match self {
            Self::Sample(sample, load) => Ok((Computation::load(load.clone()), Some(Contents::Sample(sample.id)))),
            Self::Own(Same(own), load) => {
                check_file(own.contents.size())?;
                Ok((Computation::load(load.clone()), Some(own.contents.clone())))
            }
            &Self::Simulated { theta, ref noise, n, seed } => {
                Ok((Extra::Simulate { theta, noise: noise.clone(), n, seed }.into(), None))
            }
            Self::Missing => Err(error!(
                "These settings are for your own data, which the link does not hold. Paste them or choose the file."
            )),
        }
    }
}

#[derive(Default)]
pub struct Input {
    pub own: Option<Rc<OwnData>>,
    /// The data of the latest steps in the history, oldest first.
    earlier: Vec<Rc<OwnData>>,
    /// What the last paste took the place of, and how that was read.
    pub replaced: Option<(Rc<OwnData>, ReadOptions)>,
    loading: Memo<Origin, ()>,
    /// The last that could be read.
    pub data: Option<Rc<Data>>,
    /// Whose credit goes with `data`.
    pub sample: Option<&'static Example>,
    /// Whether `data` are only a sample that fills the page, since the data that were asked for could not be had.
    pub is_stand_in: bool,
    pub choices: Choices,
    pub fault: Option<ReadError>,
    /// Whether a saved analysis in `own` is still to set the settings.
    is_fresh: bool,
}

impl Input {
    pub fn is_loading(&self) -> bool {
        self.loading.is_pending()
    }

    pub fn mark(&self) -> Option<f64> {
        self.own.as_ref()?.mark
    }

    pub fn is_pasted(&self) -> bool {
        self.own.as_ref().is_some_and(|own| own.form == Form::Pasted)
    }

    /// The data, unless they are left over from before the current source.
    pub fn current(&self) -> Option<&Rc<Data>> {
        self.data.as_ref().filter(|_| !self.is_loading() && self.fault.is_none())
    }

    /// Takes new data from the user, and keeps them across a reload.
    pub fn hold(&mut self, own: OwnData, outbox: &mut Outbox) {
        outbox.perform(Effect::Keep(self.own.insert(Rc::new(own)).clone()));
        self.is_fresh = true;
    }

    /// Notes that a step of the history is about the data in hand.
    pub fn remember(&mut self) {
        let mark = self.mark();
        self.earlier.retain(|earlier| earlier.mark != mark);
        self.earlier.extend(self.own.clone().filter(|_| mark.is_some()));
        self.earlier.drain(..self.earlier.len().saturating_sub(MOST_EARLIER));
    }

    pub fn earlier(&self, mark: Option<f64>) -> Option<Rc<OwnData>> {
        self.earlier.iter().find(|earlier| earlier.mark == mark).cloned()
    }

    pub fn restore(&mut self, own: Rc<OwnData>, outbox: &mut Outbox) {
        outbox.perform(Effect::Keep(own.clone()));
        outbox.perform(Effect::FillPasteBox(own.clone()));
        (self.own, self.replaced, self.is_fresh) = (Some(own), None, false);
    }

    pub fn forget(&mut self, outbox: &mut Outbox) {
        outbox.perform(Effect::Forget);
        (self.own, self.replaced, self.earlier) = (None, None, Vec::new());
    }

    /// The link keeps these data, so the user's own stay as they are kept.
    pub fn hold_linked(&mut self, packed: &str) {
        let contents = Contents::Text(packed.into());
        self.own = Some(Rc::new(OwnData { name: "Data from a link".into(), form: Form::Packed, contents, mark: None }));
    }

    /// The data as their link held them, if they came in one.
    pub fn linked(&self) -> Option<String> {
        match self.own.as_deref()? {
            OwnData { contents: Contents::Text(packed), mark: None, .. } => Some(packed.to_string()),
            _ => None,
        }
    }

    /// For when the link is to hold its data no longer.
    pub fn keep_linked(&mut self, mark: f64, outbox: &mut Outbox) {
        if let Some(own) = self.own.clone().filter(|own| own.mark.is_none()) {
            let (name, contents) = (own.name.clone(), own.contents.clone());
            self.hold(OwnData { name, form: own.form, contents, mark: Some(mark) }, outbox);
        }
    }

    /// Asks for the data that the settings name, unless they are in hand.
    pub fn follow(&mut self, settings: &Settings, outbox: &mut Outbox) -> Result<()> {
        let load = |name: &str, form| Load {
            name: name.into(),
            form,
            options: settings.read.clone(),
            raw: settings.options.raw,
        };
        let origin = match (settings.source, &self.own) {
            (Source::Sample(sample), _) => Origin::Sample(sample, load(sample.title, Form::Sample)),
            (Source::Own, Some(own)) => Origin::Own(Same(own.clone()), load(&own.name, own.form)),
            (Source::Own, None) => Origin::Missing,
            (Source::Simulated, _) => {
                let process = &settings.simulation;
                let (noise, n, seed) = (process.noise.clone(), process.n, settings.draw);
                Origin::Simulated { theta: process.params()?, noise, n, seed }
            }
        };
        let computation = origin.computation();
        let Some(claim) = self.loading.renew(origin) else { return Ok(()) };
        self.fault = None;
        match computation {
            Ok((computation, contents)) => {
                outbox.submit(Task { contents, ..Task::new(claim, Recipient::Data, computation) })
            }
            Err(error) => self.refuse(error.into(), outbox),
        }
        Ok(())
    }

    fn refuse(&mut self, fault: ReadError, outbox: &mut Outbox) {
        self.loading.finish();
        self.fault = Some(fault);
        // With no earlier result to keep, the first sample shows what the page is for.
        if self.data.is_none() {
            let Example { id, title, .. } = SAMPLES[0];
            let load = Load { name: title.into(), form: Form::Sample, options: ReadOptions::default(), raw: false };
            let task = Task::new(self.loading.claim(), Recipient::StandIn, Computation::load(load));
            outbox.submit(Task { contents: Some(Contents::Sample(id)), ..task });
        }
    }

    pub fn take_stand_in(&mut self, loaded: Result<Loaded>) {
        self.data = loaded.ok().and_then(|loaded| loaded.data.ok()).map(Rc::new);
        (self.sample, self.is_stand_in) = (Some(&SAMPLES[0]), true);
    }

    /// Gives the settings of a saved analysis that has just been opened.
    pub fn take(&mut self, loaded: Result<Loaded>, source: Source, outbox: &mut Outbox) -> Option<Settings> {
        let loaded = loaded.unwrap_or_else(|error| Loaded::plain(Err(error.into())));
        self.choices = loaded.choices;
        match loaded.data {
            Err(fault) => self.refuse(fault, outbox),
            Ok(data) => {
                if let (Some(packed), mark @ Some(_)) = (loaded.packed, self.mark()) {
                    let (name, contents) = (data.name.clone(), Contents::Text(packed.into()));
                    outbox.perform(Effect::Keep(Rc::new(OwnData { name, form: Form::Packed, contents, mark })));
                }
                self.loading.finish();
                (self.data, self.is_stand_in) = (Some(Rc::new(data)), false);
                self.sample = if let Source::Sample(sample) = source { Some(sample) } else { None };
            }
        }
        let is_fresh = source == Source::Own && std::mem::take(&mut self.is_fresh);
        let saved = loaded.saved.filter(|_| is_fresh)?;
        Some(Link::parse(&saved).ok()?.settings)
    }
}
