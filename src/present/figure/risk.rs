//! The fan of the returns to come, with the risk figures at the horizon.

use super::legend::{Legend, Symbol};
use super::plot::{Axis, Plot, span};
use super::surface::Figure;
use super::theme::{Stroke, translucent};
use crate::analysis::{Data, Options, Risk};
use crate::risk::horizon::FanStep;
use crate::risk::rarity;
use crate::support::text::percent;

pub fn fan(figure: &mut Figure, options: &Options, data: &Data, risk: &Risk) {
    let ((_, unit), theme, at_horizon) = (data.display_unit(), figure.theme, &risk.at_horizon);
    let (quantile, horizon) =
        (at_horizon.quantile.mapped(|total| data.shown_total(total)), options.risk.horizon as f64);
    let end = at_horizon.fan.last().map_or(horizon, |last| horizon.max(last.steps as f64));
    let band = |ends: fn(&FanStep) -> [f64; 2]| {
        let ahead = at_horizon.fan.iter().map(|step| (step.steps as f64, ends(step).map(|end| data.shown_total(end))));
        [(0.0, [0.0; 2])].into_iter().chain(ahead).collect::<Vec<_>>()
    };
    // The data say nothing of a tail that is rarer than any of them.
    let has_tail = !quantile.beyond_data;
    let (tails, quartiles) = (if has_tail { band(|step| step.tails) } else { Vec::new() }, band(|step| step.quartiles));
    let by_root = |steps: f64| [steps, data.shown_total(risk.one_step.quantile.estimate * steps.sqrt())];
    let root: Vec<_> = (0..=100).filter(|_| has_tail).map(|k| by_root(end * f64::from(k * k) / 1e4)).collect();

    let (textbook, own) = (Stroke::dashed(theme.ink, 0.1), Stroke::solid(theme.warm, 0.22));
    let [pale, deep] = [0.2, 0.45].map(|alpha| translucent(theme.accent, alpha));
    let middle = percent(1.0 - 2.0 * rarity(options.probability()));
    let mut keys = vec![(Symbol::Patch(deep), "half of the paths".to_string())];
    if has_tail {
        keys.extend([(Symbol::Patch(pale), middle), (Symbol::Line(textbook), "√time".into())]);
        keys.push((Symbol::Line(own), "value at risk, with its range".into()));
    }
    let legend = Legend::new(figure, keys);
    let area = figure.whole().inset([0.0, 0.0, 0.0, legend.height(figure)]);

    let marks = [Some(quantile.estimate), quantile.low, quantile.high].into_iter().flatten().filter(|_| has_tail);
    let fanned = tails.iter().chain(&quartiles).flat_map(|(_, ends)| *ends);
    let heights = span(fanned.chain(marks).chain(root.iter().map(|point| point[1])));
    let (x_label, y_label) = (
        format!("{}s ahead", data.step()),
        format!("{}{unit}", if unit.is_empty() { "total" } else { "change in price" }),
    );
    let plot = Plot::chart(figure, area, Axis::new([0.0, 1.04 * end], &x_label), Axis::new(heights, &y_label));
    plot.band(figure, &tails, pale);
    plot.band(figure, &quartiles, deep);
    plot.line(figure, &root, textbook);
    if has_tail {
        // An end without a bound runs off the chart.
        let (half, ends) = (0.025 * end, [quantile.low.unwrap_or(heights[0]), quantile.high.unwrap_or(heights[1])]);
        if !quantile.empty && (quantile.estimate.is_finite() || quantile.low.or(quantile.high).is_some()) {
            plot.bar(figure, [horizon - 0.5 * half, horizon + 0.5 * half], ends, translucent(theme.warm, 0.45));
        }
        plot.line(figure, &[horizon - half, horizon + half].map(|x| [x, quantile.estimate]), own);
    }
    legend.draw(figure, area.size[1]);
}
