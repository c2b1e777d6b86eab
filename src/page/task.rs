//! Work for a worker, and the claim that keeps it wanted.

use std::any::Any;
use std::rc::Rc;
use std::sync::Arc;

use super::message::Computation;
use crate::field::{Destination, Problem};
use crate::present::report::Format;
use crate::present::scene::{Layer, SceneJob};
use crate::support::claim::{Claim, Stub};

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

/// Who a reply is for.
pub enum Recipient {
    Data,
    /// The sample that is shown when nothing else can be.
    StandIn,
    Estimate,
    Checks,
    Detail(Detail),
    Trials {
        first: usize,
    },
    TrialSample,
    Simulation {
        part: usize,
    },
    Stretch {
        index: usize,
    },
    /// On a whole backtest.
    Verdict,
    Export {
        name: String,
        format: Format,
    },
    Scene(SceneId, Layer, Destination),
}

#[derive(Clone, Copy)]
pub enum Detail {
    Noise,
    LargeMoves,
    Comparison,
    Band,
    Forecast,
    Typed,
    Fits,
    Picked,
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

    pub fn on_field(
        claim: &Claim,
        recipient: Recipient,
        problem: &Arc<Problem>,
        computation: impl Into<Computation>,
    ) -> Self {
        Self { problem: Some(problem.clone()), ..Self::new(claim, recipient, computation) }
    }

    pub fn of_job(scene_id: SceneId, SceneJob { claim, layer, problem, job }: SceneJob) -> Self {
        let recipient = Recipient::Scene(scene_id, layer, job.destination);
        Self::on_field(claim, recipient, problem, Computation::search(job.work))
    }

    pub fn with_contents(self, contents: Contents) -> Self {
        Self { contents: Some(contents), ..self }
    }

    pub fn is_wanted(&self) -> bool {
        self.ticket.is_wanted()
    }

    /// One of a stream of like tasks, as against one that may take long or that others wait for.
    pub fn is_one_of_many(&self) -> bool {
        matches!(self.ticket.recipient, Recipient::Scene(..) | Recipient::Trials { .. } | Recipient::Stretch { .. })
    }
}
