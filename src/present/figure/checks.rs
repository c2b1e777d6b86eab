//! The pictures of the checks.

use super::plot::{Axis, Plot, Ticks, span};
use super::surface::{Align, Figure};
use super::theme::{Stroke, translucent};
use crate::analysis::checks::evidence::{Bar, Evidence, Shift};
use crate::analysis::checks::tails::Tails;

/// Bars over the band that chance alone would keep them in.
pub fn evidence(figure: &mut Figure, Evidence { bars, across, up, shift }: &Evidence, has_failed: bool) {
    let (theme, count) = (figure.theme, bars.len() as f64);
    let heights = span(bars.iter().flat_map(|bar| [bar.height, 1.2 * bar.chance, -1.2 * bar.chance]));
    let x = Axis { ticks: Some(names(figure, bars)), ..Axis::new([0.0, count], across) };
    let plot = Plot::chart(figure, figure.whole(), x, Axis::new(heights, up));

    let edges = || (0..).map(f64::from).zip(bars).filter(|(_, bar)| bar.height.is_finite());
    let band = edges().flat_map(|(left, bar)| [left, left + 1.0].map(|x| (x, [-bar.chance, bar.chance])));
    plot.band(figure, &band.collect::<Vec<_>>(), translucent(theme.muted, 0.18));
    let colour = translucent(if has_failed { theme.warm } else { theme.accent }, 0.9);
    edges().for_each(|(left, bar)| plot.bar(figure, [left + 0.15, left + 0.85], [0.0, bar.height], colour));
    if let Some(shift) = shift.as_ref().filter(|_| has_failed) {
        mark_shift(figure, plot, shift, count);
    }
}

/// As many of the bars' names as have room.
fn names(figure: &Figure, bars: &[Bar]) -> Ticks {
    let widest = bars.iter().map(|bar| figure.text_width(&bar.name)).fold(0.0, f64::max);
    let room = figure.size[0] - figure.em(5.5);
    let stride = (bars.len() as f64 * (widest + figure.em(0.2)) / room).ceil().max(1.0) as usize;
    bars.iter().enumerate().step_by(stride).map(|(index, bar)| (index as f64 + 0.5, bar.name.clone())).collect()
}

/// The level before it and after it, with its date.
fn mark_shift(figure: &mut Figure, plot: Plot, &Shift { share, ref name, levels: [before, after] }: &Shift, end: f64) {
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
