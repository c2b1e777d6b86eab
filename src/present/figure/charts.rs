//! The charts of the data and of the fit.

use super::frame::Frame;
use super::legend::{Legend, Symbol};
use super::plot::{Axis, Plot, span};
use super::surface::{Align, Figure};
use super::theme::{Stroke, translucent};
use crate::analysis::{Candidate, Data};
use crate::field::band::{Band, HORIZON, NewsImpact, VolatilityBand};
use crate::series::{Series, day_label};
use crate::support::text::significant;

/// An axis over the last `count` returns, ticked with dates where there are some.
pub(super) fn time_axis<'a>(area: &Frame, figure: &Figure, series: &Series, count: usize) -> Axis<'a> {
    let dates = &series.dates[series.dates.len().saturating_sub(count)..];
    let marks = ((area.size[0] / figure.em(11.0)) as usize).clamp(1, 6);
    let tick = |k: usize| {
        let index = (2 * k + 1) * dates.len() / (2 * marks);
        (index as f64, day_label(dates[index]))
    };
    Axis {
        ticks: (!dates.is_empty()).then(|| (0..marks).map(tick).collect()),
        ..Axis::new([0.0, (count - 1) as f64], "")
    }
}

/// Prices above returns, so that a misread shows.
pub fn data(figure: &mut Figure, data: &Data) {
    let (returns, series, mut area) = (data.shown_returns(), &data.series, figure.whole());
    let is_small = figure.size[1] < figure.em(16.0);
    if series.kind.lead() > 0 {
        let x = Axis { ticks: Some(Vec::new()), ..Axis::new([0.0, returns.len() as f64], "") };
        let plot = Plot::chart(
            figure,
            area.part([0.0, 0.56], [1.0, 1.0]),
            x,
            Axis::new(span(series.values.iter().copied()), "price"),
        );
        plot.series(figure, 0, &series.values, figure.theme.ink);
        area = area.part([0.0, 0.0], [1.0, 0.56]);
    }
    let (x, name) = (
        time_axis(&area, figure, series, returns.len()),
        if is_small && !data.unit_sign().is_empty() {
            "ret. %".into()
        } else {
            format!("return{}", data.display_unit().1)
        },
    );
    let plot = Plot::chart(figure, area, x, Axis::new(span(returns.iter().copied()), &name));
    plot.series(figure, 0, &returns, figure.theme.accent);
}

pub fn volatility(figure: &mut Figure, data: &Data, band: &Band) {
    let ((factor, unit), theme, n) = (data.display_unit(), figure.theme, data.returns.len());
    let scales: Vec<f64> = data.scales(HORIZON).iter().map(|scale| factor * scale).collect();
    let VolatilityBand { fitted, range } = band.unscaled(&scales);
    let shade = translucent(theme.accent, 0.3);
    let legend = Legend::new(
        figure,
        vec![
            (Symbol::Line(Stroke::solid(theme.ink, 0.1)), "best fit".into()),
            (Symbol::Line(Stroke::solid(theme.warm, 0.1)), "forecast".into()),
        ],
    );
    let area = figure.whole().inset([0.0, 0.0, 0.0, legend.height(figure)]);
    let highest = |ranges: &[[f64; 2]]| span(ranges.iter().map(|range| range[1]).chain(fitted.iter().copied()))[1];
    let (past, all) = (highest(&range[..n.min(range.len())]), highest(&range));
    // An explosive θ's forecast would flatten everything else, so past a point it is said and not drawn.
    let top = all.min(2.0 * past);
    let (label, y) = (format!("volatility σ{unit}"), [0.0, top]);
    let (past_area, future_area) = (area.part([0.0; 2], [0.7, 1.0]), area.part([0.7, 0.0], [1.0; 2]));
    let plot = Plot::chart(figure, past_area, time_axis(&past_area, figure, &data.series, n), Axis::new(y, &label));
    let ahead = Axis {
        ticks: Some([0, HORIZON / 2, HORIZON].map(|step| (step as f64, format!("+{step}"))).into()),
        ..Axis::new([0.0, HORIZON as f64], "")
    };
    let future = plot.beside(figure, future_area, ahead);
    let spans = range.iter().skip(n - 1).zip(0..).map(|(&range, step)| (f64::from(step), range));
    future.band(figure, &spans.collect::<Vec<_>>(), shade);
    future.series(figure, 0, &fitted[n - 1..], theme.warm);
    if all > top {
        let text = format!("band reaches {}", significant(all / 1.05, 2));
        figure.label(
            &text,
            [future.frame.at([1.0; 2])[0], future.frame.corner[1] + figure.em(0.6)],
            Align::Right,
            theme.muted,
        );
    }
    let stride = plot.stride(n);
    let widest = |(index, run): (usize, &[[f64; 2]])| {
        ((index * stride) as f64, run.iter().fold([f64::MAX, 0.0], |all, one| [all[0].min(one[0]), all[1].max(one[1])]))
    };
    plot.band(figure, &range[..n.min(range.len())].chunks(stride).enumerate().map(widest).collect::<Vec<_>>(), shade);
    plot.series(figure, 0, &fitted[..n], theme.ink);
    legend.draw(figure, area.size[1]);
}

