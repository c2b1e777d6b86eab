//! What the state asks the browser to do.

use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;

use super::action::{Alarm, OwnData};
use super::task::Task;
use crate::field::Problem;

pub enum Effect {
    Redraw(Change),
    Wake {
        alarm: Alarm,
        after_ms: f64,
    },
    WriteAddress {
        fragment: String,
        is_new_step: bool,
        mark: Option<f64>,
    },
    /// Keeps the user's data across a reload of this tab.
    Keep(Rc<OwnData>),
    Forget,
    /// Puts data that have come back into the paste box, or empties it if they were a file.
    FillPasteBox(Rc<OwnData>),
    ScrollTo(Sight),
    SwitchTheme,
    CopyAddress,
    CopyText(String),
    SaveText {
        name: String,
        media_type: &'static str,
        text: String,
    },
    SavePng {
        name: String,
        title: [String; 3],
    },
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Sight {
    /// Only if it is off the screen.
    Map,
    Top,
    /// The choices of column and dates, unfolded.
    Reading,
    /// All five, unfolded.
    Checks,
    /// With the focus in it.
    PasteBox,
    /// What a step of the lesson is about, by its id.
    Picture(&'static str),
}

/// How much has changed, which sets how soon it is drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Change {
    /// Only the point under the mouse has moved.
    Hover,
    /// Only more of the same work is done.
    Progress,
    /// A new field can be drawn for the first time.
    FirstPicture,
    Anything,
}

/// Collects what an update wants done.
#[derive(Default)]
pub struct Outbox {
    pub effects: Vec<Effect>,
    /// Single tasks, which go before any stream of like ones.
    tasks: VecDeque<Task>,
}

impl Outbox {
    pub fn perform(&mut self, effect: Effect) {
        self.effects.push(effect);
    }

    pub fn submit(&mut self, task: impl Into<Option<Task>>) {
        self.tasks.retain(Task::is_wanted);
        self.tasks.extend(task.into());
    }

    pub fn submit_on(&mut self, problem: &Arc<Problem>, task: Option<Task>) {
        self.submit(task.map(|task| task.on(problem)));
    }

    pub fn has_tasks(&self) -> bool {
        self.tasks.iter().any(Task::is_wanted)
    }

    pub fn next_task(&mut self) -> Option<Task> {
        std::iter::from_fn(|| self.tasks.pop_front()).find(Task::is_wanted)
    }
}
