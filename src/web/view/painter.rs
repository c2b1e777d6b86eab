//! When each view is drawn.

use std::rc::Weak;

use super::screen::Screen;
use super::{backtest, controls, data_panel, lab, lesson, map, panels, risk, status, steps};
use crate::analysis::Data;
use crate::formats::Tab;
use crate::page::State;
use crate::page::condition::Condition;
use crate::page::countdown::Countdown;
use crate::page::effect::Change;
use crate::page::status::Status;
use crate::present::scene::Scene;
use crate::web::bus::{self, Signal};
use crate::web::dom;

/// Drawing competes with the workers for the cores. So the coarsest picture is replaced soon, and later ones just
/// often enough to be seen sharpening: with the wait for a frame, this gap gives 10 to 15 pictures a second.
const FIRST_GAP_MS: f64 = 50.0;
const LATER_GAP_MS: f64 = 65.0;
/// A picture that is due is put off, once, if the work will end within this time: it would hardly be seen.
const NEAR_END_MS: f64 = 60.0;
const FRAME_MS: f64 = 16.0;

pub struct Painter {
    screen: Screen,
    countdown: Countdown,
    condition: Condition,
    /// Whether more than the picture has changed since the last frame.
    has_changed: bool,
    /// Whether the map has been drawn since the next frame was last asked for.
    is_map_fresh: bool,
    is_frame_requested: bool,
    is_progress_scheduled: bool,
    next_progress_ms: f64,
    is_put_off: bool,
    charted_data: Weak<Data>,
}

impl Painter {
    pub fn new() -> Self {
        controls::build();
        Self {
            screen: Screen::new(),
            countdown: Countdown::default(),
            condition: Condition::Running,
            has_changed: true,
            is_map_fresh: false,
            is_frame_requested: false,
            is_progress_scheduled: false,
            next_progress_ms: 0.0,
            is_put_off: false,
            charted_data: Weak::new(),
        }
    }

    pub fn redraw(&mut self, state: &State, change: Change) {
        match change {
            Change::Hover => map::show_readout(state),
            Change::Progress if dom::now() >= self.next_progress_ms && !self.is_frame_requested => {
                self.show_progress(state)
            }
            Change::Progress => {
                if !std::mem::replace(&mut self.is_progress_scheduled, true) {
                    bus::send_after((self.next_progress_ms - dom::now()).max(FRAME_MS), Signal::ProgressDue);
                }
            }
            Change::FirstPicture if state.settings().view.tab == Tab::Lab => self.repaint(state),
            // Does not wait for a frame, which may be most of the time that the whole field takes.
            Change::FirstPicture => {
                self.next_progress_ms = dom::now() + FIRST_GAP_MS;
                self.is_map_fresh = map::draw(state, &self.screen);
                self.show_status(state);
            }
            Change::Anything => {
                self.has_changed = true;
                self.show_mode(state);
                self.repaint(state);
            }
        }
    }

    fn show_progress(&mut self, state: &State) {
        let (now, phase) = (dom::now(), state.map.scene().and_then(Scene::phase));
        let ms_left = phase.and_then(|phase| self.countdown.ms_left(&phase, now));
        if self.is_put_off || ms_left.is_none_or(|left| left > NEAR_END_MS) {
            return self.repaint(state);
        }
        (self.is_put_off, self.next_progress_ms) = (true, now + NEAR_END_MS);
        self.redraw(state, Change::Progress);
    }

    pub fn on_progress_due(&mut self, state: &State) {
        self.is_progress_scheduled = false;
        self.redraw(state, Change::Progress);
    }

    pub fn switch_theme(&mut self) {
        self.screen.switch_theme();
        self.read_style();
    }

    pub fn restyle(&mut self, state: &State) {
        self.read_style();
        self.has_changed = true;
        self.repaint(state);
    }

    fn read_style(&mut self) {
        self.screen.read_style();
        self.charted_data = Weak::new();
    }

    /// The tab, the lesson, and large type.
    fn show_mode(&mut self, state: &State) {
        let (draft, root) = (&state.controls.draft, dom::root());
        dom::set_attribute(&root, "data-tab", &draft.view.tab.to_string());
        lesson::show(draft.view.lesson, draft.view.present);
        if root.has_attribute("data-present") != draft.view.present {
            _ = root.toggle_attribute("data-present");
            self.read_style();
        }
    }

    /// The status changes at once, so that it is never behind the controls. The rest waits for the next frame.
    fn repaint(&mut self, state: &State) {
        self.is_map_fresh = false;
        self.show_status(state);
        if !std::mem::replace(&mut self.is_frame_requested, true) {
            bus::request_frame();
        }
    }

    fn show_status(&mut self, state: &State) {
        let status = Status::of(state, &mut self.countdown, dom::now());
        let before = std::mem::replace(&mut self.condition, status.condition);
        // The status says that all is done only once the picture shows it.
        if (before, status.condition) == (Condition::Running, Condition::Done) {
            self.is_map_fresh = map::draw(state, &self.screen);
        }
        status::show(state, &status);
    }

    pub fn on_frame(&mut self, state: &State) {
        (self.is_frame_requested, self.is_put_off) = (false, false);
        let has_changed = std::mem::take(&mut self.has_changed);
        self.next_progress_ms = dom::now() + if has_changed { FIRST_GAP_MS } else { LATER_GAP_MS };
        if has_changed {
            controls::show(state);
        }
        if !self.is_map_fresh {
            self.is_map_fresh = map::draw(state, &self.screen);
        }
        match state.settings().view.tab {
            Tab::Lab => lab::show(&state.lab, &self.screen),
            Tab::Steps => steps::show(state, &self.screen),
            Tab::Map => {
                panels::show_rivals(state);
                if has_changed {
                    dom::keeping_focus_still(|| {
                        data_panel::show(state, &self.screen, &mut self.charted_data);
                        panels::show(state, &self.screen);
                    });
                }
            }
            Tab::Risk if has_changed => backtest::show(state, &self.screen),
            Tab::Risk => {}
        }
        // On every tab, as programs read the value at risk from its ids.
        if has_changed {
            risk::show(state, &self.screen);
        }
    }
}
