//! The workers, and the tasks that they are busy with.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::rc::{Rc, Weak};

use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker};

use super::app::{App, with_app};
use super::dom;
use super::host::Host;
use super::jobs::{FieldJob, Job, KEPT_BYTES, Request, encode};
use crate::field::Problem;
use crate::support::error::{Result, error};

/// Further tasks wait inside each worker, so that it never idles while the page draws.
const DEPTH: usize = 3;
/// A cancelled task that has run this long costs its worker its life. Shorter ones are cheaper to wait out.
pub const PATIENCE_MS: f64 = 60.0;
const ATTEMPTS: u32 = 3;

/// Held by whoever wants a task's result. Dropping it cancels the task.
#[derive(Default)]
pub struct Claim(Rc<()>);

type Delivery = Box<dyn FnOnce(&mut App, Result<JsValue>)>;

pub struct Task {
    job: Job,
    problem: Option<Rc<Problem>>,
    /// A Blob, or a sample's name.
    file: JsValue,
    claim: Weak<()>,
    deliver: Delivery,
    failures: u32,
}

impl Task {
    pub fn new<T: DeserializeOwned>(
        claim: &Claim,
        job: Job,
        deliver: impl FnOnce(&mut App, Result<T>) + 'static,
    ) -> Self {
        let decode = |reply| match serde_wasm_bindgen::from_value::<std::result::Result<T, String>>(reply) {
            Ok(result) => result.map_err(|message| error!("{message}")),
            Err(cause) => Err(error!("A worker's reply could not be read: {cause}")),
        };
        let deliver = Box::new(move |app: &mut App, reply: Result<JsValue>| deliver(app, reply.and_then(decode)));
        Self { job, problem: None, file: JsValue::UNDEFINED, claim: Rc::downgrade(&claim.0), deliver, failures: 0 }
    }

    pub fn on_field<T: DeserializeOwned>(
        claim: &Claim,
        problem: &Rc<Problem>,
        job: FieldJob,
        deliver: impl FnOnce(&mut App, Result<T>) + 'static,
    ) -> Self {
        Self { problem: Some(problem.clone()), ..Self::new(claim, Job::Field(job), deliver) }
    }

    pub fn with_file(self, file: JsValue) -> Self {
        Self { file, ..self }
    }

    fn is_wanted(&self) -> bool {
        self.claim.strong_count() > 0
    }

    /// One of a stream of like tasks, as against one that may take long or that others wait for.
    fn is_batch(&self) -> bool {
        matches!(self.job, Job::Field(FieldJob::Cells { .. } | FieldJob::Refits(_)) | Job::Trials { .. })
    }

    pub fn finish(self, app: &mut App, reply: Result<JsValue>) {
        if self.is_wanted() {
            (self.deliver)(app, reply);
        }
    }
}

struct Member {
    id: u32,
    worker: Worker,
    /// In the order that it will answer them.
    tasks: VecDeque<Task>,
    /// When it began the first of them; none until its module has loaded.
    began: Option<f64>,
    problem: Weak<Problem>,
    _listeners: [Closure<dyn Fn(JsValue)>; 2],
}

impl Drop for Member {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}

#[derive(Default)]
pub struct Pool {
    members: Vec<Member>,
    /// Tasks that go before any stream of batches.
    queue: VecDeque<Task>,
    spawned: u32,
    /// Deaths since the last answer. Past a few, new workers are started only when there is work for them.
    deaths: usize,
    size: usize,
}

