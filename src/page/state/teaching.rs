//! Moving through the lesson.

use super::State;
use crate::analysis::Settings;
use crate::page::effect::{Effect, Sight};
use crate::page::lesson::{self, Cue};

impl State {
    pub(super) fn toggle_lesson(&mut self) {
        if self.controls.draft.lesson.take().is_none() {
            self.open_lesson(1);
        }
        self.changed("lesson");
    }

    pub(super) fn go_on_in_lesson(&mut self) {
        let Some(number) = self.controls.draft.lesson else { return };
        match lesson::step(number).map(|step| step.cue) {
            Some(Cue::Calls(trials)) if self.lab.trials() < trials => self.lab.step(),
            _ => self.turn_to(number + 1),
        }
    }

    pub(super) fn go_back_in_lesson(&mut self) {
        if let Some(number) = self.controls.draft.lesson {
            self.turn_to(number.saturating_sub(1));
        }
    }

    /// A clicker that is pressed past either end leaves the lesson where it is.
    fn turn_to(&mut self, number: usize) {
        if lesson::step(number).is_some() {
            self.open_lesson(number);
            self.changed("lesson");
        }
    }

    pub(super) fn open_lesson(&mut self, number: usize) {
        let number = number.clamp(1, lesson::STEPS.len());
        let Some(step) = lesson::step(number) else { return };
        let Settings { present, workers, .. } = self.controls.draft;
        self.controls.draft = Settings::default();
        self.controls.apply(step.settings);
        let draft = &mut self.controls.draft;
        (draft.present, draft.workers, draft.lesson) = (present, workers, Some(number));
        self.lab.reset();
        match step.cue {
            Cue::Calls(_) => self.lab.step_once_ready(),
            Cue::FastForward => self.lab.hurry_once_ready(),
            Cue::None | Cue::ShowRisk => {}
        }
        self.awaits_risk = step.cue == Cue::ShowRisk;
        self.outbox.perform(Effect::ScrollTo(if self.awaits_risk { Sight::Risk } else { Sight::Top }));
    }

    pub(super) fn show_awaited_risk(&mut self) {
        if std::mem::take(&mut self.awaits_risk) && self.controls.draft.lesson.is_some() {
            self.outbox.perform(Effect::ScrollTo(Sight::Risk));
        }
    }
}
