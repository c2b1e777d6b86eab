//! The user's own data coming and going.

use super::State;
use crate::formats::Source;
use crate::formats::samples::SAMPLES;
use crate::page::action::{Novelty, OwnData};
use crate::page::message::Form;

impl State {
    pub(super) fn take_own_data(&mut self, own: OwnData, novelty: Novelty) {
        let is_in_box = self.input.is_pasted() && self.controls.draft.source == Source::Own;
        if is_in_box && novelty == Novelty::Same {
            return;
        }
        // A link that came without its data says how they are to be read.
        let were_awaited = self.controls.draft.source == Source::Own && self.input.own.is_none();
        let is_edit = is_in_box && novelty == Novelty::Edited;
        if !were_awaited && !is_edit {
            self.controls.switch_source(Source::Own);
        }
        if own.form == Form::File {
            (self.input.replaced, self.awaits_new_series) = (None, true);
        }
        self.history.embeds_data = false;
        self.input.hold(own, &mut self.outbox);
        self.changed("sample");
    }

    pub(super) fn note_pasted_series(&mut self) {
        self.input.replaced = self.input.own.clone().map(|own| (own, self.controls.draft.read.clone()));
        self.awaits_new_series = true;
    }

    pub(super) fn undo_paste(&mut self) {
        let Some((own, read)) = self.input.replaced.take() else { return };
        self.controls.switch_source(Source::Own);
        self.controls.draft.read = read;
        self.input.restore(own, &mut self.outbox);
        self.changed("sample");
    }

    pub(super) fn forget_own_data(&mut self) {
        self.input.forget(&mut self.outbox);
        self.history.embeds_data = false;
        if self.controls.draft.source == Source::Own {
            self.controls.switch_source(Source::Sample(&SAMPLES[0]));
        }
        self.changed("sample");
    }
}
