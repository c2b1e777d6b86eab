//! The figures of "How it works".

use super::charts::time_axis;
use super::plot::{Axis, Plot, span};
use super::surface::{Align, Figure};
use super::theme::{Stroke, translucent};
use crate::analysis::Data;
use crate::inference::Explanation;
use crate::numeric::sorting::sort_by;

/// With dates, where the data have them.
fn days<'a>(figure: &Figure, data: &Data) -> Axis<'a> {
    let axis = time_axis(&figure.whole(), figure, &data.series, data.returns.len());
    Axis { label: if axis.ticks.is_some() { "date" } else { "time t" }, ..axis }
}

pub fn residuals(figure: &mut Figure, data: &Data, explanation: &Explanation) {
    let (values, x) = (&explanation.residuals, days(figure, data));
    let plot = Plot::chart(figure, figure.whole(), x, Axis::new(span(values.iter().copied()), "residual"));
    plot.series(figure, 0, values, figure.theme.muted);
    let sizes = local_sizes(values);
    let stride = plot.stride(sizes.len());
    let envelope: Vec<_> = (0..)
        .map(f64::from)
        .zip(&sizes)
        .step_by(stride)
        .map(|(time, size)| (time, [-2.0 * size, 2.0 * size]))
        .collect();
    plot.band(figure, &envelope, translucent(figure.theme.warm, 0.16));
    for side in [0, 1] {
        let edge: Vec<_> = envelope.iter().map(|&(time, span)| [time, span[side]]).collect();
        plot.line(figure, &edge, Stroke::solid(figure.theme.warm, 0.16));
    }
}

/// The root mean square around each value, weighted by nearness. Pure noise keeps it level, and clusters make it swell.
fn local_sizes(values: &[f64]) -> Vec<f64> {
    let decay = 1.0 - 1.0 / (values.len() as f64 / 60.0).max(6.0);
    let (mut squares, mut weights) = (vec![0.0; values.len()], vec![0.0; values.len()]);
    for is_backwards in [false, true] {
        let (mut square, mut weight) = (0.0, 0.0);
        for step in 0..values.len() {
            let t = if is_backwards { values.len() - 1 - step } else { step };
            (square, weight) = (decay * square + values[t] * values[t], decay * weight + 1.0);
            (squares[t], weights[t]) = (squares[t] + square, weights[t] + weight);
        }
    }
    squares.iter().zip(weights).map(|(square, weight)| (square / weight).sqrt()).collect()
}

pub fn paths(figure: &mut Figure, data: &Data, explanation: &Explanation) {
    let (n, range, theme) = (explanation.residuals.len(), span(explanation.paths.iter().copied()), figure.theme);
    let (count, axis_room) = ((explanation.paths.len() / n) as f64, figure.em(2.6));
    let rows = figure.whole().inset([0.0, 0.0, 0.0, axis_room]);
    figure.text("return", [figure.em(0.7), rows.size[1] / 2.0], Align::Upright, theme.ink);
    for (index, path) in (0..).map(f64::from).zip(explanation.paths.chunks(n)) {
        let area = rows.part([0.0, 1.0 - (index + 1.0) / count], [1.0, 1.0 - index / count]);
        let (area, x) = match index + 1.0 < count {
            true => (area, Axis { label: "", ticks: Some(Vec::new()), ..days(figure, data) }),
            false => (area.inset([0.0, 0.0, 0.0, -axis_room]), days(figure, data)),
        };
        // A row is too low for an upright label, so its name stands at its zero.
        let name = if index == 0.0 { "data" } else { "shuffle" };
        let indent = figure.text_width("shuffle") - figure.text_width(name).max(figure.em(2.3));
        let y = Axis { ticks: Some(vec![(0.0, name.into())]), ..Axis::new(range, "") };
        let plot = Plot::chart(figure, area.inset([indent, 0.0, 0.0, 0.0]), x, y);
        plot.series(figure, 0, path, if index == 0.0 { theme.warm } else { theme.accent });
    }
}

/// The m statistics in ascending order, on a logarithmic scale.
pub fn statistics(figure: &mut Figure, explanation: &Explanation, cut: usize) {
    let (m, rank, theme) = (explanation.verdict.m, explanation.verdict.rank, figure.theme);
    let mut logs: Vec<f64> = explanation.statistics[1..].iter().map(|z| z.log10()).collect();
    sort_by(&mut logs, f64::total_cmp);
    let original = explanation.verdict.statistic.log10();
    // At the estimate the original is zero but for rounding, so it may not set the floor.
    let [floor, top] = span(logs.iter().copied());
    let range = [floor - 0.5, span([top, original.max(floor), floor])[1] + 0.25 * (top - floor)];
    logs.insert(rank - 1, original);
    let powers =
        (range[0].ceil() as i32..=range[1] as i32).step_by(((range[1] - range[0]) / 4.0).ceil().max(1.0) as usize);
    let label = |power: i32| {
        if (-4..5).contains(&power) {
            format!("{:.*}", (-power).max(0) as usize, 10f64.powi(power))
        } else {
            format!("1e{power}")
        }
    };
    let y = Axis {
        ticks: Some(powers.map(|power| (power.into(), label(power))).collect()),
        ..Axis::new(range, "statistic Z")
    };
    let plot = Plot::chart(figure, figure.whole(), Axis::new([0.5, m as f64 + 0.5], "rank"), y);

    plot.bar(figure, [cut as f64 + 0.5, m as f64 + 0.5], range, translucent(theme.warm, 0.13));
    let stride = plot.stride(3 * m);
    for (place, &height) in (1..).map(f64::from).zip(&logs).step_by(stride) {
        plot.bar(
            figure,
            [place - 0.35, place + stride as f64 - 0.65],
            [range[0], height.max(range[0])],
            translucent(theme.accent, 0.6),
        );
    }
    plot.rule(figure, 0, cut as f64 + 0.5, Stroke::dashed(theme.ink, 0.12));
    let tip = [rank as f64, original.clamp(range[0], range[1])];
    plot.line(figure, &[[tip[0], range[0]], tip], Stroke::solid(theme.warm, 0.3));
    figure.disc(plot.pixel(tip), 0.42, theme.warm);

    let ([cut_x, top_y], [x, y], em) = (plot.pixel([cut as f64 + 0.5, range[1]]), plot.pixel(tip), figure.em(1.0));
    let beside = |x: f64| {
        if plot.frame.shares([x, 0.0])[0] > 0.4 { (x - 0.7 * em, Align::Right) } else { (x + 0.7 * em, Align::Left) }
    };
    figure.label(&format!("cut m − r = {cut}"), [beside(cut_x).0, top_y + 0.5 * em], beside(cut_x).1, theme.ink);
    let clear_of_bars = plot.pixel([0.0, logs[(rank + m / 3).min(m) - 1].clamp(range[0], range[1])])[1].min(y);
    figure.label(
        &format!("the data: rank {rank}"),
        [beside(x).0, (clear_of_bars - em).max(top_y + 1.7 * em)],
        beside(x).1,
        theme.warm,
    );
}
