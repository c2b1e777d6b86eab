//! Handing a finished result out: as a file, or as text for the clipboard.

use super::effect::{Effect, Outbox};
use super::map::Shown;
use super::message::{Export, Extra};
use super::task::{Recipient, Task};
use crate::analysis::Conclusion;
use crate::formats::link::Link;
use crate::present::report::citations::BIBTEX;
use crate::present::report::{Format, Sharing, figure_title, file_name};
use crate::present::table::{self, Style};
use crate::support::claim::Claim;
use crate::support::error::{Result, error};

#[derive(Default)]
pub struct Exports {
    claim: Claim,
    /// What became of the last request.
    pub note: String,
    /// The text that was last copied. It is shown too, as a browser may refuse the clipboard.
    pub copied: String,
}

/// `needs_picture` if the outlines and the view must be finished too.
fn finished(shown: Option<&Shown>, needs_picture: bool) -> Result<(&Shown, Conclusion<'_>)> {
    let shown = shown.filter(|shown| !(needs_picture && shown.scene.is_working()));
    let found = shown.and_then(|shown| Some((shown, shown.conclusion()?)));
    found.ok_or_else(|| error!("The field is not finished yet. Let it finish, then export."))
}

impl Exports {
    fn report(&mut self, outcome: Result<String>) {
        self.note = outcome.unwrap_or_else(|error| error.message);
    }

    /// A worker writes it, from a copy of the result as it stands.
    pub fn ask_for(&mut self, format: Format, shown: Option<&Shown>, sharing: Sharing, outbox: &mut Outbox) {
        let asked = finished(shown, matches!(format, Format::Html | Format::Svg)).and_then(|(shown, conclusion)| {
            let Conclusion { data, estimate, .. } = conclusion;
            let (name, settings) = (
                file_name(conclusion, format.name()),
                Link { settings: shown.settings.clone(), data: None }.fragment()?,
            );
            let export = Export {
                format,
                settings,
                data: data.clone(),
                estimate: estimate.clone(),
                scene: shown.scene.clone(),
                sharing,
            };
            let note = format!("Writing {name}…");
            outbox.submit(Task::new(&self.claim, Recipient::Export { name, format }, Extra::Export(export.into())));
            Ok(note)
        });
        self.report(asked);
    }

    pub fn take(&mut self, name: String, format: Format, text: Result<String>, outbox: &mut Outbox) {
        let saved = text.map_err(|cause| cause.after(&format!("{name} could not be written."))).map(|text| {
            let note = format!("Saved {name}.");
            outbox.perform(Effect::SaveText { name, media_type: format.media_type(), text });
            note
        });
        self.report(saved);
    }

    pub fn save_png(&mut self, shown: Option<&Shown>, outbox: &mut Outbox) {
        let saved = finished(shown, true).map(|(_, conclusion)| {
            let name = file_name(conclusion, "png");
            outbox.perform(Effect::SavePng { name: name.clone(), title: figure_title(conclusion) });
            format!("Saved {name}.")
        });
        self.report(saved);
    }

    /// Its caption says whether a check fails, so it waits for them.
    pub fn copy_table(&mut self, style: Style, shown: Option<&Shown>, outbox: &mut Outbox) {
        match finished(shown.filter(|shown| !shown.awaits_checks()), false) {
            Ok((_, conclusion)) => self.copy(table::in_style(conclusion, style), outbox),
            Err(error) => self.note = error.message,
        }
    }

    pub fn copy_bibtex(&mut self, outbox: &mut Outbox) {
        self.copy(BIBTEX.into(), outbox);
    }

    fn copy(&mut self, text: String, outbox: &mut Outbox) {
        outbox.perform(Effect::CopyText(text.clone()));
        self.copied = text;
    }
}
