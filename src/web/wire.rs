//! Messages as they cross between the page and a worker, and the workers' entry points.

use std::cell::RefCell;

use js_sys::Uint8Array;
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::{JsCast, JsValue};

use crate::page::message::{Computation, Reply};
use crate::page::worker::{self, Worker};
use crate::support::error::{Result, error};

thread_local! {
    static WORKER: RefCell<Worker> = RefCell::default();
}

/// A message that cannot be encoded goes as no bytes, which the other side reports.
pub fn encode<T: Serialize>(message: &T) -> JsValue {
    Uint8Array::from(&postcard::to_allocvec(message).unwrap_or_default()[..]).into()
}

/// A failure goes as text, as those of www/worker.js do.
fn encode_reply(reply: Result<Reply>) -> JsValue {
    reply.map_or_else(|error| error.message.into(), |Reply(bytes)| Uint8Array::from(&bytes[..]).into())
}

pub fn decode_reply(message: JsValue) -> Result<Reply> {
    message.as_string().map_or_else(|| Ok(Reply(bytes_of(message))), |failure| Err(error!("{failure}")))
}

fn bytes_of(message: JsValue) -> Vec<u8> {
    message.dyn_into::<Uint8Array>().map_or_else(|_| Vec::new(), |bytes| bytes.to_vec())
}

fn decode<T: DeserializeOwned>(message: JsValue) -> Result<T> {
    postcard::from_bytes(&bytes_of(message)).map_err(|cause| error!(Failed: "A worker could not read its job: {cause}"))
}

/// The name of the module that serves a request, and the request as that module reads it.
pub fn encode_request(computation: &Computation) -> [JsValue; 2] {
    match computation {
        Computation::Basic(request) => ["page".into(), encode(request)],
        Computation::Reading(request) => ["reader".into(), encode(request)],
        Computation::Extra(request) => ["extras".into(), encode(request)],
    }
}

/// `problem` is undefined unless it is new to this module.
fn with_worker(problem: JsValue, serve: impl FnOnce(&Worker) -> Result<Reply>) -> JsValue {
    encode_reply(WORKER.with_borrow_mut(|worker| {
        worker.prepare((!problem.is_undefined()).then(|| decode(problem)).transpose()?)?;
        serve(worker)
    }))
}

/// Answers a request in the `page` module.
pub fn serve_basic(request: JsValue, problem: JsValue, file: &[u8]) -> JsValue {
    with_worker(problem, |worker| worker.serve_basic(&decode(request)?, file))
}

/// Answers a request in the `extras` module.
pub fn serve_extra(request: JsValue, problem: JsValue) -> JsValue {
    with_worker(problem, |worker| worker.serve_extra(&decode(request)?))
}

/// Answers a request in the `reader` module.
pub fn serve_reading(request: JsValue, file: &[u8]) -> JsValue {
    encode_reply(decode(request).and_then(|load| worker::read_any_file(&load, file)))
}
