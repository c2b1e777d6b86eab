//! The charts of the data and of the fit.

use super::legend::{Legend, Symbol};
use super::plot::{Axis, Plot, span};
use super::surface::Figure;
use super::theme::{Stroke, translucent};
use crate::analysis::Data;
use crate::field::band::{Band, HORIZON};
use crate::garch::diagnostics::Diagnostics;
use crate::series::{Kind, Series, label};

/// An axis over the first `count` returns and any after them, ticked with dates where there are some.
fn time_axis<'a>(figure: &Figure, series: &Series, count: usize, ahead: usize) -> Axis<'a> {
    let dates = &series.dates[series.dates.len().saturating_sub(count)..];
    let marks = ((figure.size[0] / figure.em(11.0)) as usize).clamp(2, 6);
    let tick = |k: usize| {
        let index = (2 * k + 1) * dates.len() / (2 * marks);
        (index as f64, label(dates[index]).chars().take(10).collect())
    };
    Axis {
        ticks: (!dates.is_empty()).then(|| (0..marks).map(tick).collect()),
        ..Axis::new([0.0, (count + ahead - 1) as f64], "")
    }
}

/// Prices above returns, so that a misread shows.
pub fn data(figure: &mut Figure, data: &Data) {
    let (returns, series, mut area) = (data.shown_returns(), &data.series, figure.whole());
    if series.kind == Kind::Prices {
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
    let (x, name) =
        (time_axis(figure, series, returns.len(), 0), if data.truth.is_some() { "return" } else { "ret. %" });
    let plot = Plot::chart(figure, area, x, Axis::new(span(returns.iter().copied()), name));
    plot.series(figure, 0, &returns, figure.theme.accent);
}

pub fn volatility(figure: &mut Figure, data: &Data, band: &Band) {
    let ((factor, unit), theme, n) = (data.display_unit(), figure.theme, data.returns.len());
    let factor = factor * data.scale;
    let fitted: Vec<f64> = band.fitted.iter().map(|sigma| sigma * factor).collect();
    let shade = translucent(theme.accent, 0.3);
    let legend = Legend::new(
        figure,
        vec![
            (Symbol::Line(Stroke::solid(theme.ink, 0.1)), "QMLE".into()),
            (Symbol::Line(Stroke::solid(theme.warm, 0.1)), "forecast".into()),
        ],
    );
    let area = figure.whole().inset([0.0, 0.0, 0.0, legend.height(figure)]);
    // An explosive θ's forecast would flatten everything else.
    let top = span(band.range.iter().take(n).map(|range| range[1] * factor).chain(fitted.iter().copied()))[1];
    let plot = Plot::chart(
        figure,
        area,
        time_axis(figure, &data.series, n, HORIZON),
        Axis::new([0.0, top], &format!("volatility σ{unit}")),
    );
    let stride = plot.stride(band.range.len());
    let widest = |(index, run): (usize, &[[f64; 2]])| {
        (
            (index * stride) as f64,
            run.iter().fold([f64::MAX, 0.0], |all, one| [all[0].min(one[0] * factor), all[1].max(one[1] * factor)]),
        )
    };
    plot.band(figure, &band.range.chunks(stride).enumerate().map(widest).collect::<Vec<_>>(), shade);
    plot.series(figure, 0, &fitted[..n], theme.ink);
    plot.series(figure, n - 1, &fitted[n - 1..], theme.warm);
    plot.rule(figure, 0, n as f64 - 1.0, Stroke::dashed(theme.muted, 0.07));
    legend.draw(figure, area.size[1]);
}

pub fn quantiles(figure: &mut Figure, diagnostics: &Diagnostics) {
    let [x, y] = [0, 1].map(|axis| span(diagnostics.quantiles.iter().map(|point| point[axis])));
    let plot = Plot::chart(figure, figure.whole(), Axis::new(x, "normal quantile"), Axis::new(y, "residual"));
    plot.line(figure, &x.map(|end| [end; 2]), Stroke::dashed(figure.theme.muted, 0.08));
    for &point in diagnostics.quantiles.iter().filter(|&&point| plot.window.contains(point)) {
        figure.disc(plot.pixel(point), 0.16, figure.theme.accent);
    }
}

pub fn autocorrelations(figure: &mut Figure, diagnostics: &Diagnostics, n: usize) {
    let (values, bound) = (&diagnostics.autocorrelations, 1.96 / (n as f64).sqrt());
    let y = Axis::new(span(values.iter().copied().chain([-1.3 * bound, 1.3 * bound])), "correlation of e²");
    let plot = Plot::chart(figure, figure.whole(), Axis::new([0.0, values.len() as f64 + 1.0], "lag"), y);
    for (lag, &value) in (1..).map(f64::from).zip(values).filter(|(_, value)| value.is_finite()) {
        plot.bar(figure, [lag - 0.3, lag + 0.3], [0.0, value], translucent(figure.theme.accent, 1.0));
    }
    [-bound, bound].into_iter().for_each(|level| plot.rule(figure, 1, level, Stroke::dashed(figure.theme.muted, 0.08)));
}
