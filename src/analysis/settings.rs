//! Every setting, as one value from which the link, the jobs and the views derive.

use std::fmt;
use std::str::FromStr;

use super::own_fit::OwnFit;
use super::unit::Unit;
use super::value::{Amount, Named, Share, Slot, Special};
use crate::adjustment::{Adjustments, Clock, Mean};
use crate::field::{Plane, PlaneKind, Point, Window};
use crate::formats::samples::{Example, SAMPLES};
use crate::garch::{Coordinate, Model, ModelKind, Noise, Order, Params, Start};
use crate::inference::{Method, Statistic};
use crate::printed_fits::PrintedFit;
use crate::risk::horizon::check_horizon;
use crate::series::ReadOptions;
use crate::support::error::{Error, Result, ensure, error};
use crate::support::limits::{check_grid, check_length, check_level, check_workers};
use crate::support::text::{named_enum, numbers, quoted, unknown};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Source {
    Sample(&'static Example),
    Simulated,
    /// Pasted, uploaded, or carried in a link or a file.
    Own,
}

named_enum! {
    pub enum Tab as "view" {
        Map = "map",
        Risk = "risk",
        Steps = "steps",
        Lab = "lab",
    }
}

named_enum! {
    /// Which tail the value at risk is of.
    pub enum Side as "side" {
        /// The lower tail.
        Loss = "loss",
        /// The upper tail.
        Gain = "gain",
    }
}

impl Named for Clock {}
impl Named for Mean {}
impl Named for ModelKind {}
impl Named for Side {}
impl Named for Source {}
impl Named for Tab {}

/// A process to simulate.
#[derive(Debug, Clone, PartialEq)]
pub struct Process<N> {
    /// None to tell it from θ.
    pub model: Option<ModelKind>,
    pub order: Order,
    pub theta: Vec<f64>,
    pub n: usize,
    pub noise: N,
}

impl<N> Process<N> {
    fn table_1(noise: N) -> Self {
        Self { model: None, order: Order::GARCH11, theta: vec![0.23, 0.44, 0.33], n: 100, noise }
    }

    pub fn params(&self) -> Result<Params> {
        check_length(self.n)?;
        let model = self.model.map(|kind| kind.with_order(self.order));
        Params::of(model.unwrap_or_else(|| Model::of_theta(self.order, &self.theta)), &self.theta)
    }

    /// Takes this θ, and names its model only where θ alone would point to another.
    pub fn set_theta(&mut self, model: Model, theta: Vec<f64>) {
        self.model = (Model::of_theta(model.order(), &theta) != model).then(|| model.kind());
        (self.order, self.theta) = (model.order(), theta);
    }

    /// After a change of the model, replaces a θ of another model by a usual one of this.
    pub fn suit_theta_to_model(&mut self, before: &Self) {
        let Some(model) = self.model.map(|kind| kind.with_order(Order::GARCH11)) else { return };
        if !before.params().is_ok_and(|theta| theta.model.kind() == model.kind()) {
            self.theta = numbers("θ", model.specification().usual_simulation()).unwrap_or_default();
            self.order = model.order();
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct LabSettings {
    pub process: Process<Special<Noise>>,
    pub plane: PlaneKind,
    pub start: Special<Start>,
    pub scale_returns: bool,
    pub methods: Vec<Method>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Settings {
    pub source: Source,
    pub read: ReadOptions,
    pub raw: bool,
    pub adjustments: Adjustments,
    pub simulation: Process<Noise>,
    /// The simulation's seed.
    pub draw: u64,

    pub m: usize,
    pub r: usize,
    pub seed: u64,
    pub statistic: Statistic,
    pub standardise: bool,
    pub start: Special<Start>,
    pub model: ModelKind,
    pub order: Order,
    pub plane: PlaneKind,
    pub beyond: bool,
    /// The axes of a slice or an asymmetric map by name, and the θ that it goes through if not the QMLE.
    pub axes: [Option<String>; 2],
    pub held: Option<Vec<f64>>,
    pub grid: Option<usize>,
    pub workers: Option<usize>,

    pub view: Option<Window>,
    pub cell: Option<Point>,
    pub rivals: Vec<Method>,
    /// Whether the paper's own region is outlined beside a sharper one.
    pub published: bool,
    pub test: Option<Vec<f64>>,
    /// The user's own, each with ω as it was given.
    pub fits: Vec<PrintedFit>,
    /// Without one, `test` is scaled and each of `fits` gets the likeliest.
    pub unit: Option<Unit>,
    pub tail: Share,
    pub side: Side,
    /// The risk figures are for the sum of so many returns.
    pub horizon: usize,
    /// What is held, in any currency.
    pub amount: Option<Amount>,
    /// The backtest fits so many returns, and does so again after `refit` more.
    pub window: Option<usize>,
    pub refit: usize,
    pub tab: Tab,
    pub present: bool,
    /// The number that links give a step of the lesson.
    pub lesson: Option<usize>,
    pub lab: LabSettings,
}

/// A link or file leaves out the settings that have these values, so they are part of the format.
impl Default for Settings {
    fn default() -> Self {
        Self {
            source: Source::Sample(&SAMPLES[0]),
            read: ReadOptions::default(),
            raw: false,
            adjustments: Adjustments { mean: Mean::Constant, clock: Clock::None },
            simulation: Process::table_1(Noise::GAUSSIAN),
            draw: 1,
            m: 100,
            r: 10,
            seed: 1,
            statistic: Statistic::Paper,
            standardise: false,
            start: Special(Some(Start::Data)),
            model: ModelKind::Garch,
            order: Order::GARCH11,
            plane: PlaneKind::Fitted,
            beyond: false,
            axes: [None, None],
            held: None,
            grid: None,
            workers: None,
            view: None,
            cell: None,
            rivals: Vec::new(),
            published: true,
            test: None,
            fits: Vec::new(),
            unit: None,
            tail: Share(0.05),
            side: Side::Loss,
            horizon: 1,
            amount: None,
            window: None,
            refit: 20,
            tab: Tab::Map,
            present: false,
            lesson: None,
            lab: LabSettings {
                process: Process::table_1(Special(Some(Noise::GAUSSIAN))),
                plane: PlaneKind::UnitVariance,
                start: Special(Some(Start::Data)),
                scale_returns: false,
                methods: vec![Method::Scope, Method::Ellipsoid],
            },
        }
    }
}

/// What a page with no settings in its address opens on.
pub const OPENING: &str = "sample=sp500-2007-2008&statistic=likelihood&beyond=1";

/// The settings that are written even at their defaults, so that a reader of the link sees them.
const ALWAYS_WRITTEN: usize = 6;

impl Settings {
    fn slots(&mut self) -> Vec<(&'static str, &mut dyn Slot)> {
        let [x, y] = &mut self.axes;
        vec![
            ("sample", &mut self.source),
            ("m", &mut self.m),
            ("r", &mut self.r),
            ("seed", &mut self.seed),
            ("statistic", &mut self.statistic),
            ("plane", &mut self.plane),
            ("beyond", &mut self.beyond),
            ("start", &mut self.start),
            ("standardise", &mut self.standardise),
            ("order", &mut self.order),
            ("x", x),
            ("y", y),
            ("held", &mut self.held),
            ("grid", &mut self.grid),
            ("workers", &mut self.workers),
            ("raw", &mut self.raw),
            ("sheet", &mut self.read.sheet),
            ("column", &mut self.read.column),
            ("kind", &mut self.read.kind),
            ("ticker", &mut self.read.ticker),
            ("dates", &mut self.read.dates),
            ("decimal", &mut self.read.decimal),
            ("reverse", &mut self.read.reverse),
            ("from", &mut self.read.from),
            ("to", &mut self.read.to),
            ("repeats", &mut self.read.repeats),
            ("rows", &mut self.read.rows),
            ("theta", &mut self.simulation.theta),
            ("true-order", &mut self.simulation.order),
            ("n", &mut self.simulation.n),
            ("noise", &mut self.simulation.noise),
            ("draw", &mut self.draw),
            ("view", &mut self.view),
            ("cell", &mut self.cell),
            ("rivals", &mut self.rivals),
            ("test", &mut self.test),
            ("tab", &mut self.tab),
            ("present", &mut self.present),
            ("lab-theta", &mut self.lab.process.theta),
            ("lab-order", &mut self.lab.process.order),
            ("lab-n", &mut self.lab.process.n),
            ("lab-noise", &mut self.lab.process.noise),
            ("lab-plane", &mut self.lab.plane),
            ("lab-start", &mut self.lab.start),
            ("lab-scale", &mut self.lab.scale_returns),
            ("lab-methods", &mut self.lab.methods),
            ("model", &mut self.model),
            ("tail", &mut self.tail),
            ("side", &mut self.side),
            ("fits", &mut self.fits),
            ("unit", &mut self.unit),
            ("lesson", &mut self.lesson),
            ("mean", &mut self.adjustments.mean),
            ("clock", &mut self.adjustments.clock),
            ("true-model", &mut self.simulation.model),
            ("lab-model", &mut self.lab.process.model),
            ("horizon", &mut self.horizon),
            ("amount", &mut self.amount),
            ("window", &mut self.window),
            ("refit", &mut self.refit),
            ("published", &mut self.published),
            ("return-type", &mut self.read.return_type),
        ]
    }

    /// Checks this setting's form only; [`Self::validate`] checks them together.
    pub fn set(&mut self, key: &str, text: &str) -> Result<()> {
        let slot = self.slots().into_iter().find(|(name, _)| *name == key);
        slot.ok_or_else(|| error!("There is no setting {}.", quoted(key)))?.1.assign(key, text)
    }

    pub fn pairs(&self) -> Vec<(&'static str, String)> {
        self.clone().slots().into_iter().map(|(key, slot)| (key, slot.text())).collect()
    }

    /// What a link or a file must hold.
    pub fn stored_pairs(&self) -> Vec<(&'static str, String)> {
        let with_defaults = self.pairs().into_iter().zip(Self::default().pairs()).enumerate();
        with_defaults
            .filter(|(index, (own, default))| *index < ALWAYS_WRITTEN || own != default)
            .map(|(_, (own, _))| own)
            .collect()
    }

    pub fn validate(&self) -> Result<()> {
        check_level(self.m, self.r)?;
        check_grid(self.grid)?;
        check_workers("workers", self.workers)?;
        check_horizon(self.horizon, self.probability())?;
        ensure!(self.refit > 0, "refit must be at least 1 step; found 0.");
        if self.source == Source::Simulated {
            self.simulation.params()?;
        }
        ensure!(
            self.model().order() == self.order,
            "{} has one lag of each kind, so its order must be 1,1; found {}.",
            self.model().title(),
            self.order
        );
        self.start.0.map(|start| self.model().check_start(start)).transpose()?;
        self.axes()?;
        if self.plane() == PlaneKind::Slice {
            self.held.as_ref().map(|held| Params::of(self.model(), held)).transpose()?;
        }
        Ok(())
    }

    pub fn model(&self) -> Model {
        self.model.with_order(self.order)
    }

    /// Only GARCH(1,1) has a unit-variance plane, and a model with no map has only slices.
    pub fn plane(&self) -> PlaneKind {
        match (self.plane, self.model()) {
            (PlaneKind::Slice | PlaneKind::Drift, _) | (_, Model::GARCH11) => self.plane,
            (_, model) if model.has_map() => PlaneKind::Fitted,
            _ => PlaneKind::Slice,
        }
    }

    /// The names and symbols of what can go on an axis. Empty where there is no choice.
    pub fn axis_choices(&self) -> Vec<(String, String)> {
        let model = self.model();
        match self.plane() {
            PlaneKind::Slice => model.layout().names().into_iter().zip(model.layout().symbols()).collect(),
            PlaneKind::Fitted if model.is_asymmetric() => {
                Coordinate::ALL.map(|axis| (model.axis(axis).name.into(), model.axis(axis).symbol.into())).into()
            }
            PlaneKind::Fitted | PlaneKind::UnitVariance | PlaneKind::Drift => Vec::new(),
        }
    }

    /// Their places among [`Self::axis_choices`].
    pub fn axes(&self) -> Result<[usize; 2]> {
        let names: Vec<String> = self.axis_choices().into_iter().map(|(name, _)| name).collect();
        let is_slice = self.plane() == PlaneKind::Slice;
        let mut axes =
            if is_slice { Plane::usual_axes(self.model()) } else { Coordinate::USUAL_AXES.map(|axis| axis as usize) };
        for (axis, wanted) in axes.iter_mut().zip(&self.axes) {
            let Some(wanted) = wanted.as_ref().filter(|_| !names.is_empty()) else { continue };
            // A change from GJR to EGARCH keeps the asymmetry on its axis.
            let is_asymmetry = !is_slice && wanted == Model::Gjr.axis(Coordinate::Asymmetry).name;
            let found = names.iter().position(|name| name == wanted.trim_end_matches('1'));
            let found = found.or(is_asymmetry.then_some(Coordinate::Asymmetry as usize));
            *axis = found.ok_or_else(|| {
                unknown("parameter of this model", wanted, &names.iter().map(String::as_str).collect::<Vec<_>>())
            })?;
        }
        ensure!(axes[0] != axes[1], "The two axes need different parameters.");
        Ok(axes)
    }

    /// A single θ of the model in use.
    pub fn typed_fit(&self, theta: &[f64]) -> Result<OwnFit> {
        Ok(OwnFit {
            theta: Params::of(self.model(), theta)?,
            unit: self.unit.or(Some(Unit::Scaled)),
            lookalikes: Vec::new(),
        })
    }

    /// The chance that the next return is below the quantile that is asked for.
    pub fn probability(&self) -> f64 {
        match self.side {
            Side::Loss => self.tail.0,
            Side::Gain => 1.0 - self.tail.0,
        }
    }

    /// The rank up to which θ is in the region.
    pub fn cut(&self) -> usize {
        self.m - self.r
    }

    pub fn level(&self) -> f64 {
        1.0 - self.r as f64 / self.m as f64
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Sample(sample) => sample.id,
            Self::Simulated => "simulated",
            Self::Own => "own",
        })
    }
}

impl FromStr for Source {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let all = || SAMPLES.iter().map(Self::Sample).chain([Self::Simulated, Self::Own]);
        all().find(|source| source.to_string() == text).ok_or_else(|| {
            let names: Vec<String> = all().map(|source| source.to_string()).collect();
            unknown("sample", text, &names.iter().map(String::as_str).collect::<Vec<_>>())
        })
    }
}
