//! The user's own data coming and going.

use super::State;
use crate::analysis::Source;
use crate::analysis::samples::SAMPLES;
use crate::page::action::OwnData;
use crate::page::message::Form;

impl State {
    pub(super) fn take_own_data(&mut self, own: OwnData) {
        // A link that came without its data says how they are to be read.
        let were_awaited = self.controls.draft.source == Source::Own && self.input.own.is_none();
        if !were_awaited {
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
