//! The panels that fold away beside the heatmap.

use crate::analysis::ranges::ranges;
use crate::analysis::wording;
use crate::field::Plane;
use crate::garch::Params;
use crate::inference::{Method, Statistic};
use crate::support::text::percent;
use crate::web::app::App;
use crate::web::dom;
use crate::web::figure::charts;

impl App {
    pub fn show_rivals(&self) {
        let Some(scene) = &self.main.scene else { return };
        dom::set_text(
            "area-scope",
            &scene.summary().map_or_else(|| "…".into(), |summary| percent(summary.relative_area)),
        );
        for method in &Method::ALL[1..] {
            let rival = scene.rivals.iter().find(|rival| rival.method == *method);
            let area =
                rival.map(|rival| rival.relative_area(scene.problem.m, scene.r).map_or_else(|| "…".into(), percent));
            dom::set_text(&format!("area-{method}"), &area.unwrap_or_default());
            dom::set_text(
                &format!("troubles-{method}"),
                &rival.map_or_else(String::new, |rival| rival.troubles.describe()),
            );
        }
    }

    pub fn show_panels(&self) {
        let Some((scene, shown)) = self.main.parts() else { return };
        let (plane, data, details) = (scene.problem.space.plane, &shown.data, &self.details);
        let fit = shown.estimate.as_ref().map(|estimate| &estimate.fit).filter(|_| plane != Plane::Drift);
        let finished = scene.summary().zip(shown.estimate.as_ref());

        let rows =
            finished.map_or_else(Vec::new, |(summary, estimate)| ranges(&scene.problem.space, summary, estimate));
        dom::set_rows(
            "ranges",
            &rows
                .iter()
                .map(|range| vec![range.label.clone(), range.span_text(), range.estimate_text()])
                .collect::<Vec<_>>(),
        );
        let mut findings = finished.map_or_else(Vec::new, |(summary, _)| wording::findings(&shown.settings, summary));
        findings.extend(fit.map(|fit| {
            format!("The QMLE is {}.{}", fit.params.describe(3), wording::omega_in_own_unit(data, &fit.params))
        }));
        dom::set_list("findings", &findings);

        let diagnostics = details.residuals.value().map(|residuals| &residuals.diagnostics);
        let mut caveats = fit.map_or_else(Vec::new, |fit| fit.caveats());
        if diagnostics.is_some_and(|diagnostics| diagnostics.look_wrong()) && plane != Plane::Drift {
            caveats
                .push("The residuals do not look i.i.d., so the promise may not hold. See \"Residual checks\".".into());
        }
        let is_rejected = scene
            .estimate
            .and_then(|point| scene.survey.at(point))
            .is_some_and(|tested| !tested.cell.is_inside(scene.cut()));
        if is_rejected && finished.is_some() && scene.problem.statistic == Statistic::Robust && plane != Plane::Drift {
            caveats.push("The robust region is not centred on the QMLE, and here leaves it out.".into());
        }
        dom::set_list("caveats", &caveats);
        dom::set_text(
            "residual-verdict",
            &diagnostics.map_or_else(|| "Waiting for the field…".into(), |diagnostics| diagnostics.verdict()),
        );
        if dom::is_open("residuals-panel") {
            self.view.draw("quantiles", 0.85, |figure| {
                diagnostics.map(|diagnostics| charts::quantiles(figure, diagnostics))
            });
            self.view.draw("autocorrelations", 0.85, |figure| {
                diagnostics.map(|found| charts::autocorrelations(figure, found, data.returns.len()))
            });
        }
        ["volatility-panel", "test-panel"].iter().for_each(|id| dom::show(id, plane != Plane::Drift));
        if dom::is_open("volatility-panel") {
            self.view.draw("volatility", 0.85, |figure| {
                details.band.value().map(|band| charts::volatility(figure, data, band))
            });
        }

        let order = shown.settings.order;
        dom::set_text(
            "test-names",
            &crate::support::text::joined((0..order.dim()).map(|index| order.symbol(index)), ", "),
        );
        let result = match (shown.settings.test.as_ref().map(|theta| Params::new(order, theta)), &details.tested.result)
        {
            (Some(Err(error)), _) => error.message,
            (_, Some(Err(error))) => error.message.clone(),
            (_, Some(Ok(explanation))) => wording::verdict(&shown.settings, &explanation.verdict),
            (Some(_), None) => "Testing…".into(),
            (None, None) => String::new(),
        };
        dom::set_text("test-result", &result);
    }
}