impl Pool {
    pub fn resize(&mut self, size: usize) {
        self.size = size;
        while self.members.len() > size {
            self.retire(self.members.len() - 1);
        }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// Starts the workers that are missing.
    pub fn fill(&mut self, host: &Host) {
        if self.deaths > self.size && self.queue.is_empty() {
            return;
        }
        while self.members.len() < self.size {
            self.spawned += 1;
            let (id, worker) = (self.spawned, host.spawn());
            let on_message = Closure::new(move |event: JsValue| {
                with_app(|app| app.on_message(id, event.unchecked_into::<MessageEvent>().data()))
            });
            let on_error = Closure::new(move |event: JsValue| {
                let cause = dom::property(&event, "message").as_string();
                with_app(|app| app.on_death(id, &cause.unwrap_or_else(|| "it stopped or could not start".into())));
            });
            worker.set_onmessage(Some(on_message.as_ref().unchecked_ref()));
            worker.set_onerror(Some(on_error.as_ref().unchecked_ref()));
            self.members.push(Member {
                id,
                worker,
                tasks: VecDeque::new(),
                began: None,
                problem: Weak::new(),
                _listeners: [on_message, on_error],
            });
        }
    }

    /// Ends a worker, and queues its tasks again.
    fn retire(&mut self, index: usize) {
        let tasks = std::mem::take(&mut self.members.remove(index).tasks);
        tasks.into_iter().rev().for_each(|task| self.queue.push_front(task));
    }

    pub fn submit(&mut self, task: Task) {
        self.queue.retain(Task::is_wanted);
        self.queue.push_back(task);
    }

    pub fn next_queued(&mut self) -> Option<Task> {
        std::iter::from_fn(|| self.queue.pop_front()).find(Task::is_wanted)
    }

    /// The least busy worker that can take a task.
    pub fn vacancy(&self) -> Option<usize> {
        let has_room = |member: &Member| {
            member.tasks.len() < DEPTH && member.tasks.iter().all(|task| task.is_batch() || !task.is_wanted())
        };
        (0..self.members.len())
            .filter(|&index| has_room(&self.members[index]))
            .min_by_key(|&index| self.members[index].tasks.len())
    }

    pub fn send(&mut self, index: usize, task: Task) {
        let member = &mut self.members[index];
        let problem = task.problem.as_ref().filter(|problem| member.problem.as_ptr() != Rc::as_ptr(problem));
        let request =
            Request { problem: problem.map(|problem| Cow::Borrowed(&**problem)), job: Cow::Borrowed(&task.job) };
        _ = member.worker.post_message(&js_sys::Array::of2(&encode(&request), &task.file));
        if let Some(problem) = problem {
            member.problem = Rc::downgrade(problem);
        }
        if member.tasks.is_empty() {
            member.began = member.began.map(|_| dom::now());
        }
        member.tasks.push_back(task);
    }

    /// The task that a message answers. A worker's first message only says that it is ready.
    pub fn answered(&mut self, id: u32) -> Option<Task> {
        let index = self.members.iter().position(|member| member.id == id)?;
        self.members[index].began.replace(dom::now())?;
        let task = self.members[index].tasks.pop_front()?;
        self.deaths = 0;
        // Wasm memory never shrinks, so a worker that has read a large file is replaced.
        if dom::property(&task.file, "size").as_f64().is_some_and(|size| size > KEPT_BYTES as f64) {
            self.retire(index);
        }
        Some(task)
    }

    /// Queues a dead worker's tasks again, but for one that has now failed too often.
    pub fn bury(&mut self, id: u32) -> Option<Task> {
        let index = self.members.iter().position(|member| member.id == id)?;
        let tasks = &mut self.members[index].tasks;
        tasks.iter_mut().take(1).for_each(|task| task.failures += 1);
        let hopeless =
            if tasks.front().is_some_and(|task| task.failures >= ATTEMPTS) { tasks.pop_front() } else { None };
        self.deaths += 1;
        self.retire(index);
        hopeless
    }

    /// Ends the workers that are stuck in cancelled work. Says whether any may still turn out to be.
    pub fn end_stale_work(&mut self) -> bool {
        let is_stuck = |member: &Member| {
            member.tasks.front().is_some_and(|task| !task.is_wanted())
                && member.began.is_some_and(|began| dom::now() - began >= PATIENCE_MS)
        };
        while let Some(index) = self.members.iter().position(is_stuck) {
            self.retire(index);
        }
        self.members.iter().flat_map(|member| &member.tasks).any(|task| !task.is_wanted())
    }
}
