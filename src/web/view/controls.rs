//! The controls, set from the settings.

use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

use super::data_panel::show_reading_choices;
use crate::field::{Plane, PlaneKind};
use crate::formats::samples::SAMPLES;
use crate::formats::{Settings, Source, Tab, link};
use crate::garch::{Model, ModelKind, Order};
use crate::page::State;
use crate::page::controls::{STEADY_M, as_meant};
use crate::support::limits::{MAX_ORDER, check_work};
use crate::support::text::{percent, quoted, significant};
use crate::web::dom;

/// The levels on offer, as "one rank in so many is rejected".
const LEVELS: [usize; 5] = [2, 5, 10, 20, 100];
/// How far a slider takes the constant of ln σ² from its estimate.
const OMEGA_REACH: f64 = 0.3;

/// Fills in the lists that the engine defines.
pub fn build() {
    dom::set_options(&dom::by_id("samples"), SAMPLES.iter().map(|sample| (sample.id.into(), sample.title.into())));
    let orders = || (1..=MAX_ORDER).flat_map(|p| (0..=MAX_ORDER).map(move |q| Order { p, q }));
    for select in dom::all("select[data-key$=order]") {
        dom::set_options(&select, orders().map(|order| (order.to_string(), Model::from(order).title())));
    }
    for select in dom::all("select[data-key$=noise]") {
        let laws = [
            ("gaussian", "Gaussian"),
            ("logistic", "logistic"),
            ("laplace", "Laplace"),
            ("student-t:5", "Student t(5)"),
            ("student-t:3", "Student t(3)"),
            ("skewed", "skewed"),
            ("discrete", "discrete"),
        ];
        let own = (select.id() == "lab-noise").then_some(("residuals", "my residuals"));
        dom::set_options(&select, laws.into_iter().chain(own).map(|(value, label)| (value.into(), label.into())));
    }
}

fn set_value(control: &Element, text: &str) {
    if control.get_attribute("type").as_deref() == Some("checkbox") {
        let own = dom::value(control);
        return dom::set_property(control, "checked", text.split(',').any(|item| item == own));
    }
    dom::set_property(control, "value", text);
    // A link can hold a value that the list does not offer.
    if control.tag_name() == "SELECT" && dom::value(control) != text && !text.is_empty() {
        dom::append(control, "option", text, &[("value", text)]);
        dom::set_property(control, "value", text);
    }
}

fn means_the_same(settings: &Settings, key: &str, text: &str) -> bool {
    let mut typed = settings.clone();
    typed.set(key, text).is_ok() && typed == *settings
}

pub fn show(state: &State) {
    let draft = &state.controls.draft;
    show_reading_choices(state);
    show_slice(state);
    let mut pairs = draft.pairs();
    for (key, chosen) in automatic_choices(state) {
        pairs.iter_mut().filter(|(name, _)| *name == key).for_each(|(_, text)| text.clone_from(&chosen));
    }
    let text_of = |key: &str| pairs.iter().find(|(name, _)| *name == key).map_or("", |(_, text)| text);

    // A lab preset is still on when more methods are added to it.
    let has_methods =
        |methods: &str| methods.split(',').all(|method| text_of("lab-methods").split(',').any(|own| own == method));
    let holds = |patch: &str| {
        link::pairs(patch).iter().all(|(key, text)| match key.as_str() {
            "lab-methods" => has_methods(text),
            key => text_of(key) == text || means_the_same(draft, key, text),
        })
    };

    dom::set_attribute(
        &dom::by_id("r-slider"),
        "max",
        &(state.controls.settings.options.m / 2).max(state.controls.settings.options.r).to_string(),
    );
    let focused = dom::document().active_element();
    for control in dom::all("[data-key]") {
        let key = control.get_attribute("data-key").unwrap_or_default();
        let is_refused = state.controls.refusals.iter().any(|refusal| refusal.key == key);
        // What is being typed stays as typed for as long as it means the same.
        let is_typed = focused.as_ref() == Some(&control)
            && control.matches("[type=text], [type=number], textarea").unwrap_or(false)
            && means_the_same(draft, &key, &as_meant(&key, &dom::value(&control), state.input.choices.decimal));
        // A preset stays chosen in the list of data for as long as it holds.
        let is_preset = key == "sample" && dom::value(&control).contains('=') && holds(&dom::value(&control));
        if !is_refused && !is_typed && !is_preset {
            set_value(&control, text_of(&key));
        }
        dom::set_flag(&control, "aria-invalid", is_refused);
    }
    let mut note = None;
    for button in dom::all("[data-set][aria-pressed]") {
        let is_on = holds(&button.get_attribute("data-on").or(button.get_attribute("data-set")).unwrap_or_default());
        dom::set_flag(&button, "aria-pressed", is_on);
        note = note.or(button.get_attribute("data-note").filter(|_| is_on));
    }
    dom::set_text("lab-note", &note.or_else(|| residuals_note(state)).unwrap_or_default());

    show_level(state);
    show_what_applies(state);
    rescue_focus(draft.view.tab);
}

