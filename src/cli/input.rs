//! A file and the flags, to settings and data.

use std::io::Read;
use std::path::Path;

use super::arguments::{File, Pair, Plane, Subject};
use crate::analysis::{Amount, Data, Settings, Source};
use crate::formats::document::Document;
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

pub fn apply(settings: &mut Settings, pairs: &[Pair]) -> Result<()> {
    pairs.iter().try_for_each(|(key, text)| text.as_ref().map_or(Ok(()), |text| settings.set(key, text)))?;
    settings.validate()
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

/// `pairs` are the command's other flags.
pub fn open(subject: &Subject, pairs: &[Pair]) -> Result<Input> {
    open_from(Settings::default(), subject, pairs)
}

/// The same with other `defaults` for a file of prices.
pub fn open_from(defaults: Settings, Subject { file, model, adjustments }: &Subject, pairs: &[Pair]) -> Result<Input> {
    open_file(defaults, file, &[&model.pairs(), &adjustments.pairs(), pairs].concat())
}

/// Flags override the settings of a saved analysis.
pub fn open_file(defaults: Settings, file: &File, pairs: &[Pair]) -> Result<Input> {
    let bytes = contents(&file.path)?;
    let document = Document::in_file(&bytes)?;
    let mut settings =
        document.as_ref().map_or_else(|| Ok(Settings { source: Source::Own, ..defaults }), Document::settings)?;
    apply(&mut settings, &[&file.pairs(), pairs].concat())?;
    let mut choices = Choices::default();
    let data = match document {
        Some(_) if settings.source == Source::Simulated => {
            let process = &settings.simulation;
            Data::simulated(process.params()?, &process.noise, process.n, settings.draw)?
        }
        Some(Document { data, .. }) => data.into_data(&settings.read, settings.raw)?,
        None => {
            let series = read_any(&bytes, &settings.read, &mut choices).map_err(with_hint)?;
            let name = file.path.file_name().filter(|&name| name != "-");
            Data::of(&name.map_or("standard input".into(), |name| name.to_string_lossy()), series, settings.raw)
        }
    };
    let data = data.adjusted(settings.adjustments_in_use())?;
    let typed_amount = pairs.iter().find(|(key, _)| *key == "amount").and_then(|(_, text)| text.as_deref());
    let decimal = choices.decimal.or(settings.read.decimal).unwrap_or(Decimal::Point);
    let note_on_amount = typed_amount.filter(|text| Amount::is_ambiguous(text)).and_then(|text| {
        settings.amount = Amount::read(text, Some(decimal));
        let (typed, read) = (quoted(text), money(settings.amount?.0));
        Some(format!("The amount {typed} is read as {read}, since the data have a decimal {decimal}."))
    });
    Ok(Input { settings, data, choices, note_on_amount })
}

impl Input {
    /// A link falls back on a plane that the model has, but a flag must not be passed over.
    pub fn check_plane(&self, flags: &Plane) -> Result<()> {
        let settings = &self.settings;
        ensure!(
            flags.plane.is_none() || settings.plane() == settings.plane,
            "{} has no {} plane. It has --plane {}.",
            settings.model().title(),
            settings.plane,
            settings.plane()
        );
        Ok(())
    }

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
