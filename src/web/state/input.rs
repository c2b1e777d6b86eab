//! The data: a sample, a simulation, or the user's own.

use std::rc::Rc;

use wasm_bindgen::JsValue;
use web_sys::Blob;

use super::memo::{Memo, Same};
use crate::analysis::link::Link;
use crate::analysis::samples::{SAMPLES, Sample};
use crate::analysis::{Data, Source};
use crate::garch::{Noise, Params, Start};
use crate::series::{Choices, ReadError, ReadOptions};
use crate::support::error::{Result, error};
use crate::support::limits::check_file;
use crate::web::app::App;
use crate::web::dom;
use crate::web::jobs::{Form, Job, Load, Loaded};
use crate::web::pool::Task;

pub struct Own {
    pub name: String,
    pub form: Form,
    blob: Blob,
    /// Marks the history entries whose link was packed from these data. None if they came from a link themselves.
    pub mark: Option<f64>,
}

#[derive(PartialEq)]
enum Origin {
    Sample(&'static Sample, Load),
    Own(Same<Own>, Load),
    Simulated(Params, Noise, usize, u64),
    Missing,
}

#[derive(Default)]
pub struct Input {
    pub own: Option<Rc<Own>>,
    loading: Memo<Origin, ()>,
    /// The last that could be read.
    pub data: Option<Rc<Data>>,
    /// Whose credit goes with `data`.
    pub sample: Option<&'static Sample>,
    pub choices: Choices,
    pub fault: Option<ReadError>,
    /// Whether a saved analysis in `own` is still to set the settings.
    is_fresh: bool,
    /// Whether `data` is only there because nothing else could be read.
    is_stand_in: bool,
}

impl Input {
    pub fn is_loading(&self) -> bool {
        self.loading.is_pending()
    }

    pub fn mark(&self) -> Option<f64> {
        self.own.as_ref()?.mark
    }

    /// The data, unless they are left over from before the current source.
    pub fn current(&self) -> Option<&Rc<Data>> {
        self.data.as_ref().filter(|_| !self.is_loading() && self.fault.is_none())
    }
}

fn text_blob(text: &JsValue) -> Option<Blob> {
    Blob::new_with_str_sequence(&js_sys::Array::of1(text)).ok()
}

impl App {
    pub fn paste(&mut self, text: &JsValue) {
        if let Some(blob) = text_blob(text) {
            self.offer("Pasted data".into(), Form::Pasted, blob);
        }
    }

    /// Takes new data from the user.
    pub fn offer(&mut self, name: String, form: Form, blob: Blob) {
        self.address.embeds_data = false;
        self.switch_source(Source::Own);
        self.hold(name, form, blob);
        self.changed("sample");
    }

    /// The link keeps these data, so the user's own stay as they are kept.
    pub fn hold_packed(&mut self, packed: &str) {
        if let Some(blob) = text_blob(&packed.into()) {
            self.input.own =
                Some(Rc::new(Own { name: "Data from a link".into(), form: Form::Packed, blob, mark: None }));
        }
    }

    /// For when the link is to hold its data no longer.
    pub fn keep_linked_data(&mut self) {
        if let Some(own) = self.input.own.clone().filter(|own| own.mark.is_none()) {
            self.hold(own.name.clone(), own.form, own.blob.clone());
        }
    }

    fn hold(&mut self, name: String, form: Form, blob: Blob) {
        let mark = js_sys::Math::random();
        self.host.keep(&name, &form.to_string(), mark, &blob);
        (self.input.own, self.input.is_fresh) = (Some(Rc::new(Own { name, form, blob, mark: Some(mark) })), true);
    }

    /// Takes up the data kept in this tab, unless they are in hand already.
    pub fn recall_own_data(&mut self) {
        let is_in_hand = self.input.own.as_ref().is_some_and(|own| own.mark.is_some());
        let Some(kept) = (!is_in_hand).then(|| self.host.recall()).flatten() else { return };
        let form = kept.form().parse().unwrap_or(Form::File);
        if form == Form::Pasted {
            dom::set_property(&dom::by_id("paste"), "value", kept.text());
        }
        self.input.own = Some(Rc::new(Own { name: kept.name(), form, blob: kept.blob(), mark: Some(kept.mark()) }));
    }

