//! The backtest's charts.

use super::charts::time_axis;
use super::legend::{Legend, Symbol};
use super::plot::{Axis, Plot, span};
use super::surface::{Align, Figure};
use super::theme::{Stroke, translucent};
use crate::analysis::Data;
use crate::present::wording::backtest::title;
use crate::risk::backtest::{Record, Rule};
use crate::support::text::grouped;

/// The chart reaches at most so many times as far as the largest return.
const MOST_GROWTH: f64 = 3.0;

/// Each day's return against its own value at risk, as far as that is known.
pub fn days(figure: &mut Figure, data: &Data, record: &Record) {
    let ((factor, unit), theme) = (data.display_unit(), figure.theme);
    let returns: Vec<f64> = record.returns.iter().map(|x| factor * x).collect();
    let mut own: Vec<f64> = record.quantiles.iter().map(|day| factor * day[Rule::Filtered as usize]).collect();
    let line = (Symbol::Line(Stroke::solid(theme.accent, 0.12)), format!("that {}'s value at risk", data.step()));
    let legend = Legend::new(figure, vec![line, (Symbol::Dot(theme.warm), "breach".into())]);
    let area = figure.whole().inset([0.0, 0.0, 0.0, legend.height(figure)]);

    // The chart grows to hold the figures, but one that has run away must not flatten the returns. It keeps to the edge.
    let reach = MOST_GROWTH * returns.iter().fold(0.0, |largest: f64, x| largest.max(x.abs()));
    own.iter_mut().for_each(|figure| *figure = figure.max(-reach).min(reach));
    let heights = span(returns.iter().map(|x| 1.15 * x).chain(own.iter().copied()));
    let (x, label) = (time_axis(&area, figure, &data.series, returns.len()), format!("return{unit}"));
    let plot = Plot::chart(figure, area, x, Axis::new(heights, &label));
    plot.series(figure, 0, &returns, theme.pale);
    plot.series(figure, 0, &own, theme.accent);
    let breaches = record.breaches(Rule::Filtered);
    let radius = if breaches.len() > 100 { 0.13 } else { 0.22 };
    breaches.iter().for_each(|&day| figure.disc(plot.pixel([day as f64, returns[day]]), radius, theme.warm));
    legend.draw(figure, area.size[1]);
}

/// Each rule's count of breaches, over the band of counts that chance explains.
pub fn counts(figure: &mut Figure, record: &Record) {
    let (theme, [least, most]) = (figure.theme, record.band());
    let counts: Vec<usize> = Rule::ALL.iter().map(|&rule| record.breaches(rule).len()).collect();
    let rows = (0..counts.len()).rev().map(|row| row as f64 + 0.5);
    let names = rows.clone().zip(Rule::ALL).map(|(row, &rule)| (row, title(rule).into()));
    let y = Axis { ticks: Some(names.collect()), ..Axis::new([0.0, counts.len() as f64], "") };
    let widest = 1.15 * counts.iter().copied().fold(most, usize::max) as f64 + 2.0;
    let label = format!("breaches; chance explains {} to {}", grouped(least), grouped(most));
    let area = figure.whole().inset([figure.em(-1.5), 0.0, 0.0, 0.0]);
    let plot = Plot::chart(figure, area, Axis::new([0.0, widest], &label), y);

    plot.bar(figure, [least as f64, most as f64], [0.0, counts.len() as f64], translucent(theme.muted, 0.22));
    plot.rule(figure, 0, record.expected(), Stroke::dashed(theme.ink, 0.08));
    for (row, &count) in rows.zip(&counts) {
        let colour = if (least..=most).contains(&count) { theme.accent } else { theme.warm };
        plot.bar(figure, [0.0, count as f64], [row - 0.28, row + 0.28], translucent(colour, 0.85));
        let [x, y] = plot.pixel([count as f64, row]);
        figure.label(&grouped(count), [x + figure.em(0.4), y], Align::Left, theme.ink);
    }
}
