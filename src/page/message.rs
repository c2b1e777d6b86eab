//! The messages between the page and its workers.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::analysis::checks::Diagnosis;
use crate::analysis::comparison::Candidate;
use crate::analysis::large_moves::LargeMoves;
use crate::analysis::own_fit::{Assessment, OwnFit};
use crate::analysis::{Data, Estimate};
use crate::field::band::Band;
use crate::field::{Answer, Work};
use crate::garch::estimator::Family;
use crate::garch::{Noise, Params, Start};
use crate::inference::Explanation;
use crate::present::report::{Format, Sharing};
use crate::present::scene::Scene;
use crate::risk::backtest::{Figures, Record, Stretch, Verdict};
use crate::risk::horizon::{Part, Simulation};
use crate::risk::{Forecaster, OneStepForecast};
use crate::series::{Choices, ReadError, ReadOptions};
use crate::study::{Draw, Score, Study};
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
    Simulate { theta: Params, noise: Noise, n: usize, seed: u64 },
    Compare { data: Data, seed: u64 },
    // For the lab.
    Noise { data: Data, theta: Params, start: Start },
    Trials { study: Study, trials: Range<usize> },
    TrialSample { study: Study, trial: usize },
    // For the backtest.
    Stretch(Stretch),
    Judge { record: Record, seed: u64 },
    Export(Box<Export>),
    // Of the problem that the worker was last sent.
    Search(Work),
    Explain(Params),
    LargeMoves(Params),
    Assess { fits: Vec<OwnFit>, scale: f64 },
    Band { estimate: Params, members: Vec<Params> },
    Part { simulation: Simulation, part: usize },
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

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Loaded(Box<Loaded>),
    Estimate(Box<Estimate>),
    Diagnosis(Diagnosis),
    Comparison(Vec<Candidate>),
    Noise(Noise),
    Scores(Vec<Vec<Score>>),
    /// With its QMLE.
    TrialSample(Box<(Draw, Params)>),
    Search(Answer),
    Explanation(Explanation),
    LargeMoves(Option<LargeMoves>),
    Assessments(Vec<Result<Assessment, String>>),
    Band(Band),
    Forecast(OneStepForecast),
    Part(Part),
    Figures(Figures),
    Verdict(Verdict),
    Text(String),
}

/// The content of a `Result<Reply>` that should be of this variant.
macro_rules! expected {
    ($reply:expr, $variant:ident) => {
        $reply.and_then(|reply| match reply {
            $crate::page::message::Reply::$variant(content) => Ok(content),
            _ => Err($crate::support::error::error!(Failed: "A worker answered another question. Reload the page.")),
        })
    };
}

pub(crate) use expected;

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
    pub data: Result<Data, ReadError>,
    pub choices: Choices,
    /// The settings of a saved analysis, as a link's fragment.
    pub saved: Option<String>,
    /// The series of an input larger than [`KEPT_BYTES`].
    pub packed: Option<String>,
}

impl Loaded {
    pub fn plain(data: Result<Data, ReadError>) -> Self {
        Self { data, choices: Choices::default(), saved: None, packed: None }
    }
}
