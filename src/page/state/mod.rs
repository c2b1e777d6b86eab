//! The page's one state value, and what each action does to it.

mod navigation;
mod own_data;
mod teaching;

use std::rc::Rc;

use rand::Rng;

use super::action::{Action, Alarm, Command, MapEvent, OwnData};
use super::address::History;
use super::backtest::Backtesting;
use super::controls::{Controls, as_meant};
use super::details::Details;
use super::effect::{Change, Effect, Outbox, Sight};
use super::export::Exports;
use super::gesture::{self, Gesture, Intent};
use super::input::Input;
use super::lab::{Lab, Pace};
use super::map::Map;
use super::memo::{Memo, Same};
use super::message::Reply;
use super::risk::Simulating;
use super::task::{Recipient, SceneId, Task};
use crate::analysis::Data;
use crate::field::{Answer, Destination, Plane, Window};
use crate::formats::{Settings, Source, Tab, link};
use crate::numeric::random::{Generator, Purpose, generator, uniform};
use crate::present::report::Sharing;
use crate::present::scene::Layer;
use crate::support::error::Result;

/// More workers than this gain little, and each holds its own permutations.
const MOST_WORKERS: usize = 8;
const BUTTON_ZOOM: f64 = 0.5;

pub struct State {
    pub controls: Controls,
    /// Why the draft cannot be computed.
    pub conflict: Option<String>,
    pub input: Input,
    pub map: Map,
    pub details: Details,
    pub simulating: Option<Simulating>,
    /// An error says why these data allow none.
    pub backtesting: Option<Result<Backtesting>>,
    pub lab: Lab,
    pub history: History,
    pub gesture: Gesture,
    pub exports: Exports,
    /// The data as the link holds them.
    packed: Memo<Same<Rc<Data>>, String>,
    /// Whether to copy the link as soon as it is whole. Any change calls that off.
    is_link_to_copy: bool,
    /// The page's own address, without a fragment.
    page: String,
    /// Whether to bring the map into view once the data have been read.
    awaits_new_series: bool,
    /// The id of a lesson's picture, to bring into view once the result is in.
    awaited_picture: Option<&'static str>,
    cores: usize,
    /// For new seeds, and for marks.
    random: Generator,
    /// The time of the action in hand, in milliseconds.
    now: f64,
    outbox: Outbox,
}

