//! Messages as they cross between the page and a worker, and the workers' entry points.

use std::cell::RefCell;

use serde::Serialize;
use wasm_bindgen::JsValue;

use crate::page::message::{Order, Reply, Request};
use crate::page::worker::{self, Worker};
use crate::support::error::{Result, error};

thread_local! {
    static WORKER: RefCell<Worker> = RefCell::default();
}

pub fn encode<T: Serialize>(message: &T) -> JsValue {
    let serializer = serde_wasm_bindgen::Serializer::new().serialize_large_number_types_as_bigints(true);
    message.serialize(&serializer).unwrap_or_else(|error| error.to_string().into())
}

fn encode_reply(reply: Result<Reply>) -> JsValue {
    encode(&reply.map_err(|error| error.message))
}

pub fn decode_reply(message: JsValue) -> Result<Reply> {
    match serde_wasm_bindgen::from_value::<std::result::Result<Reply, String>>(message) {
        Ok(reply) => reply.map_err(|message| error!("{message}")),
        Err(cause) => Err(error!(Failed: "A worker's reply could not be read: {cause}")),
    }
}

fn decode_request(message: JsValue) -> Result<Request<'static>> {
    serde_wasm_bindgen::from_value(message).map_err(|cause| error!(Failed: "A worker could not read its job: {cause}"))
}

/// Answers a request, or gives null if its file needs [`read_any_file`].
pub fn serve(request: JsValue, file: &[u8]) -> JsValue {
    let reply =
        decode_request(request).and_then(|request| WORKER.with_borrow_mut(|worker| worker.serve(request, file)));
    reply.transpose().map_or(JsValue::NULL, encode_reply)
}

/// Answers a request to load a file of any kind.
pub fn read_any_file(request: JsValue, file: &[u8]) -> JsValue {
    encode_reply(decode_request(request).and_then(|request| match &*request.order {
        Order::Load(load) => worker::read_any_file(load, file),
        _ => Err(error!(Failed: "The reader was sent a job that is not its own.")),
    }))
}
