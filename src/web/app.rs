//! The page's one state value, and the loop that keeps the workers and the views up with it.

use std::cell::RefCell;

use wasm_bindgen::JsValue;

use super::host::Host;
use super::pool::{PATIENCE_MS, Pool, Task};
use super::state::{Address, Details, Input, Lab, Main};
use super::view::View;
use super::{dom, events};
use crate::analysis::{Settings, Tab};
use crate::support::error::{Result, error};

/// More workers than this gain little, and each holds its own permutations.
const MOST_WORKERS: usize = 8;

thread_local! {
    static APP: RefCell<Option<App>> = const { RefCell::new(None) };
}

pub struct App {
    pub host: Host,
    pub pool: Pool,
    /// What the controls say. It may be invalid as a whole, as when m is typed before r.
    pub draft: Settings,
    /// The last valid draft.
    pub settings: Settings,
    /// Text that a control or a link offered and that was refused, by key.
    pub refusals: Vec<(String, String)>,
    /// Why the draft cannot be computed.
    pub conflict: Option<String>,
    pub input: Input,
    pub main: Main,
    pub details: Details,
    pub lab: Lab,
    pub address: Address,
    pub view: View,
    is_watching_workers: bool,
}

/// Runs an event's handler. An event that a handler itself sets off is dropped, as it only echoes the state.
pub fn with_app(handle: impl FnOnce(&mut App)) {
    APP.with(|app| app.try_borrow_mut().ok().and_then(|mut app| app.as_mut().map(handle)));
}

/// Runs the page.
pub fn start(host: Host) {
    APP.set(Some(App {
        host,
        pool: Pool::default(),
        draft: Settings::default(),
        settings: Settings::default(),
        refusals: Vec::new(),
        conflict: None,
        input: Input::default(),
        main: Main::default(),
        details: Details::default(),
        lab: Lab::default(),
        address: Address::default(),
        view: View::new(),
        is_watching_workers: false,
    }));
    events::listen();
    with_app(|app| {
        app.recall_own_data();
        app.follow_address();
    });
}

impl App {
    /// Brings everything up to date after the settings or a result that others build on have changed.
    pub fn update(&mut self) {
        self.conflict = self.derive().err().map(|error| error.message);
        self.advance();
        self.view.controls_are_stale = true;
        self.write_address();
        self.repaint();
    }

    fn derive(&mut self) -> Result<()> {
        let checked = self.draft.validate().map(|()| self.settings = self.draft.clone());
        self.settings.tab = self.draft.tab;
        let cores = dom::window().navigator().hardware_concurrency() as usize;
        self.pool.resize(self.settings.workers.unwrap_or(cores.clamp(1, MOST_WORKERS)));
        self.derive_data()?;
        let main = self.derive_main();
        self.derive_details();
        self.derive_lab();
        checked.and(main)
    }

    /// Keeps every worker busy with what is wanted, and none with what is not.
    pub fn advance(&mut self) {
        if self.pool.end_stale_work() && !std::mem::replace(&mut self.is_watching_workers, true) {
            dom::after(PATIENCE_MS, |app| {
                app.is_watching_workers = false;
                app.advance();
            });
        }
        self.pool.fill(&self.host);
        while let Some(worker) = self.pool.vacancy()
            && let Some(task) = self.next_task()
        {
            self.pool.send(worker, task);
        }
    }

    fn next_task(&mut self) -> Option<Task> {
        self.pool.next_queued().or_else(|| match self.settings.tab {
            Tab::Lab => self.lab.next_task(self.pool.size()),
            _ => self.main.scene.as_mut()?.next_task(|app| app.main.scene.as_mut(), self.pool.size()),
        })
    }

    pub fn on_message(&mut self, worker: u32, reply: JsValue) {
        if let Some(task) = self.pool.answered(worker) {
            task.finish(self, Ok(reply));
        }
        self.advance();
    }

    pub fn on_death(&mut self, worker: u32, cause: &str) {
        if let Some(task) = self.pool.bury(worker) {
            task.finish(
                self,
                Err(error!("A worker failed three times on this job ({cause}). Check the data, or reload the page.")),
            );
        }
        self.advance();
    }

    /// The first thing that is wrong, if anything is.
    pub fn fault(&self) -> Option<String> {
        let refusal = self.refusals.last().map(|(_, message)| message.clone());
        if self.settings.tab == Tab::Lab && self.settings.lab.process.noise.0.is_some() {
            // The lab then owes nothing to the data.
            return refusal.or_else(|| self.draft.validate().err().map(|error| error.message));
        }
        let scene = || self.main.scene.as_ref()?.failure.clone();
        refusal
            .or_else(|| self.input.fault.as_ref().map(ToString::to_string))
            .or_else(|| self.conflict.clone())
            .or_else(scene)
    }
}
