//! What was understood of the data, and the choices that can change it.

use std::rc::{Rc, Weak};

use super::screen::Screen;
use crate::analysis::Data;
use crate::formats::Source;
use crate::page::State;
use crate::present::figure::charts;
use crate::present::wording;
use crate::series::label;
use crate::support::text::{quoted, shortened};
use crate::web::dom;

pub fn show_reading_choices(state: &State) {
    let (choices, read) = (&state.input.choices, &state.controls.draft.read);
    for (id, names, is_open) in [
        ("sheet", &choices.sheets, choices.sheet.is_none()),
        ("column", &choices.columns, choices.column.is_none()),
        ("ticker", &choices.tickers, read.ticker.is_none()),
    ] {
        let prompt = is_open.then(|| (String::new(), "choose…".to_string()));
        let all = (id == "ticker").then(|| ("*".to_string(), "all, as one series".to_string()));
        dom::set_options(
            &dom::by_id(id),
            prompt.into_iter().chain(names.iter().map(|name| (name.clone(), shortened(name, 60)))).chain(all),
        );
        dom::show(&format!("{id}-row"), names.len() > usize::from(id != "column"));
    }
    let dates = state.input.current().map_or(&[][..], |data| &data.series.dates);
    let asks_dates = state
        .input
        .fault
        .as_ref()
        .and_then(|fault| fault.question.as_ref())
        .is_some_and(|(topic, _)| *topic == crate::series::Topic::Dates);
    let was_read = choices.column.is_some();
    dom::show("dates-row", choices.dates.is_some() || read.dates.is_some() || asks_dates);
    dom::show("repeats-row", choices.has_repeats || read.repeats.is_some());
    dom::show("rows-row", choices.has_doubtful_order || read.rows.is_some());
    dom::set_text("sheet-name", if choices.sheets_are_files { "File" } else { "Sheet" });
    dom::show("kind-row", was_read);
    dom::show("return-type-row", state.input.current().is_some_and(|data| data.series.kind.is_of_returns()));
    dom::show("decimal-row", was_read);
    dom::show("reverse-row", was_read && !choices.has_dates);
    dom::show("range-row", choices.has_dates || !dates.is_empty() || read.from.is_some() || read.to.is_some());
    for (id, date) in [("from", dates.first()), ("to", dates.last())] {
        dom::set_attribute(
            &dom::by_id(id),
            "title",
            &date.map_or_else(String::new, |&date| format!("Now {}", label(date))),
        );
    }
}

/// One click for the other reading of the data's unit, where that is plausible too.
pub fn offer_other_kind(state: &State, id: &str) {
    let other = state.input.current().and_then(|data| data.series.provenance.other_kind);
    dom::show(id, other.is_some());
    if let Some(kind) = other {
        dom::set_text(id, &format!("They are {}", kind.in_words()));
        dom::set_attribute(&dom::by_id(id), "data-set", &format!("kind={kind}"));
    }
}

/// `charted` are the data that the chart already shows.
pub fn show(state: &State, screen: &Screen, charted: &mut Weak<Data>) {
    let Some(data) = state.input.data.clone() else { return };
    let is_own = state.input.sample.is_none() && data.truth.is_none();
    let part = if state.input.choices.sheets_are_files { "file" } else { "sheet" };
    let sheet =
        state.input.choices.sheet.as_ref().map_or_else(String::new, |name| format!(", {part} {}", quoted(name)));
    let order = match (data.series.dates.is_empty(), state.settings().read.reverses_undated_rows()) {
        (false, _) => "",
        (true, false) => " They are in the order as given.",
        (true, true) => " Their order is reversed.",
    };
    let understood = match data.truth {
        Some(truth) => format!("{}: {}.", data.name, truth.theta.describe(3)),
        None if is_own => format!("{}{sheet}: {}{order}", data.name, data.series.describe()),
        None => format!("{} {}", data.series.describe(), state.input.sample.map_or("", |sample| sample.credit)),
    };
    let shown = state.map.shown.as_ref().filter(|_| state.conflict.is_none());
    dom::set_text(
        "understood",
        &(understood + &shown.map_or_else(String::new, |shown| wording::adjustments(&shown.data))),
    );
    dom::set_text("showing", &shortened(&data.title(), 60));
    dom::set_list("warnings", &data.series.warnings);
    offer_other_kind(state, "other-kind");
    // Undated rows have their own remedy, and no dates to choose.
    dom::show("change-reading", !data.series.warnings.is_empty() && !data.series.dates.is_empty());
    let is_listed = state.controls.draft.source == Source::Own && state.input.own.is_some();
    dom::set_text(
        "own-option",
        &state.input.own.as_ref().filter(|_| is_listed).map_or("Your own data".into(), |own| shortened(&own.name, 40)),
    );
    if charted.as_ptr() != Rc::as_ptr(&data)
        && screen.draw("series", 0.8, |figure| charts::data(figure, &data)).is_some()
    {
        *charted = Rc::downgrade(&data);
    }
}
