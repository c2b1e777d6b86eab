//! A file and the flags, to settings and data.

use std::io::Read;
use std::path::Path;

use super::commands::{File, defaults};
use super::flags::Flags;
use crate::analysis::{Amount, Data, Options};
use crate::formats::document::Document;
use crate::formats::{Settings, Source};
use crate::present::wording;
use crate::series::{Choices, Decimal, ReadError, read_any};
use crate::support::error::{Error, Result, ensure, error};
use crate::support::limits::{FILE_BYTES, check_file};
use crate::support::text::{joined, money, quoted};

pub struct Input {
    pub settings: Settings,
    pub data: Data,
    pub choices: Choices,
    /// How an amount was read, if it could be read in two ways.
    pub note_on_amount: Option<String>,
}

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn contents(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let source: std::io::Result<Box<dyn Read>> = if is_standard_stream(path) {
        Ok(Box::new(std::io::stdin()))
    } else {
        std::fs::File::open(path).map(|file| Box::new(file) as _)
    };
    let read = source.and_then(|source| source.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes));
    check_file(read.map_err(|cause| error!("Cannot read {}: {cause}.", path.display()))? as u64)?;
    Ok(bytes)
}

fn with_hint(problem: ReadError) -> Error {
    let hint = match &problem.question {
        Some((topic, answers)) if answers.len() == 2 => {
            format!(" Answer with --{topic} {:?} or --{topic} {:?}.", answers[0], answers[1])
        }
        Some((topic, _)) => format!(" Answer with --{topic}."),
        None => String::new(),
    };
    let mut error = Error::from(problem);
    error.message += &hint;
    error
}

/// Flags override the settings of a saved analysis, and so do the `needed` ones that a command cannot do without.
pub fn open(file: &File, flags: &Flags, needed: &[(&str, &str)]) -> Result<Input> {
    let bytes = contents(&file.path)?;
    let document = Document::in_file(&bytes)?;
    let mut settings = document.as_ref().map_or_else(|| Ok(defaults(flags.command)), Document::settings)?;
    needed.iter().try_for_each(|(key, text)| settings.set(key, text))?;
    flags.apply(&mut settings)?;
    let Options { model, plane, raw, .. } = settings.options;
    // A link falls back on a plane that the model has, but a flag must not be passed over.
    let in_use = settings.options.plane_in_use();
    ensure!(
        flags.get("plane").is_none() || plane == in_use,
        "{} has no {plane} plane. It has --plane {in_use}.",
        model.title()
    );

    let mut choices = Choices::default();
    let data = match document {
        Some(_) if settings.source == Source::Simulated => {
            let process = &settings.simulation;
            Data::simulated(process.params()?, &process.noise, process.n, settings.draw)?
        }
        Some(Document { data, .. }) => data.into_data(&settings.read, raw)?,
        None => {
            let series = read_any(&bytes, &settings.read, &mut choices).map_err(with_hint)?;
            let name = file.path.file_name().filter(|&name| name != "-");
            Data::of(&name.map_or("standard input".into(), |name| name.to_string_lossy()), series, raw)
        }
    };
    let data = data.adjusted(settings.options.adjustments())?;
    let decimal = choices.decimal.or(settings.read.decimal).unwrap_or(Decimal::Point);
    let note_on_amount = flags.get("amount").filter(|text| Amount::is_ambiguous(text)).and_then(|text| {
        settings.options.risk.amount = Amount::read(text, Some(decimal)).map(|Amount(sum)| sum);
        let (typed, read) = (quoted(text), money(settings.options.risk.amount?));
        Some(format!("The amount {typed} is read as {read}, since the data have a decimal {decimal}."))
    });
    Ok(Input { settings, data, choices, note_on_amount })
}

impl Input {
    /// What was read, and what was taken out of it.
    pub fn describe(&self) -> String {
        self.describe_series() + &wording::adjustments(&self.data)
    }

    pub fn describe_series(&self) -> String {
        let part = if self.choices.sheets_are_files { "File" } else { "Sheet" };
        let sheet = self.choices.sheet.as_ref().map(|sheet| format!("{part} {}. ", quoted(sheet)));
        let order = self.choices.dates.map(|order| format!(" Dates are read {order}."));
        sheet.into_iter().chain([self.data.series.describe()]).chain(order).collect()
    }

    /// A text with the warnings about the data under it. They belong beside the answer that they put in doubt.
    pub fn with_warnings(&self, text: &str) -> String {
        self.with_these_warnings(text, &self.data.series.warnings)
    }

    /// The same for `warnings` that include the data's.
    pub fn with_these_warnings(&self, text: &str, warnings: &[String]) -> String {
        let mut lines = vec![text.to_string()];
        lines.extend(warnings.iter().map(|warning| format!("Warning: {warning}")));
        let other_kind = self.data.series.provenance.other_kind;
        lines.extend(other_kind.map(|kind| format!("If they are {}, add --kind {kind}.", kind.in_words())));
        let was_taken_as_given =
            self.choices.column.is_some() && !self.choices.has_dates && !self.settings.read.reverses_undated_rows();
        lines.extend(was_taken_as_given.then(|| "To reverse the order, add --reverse.".into()));
        joined(lines, "\n")
    }
}
