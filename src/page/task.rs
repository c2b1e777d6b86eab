//! Work for a worker, and the claim that keeps it wanted.

use std::any::Any;
use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

use serde::de::DeserializeOwned;

use super::message::{Computation, Extra, Reply};
use crate::field::{Destination, Problem};
use crate::present::report::Format;
use crate::present::scene::{Layer, SceneJob};
use crate::support::claim::{Claim, Stub};
use crate::support::error::Result;

/// A file's bytes, which the main thread never reads.
#[derive(Clone)]
pub enum Contents {
    /// By id.
    Sample(&'static str),
    Text(Rc<str>),
    /// In whatever form the browser holds them.
    Opaque {
        size: u64,
        handle: Rc<dyn Any>,
    },
}

impl Contents {
    pub fn size(&self) -> u64 {
        match self {
            Self::Sample(_) => 0,
            Self::Text(text) => text.len() as u64,
            Self::Opaque { size, .. } => *size,
        }
    }
}

/// Takes in one reply.
pub trait Inbox {
    fn receive(&self, reply: Result<Reply>);
}

/// The place of one result.
pub type Slot<V> = Rc<OnceCell<Result<V>>>;

impl<V: DeserializeOwned> Inbox for OnceCell<Result<V>> {
    fn receive(&self, reply: Result<Reply>) {
        _ = self.set(reply.and_then(Reply::read));
    }
}

/// Who a reply is for. Most replies are only put in their place, and the others set something off.
pub enum Recipient {
    Inbox(Rc<dyn Inbox>),
    Data,
    /// The sample that is shown when nothing else can be.
    StandIn,
    Trials {
        first: usize,
    },
    TrialSample,
    Export {
        name: String,
        format: Format,
    },
    Scene(SceneId, Layer, Destination),
}

/// Which of the page's two scenes.
#[derive(Clone, Copy)]
pub enum SceneId {
    Map,
    Lab,
}

/// Goes with a task, and comes back with its reply.
pub struct Ticket {
    stub: Stub,
    pub recipient: Recipient,
}

impl Ticket {
    pub fn is_wanted(&self) -> bool {
        self.stub.is_wanted()
    }
}

pub struct Task {
    pub computation: Computation,
    pub problem: Option<Arc<Problem>>,
    pub contents: Option<Contents>,
    pub ticket: Ticket,
}

impl Task {
    pub fn new(claim: &Claim, recipient: Recipient, computation: impl Into<Computation>) -> Self {
        let ticket = Ticket { stub: claim.stub(), recipient };
        Self { computation: computation.into(), problem: None, contents: None, ticket }
    }

    /// For work on the problem that a scene is of.
    pub fn on(self, problem: &Arc<Problem>) -> Self {
        Self { problem: Some(problem.clone()), ..self }
    }

    pub fn of_job(scene_id: SceneId, SceneJob { claim, layer, problem, job }: SceneJob) -> Self {
        let recipient = Recipient::Scene(scene_id, layer, job.destination);
        Self::new(claim, recipient, Computation::search(job.work)).on(problem)
    }

    pub fn is_wanted(&self) -> bool {
        self.ticket.is_wanted()
    }

    /// One of a stream of like tasks, as against one that may take long or that others wait for.
    pub fn is_one_of_many(&self) -> bool {
        matches!(self.ticket.recipient, Recipient::Scene(..) | Recipient::Trials { .. })
            || matches!(self.computation, Computation::Extra(Extra::Stretch(_)))
    }
}
