//! Moving through the lesson.

use super::State;
use crate::formats::{Settings, View, link};
use crate::page::effect::{Effect, Sight};
use crate::page::lesson::{self, Cue, STEPS};

impl State {
    pub(super) fn toggle_lesson(&mut self) {
        if self.controls.draft.view.lesson.take().is_none() {
            self.open_lesson(STEPS[0].number);
        }
        self.changed("lesson");
    }

    pub(super) fn go_on_in_lesson(&mut self) {
        let Some(place) = self.controls.draft.view.lesson.and_then(lesson::place) else { return };
        match STEPS[place].cue {
            Cue::Calls(trials) if self.lab.trials() < trials => self.lab.step(),
            Cue::Then(patch) if !self.has_begun(patch) => {
                self.controls.apply(patch);
                self.changed(patch);
            }
            _ => self.turn_to(place + 1),
        }
    }

    fn has_begun(&self, patch: &str) -> bool {
        let first = link::pairs(patch).into_iter().next();
        self.controls.draft.pairs().into_iter().any(|(key, text)| first == Some((key.into(), text)))
    }

    pub(super) fn go_back_in_lesson(&mut self) {
        if let Some(place @ 1..) = self.controls.draft.view.lesson.and_then(lesson::place) {
            self.turn_to(place - 1);
        }
    }

    /// A clicker that is pressed past the end leaves the lesson where it is.
    fn turn_to(&mut self, place: usize) {
        if let Some(step) = STEPS.get(place) {
            self.open_lesson(step.number);
            self.changed("lesson");
        }
    }

    /// A number that no step has opens the nearer end of the tour.
    pub(super) fn open_lesson(&mut self, number: usize) {
        let step = &STEPS[lesson::place(number).unwrap_or(number.min(STEPS.len() - 1))];
        let View { present, workers, .. } = self.controls.draft.view;
        self.controls.draft = Settings::default();
        self.controls.apply(step.settings);
        let draft = &mut self.controls.draft;
        (draft.view.present, draft.view.workers, draft.view.lesson) = (present, workers, Some(step.number));
        self.lab.reset();
        match step.cue {
            Cue::Calls(_) => self.lab.step_once_ready(),
            Cue::FastForward => self.lab.hurry_once_ready(),
            Cue::None | Cue::Then(_) => {}
        }
        // The step itself says where to look, whatever its tab.
        self.controls.settings.view.tab = self.controls.draft.view.tab;
        self.outbox.perform(Effect::ScrollTo(Sight::Top));
        self.awaited_picture = step.stage.map(|stage| stage.picture);
        self.outbox.effects.extend(self.awaited_picture.map(|id| Effect::ScrollTo(Sight::Picture(id))));
    }

    /// The result pushes a step's picture down the page, and some pictures appear only with it.
    pub(super) fn point_to_picture_when_due(&mut self) {
        let (shown, is_loading) = (self.map.shown.as_ref(), self.input.is_loading());
        let is_in = || !is_loading && shown.is_some_and(|shown| shown.conclusion().is_some() && !shown.awaits_checks());
        if let Some(id) = self.awaited_picture.take_if(|_| is_in()).filter(|_| self.settings().view.lesson.is_some()) {
            self.outbox.perform(Effect::ScrollTo(Sight::Picture(id)));
        }
    }
}
