//! Everything that can happen to the page.

use super::message::{Form, Reply};
use super::task::{Contents, Ticket};
use crate::field::Point;
use crate::present::report::Format;
use crate::present::table::Style;
use crate::support::error::Result;
use crate::support::text::named_enum;

pub enum Action {
    /// A control offers a setting's text.
    Set {
        key: String,
        text: String,
    },
    /// A button offers several settings, written as in a link.
    Apply(String),
    /// One rank in so many is to be rejected.
    SetLevel(usize),
    /// A slice is to hold this entry of θ at a value.
    Hold {
        index: usize,
        value: f64,
    },
    Press(Command),
    Export(Format),
    CopyTable(Style),
    Unfold(Panel, bool),
    OnMap(MapEvent),
    /// Data from the user.
    Offer {
        name: String,
        form: Form,
        contents: Contents,
        novelty: Novelty,
    },
    PasteBoxEmptied,
    /// A whole series is about to take the place of the paste box's text.
    SeriesPasted,
    EmbedData(bool),
    /// The address has changed, or the page has just opened.
    Navigated(Address),
    LinkCopied(bool),
    TextCopied(bool),
    Finished(Ticket, Result<Reply>),
    Woken(Alarm),
}

/// How data differ from those that the paste box offered last.
#[derive(Clone, Copy, PartialEq)]
pub enum Novelty {
    New,
    Edited,
    /// Leaving the box offers its text a second time.
    Same,
}

named_enum! {
    /// A button, by its `data-action`.
    pub enum Command as "action" {
        NewSeed = "new-seed",
        NewDraw = "new-draw",
        ZoomIn = "zoom-in",
        ZoomOut = "zoom-out",
        FitRegion = "fit-region",
        Steady = "steady",
        Present = "present",
        Forget = "forget",
        LikeMine = "like-mine",
        Theme = "theme",
        Stop = "stop",
        StopBacktest = "stop-backtest",
        LabStep = "lab-step",
        LabPlay = "lab-play",
        LabFast = "lab-fast",
        LabReset = "lab-reset",
        CopyLink = "copy-link",
        CopyBibtex = "copy-bibtex",
        ExportPng = "export-png",
        GoToPaste = "go-to-paste",
        ChangeReading = "change-reading",
        ShowChecks = "show-checks",
        UndoPaste = "undo-paste",
        Lesson = "lesson",
        LessonNext = "lesson-next",
        LessonBack = "lesson-back",
    }
}

named_enum! {
    /// The panels whose content is made only while they are open, by id.
    pub enum Panel as "panel" {
        Ranges = "ranges-panel",
        Checks = "residuals-panel",
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Alarm {
    WriteAddress,
    NextTrial,
}

/// What the browser holds at an address.
#[derive(Default)]
pub struct Address {
    /// The address up to its fragment.
    pub page: String,
    pub fragment: String,
    /// Of the data that this history entry's link was packed from.
    pub mark: Option<f64>,
    /// The data in the tab's storage.
    pub kept: Option<OwnData>,
}

/// Data that the user brought.
pub struct OwnData {
    pub name: String,
    pub form: Form,
    pub contents: Contents,
    /// Marks the history entries whose link was packed from these data. None if they came from a link themselves.
    pub mark: Option<f64>,
}

#[derive(Clone, Copy)]
pub enum MapEvent {
    Down(Pointer),
    Move(Pointer),
    Up(Pointer),
    Cancel,
    Leave,
    /// Scales the view about these shares of it.
    Wheel {
        factor: f64,
        shares: Point,
    },
    /// Moves the picked cell, by a single cell if `is_fine`.
    Arrow {
        direction: [f64; 2],
        is_fine: bool,
    },
}

#[derive(Clone, Copy)]
pub struct Pointer {
    pub id: i32,
    pub pixel: Point,
    /// Of the plot's width and height, from its bottom left.
    pub shares: Point,
}
