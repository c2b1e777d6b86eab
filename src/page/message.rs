//! The messages between the page and its workers.

use std::ops::Range;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::analysis::{Data, Estimate, OwnFit};
use crate::field::Work;
use crate::garch::estimator::Family;
use crate::garch::{Noise, Params, Start};
use crate::present::report::{Format, Sharing};
use crate::present::scene::Scene;
use crate::risk::Forecaster;
use crate::risk::backtest::{Record, Stretch};
use crate::risk::horizon::Simulation;
use crate::series::{Choices, ReadError, ReadOptions};
use crate::study::Study;
use crate::support::error::{Result, error};
use crate::support::text::named_enum;

/// Larger input does not fit a tab's storage, so its series is kept instead.
pub const KEPT_BYTES: usize = 2_000_000;

/// A request, by the WebAssembly module that serves it. Each module holds only the code that its own requests reach,
/// so the first picture does not wait for the rest.
pub enum Computation {
    Basic(Basic),
    /// Of the file that comes with the request, whatever its kind.
    Reading(Load),
    Extra(Extra),
}

/// What a visit to a sample needs. A search and a forecast are of the problem that the worker was last sent.
#[derive(Serialize, Deserialize)]
pub enum Basic {
    Sample(Load),
    Estimate {
        data: Data,
        family: Family,
        start: Start,
    },
    Check {
        data: Data,
        theta: Params,
        start: Start,
        seed: u64,
    },
    /// It needs no rival method.
    Search(Work),
    Forecast {
        forecaster: Forecaster,
        probability: f64,
    },
}

#[derive(Serialize, Deserialize)]
pub enum Extra {
    Simulate {
        theta: Params,
        noise: Noise,
        n: usize,
        seed: u64,
    },
    Compare {
        data: Data,
        seed: u64,
    },
    // For the lab.
    Noise {
        data: Data,
        theta: Params,
        start: Start,
    },
    Trials {
        study: Study,
        trials: Range<usize>,
    },
    TrialSample {
        study: Study,
        trial: usize,
    },
    // For the backtest.
    Stretch(Stretch),
    Judge {
        record: Record,
        seed: u64,
    },
    Export(Box<Export>),
    /// For a link that holds them.
    Pack(Data),
    // Of the problem that the worker was last sent.
    Search(Work),
    Explain(Params),
    LargeMoves(Params),
    Assess {
        fits: Vec<OwnFit>,
        scale: f64,
    },
    Band {
        estimate: Params,
        members: Vec<Params>,
    },
    Part {
        simulation: Simulation,
        part: usize,
    },
}

impl From<Basic> for Computation {
    fn from(basic: Basic) -> Self {
        Self::Basic(basic)
    }
}

impl From<Extra> for Computation {
    fn from(extra: Extra) -> Self {
        Self::Extra(extra)
    }
}

impl Computation {
    /// A sample needs no reader, as long as it is taken as it comes.
    pub fn load(load: Load) -> Self {
        let is_as_it_comes = load.form == Form::Sample && load.options == ReadOptions::default();
        if is_as_it_comes { Basic::Sample(load).into() } else { Self::Reading(load) }
    }

    pub fn search(work: Work) -> Self {
        if work.is_own() { Basic::Search(work).into() } else { Extra::Search(work).into() }
    }
}

/// A finished result, to be written as a file.
#[derive(Serialize, Deserialize)]
pub struct Export {
    pub format: Format,
    /// As a link's fragment.
    pub settings: String,
    pub data: Data,
    pub estimate: Estimate,
    pub scene: Scene,
    pub sharing: Sharing,
}

/// A worker's result as bytes. Whoever asked for it knows its type, so a module holds the code of its own results alone.
pub struct Reply(pub Vec<u8>);

impl Reply {
    /// A result that cannot be encoded goes as no bytes, which the other side reports.
    pub fn of<T: Serialize>(result: &T) -> Self {
        Self(postcard::to_allocvec(result).unwrap_or_default())
    }

    pub fn read<T: DeserializeOwned>(self) -> Result<T> {
        postcard::from_bytes(&self.0).map_err(|cause| error!(Failed: "A worker's reply could not be read: {cause}"))
    }
}

named_enum! {
    /// How the data arrived.
    pub enum Form as "form" {
        Pasted = "pasted",
        File = "file",
        Packed = "packed",
        Sample = "sample",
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
    pub data: std::result::Result<Data, ReadError>,
    pub choices: Choices,
    /// The settings of a saved analysis, as a link's fragment.
    pub saved: Option<String>,
    /// The series of an input larger than [`KEPT_BYTES`].
    pub packed: Option<String>,
}

impl Loaded {
    pub fn plain(data: std::result::Result<Data, ReadError>) -> Self {
        Self { data, choices: Choices::default(), saved: None, packed: None }
    }
}
