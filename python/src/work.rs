//! All of the library's work runs here, on a thread of its own.
//!
//! Python's thread only waits, without the GIL. So it can report progress and heed Ctrl-C even while the library is in a
//! step that reports none, and a panic ends only the other thread.

use std::any::Any;
use std::ops::ControlFlow;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use scope_garch::{Error, ErrorKind, Progress};
use serde::Serialize;

/// How often Python's thread looks up.
const INTERVAL: Duration = Duration::from_millis(100);
/// As much as a program's main thread has on Linux.
const STACK_BYTES: usize = 8 << 20;

pub type Watcher<'a> = &'a mut dyn FnMut(Progress) -> ControlFlow<()>;

/// `progress` is called with what is finished and the total. If it raises, the work stops.
pub fn run<T: Send + 'static>(
    py: Python,
    progress: Option<Py<PyAny>>,
    work: impl FnOnce(Watcher) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let (sender, mut reports) = channel();
    // After an early return nobody listens, so the next report fails and cancels the work.
    let mut watcher = move |report| sender.send(report).map_or(ControlFlow::Break(()), ControlFlow::Continue);
    let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || work(&mut watcher))?;
    loop {
        let (latest, has_ended) = py.detach(|| listen(&mut reports));
        py.check_signals()?;
        if let Some((callback, report)) = progress.as_ref().zip(latest) {
            callback.call1(py, (report.finished, report.total))?;
        }
        if has_ended {
            return py.detach(|| worker.join()).map_err(bug)?.map_err(exception);
        }
    }
}

/// The same for a result that Python gets as plain values.
pub fn run_for_values<T: Serialize + Send + 'static>(
    py: Python,
    progress: Option<Py<PyAny>>,
    work: impl FnOnce(Watcher) -> Result<T, Error> + Send + 'static,
) -> PyResult<Py<PyAny>> {
    Ok(pythonize::pythonize(py, &run(py, progress, work)?)?.unbind())
}

/// Waits for one interval at most. Gives the last report in it, and whether the work has ended.
fn listen(reports: &mut Receiver<Progress>) -> (Option<Progress>, bool) {
    let (end, mut latest) = (Instant::now() + INTERVAL, None);
    loop {
        match reports.recv_timeout(end.saturating_duration_since(Instant::now())) {
            Ok(report) => latest = Some(report),
            Err(cause) => return (latest, cause == RecvTimeoutError::Disconnected),
        }
    }
}

fn exception(error: Error) -> PyErr {
    match error.kind() {
        ErrorKind::Failed => PyRuntimeError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}

fn bug(panic: Box<dyn Any + Send>) -> PyErr {
    let message = panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref().copied());
    PyRuntimeError::new_err(format!("This is a bug in scope-garch: {}.", message.unwrap_or("no cause was given")))
}
