//! All that a link or a saved analysis holds beside its data: the options, the data's source, and the state of the view.

use super::samples::SAMPLES;
use super::source::Source;
use crate::analysis::{Key, LabOptions, OPTIONS, Options, Process, READING, Value, key};
use crate::field::{Point, Window};
use crate::garch::{Model, Noise};
use crate::inference::{Method, Statistic};
use crate::series::ReadOptions;
use crate::support::error::Result;
use crate::support::limits::check_workers;
use crate::support::text::named_enum;

#[derive(Debug, Clone, PartialEq)]
pub struct Settings {
    pub source: Source,
    pub read: ReadOptions,
    pub simulation: Process<Noise>,
    /// The simulation's seed.
    pub draw: u64,
    pub options: Options,
    pub lab: LabOptions,
    pub view: View,
}

/// What the page shows of a result. No result depends on it.
#[derive(Debug, Clone, PartialEq)]
pub struct View {
    pub tab: Tab,
    pub zoom: Option<Window>,
    pub cell: Option<Point>,
    pub rivals: Vec<Method>,
    /// Whether the paper's own region is outlined beside a sharper one.
    pub published: bool,
    /// A θ that the user typed, to see its rank.
    pub test: Option<Vec<f64>>,
    pub present: bool,
    /// The number that links give a step of the lesson.
    pub lesson: Option<usize>,
    pub workers: Option<usize>,
}

named_enum! {
    pub enum Tab as "view" {
        Map = "map",
        Risk = "risk",
        Steps = "steps",
        Lab = "lab",
    }
}

/// A link or file leaves out the settings that have these values, so they are part of the format.
impl Default for Settings {
    fn default() -> Self {
        Self {
            source: Source::Sample(&SAMPLES[0]),
            read: ReadOptions::default(),
            simulation: Process::table_1(Noise::GAUSSIAN),
            draw: 1,
            options: Options { statistic: Statistic::Paper, beyond: false, ..Options::default() },
            lab: LabOptions::default(),
            view: View {
                tab: Tab::Map,
                zoom: None,
                cell: None,
                rivals: Vec::new(),
                published: true,
                test: None,
                present: false,
                lesson: None,
                workers: None,
            },
        }
    }
}

/// What a page with no settings in its address opens on.
pub const OPENING: &str = "sample=sp500-2007-2008&statistic=likelihood&beyond=1";

/// The keys beside those of the options and of the reading.
static OTHERS: &[Key<Settings>] = &[
    key!("sample", Settings.source),
    key!("true-model", Settings.simulation.model),
    key!("true-order", Settings.simulation.order),
    key!("theta", Settings.simulation.theta),
    key!("n", Settings.simulation.n),
    key!("noise", Settings.simulation.noise),
    key!("draw", Settings.draw),
    key!("tab", Settings.view.tab),
    key!("view", Settings.view.zoom),
    key!("cell", Settings.view.cell),
    key!("rivals", Settings.view.rivals),
    key!("published", Settings.view.published),
    key!("test", Settings.view.test),
    key!("present", Settings.view.present),
    key!("lesson", Settings.view.lesson),
    key!("workers", Settings.view.workers),
    key!("lab-model", Settings.lab.process.model),
    key!("lab-order", Settings.lab.process.order),
    key!("lab-theta", Settings.lab.process.theta),
    key!("lab-n", Settings.lab.process.n),
    key!("lab-noise", Settings.lab.process.noise),
    key!("lab-plane", Settings.lab.plane),
    key!("lab-start", Settings.lab.start),
    key!("lab-scale", Settings.lab.scale_returns),
    key!("lab-methods", Settings.lab.methods),
];

/// These are written first, and even at their defaults, so that a reader of the link sees them.
const ALWAYS_WRITTEN: [&str; 6] = ["sample", "m", "r", "seed", "statistic", "plane"];

impl Settings {
    /// For the user's own data.
    pub fn of(options: Options) -> Self {
        Self { source: Source::Own, options, ..Self::default() }
    }

    /// Checks this setting's form only; [`Self::validate`] checks them together.
    pub fn set(&mut self, key: &str, text: &str) -> Result<()> {
        match (Key::find(OPTIONS, key), Key::find(READING, key)) {
            (Ok(found), _) => (found.set)(&mut self.options, text),
            (_, Ok(found)) => (found.set)(&mut self.read, text),
            _ => (Key::find(OTHERS, key)?.set)(self, text),
        }
    }

    pub fn pairs(&self) -> Vec<(&'static str, String)> {
        [Key::pairs(OPTIONS, &self.options), Key::pairs(READING, &self.read), Key::pairs(OTHERS, self)].concat()
    }

    /// What a link or a file must hold.
    pub fn stored_pairs(&self) -> Vec<(&'static str, String)> {
        let (all, defaults) = (self.pairs(), Self::default().pairs());
        let first = ALWAYS_WRITTEN.iter().filter_map(|name| all.iter().find(|(key, _)| key == name));
        let is_needed = |pair: &&(&str, String)| !defaults.contains(pair) && !ALWAYS_WRITTEN.contains(&pair.0);
        first.chain(all.iter().filter(is_needed)).cloned().collect()
    }

    /// From what a link or a file holds, in any order. They are still to be [validated](Self::validate).
    pub fn of_stored(pairs: &[(String, String)]) -> Result<Self> {
        let mut settings = Self::default();
        let named =
            |wanted: &'static str| pairs.iter().filter(move |(key, text)| key == wanted && !text.trim().is_empty());
        let is_plain = |(key, _): &&(String, String)| !["order", "true-model", "lab-model"].contains(&key.as_str());
        for (key, text) in pairs.iter().filter(is_plain) {
            settings.set(key, text)?;
        }
        // Older links leave the model of a simulation to be told from its θ.
        let Self { simulation, lab: LabOptions { process, .. }, .. } = &mut settings;
        simulation.model = Model::of_theta(simulation.order, &simulation.theta).kind();
        process.model = Model::of_theta(process.order, &process.theta).kind();
        // An order is checked against the model, so it comes after that.
        for (key, text) in named("order").chain(named("true-model")).chain(named("lab-model")) {
            settings.set(key, text)?;
        }
        Ok(settings)
    }

    pub fn validate(&self) -> Result<()> {
        self.options.validate()?;
        check_workers("workers", self.view.workers)?;
        if self.source == Source::Simulated {
            self.simulation.params()?;
        }
        Ok(())
    }
}
