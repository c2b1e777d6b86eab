//! The heatmap and its readout.

use crate::analysis::{Tab, wording};
use crate::field::{Plane, Tested};
use crate::inference::Verdict;
use crate::support::text::{joined, significant};
use crate::web::app::App;
use crate::web::dom;
use crate::web::figure::heatmap;

impl App {
    /// Until a new field has its first whole picture, the old one stays.
    pub fn draw_map(&mut self) {
        let Some((scene, shown)) = self.main.parts().filter(|(scene, _)| scene.can_be_drawn()) else { return };
        let (id, scale) = if self.settings.tab == Tab::Steps { ("steps-field", 0.9) } else { ("field", 1.0) };
        let Some(frame) = self.view.draw(id, scale, |figure| heatmap::draw(figure, scene, shown.settings.cell, None))
        else {
            return;
        };
        let canvas = dom::by_id(id);
        dom::set_attribute(&canvas, "data-plot", &joined(frame.corner.into_iter().chain(frame.size), ","));
        dom::set_attribute(&canvas, "data-zoomed", if scene.is_zoomed() { "true" } else { "false" });
        dom::set_attribute(&canvas, "data-resolution", &scene.resolution().unwrap_or(0).to_string());
        (self.view.map_frame, self.view.is_map_fresh) = (Some(frame), true);
        self.show_readout();
    }

    pub fn show_readout(&self) {
        let Some((scene, shown)) = self.main.parts() else { return };
        let (plane, readout) = (scene.problem.space.plane, dom::by_id("readout"));
        let tested = self.view.gesture.hover.or(shown.settings.cell).and_then(|point| scene.at(point));
        let theta = tested.and_then(|tested| tested.theta(&plane));
        let place = |point: [f64; 2]| {
            joined(
                plane
                    .symbols()
                    .iter()
                    .zip(point)
                    .map(|(symbol, value)| format!("{symbol} = {}", significant(value, 4))),
                ", ",
            )
        };
        let text = match tested {
            None => "Point, tap or use the arrow keys to read a cell. Scroll or pinch to zoom.".into(),
            Some(Tested { point, cell, .. }) if cell.rank == 0 => {
                let is_unfitted = plane == Plane::Fitted && scene.problem.space.admits(point);
                format!(
                    "{}: outside the model, as {}.",
                    place(point),
                    if is_unfitted { "no positive ω fits" } else { "α + β is too large" }
                )
            }
            Some(Tested { point, cell, .. }) => {
                let verdict = wording::verdict(
                    &shown.settings,
                    &Verdict { rank: cell.rank as usize, m: scene.problem.m, statistic: f64::NAN },
                );
                let own_unit = theta.map(|theta| wording::omega_in_own_unit(&shown.data, &theta));
                format!(
                    "{}. {verdict}{}",
                    theta.map_or_else(|| place(point), |theta| theta.describe(6)),
                    own_unit.unwrap_or_default()
                )
            }
        };
        dom::set_text("readout", &text);
        dom::set_attribute(&readout, "data-theta", &theta.map_or_else(String::new, |theta| joined(theta.theta(), ",")));
        dom::set_attribute(&readout, "data-rank", &tested.map_or(0, |tested| tested.cell.rank).to_string());
    }
}
