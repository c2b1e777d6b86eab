//! Following the address, and writing it.

use std::rc::Rc;

use super::State;
use crate::analysis::Data;
use crate::formats::link::{self, Link};
use crate::formats::{OPENING, Source, Tab};
use crate::page::action::Address;
use crate::page::effect::{Change, Effect};
use crate::page::memo::Same;
use crate::page::message::Extra;
use crate::series::ReadOptions;

impl State {
    pub(super) fn navigate(&mut self, Address { page, fragment, mark, kept }: Address) {
        (self.page, self.is_link_to_copy) = (page, false);
        self.controls.refusals.clear();
        if let Some(kept) = kept.filter(|_| self.input.mark().is_none()) {
            self.input.own = Some(Rc::new(kept));
        }
        let pairs = link::pairs(&fragment);
        let link = Link::parse(if pairs.is_empty() { OPENING } else { &fragment });
        self.history.arrive(link.is_ok(), self.now);
        let Link { settings, data } = match link {
            Ok(link) => link,
            Err(error) => return self.controls.refuse_link(error.message),
        };
        (self.controls.draft, self.history.embeds_data) = (settings, data.is_some());
        let is_in_hand = mark.is_some() && mark == self.input.mark();
        match data {
            _ if is_in_hand => {}
            Some(packed) => self.input.hold_linked(&packed),
            None if mark.is_some() && self.controls.draft.source == Source::Own => self.return_to_data(mark),
            None => {}
        }
        // A link that names a step and nothing else gets that step's settings.
        if let Some(number) = self.controls.draft.view.lesson
            && pairs.iter().all(|(key, _)| ["v", "lesson", "present", "workers"].contains(&key.as_str()))
        {
            self.open_lesson(number);
        }
    }

    /// This step of the history was about other data than those in hand, and so are its reading options.
    fn return_to_data(&mut self, mark: Option<f64>) {
        match self.input.earlier(mark) {
            Some(earlier) => self.input.restore(earlier, &mut self.outbox),
            None if self.input.own.is_some() => self.controls.draft.read = ReadOptions::default(),
            None => {}
        }
    }

    /// A worker packs the data for a link that is to hold them.
    pub(super) fn follow_packing(&mut self) {
        let wants_data = self.history.embeds_data && self.settings().source == Source::Own;
        match self.input.current().filter(|_| wants_data) {
            Some(data) => self.outbox.submit(self.packed.ask(Same(data.clone()), || Extra::Pack(Data::clone(data)))),
            None => self.packed.clear(),
        }
    }

    pub(super) fn write_address_when_due(&mut self) {
        if self.packed.is_pending() || (self.history.embeds_data && self.input.is_loading()) {
            return;
        }
        if std::mem::take(&mut self.is_link_to_copy) {
            self.write_address();
            return self.outbox.perform(Effect::CopyAddress);
        }
        let awaits_data = self.history.embeds_data && self.input.current().is_none();
        let is_computing =
            self.settings().view.tab != Tab::Lab && self.map.scene().is_some_and(|scene| scene.is_working());
        if !awaits_data && self.history.is_due(is_computing, self.now, &mut self.outbox) {
            self.write_address();
        }
    }

    fn write_address(&mut self) {
        // Data that came in a link have no other home, so a failure must not take them out of the address.
        let data = self.packed.result().and_then(|packed| packed.clone().ok().or_else(|| self.input.linked()));
        if let (None, Some(cause)) = (&data, self.packed.failure()) {
            self.history.embeds_data = false;
            self.exports.note = format!("The link could not take the data. {cause}");
            self.outbox.perform(Effect::Redraw(Change::Anything));
        }
        let mut link = Link { settings: self.settings().clone(), data };
        let fragment = link.fragment().or_else(|too_long| {
            (link.data, self.history.embeds_data, self.exports.note) = (None, false, too_long.message);
            self.outbox.perform(Effect::Redraw(Change::Anything));
            link.fragment()
        });
        if let Ok(fragment) = fragment {
            self.input.remember();
            self.history.write(fragment, self.input.mark(), self.now, &mut self.outbox);
        }
    }
}
