//! "Is my own fit plausible?"

use crate::page::details::Details;
use crate::page::map::Shown;
use crate::present::wording;
use crate::support::text::joined;
use crate::web::dom;

pub fn show(shown: &Shown, details: &Details) {
    show_fits(shown, details);
    show_single(shown, details);
}

fn show_fits(Shown { settings, scene, .. }: &Shown, details: &Details) {
    let mut items = Vec::new();
    for ((letter, found), given) in details.lettered_fits().zip(&settings.options.fits) {
        let is_marked = scene.fits.iter().any(|&(marked, _)| marked == letter);
        let mut item = format!("{letter}: {}", wording::printed_fit(&settings.options, given, found.as_ref()));
        if found.is_ok() && !is_marked {
            item += &format!(" It is {}, so it has no place on this map.", given.theta.model.title());
        }
        items.push(item);
    }
    items.extend(details.fits.failure().map(|cause| format!("The fits could not be tested. {cause}")));
    dom::set_list("fit-results", &items);
}

fn show_single(Shown { settings, .. }: &Shown, details: &Details) {
    dom::set_text("test-names", &settings.options.model.layout().symbols().join(", "));
    let example = &settings.options.model.specification().example()[..settings.options.model.dim()];
    dom::set_attribute(&dom::by_id("test"), "placeholder", &joined(example, ", "));
    let typed = settings.view.test.as_ref().map(|theta| settings.options.typed_fit(theta));
    let result = match (&typed, details.typed.result()) {
        (Some(Err(error)), _) | (_, Some(Err(error))) => error.to_string(),
        (_, Some(Ok(all))) => joined(
            all.iter().map(|found| {
                found.as_ref().map_or_else(Clone::clone, |found| wording::assessment(&settings.options, found))
            }),
            "",
        ),
        (Some(_), None) => "Testing…".into(),
        (None, None) => String::new(),
    };
    dom::set_text("test-result", &result);
}
