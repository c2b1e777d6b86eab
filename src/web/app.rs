//! The loop: a signal comes in, the state is updated, and its effects and tasks are carried out.

use std::cell::RefCell;

use wasm_bindgen::prelude::*;

use super::address_bar::AddressBar;
use super::bus::{self, Signal};
use super::host::{self, Host};
use super::pool::Pool;
use super::view::{Painter, export};
use super::{dom, events, gestures, keys, wire};
use crate::page::action::Address;
use crate::page::effect::Sight;
use crate::page::message::Form;
use crate::page::{Action, Effect, State};
use crate::support::error::error;

thread_local! {
    static APP: RefCell<Option<App>> = const { RefCell::new(None) };
}

struct App {
    state: State,
    host: Host,
    pool: Pool,
    address_bar: AddressBar,
    painter: Painter,
}

/// Runs the page.
pub fn start(host: Host) {
    let cores = dom::window().navigator().hardware_concurrency() as usize;
    let entropy = getrandom::u64().unwrap_or_else(|_| dom::now().to_bits());
    let (state, painter) = (State::new(cores, entropy), Painter::new());
    APP.set(Some(App { state, host, pool: Pool::default(), address_bar: AddressBar::default(), painter }));
    // A signal that a handler itself sets off is dropped, as it only echoes the state.
    bus::connect(|signal| _ = APP.with(|app| app.try_borrow_mut().ok()?.as_mut().map(|app| app.receive(signal))));
    events::listen();
    gestures::listen();
    keys::listen();
    bus::send(Signal::AddressChanged);
}

impl App {
    fn receive(&mut self, signal: Signal) {
        match signal {
            Signal::Act(action) => self.act(action),
            Signal::AddressChanged => self.follow_address(),
            Signal::HistoryMoved if self.address_bar.is_as_known() => self.follow_address(),
            Signal::HistoryMoved => {}
            Signal::WorkerSaid { id, message } => match self.pool.answered(id).filter(|ticket| ticket.is_wanted()) {
                Some(ticket) => self.act(Action::Finished(ticket, wire::decode_reply(message))),
                None => self.pool.feed(&mut self.state, &self.host),
            },
            Signal::WorkerDied { id, cause } => match self.pool.bury(id) {
                Some(ticket) => {
                    let error = error!(Failed: "A worker failed three times on this job ({cause}). Check the data, or reload the page.");
                    self.act(Action::Finished(ticket, Err(error)));
                }
                None => self.pool.feed(&mut self.state, &self.host),
            },
            Signal::CheckWorkers => {
                self.pool.is_watched = false;
                self.pool.feed(&mut self.state, &self.host);
            }
            Signal::Frame => self.painter.on_frame(&self.state),
            Signal::ProgressDue => self.painter.on_progress_due(&self.state),
            Signal::Restyled => self.painter.restyle(&self.state),
        }
    }

    fn act(&mut self, action: Action) {
        let effects = self.state.update(action, dom::now());
        // The workers first, so that they compute while the page draws.
        self.pool.feed(&mut self.state, &self.host);
        effects.into_iter().for_each(|effect| self.perform(effect));
    }

    fn perform(&mut self, effect: Effect) {
        let host = &self.host;
        match effect {
            Effect::Redraw(change) => self.painter.redraw(&self.state, change),
            Effect::Wake { alarm, after_ms } => bus::send_after(after_ms, Signal::Act(Action::Woken(alarm))),
            Effect::WriteAddress { fragment, is_new_step, mark } => {
                self.address_bar.write(&fragment, is_new_step, mark)
            }
            Effect::Keep(own) => {
                host.keep(&own.name, &own.form.to_string(), own.mark.unwrap_or(0.0), &host::file_of(&own.contents));
            }
            Effect::Forget => {
                host.forget();
                host.fill_paste_box(&JsValue::NULL);
            }
            Effect::FillPasteBox(own) if own.form == Form::Pasted => host.fill_paste_box(&host::file_of(&own.contents)),
            Effect::FillPasteBox(_) => host.fill_paste_box(&JsValue::NULL),
            Effect::ScrollTo(Sight::Map) => host.bring_into_view("#field", "nearest"),
            Effect::ScrollTo(Sight::Top) => host.bring_into_view("header", "end"),
            Effect::ScrollTo(Sight::Reading) => self.unfold("reading-panel", "center"),
            Effect::ScrollTo(Sight::Checks) => self.unfold("residuals-panel", "start"),
            Effect::ScrollTo(Sight::Picture(id)) => self.unfold(id, "nearest"),
            Effect::ScrollTo(Sight::PasteBox) => {
                _ = dom::by_id("paste").unchecked_into::<web_sys::HtmlElement>().focus();
                host.bring_into_view("#paste", "center");
            }
            Effect::SwitchTheme => self.painter.switch_theme(),
            Effect::CopyAddress => {
                let done = Closure::once_into_js(|is_copied: bool| bus::act(Action::LinkCopied(is_copied)));
                host.copy(&dom::window().location().href().unwrap_or_default(), &done);
            }
            Effect::CopyText(text) => {
                host.copy(&text, &Closure::once_into_js(|is_copied: bool| bus::act(Action::TextCopied(is_copied))))
            }
            Effect::SaveText { name, media_type, text } => host.download(&name, media_type, &text),
            Effect::SavePng { name, title } => host.download_canvas(&name, &export::png(&self.state, &title)),
        }
    }

    /// Opens the panel of an element, and brings that to this `place` on the screen.
    fn unfold(&self, id: &str, place: &str) {
        dom::unfold(id);
        self.host.bring_into_view(&format!("#{id}"), place);
    }

    fn follow_address(&mut self) {
        let (fragment, mark) = self.address_bar.read();
        let kept = self.state.input.mark().is_none().then(|| self.host.recall()).flatten();
        let own = kept.as_ref().map(host::Kept::own_data);
        if let Some((kept, _)) = kept.zip(own.as_ref().filter(|own| own.form == Form::Pasted)) {
            ["value", "lastOffered"].iter().for_each(|name| dom::set_property(&dom::by_id("paste"), name, kept.text()));
        }
        let address = dom::window().location().href().unwrap_or_default();
        let page = address.split('#').next().unwrap_or_default().into();
        self.act(Action::Navigated(Address { page, fragment, mark, kept: own }));
    }
}