impl State {
    /// It wants nothing until it is told its address.
    pub fn new(cores: usize, entropy: u64) -> Self {
        Self {
            controls: Controls::default(),
            conflict: None,
            input: Input::default(),
            map: Map::default(),
            details: Details::default(),
            simulating: None,
            backtesting: None,
            lab: Lab::default(),
            history: History::default(),
            gesture: Gesture::default(),
            exports: Exports::default(),
            packed: Memo::default(),
            is_link_to_copy: false,
            page: String::new(),
            awaits_new_series: false,
            awaited_picture: None,
            cores,
            random: generator(entropy, Purpose::TrialSeeds, 0),
            now: 0.0,
            outbox: Outbox::default(),
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.controls.settings
    }

    pub fn workers(&self) -> usize {
        self.settings().view.workers.unwrap_or(self.cores.clamp(1, MOST_WORKERS))
    }

    /// A sentence on whose results are on view, if those are not of the data and the settings that were last asked for.
    pub fn note_on_left_over(&self) -> Option<String> {
        let title = self.map.shown.as_ref()?.data.title();
        match (self.input.current(), &self.conflict) {
            _ if self.input.is_stand_in => {
                Some(format!("These results are for {title}, a sample, and not for your data."))
            }
            (None, _) if self.input.is_loading() => None,
            (None, _) => Some(format!(
                "These results are for the earlier data, {title}, and not for those that were last given."
            )),
            (Some(_), Some(_)) => {
                Some(format!("These results are for {title}, with the last settings that could be used."))
            }
            (Some(_), None) => None,
        }
    }

    pub fn has_single_tasks(&self) -> bool {
        self.outbox.has_tasks()
    }

    /// The most urgent work that no worker has yet.
    pub fn next_task(&mut self) -> Option<Task> {
        let workers = self.workers();
        self.outbox.next_task().or_else(|| match self.settings().view.tab {
            Tab::Lab => self.lab.next_task(workers),
            Tab::Map | Tab::Steps => self.map.next_task(workers),
            Tab::Risk => {
                // The backtest needs no region, and is usually far quicker than one.
                let for_figures = self.simulating.as_mut().and_then(Simulating::next_task);
                let for_tab = for_figures.or_else(|| self.backtesting_mut()?.next_task());
                for_tab.or_else(|| self.map.next_task(workers))
            }
        })
    }

    fn backtesting_mut(&mut self) -> Option<&mut Backtesting> {
        self.backtesting.as_mut()?.as_mut().ok()
    }

    pub fn update(&mut self, action: Action, now: f64) -> Vec<Effect> {
        self.now = now;
        let change = self.obey(action);
        if change == Some(Change::Anything) {
            self.conflict = self.follow_settings().err().map(|error| error.message);
            self.follow_packing();
            self.write_address_when_due();
        }
        if let (Some(Change::Anything | Change::FirstPicture), Some(shown)) = (change, &mut self.map.shown) {
            shown.follow_checks(&mut self.outbox);
        }
        self.point_to_picture_when_due();
        self.outbox.effects.extend(change.map(Effect::Redraw));
        std::mem::take(&mut self.outbox.effects)
    }

    /// Asks for whatever the settings need and is not in hand, and cancels the rest.
    fn follow_settings(&mut self) -> Result<()> {
        let committed = self.controls.commit();
        let (settings, outbox) = (&self.controls.settings, &mut self.outbox);
        self.input.follow(settings, outbox)?;
        self.map.hold(self.input.is_loading());
        let data = self.input.data.as_ref().filter(|_| !self.input.is_loading());
        // The sum that a link's sender holds has nothing to do with a stand-in.
        let for_data = &mut settings.clone();
        for_data.options.risk.amount.take_if(|_| self.input.is_stand_in);
        let mapped = data.map_or(Ok(()), |data| self.map.follow(for_data, data, outbox));
        if let Some(shown) = &mut self.map.shown {
            self.details.follow(shown, settings.view.tab, outbox);
            shown.scene.set_fits(self.details.fits.value().map_or(&[], Vec::as_slice));
            shown.scene.update_frame();
            let is_wanted = settings.view.tab == Tab::Risk && !self.input.is_stand_in;
            let backtesting = self.backtesting.take().and_then(Result::ok);
            self.simulating = Simulating::follow(self.simulating.take(), shown, is_wanted);
            self.backtesting =
                Backtesting::follow(backtesting, shown, is_wanted, outbox).filter(|_| !self.input.is_stand_in);
        }
        self.lab.follow(settings, self.details.noise.value(), outbox);
        committed.and(mapped)
    }

    /// Gives what has changed, if anything.
    fn obey(&mut self, action: Action) -> Option<Change> {
        match action {
            Action::Finished(ticket, _) if !ticket.is_wanted() => return None,
            Action::Finished(ticket, reply) => return Some(self.take_reply(ticket.recipient, reply)),
            Action::OnMap(event) => return Some(self.on_map(event)),
            Action::Set { key, text } => self.set(&key, &as_meant(&key, &text, self.input.choices.decimal)),
            Action::Apply(patch) => match &link::pairs(&patch)[..] {
                [(key, text)] => self.set(key, text),
                _ => {
                    self.controls.apply(&patch);
                    self.changed(&patch);
                }
            },
            Action::SetLevel(one_in) => {
                self.controls.set_level(one_in);
                self.changed("level");
            }
            Action::Hold { index, value } => {
                if let Some(Plane::Slice { held, .. }) = self.map.scene().map(|scene| scene.space().plane) {
                    self.controls.draft.options.held = Some(held.with(index, value).theta().to_vec());
                    self.changed("held");
                }
            }
            Action::Press(command) => self.press(command),
            Action::Export(format) => {
                let sharing = Sharing { page: self.page.clone(), embeds_data: self.history.embeds_data };
                self.exports.ask_for(format, self.map.shown.as_ref(), sharing, &mut self.outbox);
            }
            Action::CopyTable(style) => self.exports.copy_table(style, self.map.shown.as_ref(), &mut self.outbox),
            Action::TextCopied(true) => self.exports.note = "Copied.".into(),
            Action::TextCopied(false) => self.exports.note = "Select the text below, and copy it.".into(),
            Action::Unfold(panel, is_open) => self.details.unfold(panel, is_open),
            Action::Offer { name, form, contents, novelty } => {
                let mark = Some(uniform(&mut self.random));
                self.take_own_data(OwnData { name, form, contents, mark }, novelty);
            }
            Action::SeriesPasted => self.note_pasted_series(),
            Action::PasteBoxEmptied if self.input.is_pasted() => self.forget_own_data(),
            Action::PasteBoxEmptied => return None,
            Action::EmbedData(embeds_data) => {
                (self.history.embeds_data, self.exports.note) = (embeds_data, String::new());
                self.input.keep_linked(uniform(&mut self.random), &mut self.outbox);
                self.changed("data");
            }
            Action::Navigated(address) => self.navigate(address),
            Action::LinkCopied(is_copied) => {
                self.exports.note =
                    if is_copied { "Link copied." } else { "Copy the link from the address bar." }.into();
                if self.settings().source == Source::Own && !self.history.embeds_data {
                    self.exports.note += " It holds your settings but not your data.";
                }
            }
            Action::Woken(Alarm::NextTrial) => self.lab.play_on(),
            Action::Woken(Alarm::WriteAddress) => {
                self.history.wake();
                self.write_address_when_due();
                return None;
            }
        }
        Some(Change::Anything)
    }

    fn press(&mut self, command: Command) {
        let (scene, picked) = (self.map.scene(), self.controls.settings.view.cell);
        match command {
            Command::NewSeed => self.reseed("seed"),
            Command::NewDraw => self.reseed("draw"),
            Command::ZoomIn => self.set_view(scene.map(|scene| gesture::zoomed(scene, picked, BUTTON_ZOOM))),
            Command::ZoomOut => self.set_view(scene.map(|scene| gesture::zoomed(scene, picked, 1.0 / BUTTON_ZOOM))),
            Command::FitRegion => self.set_view(scene.and_then(|scene| Some(scene.summary()?.bounds?.padded()))),
            Command::Steady => {
                self.controls.steady();
                self.changed("level");
            }
            Command::Present => self.set("present", if self.controls.draft.view.present { "0" } else { "1" }),
            Command::Forget => self.forget_own_data(),
            Command::LikeMine => self.check_like_mine(),
            Command::Theme => self.outbox.perform(Effect::SwitchTheme),
            Command::Stop => self.map.scene_mut().into_iter().for_each(|scene| scene.is_stopped ^= true),
            Command::StopBacktest => self.backtesting_mut().into_iter().for_each(Backtesting::stop_or_resume),
            Command::LabStep => self.lab.step(),
            Command::LabPlay => self.lab.toggle(Pace::Playing),
            Command::LabFast => self.lab.toggle(Pace::Fast),
            Command::LabReset => self.lab.reset(),
            Command::ChangeReading => self.outbox.perform(Effect::ScrollTo(Sight::Reading)),
            Command::ShowChecks => {
                self.set("tab", "map");
                self.outbox.perform(Effect::ScrollTo(Sight::Checks));
            }
            Command::UndoPaste => self.undo_paste(),
            Command::Lesson => self.toggle_lesson(),
            Command::LessonNext => self.go_on_in_lesson(),
            Command::LessonBack => self.go_back_in_lesson(),
            Command::CopyBibtex => self.exports.copy_bibtex(&mut self.outbox),
            Command::ExportPng => self.exports.save_png(self.map.shown.as_ref(), &mut self.outbox),
            Command::GoToPaste => self.outbox.perform(Effect::ScrollTo(Sight::PasteBox)),
            Command::CopyLink => self.is_link_to_copy = true,
        }
    }

    fn take_reply(&mut self, recipient: Recipient, reply: Result<Reply>) -> Change {
        match recipient {
            Recipient::Inbox(inbox) => inbox.receive(reply),
            Recipient::Data => {
                let source = self.settings().source;
                if let Some(saved) = self.input.take(reply.and_then(Reply::read), source, &mut self.outbox) {
                    self.controls.draft = saved;
                    self.history.amend(self.now);
                }
                if std::mem::take(&mut self.awaits_new_series) && self.input.fault.is_none() {
                    self.outbox.perform(Effect::ScrollTo(Sight::Map));
                }
            }
            Recipient::StandIn => self.input.take_stand_in(reply.and_then(Reply::read)),
            Recipient::Export { name, format } => {
                self.exports.take(name, format, reply.and_then(Reply::read), &mut self.outbox)
            }
            Recipient::Trials { first } => return self.lab.take_scores(first, reply.and_then(Reply::read)),
            Recipient::TrialSample => self.lab.take_sample(reply.and_then(Reply::read)),
            Recipient::Scene(scene_id, layer, destination) => {
                return self.take_answer(scene_id, layer, destination, reply.and_then(Reply::read));
            }
        }
        Change::Anything
    }

    fn take_answer(
        &mut self,
        scene_id: SceneId,
        layer: Layer,
        destination: Destination,
        answer: Result<Answer>,
    ) -> Change {
        let scene = match scene_id {
            SceneId::Map => self.map.scene_mut(),
            SceneId::Lab => self.lab.scene.as_mut(),
        };
        let Some(scene) = scene else { return Change::Progress };
        let (was_drawable, was_done) = (scene.can_be_drawn(), scene.search.is_done());
        scene.record(layer, destination, answer);
        if scene.phase().is_none() || scene.search.is_done() != was_done || scene.failure.is_some() {
            Change::Anything
        } else if scene.can_be_drawn() != was_drawable {
            Change::FirstPicture
        } else {
            Change::Progress
        }
    }

    fn on_map(&mut self, event: MapEvent) -> Change {
        let Some(scene) = self.map.scene() else { return Change::Hover };
        match self.gesture.interpret(event, scene, self.controls.settings.view.cell) {
            Intent::Nothing => return Change::Hover,
            Intent::View(window) => self.set_view(Some(window)),
            Intent::Pick { point, view } => {
                let draft = &mut self.controls.draft;
                (draft.view.cell, draft.view.zoom) = (Some(point), view.or(draft.view.zoom));
                self.changed("cell");
            }
        }
        Change::Anything
    }

    fn set(&mut self, key: &str, text: &str) {
        if self.controls.set(key, text) {
            self.changed(key);
        }
    }

    fn reseed(&mut self, key: &str) {
        let seed = self.random.next_u32() % 1_000_000;
        self.set(key, &seed.to_string());
    }

    fn set_view(&mut self, window: Option<Window>) {
        let Some((window, scene)) = window.zip(self.map.scene()) else { return };
        self.controls.draft.view.zoom = scene.view_setting(window);
        self.changed("view");
    }

    /// The user has changed the draft's `key`.
    fn changed(&mut self, key: &str) {
        if self.controls.draft.view.tab != self.settings().view.tab {
            self.outbox.perform(Effect::ScrollTo(Sight::Top));
        }
        self.is_link_to_copy = false;
        self.controls.forgive(key);
        self.history.change(key, self.now);
    }

    fn check_like_mine(&mut self) {
        let Some(shown) = &self.map.shown else { return };
        let Some(estimate) = &shown.estimate else { return };
        self.controls.imitate_in_lab(&shown.settings, &shown.data, &estimate.fit.params);
        self.lab.hurry_once_ready();
        self.changed("like-mine");
    }
}
