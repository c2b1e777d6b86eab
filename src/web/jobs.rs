//! The messages between the page and its workers.

use std::borrow::Cow;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::analysis::Data;
use crate::field::{Cell, Point, Problem};
use crate::garch::diagnostics::Diagnostics;
use crate::garch::qmle::Family;
use crate::garch::{Noise, Params, Start};
use crate::inference::rivals::Troubles;
use crate::series::{Choices, ReadError, ReadOptions};
use crate::study::Study;
use crate::support::text::named_enum;

/// Larger input does not fit a tab's storage, so its series is kept instead.
pub const KEPT_BYTES: usize = 2_000_000;

#[derive(Serialize, Deserialize)]
pub struct Request<'a> {
    /// Only when it differs from the last that this worker was sent.
    pub problem: Option<Cow<'a, Problem>>,
    pub job: Cow<'a, Job>,
}

/// Each is answered with a `Result<_, String>` of the type named.
#[derive(Clone, Serialize, Deserialize)]
pub enum Job {
    /// [`Loaded`], from the file that comes with the request.
    Load(Load),
    /// [`Loaded`].
    Simulate { theta: Params, noise: Noise, n: usize, seed: u64 },
    /// `Estimate`.
    Estimate { data: Data, family: Family, start: Start },
    /// [`Residuals`].
    Diagnose { data: Data, theta: Params, start: Start },
    /// `Vec<Vec<Score>>`.
    Trials { study: Study, trials: Range<usize> },
    /// The trial's `Problem` and its QMLE.
    Sample { study: Study, trial: usize },
    /// Work on the request's problem.
    Field(FieldJob),
}

#[derive(Clone, Serialize, Deserialize)]
pub enum FieldJob {
    /// [`Cells`], by the likelihood-ratio bootstrap if that is given its r.
    Cells {
        #[serde(with = "crate::support::bulk")]
        points: Vec<Point>,
        lr_bootstrap: Option<usize>,
    },
    /// `(Option<Ellipse>, Troubles)`.
    Ellipsoid,
    /// `Refits`.
    Refits(Range<usize>),
    /// `Explanation`.
    Explain(Params),
    /// `Band`.
    Band { estimate: Params, members: Vec<Params> },
}

named_enum! {
    /// How the user's data arrived.
    pub enum Form as "form" {
        Pasted = "pasted",
        File = "file",
        Packed = "packed",
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Load {
    pub name: String,
    pub form: Form,
    pub options: ReadOptions,
    pub raw: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Loaded {
    pub data: Result<Data, ReadError>,
    pub choices: Choices,
    /// The settings of a saved analysis, as a link's fragment.
    pub saved: Option<String>,
    /// The series of an input larger than [`KEPT_BYTES`].
    pub packed: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Cells {
    #[serde(with = "crate::support::bulk")]
    pub cells: Vec<Cell>,
    pub troubles: Troubles,
}

#[derive(Serialize, Deserialize)]
pub struct Residuals {
    pub diagnostics: Diagnostics,
    pub noise: Noise,
}

pub fn encode<T: Serialize>(message: &T) -> wasm_bindgen::JsValue {
    let serializer = serde_wasm_bindgen::Serializer::new().serialize_large_number_types_as_bigints(true);
    message.serialize(&serializer).unwrap_or_else(|error| error.to_string().into())
}
