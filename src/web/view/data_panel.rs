//! What was understood of the data, and the choices that can change it.

use std::rc::Rc;

use crate::analysis::Source;
use crate::series::label;
use crate::support::text::shortened;
use crate::web::app::App;
use crate::web::dom;
use crate::web::figure::charts;

impl App {
    pub fn show_reading_choices(&self) {
        let (choices, read) = (&self.input.choices, &self.draft.read);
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
        let dates = self.input.current().map_or(&[][..], |data| &data.series.dates);
        let asks_dates = self
            .input
            .fault
            .as_ref()
            .and_then(|fault| fault.question.as_ref())
            .is_some_and(|(topic, _)| *topic == crate::series::Topic::Dates);
        let was_read = choices.column.is_some();
        dom::show("dates-row", choices.dates.is_some() || read.dates.is_some() || asks_dates);
        dom::show("kind-row", was_read);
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

    pub fn show_data(&mut self) {
        let Some(data) = self.input.data.clone() else { return };
        let is_own = self.input.sample.is_none() && data.truth.is_none();
        let sheet = self
            .input
            .choices
            .sheet
            .as_ref()
            .map_or_else(String::new, |sheet| format!(", sheet {}", crate::support::text::quoted(sheet)));
        let understood = match data.truth {
            Some(truth) => format!("{}: {}.", data.name, truth.theta.describe(3)),
            None if is_own => format!("{}{sheet}: {}", data.name, data.series.describe()),
            None => format!("{} {}", data.series.describe(), self.input.sample.map_or("", |sample| sample.credit)),
        };
        dom::set_text("understood", &understood);
        dom::set_list("warnings", &data.series.warnings);
        let is_listed = self.draft.source == Source::Own && self.input.own.is_some();
        dom::set_text(
            "own-option",
            &self
                .input
                .own
                .as_ref()
                .filter(|_| is_listed)
                .map_or("Your own data".into(), |own| shortened(&own.name, 40)),
        );
        if self.view.charted_data.as_ptr() != Rc::as_ptr(&data)
            && self.view.draw("series", 0.8, |figure| charts::data(figure, &data)).is_some()
        {
            self.view.charted_data = Rc::downgrade(&data);
        }
    }
}
