//! The one way from a listener or a timer to the app, so that neither needs to know the other.

use std::cell::Cell;

use wasm_bindgen::prelude::*;

use super::dom;
use crate::page::Action;

pub enum Signal {
    Act(Action),
    AddressChanged,
    /// The entry that the user has come to may have the same address, and other data.
    HistoryMoved,
    WorkerSaid {
        id: u32,
        message: JsValue,
    },
    WorkerDied {
        id: u32,
        cause: String,
    },
    /// It is time to look for workers that are stuck in cancelled work.
    CheckWorkers,
    Frame,
    ProgressDue,
    /// A size, a density or the colour scheme has changed.
    Restyled,
}

thread_local! {
    static RECEIVER: Cell<fn(Signal)> = const { Cell::new(drop) };
}

pub fn connect(receiver: fn(Signal)) {
    RECEIVER.set(receiver);
}

pub fn send(signal: Signal) {
    RECEIVER.get()(signal);
}

pub fn act(action: Action) {
    send(Signal::Act(action));
}

pub fn send_after(delay_ms: f64, signal: Signal) {
    let callback = Closure::once_into_js(move || send(signal));
    _ = dom::window()
        .set_timeout_with_callback_and_timeout_and_arguments_0(callback.unchecked_ref(), delay_ms.ceil() as i32);
}

pub fn request_frame() {
    _ = dom::window().request_animation_frame(Closure::once_into_js(|| send(Signal::Frame)).unchecked_ref());
}