pub fn news_impact(figure: &mut Figure, data: &Data, news: &NewsImpact) {
    let ((factor, unit), theme) = (data.display_unit(), figure.theme);
    let shown = |value: f64| value * factor * data.transform.scale;
    let curve: Vec<_> = news.curve.iter().map(|&(x, sigma, _)| [shown(x), shown(sigma)]).collect();
    let band: Vec<_> = news.curve.iter().filter_map(|&(x, _, range)| Some((shown(x), range?.map(shown)))).collect();
    let heights = span(curve.iter().map(|point| point[1]).chain(band.iter().flat_map(|(_, range)| *range)));
    let (x_label, y_label) = (format!("last return{unit}"), format!("next σ{unit}"));
    let x = Axis::new([curve[0][0], curve[curve.len() - 1][0]], &x_label);
    let plot = Plot::chart(figure, figure.whole(), x, Axis::new([0.0, heights[1]], &y_label));
    plot.band(figure, &band, translucent(theme.accent, 0.3));
    plot.rule(figure, 0, 0.0, Stroke::dashed(theme.muted, 0.07));
    plot.line(figure, &curve, Stroke::solid(theme.ink, 0.14));
}

/// Each model's curve, told apart by its dashes too.
pub fn news_impacts(figure: &mut Figure, data: &Data, candidates: &[Candidate]) {
    let ((factor, unit), theme) = (data.display_unit(), figure.theme);
    let dotted = Stroke { dashes: &[0.15, 0.3], ..Stroke::solid(theme.ink, 0.14) };
    let curves = candidates.iter().zip([dotted, Stroke::dashed(theme.warm, 0.14), Stroke::solid(theme.accent, 0.14)]);
    let keys = curves.clone().map(|(candidate, stroke)| (Symbol::Line(stroke), candidate.model.title()));
    let legend = Legend::new(figure, keys.collect());
    let area = figure.whole().inset([0.0, 0.0, 0.0, legend.height(figure)]);

    let along =
        |axis: usize| span(candidates.iter().flat_map(|one| &one.news_impact).map(|point| factor * point[axis]));
    let (x_label, y_label) = (format!("last return{unit}"), format!("next σ{unit}"));
    let plot = Plot::chart(figure, area, Axis::new(along(0), &x_label), Axis::new([0.0, along(1)[1]], &y_label));
    for (candidate, stroke) in curves {
        let shown: Vec<_> = candidate.news_impact.iter().map(|point| point.map(|value| factor * value)).collect();
        plot.line(figure, &shown, stroke);
    }
    legend.draw(figure, area.size[1]);
}
