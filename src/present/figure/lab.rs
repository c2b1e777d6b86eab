//! The coverage lab's charts.

use super::legend::{Legend, Symbol};
use super::plot::{Axis, Plot};
use super::surface::Figure;
use super::theme::{Stroke, method_stroke, translucent};
use crate::study::{Row, Study, Tally, Target};
use crate::support::text::grouped;

const MOST_BINS: usize = 20;

fn stroke_of(row: Row) -> Stroke {
    let stroke = method_stroke(row.method);
    if row.target == Target::LongRun { Stroke { width: stroke.width / 3.0, ..stroke } } else { stroke }
}

/// Each method's running coverage, against the band in which an exact method stays 95 % of the time.
pub fn coverage(figure: &mut Figure, study: &Study, tallies: &[&Tally]) {
    let (theme, level, trials) = (figure.theme, study.level(), tallies[0].hits.len());
    let nominal = Stroke::solid(theme.muted, 0.07);
    let keys = tallies.iter().map(|tally| (Symbol::Line(stroke_of(tally.row)), tally.row.title().into()));
    let legend =
        Legend::new(figure, keys.chain([(Symbol::Line(nominal), "nominal, with 95\u{a0}% band".into())]).collect());
    let area = figure.whole().inset([0.0, 0.0, 0.0, legend.height(figure)]);

    // The first few trials swing too widely to keep once there are many.
    let (first, last) = (if trials > 200 { 1.0 } else { 0.0 }, (trials.max(10) as f64).log10());
    let x_ticks = (first as u32..=last as u32).map(|power| (power.into(), grouped(10usize.pow(power))));
    let lowest =
        tallies.iter().filter_map(|tally| tally.coverage()).fold(level, |lowest, coverage| coverage.mean.min(lowest));
    let floor = if trials < 10 { 0.0 } else { (100.0 * lowest - 15.0).max(0.0) };
    let x = Axis { ticks: Some(x_ticks.collect()), ..Axis::new([first, last], "trials") };
    let plot = Plot::chart(figure, area, x, Axis::new([floor, 101.0], "hits (%)"));

    let positions = || (0..=300).map(|step| first + (last - first) * f64::from(step) / 300.0);
    let around = |x: f64| {
        [-1.96, 1.96].map(|z| (100.0 * (level + z * (level * (1.0 - level) / 10f64.powf(x)).sqrt())).min(100.0))
    };
    plot.band(figure, &positions().map(|x| (x, around(x))).collect::<Vec<_>>(), translucent(theme.muted, 0.18));
    plot.rule(figure, 1, 100.0 * level, nominal);
    for tally in tallies.iter().rev() {
        let counts = positions().map(|x| 10f64.powf(x).round() as usize).filter(|&count| count <= trials);
        let mut points: Vec<_> = counts
            .map(|count| [(count as f64).log10(), 100.0 * f64::from(tally.hits[count - 1]) / count as f64])
            .collect();
        points.dedup();
        plot.line(figure, &points, stroke_of(tally.row));
        points.last().into_iter().for_each(|&end| figure.disc(plot.pixel(end), 0.28, stroke_of(tally.row).colour));
    }
    legend.draw(figure, area.size[1]);
}

/// The true θ's rank, in bins scaled so that a uniform rank is flat at 1.
pub fn ranks(figure: &mut Figure, study: &Study, tally: &Tally) {
    let (m, theme, trials) = (study.m, figure.theme, tally.hits.len().max(1) as f64);
    let width = m.div_ceil(MOST_BINS);
    let heights: Vec<f64> = tally.rank_counts[1..]
        .chunks(width)
        .map(|bin| bin.iter().sum::<usize>() as f64 / trials * m as f64 / bin.len() as f64)
        .collect();
    let y = Axis::new([0.0, heights.iter().copied().fold(1.9, f64::max) * 1.05], "× uniform");
    let plot = Plot::chart(figure, figure.whole(), Axis::new([0.0, m as f64], "ScoPe rank of the true θ"), y);
    for (bin, &height) in heights.iter().enumerate() {
        let colour = if bin * width >= m - study.r { theme.warm } else { theme.accent };
        plot.bar(
            figure,
            [0.06, 0.94].map(|side| (bin as f64 + side) * width as f64),
            [0.0, height],
            translucent(colour, 0.8),
        );
    }
    plot.rule(figure, 1, 1.0, Stroke::solid(theme.ink, 0.09));
    plot.rule(figure, 0, (m - study.r) as f64, Stroke::dashed(theme.ink, 0.09));
}