    pub fn forget_own_data(&mut self) {
        self.host.forget();
        (self.input.own, self.address.embeds_data) = (None, false);
        ["paste", "file"].iter().for_each(|id| dom::set_property(&dom::by_id(id), "value", ""));
        if self.draft.source == Source::Own {
            self.switch_source(Source::Sample(&SAMPLES[0]));
        }
        self.changed("sample");
    }

    /// Drops the settings that spoke of the data before.
    pub fn switch_source(&mut self, source: Source) {
        let draft = &mut self.draft;
        if draft.source == Source::Simulated && source != Source::Simulated {
            draft.plane = crate::field::PlaneKind::Fitted;
            draft.start.0.get_or_insert(Start::Data);
        }
        (draft.source, draft.read) = (source, ReadOptions::default());
        (draft.view, draft.cell, draft.held) = (None, None, None);
    }

    pub fn derive_data(&mut self) -> Result<()> {
        let settings = &self.settings;
        let load =
            |name: &str, form| Load { name: name.into(), form, options: settings.read.clone(), raw: settings.raw };
        let origin = match (settings.source, &self.input.own) {
            (Source::Sample(sample), _) => Origin::Sample(sample, load(sample.title, Form::File)),
            (Source::Own, Some(own)) => Origin::Own(Same(own.clone()), load(&own.name, own.form)),
            (Source::Own, None) => Origin::Missing,
            (Source::Simulated, _) => {
                let process = &settings.simulation;
                Origin::Simulated(process.params()?, process.noise.clone(), process.n, settings.draw)
            }
        };
        let work = match &origin {
            Origin::Sample(sample, load) => Ok((Job::Load(load.clone()), sample.id.into())),
            Origin::Own(Same(own), load) => {
                check_file(own.blob.size() as u64).map(|()| (Job::Load(load.clone()), own.blob.clone().into()))
            }
            Origin::Simulated(theta, noise, n, seed) => {
                Ok((Job::Simulate { theta: *theta, noise: noise.clone(), n: *n, seed: *seed }, JsValue::UNDEFINED))
            }
            Origin::Missing => Err(error!(
                "These settings are for your own data, which the link does not hold. Paste them or choose the file."
            )),
        };
        let Some(claim) = self.input.loading.renew(origin) else { return Ok(()) };
        (self.input.fault, self.input.is_stand_in) = (None, false);
        match work {
            Ok((job, file)) => self.pool.submit(Task::new(claim, job, App::on_loaded).with_file(file)),
            Err(error) => self.refuse_data(error.into()),
        }
        Ok(())
    }

    fn refuse_data(&mut self, fault: ReadError) {
        self.input.loading.result = Some(Ok(()));
        self.input.fault = Some(fault);
        // With no earlier result to keep, the first sample shows what the page is for.
        if self.input.data.is_none() && !std::mem::replace(&mut self.input.is_stand_in, true) {
            let load =
                Load { name: SAMPLES[0].title.into(), form: Form::File, options: ReadOptions::default(), raw: false };
            let task = Task::new(self.input.loading.claim(), Job::Load(load), |app, loaded: Result<Loaded>| {
                (app.input.data, app.input.sample) =
                    (loaded.ok().and_then(|loaded| loaded.data.ok()).map(Rc::new), Some(&SAMPLES[0]));
                app.update();
            });
            self.pool.submit(task.with_file(SAMPLES[0].id.into()));
        }
    }

    fn on_loaded(&mut self, loaded: Result<Loaded>) {
        let Loaded { data, choices, saved, packed } = loaded.unwrap_or_else(|error| Loaded {
            data: Err(error.into()),
            choices: Choices::default(),
            saved: None,
            packed: None,
        });
        self.input.choices = choices;
        match data {
            Err(fault) => self.refuse_data(fault),
            Ok(data) => {
                if let Some(blob) = packed.and_then(|packed| text_blob(&packed.into()))
                    && let Some(mark) = self.input.mark()
                {
                    self.host.keep(&data.name, &Form::Packed.to_string(), mark, &blob);
                }
                (self.input.loading.result, self.input.data) = (Some(Ok(())), Some(Rc::new(data)));
                self.input.sample = if let Source::Sample(sample) = self.settings.source { Some(sample) } else { None };
            }
        }
        let is_fresh = self.settings.source == Source::Own && std::mem::take(&mut self.input.is_fresh);
        if let Some(link) = saved.filter(|_| is_fresh).and_then(|fragment| Link::parse(&fragment).ok()) {
            self.draft = link.settings;
            self.address.is_stale = true;
        }
        self.update();
    }
}