/// Hides or disables the controls that mean nothing for these settings.
fn show_what_applies(state: &State) {
    let draft = &state.controls.draft;
    let is_map = matches!(draft.options.plane_in_use(), PlaneKind::Fitted | PlaneKind::UnitVariance)
        && draft.options.model == Model::GARCH11;
    let can_steady =
        state.map.shown.as_ref().is_some_and(|shown| check_work(2 * STEADY_M, shown.data.returns.len()).is_ok());
    for (id, visible) in [
        ("simulation", draft.source == Source::Simulated),
        ("reading-panel", draft.source != Source::Simulated),
        ("forget", state.input.own.is_some()),
        ("undo-paste", state.input.replaced.is_some()),
        ("embed-row", draft.source == Source::Own),
        ("slice", !draft.options.axis_choices().is_empty()),
        ("held", draft.options.plane_in_use() == PlaneKind::Slice),
        ("hold-at-qmle", draft.options.plane_in_use() == PlaneKind::Slice),
        ("other-year", draft.source.to_string() == "sp500-2007-2008"),
        (
            "beyond-row",
            matches!(draft.options.plane_in_use(), PlaneKind::Fitted | PlaneKind::Slice)
                && !draft.options.model.persists_by_beta_alone(),
        ),
        ("rival-switches", is_map),
        ("no-rivals", !is_map),
        ("steady", draft.options.m < STEADY_M && can_steady),
    ] {
        dom::show(id, visible);
    }
    for (selector, is_possible) in [
        ("#plane [value=fitted]", draft.options.model.order() == Order::GARCH11),
        ("#plane [value=unit-variance]", draft.options.model == Model::GARCH11),
        ("#order", draft.options.model.kind() == ModelKind::Garch),
        ("#start .linear", draft.options.model.kind() != ModelKind::Egarch),
        ("#mean, #clock", draft.options.plane_in_use() != PlaneKind::Drift),
    ] {
        dom::all(selector).iter().for_each(|control| dom::set_property(control, "disabled", !is_possible));
    }
    dom::set_property(&dom::by_id("own-option"), "disabled", state.input.own.is_none());
    dom::set_property(&dom::by_id("embed"), "checked", state.history.embeds_data);
    dom::set_flag(&dom::by_id("present"), "aria-pressed", draft.view.present);
}

/// A button that hides itself when pressed by a key would take the focus with it.
fn rescue_focus(tab: Tab) {
    for button in dom::all("[data-pressed]") {
        _ = button.remove_attribute("data-pressed");
        if dom::property(&button, "offsetParent").is_null() {
            let usual = if tab == Tab::Lab { "lab-fast" } else { "sample" };
            let next = button.get_attribute("data-then-focus").unwrap_or_else(|| usual.into());
            _ = dom::by_id(&next).unchecked_into::<HtmlElement>().focus();
        }
    }
}

/// What the lab's samples have in common with the data, if their noise is drawn from its residuals.
fn residuals_note(state: &State) -> Option<String> {
    let (shown, process) = (state.map.shown.as_ref()?, &state.controls.draft.lab.process);
    let (fitted, name) = (shown.estimate.as_ref()?.fit.params, quoted(&shown.data.name));
    let is_alike = process.n == shown.data.returns.len()
        && process.theta.iter().zip(fitted.theta()).all(|(a, b)| (a - b).abs() < 1e-5);
    let is_adjusted = shown.data.adjustments() != Default::default();
    process.noise.0.is_none().then(|| match is_alike {
            true if is_adjusted => format!("These samples are like {name} after its adjustments: its fitted θ, its n, and noise drawn from its residuals. What estimating the adjustments costs is not measured here."),
            true => format!("These samples are like {name}: its fitted θ, its n, and noise drawn from its residuals. Each goes through all that the data did."),
            false => format!("The noise is drawn from the residuals of {name}."),
        })
}

