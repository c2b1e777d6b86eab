//! The pictures of the checks.

use super::plot::{Axis, Plot, Ticks, span};
use super::surface::{Align, Figure};
use super::theme::{Stroke, translucent};
use crate::analysis::{Data, Diagnosis, Evidence, Finding, Tails};
use crate::inference::checks::Fault;
use crate::present::wording::checks::place;
use crate::support::text::grouped;

const FIFTHS: [&str; 5] = ["large fall", "fall", "flat", "rise", "large rise"];
const SIZE: &str = "size, ± %";

/// Bars over the band that chance alone would keep them in.
pub fn evidence(figure: &mut Figure, data: &Data, diagnosis: &Diagnosis, finding: &Finding) {
    let Some(Evidence { bars, levels }) = &finding.evidence else { return };
    let (theme, count, n, has_failed) = (figure.theme, bars.len() as f64, data.returns.len(), finding.has_failed());
    let middle = |stretch: usize| place(data, (2 * stretch + 1) * n / (2 * bars.len()));
    let (names, across, up) = match finding.fault {
        Fault::Clock => (diagnosis.slot_names.clone(), "", SIZE),
        Fault::Autocorrelation => (FIFTHS.map(String::from).into(), "the last return", "next, in σ"),
        Fault::Leverage => (FIFTHS.map(String::from).into(), "the last few returns", SIZE),
        Fault::Clustering => ((1..=bars.len()).map(grouped).collect(), "steps between two sizes", "correlation"),
        Fault::Shift => ((0..bars.len()).map(middle).collect(), "", SIZE),
    };
    let heights = span(bars.iter().flat_map(|bar| [bar.height, 1.2 * bar.chance, -1.2 * bar.chance]));
    let x = Axis { ticks: Some(ticks(figure, &names)), ..Axis::new([0.0, count], across) };
    let plot = Plot::chart(figure, figure.whole(), x, Axis::new(heights, up));

    let edges = || (0..).map(f64::from).zip(bars).filter(|(_, bar)| bar.height.is_finite());
    let band = edges().flat_map(|(left, bar)| [left, left + 1.0].map(|x| (x, [-bar.chance, bar.chance])));
    plot.band(figure, &band.collect::<Vec<_>>(), translucent(theme.muted, 0.18));
    let colour = translucent(if has_failed { theme.warm } else { theme.accent }, 0.9);
    edges().for_each(|(left, bar)| plot.bar(figure, [left + 0.15, left + 0.85], [0.0, bar.height], colour));
    if let Some(levels) = levels.filter(|_| has_failed) {
        let first = diagnosis.shift.first_after;
        mark_shift(figure, plot, first as f64 / n as f64, &place(data, first), levels, count);
    }
}

/// As many of the bars' names as have room.
fn ticks(figure: &Figure, names: &[String]) -> Ticks {
    let widest = names.iter().map(|name| figure.text_width(name)).fold(0.0, f64::max);
    let room = figure.size[0] - figure.em(5.5);
    let stride = (names.len() as f64 * (widest + figure.em(0.2)) / room).ceil().max(1.0) as usize;
    names.iter().enumerate().step_by(stride).map(|(index, name)| (index as f64 + 0.5, name.clone())).collect()
}

/// The level before it and after it, with its date. It lies at this `share` of the series.
fn mark_shift(figure: &mut Figure, plot: Plot, share: f64, name: &str, [before, after]: [f64; 2], end: f64) {
    let (ink, at) = (figure.theme.ink, share * end);
    plot.rule(figure, 0, at, Stroke::dashed(ink, 0.08));
    plot.line(figure, &[[0.0, before], [at, before], [at, after], [end, after]], Stroke::solid(ink, 0.16));
    // The date goes over the lower level, where the bars leave room, unless the chart ends there.
    let is_right = if (0.25..0.75).contains(&share) { after < before } else { share < 0.5 };
    let ([x, top], (gap, align)) =
        (plot.frame.at([share, 1.0]), if is_right { (0.5, Align::Left) } else { (-0.5, Align::Right) });
    figure.label(name, [x + figure.em(gap), top + figure.em(0.5)], align, ink);
}

pub fn quantiles(figure: &mut Figure, tails: &Tails) {
    let [x, y] = [0, 1].map(|axis| span(tails.quantiles.iter().map(|point| point[axis])));
    let plot = Plot::chart(figure, figure.whole(), Axis::new(x, "normal quantile"), Axis::new(y, "residual"));
    plot.line(figure, &x.map(|end| [end; 2]), Stroke::dashed(figure.theme.muted, 0.08));
    for &point in tails.quantiles.iter().filter(|&&point| plot.window.contains(point)) {
        figure.disc(plot.pixel(point), 0.16, figure.theme.accent);
    }
}