/// What the controls show where the settings leave the choice to the page.
fn automatic_choices(state: &State) -> Vec<(&'static str, String)> {
    let (draft, choices) = (&state.controls.draft, &state.input.choices);
    let axis_choices = draft.options.axis_choices();
    let axes = draft
        .options
        .axis_indices()
        .ok()
        .map(|axes| axes.map(|axis| axis_choices.get(axis).map(|(name, _)| name.clone())));
    [
        ("plane", Some(draft.options.plane_in_use().to_string())),
        ("x", axes.clone().and_then(|[x, _]| x)),
        ("y", axes.and_then(|[_, y]| y)),
        ("tail", Some(format!("{} %", (draft.options.risk.tail * 1e11).round() / 1e9))),
        ("sheet", choices.sheet.clone()),
        ("column", choices.column.clone()),
        ("kind", state.input.current().map(|data| data.series.kind.to_string())),
        ("return-type", state.input.current().and_then(|data| Some(data.series.return_type()?.to_string()))),
        ("dates", choices.dates.map(|order| order.to_string())),
        ("decimal", choices.decimal.map(|mark| mark.to_string())),
    ]
    .into_iter()
    .filter_map(|(key, text)| Some((key, text?)))
    .collect()
}

fn show_level(state: &State) {
    let (select, settings) = (dom::by_id("level"), &state.controls.settings);
    let listed = LEVELS.into_iter().find(|one_in| one_in * settings.options.r == settings.options.m);
    let mut levels: Vec<(String, f64)> =
        LEVELS.iter().map(|&one_in| (one_in.to_string(), 1.0 - 1.0 / one_in as f64)).collect();
    if listed.is_none() {
        levels.insert(
            levels.partition_point(|&(_, level)| level < settings.options.level()),
            ("other".into(), settings.options.level()),
        );
    }
    dom::set_options(&select, levels.into_iter().map(|(value, level)| (value, percent(level))));
    dom::set_property(&select, "value", listed.map_or_else(|| "other".into(), |one_in| one_in.to_string()));
}

/// The axes' lists, and a slider for each parameter that is held.
fn show_slice(state: &State) {
    for id in ["x", "y"] {
        dom::set_options(&dom::by_id(id), state.controls.draft.options.axis_choices());
    }
    let Some((Plane::Slice { held, axes }, shown)) =
        state.map.shown.as_ref().map(|shown| (shown.scene.space().plane, shown))
    else {
        return;
    };
    let others = || (0..held.model.dim()).filter(|index| !axes.contains(index));
    let omega = shown.estimate.as_ref().map_or(1.0, |estimate| estimate.fit.params.omega());
    dom::rebuild(&dom::by_id("held"), &format!("{} {axes:?} {omega}", held.model.title()), |parent| {
        for index in others() {
            let (least, most) = match index {
                0 if held.model.specification().needs_positive_omega() => (omega / 100.0, 4.0 * omega),
                0 => (omega - OMEGA_REACH, omega + OMEGA_REACH),
                _ if held.model.may_be_negative(index) => (-0.5, 0.999),
                _ => (0.0, 0.999),
            };
            let label = dom::append(parent, "label", &held.model.layout().symbol(index), &[("class", "held")]);
            let id = format!("held-{index}");
            let slider = [
                ("type", "range"),
                ("id", &id),
                ("min", &least.to_string()),
                ("max", &most.to_string()),
                ("step", "any"),
                ("data-held", &index.to_string()),
            ];
            dom::append(&label, "input", "", &slider);
            dom::append(&label, "span", "", &[("id", &format!("{id}-value"))]);
        }
    });
    for index in others() {
        dom::set_property(&dom::by_id(&format!("held-{index}")), "value", held.values[index].to_string());
        dom::set_text(&format!("held-{index}-value"), &significant(held.values[index], 3));
    }
}
