//! Each quantity's range over the region, beside its usual estimate and standard error.

use super::data::Data;
use super::step::Step;
use crate::field::{Plane, Space, Span, Summary, half_life};
use crate::garch::Coordinate;
use crate::garch::Fit;
use crate::inference::drift::DriftFit;
use crate::support::text::{signed, significant};

pub struct Range {
    /// Its key in JSON.
    pub name: String,
    pub label: String,
    /// None if the region is empty.
    pub span: Option<Span>,
    /// Whether each end is only where the search stopped.
    pub is_cut_off: [bool; 2],
    /// Whether 0 was tested and rejected, although the cells that begin there were accepted.
    pub leaves_out_zero: bool,
    /// Whether it only repeats another range, as the persistence does where that is β. A table leaves it out.
    pub is_repeat: bool,
    pub estimate: f64,
    pub std_error: Option<f64>,
}

impl Range {
    fn new(name: &str, label: &str, span: Option<Span>, estimate: f64, std_error: Option<f64>) -> Self {
        Self {
            name: name.into(),
            label: label.into(),
            span,
            is_cut_off: [false; 2],
            leaves_out_zero: false,
            is_repeat: false,
            estimate,
            std_error,
        }
    }

    fn cut_off_above(self, is_cut_off: bool) -> Self {
        Self { is_cut_off: [false, is_cut_off], ..self }
    }
}

/// The two axes first. Without a `summary` they have only their estimates.
pub fn ranges(space: &Space, data: &Data, summary: Option<&Summary>, fit: &Fit, drift: &DriftFit) -> Vec<Range> {
    let along = |axis: usize| summary?.range(axis);
    let reaches = |axis: usize, side: usize| {
        let searched = summary.map_or(space.whole, |summary| summary.searched);
        let end = [searched.low, searched.high][side][axis];
        along(axis).is_some_and(|span| (span[side] - end).abs() < 1e-9 * searched.size()[axis])
    };
    let (theta, std_error) = (&fit.params, |index: usize| fit.std_errors.as_ref().ok().map(|errors| errors[index]));
    let of_entry = |axis: usize, index: usize| {
        let name = theta.model.layout().name(index);
        // EGARCH's ω and γ have no bound on either side.
        let is_free = theta.model.has_signed_asymmetry() && (index == 0 || theta.model.may_be_negative(index));
        let is_unbounded_above = space.beyond || theta.model.persists_by_beta_alone();
        let goes_on = index == 0 || (is_unbounded_above && index < theta.model.layout().betas().start);
        let range =
            Range::new(&name, &theta.model.layout().symbol(index), along(axis), theta.values[index], std_error(index));
        Range { is_cut_off: [is_free && reaches(axis, 0), goes_on && reaches(axis, 1)], ..range }
    };
    let mut ranges = match space.plane {
        Plane::Drift => {
            let row = |axis: usize, name, label| Range {
                is_cut_off: [reaches(axis, 0), reaches(axis, 1)],
                ..Range::new(name, label, along(axis), drift.estimate[axis], Some(drift.std_errors[axis]))
            };
            return vec![row(0, "constant", "constant c"), row(1, "ar1", "AR(1) coefficient φ")];
        }
        Plane::UnitVariance => vec![of_entry(0, 1), of_entry(1, 2)],
        Plane::Slice { axes, .. } => vec![of_entry(0, axes[0]), of_entry(1, axes[1])],
        Plane::Fitted(axes) => {
            let of_coordinate = |coordinate: Coordinate| {
                let (axis, plane) = (axes.model.axis(coordinate), &space.plane);
                let span = summary.and_then(|summary| summary.range_of(plane, coordinate));
                Range {
                    is_cut_off: summary.map_or([false; 2], |summary| summary.is_cut_off(space, coordinate)),
                    ..Range::new(
                        axis.name,
                        axis.label,
                        span,
                        theta.coordinate(coordinate),
                        axis.parameter.and_then(std_error),
                    )
                }
            };
            axes.shown.into_iter().chain(space.plane.profiled()).map(of_coordinate).collect()
        }
    };
    // Under EGARCH, γ alone can make volatility cluster.
    let needs_alpha = summary.is_some_and(|summary| summary.rules_out_no_clustering == Some(true))
        && !theta.model.has_signed_asymmetry();
    ranges.iter_mut().filter(|range| range.name == "alpha").for_each(|range| range.leaves_out_zero = needs_alpha);
    let is_cut_off = is_persistence_cut_off(&ranges, fit);
    let [persistence, half_life] = lasting(data, fit, summary.and_then(|summary| summary.persistence), is_cut_off, "");
    ranges.extend([Range { is_repeat: theta.model.persists_by_beta_alone(), ..persistence }, half_life]);
    ranges
}

fn is_persistence_cut_off(ranges: &[Range], fit: &Fit) -> bool {
    !fit.params.model.persists_by_beta_alone()
        && ranges.iter().any(|range| range.name != "omega" && range.is_cut_off[1])
}

/// The entries of an asymmetric model's θ that are not coordinates of its map. They have an estimate and no range.
pub fn other_parameters(space: &Space, fit: &Fit) -> Vec<Range> {
    let model = fit.params.model;
    let is_coordinate = |index: usize| Coordinate::ALL.iter().any(|&axis| model.axis(axis).parameter == Some(index));
    let row = |index: usize| {
        let (layout, error) = (model.layout(), fit.std_errors.as_ref().ok().map(|errors| errors[index]));
        Range::new(&layout.name(index), &layout.symbol(index), None, fit.params.values[index], error)
    };
    let count = if space.plane.profiled().is_some() { model.dim() } else { 0 };
    (0..count).rev().filter(|&index| !is_coordinate(index)).map(row).collect()
}

/// With the approximate allowance for the size of this sample's shocks. Empty where there is none.
/// `own` are the [`ranges`] without it.
pub fn long_run_ranges(own: &[Range], data: &Data, summary: &Summary, fit: &Fit) -> Vec<Range> {
    let Some(long_run) = summary.long_run else { return Vec::new() };
    let of_alpha = own.iter().find(|range| range.name == "alpha").map(|alpha| Range {
        name: alpha.name.clone(),
        label: format!("long-run {}", alpha.label),
        span: Some(long_run.alpha),
        ..*alpha
    });
    let lasting = lasting(data, fit, Some(long_run.persistence), is_persistence_cut_off(own, fit), "long-run ");
    let is_repeat = fit.params.model.persists_by_beta_alone();
    of_alpha.into_iter().chain(lasting.map(|range| Range { is_repeat, ..range })).collect()
}

/// The persistence and the half-life.
fn lasting(data: &Data, fit: &Fit, span: Option<Span>, is_cut_off: bool, prefix: &str) -> [Range; 2] {
    let persistence = fit.persistence();
    // The delta method.
    let slope = half_life(persistence) / (persistence * libm::log(persistence)).abs();
    let half_life_error = fit.persistence_error.map(|error| error * slope);
    let half_lives = span.map(|span| span.map(half_life));
    [
        Range::new("persistence", &format!("{prefix}persistence"), span, persistence, fit.persistence_error)
            .cut_off_above(is_cut_off),
        Range::new(
            "half_life",
            &format!("{prefix}half-life ({})", Step::of(&data.series.dates).plural()),
            half_lives,
            half_life(persistence),
            half_life_error,
        ),
    ]
}

/// A label, a range and an estimate for each quantity. The ranges wait for the `summary`.
pub fn table(space: &Space, data: &Data, summary: Option<&Summary>, fit: &Fit, drift: &DriftFit) -> Vec<[String; 3]> {
    let mut rows = rows(&ranges(space, data, summary, fit, drift));
    rows.iter_mut().filter(|_| summary.is_none()).for_each(|[_, span, _]| *span = "…".into());
    rows.extend(
        other_parameters(space, fit).iter().map(|other| [other.label.clone(), String::new(), other.estimate_text()]),
    );
    rows
}

pub fn rows(ranges: &[Range]) -> Vec<[String; 3]> {
    let shown = ranges.iter().filter(|range| !range.is_repeat);
    shown.map(|range| [range.label.clone(), range.span_text(), range.estimate_text()]).collect()
}

/// "0.05 to 0.42", with enough digits to tell the ends apart.
pub fn interval([low, high]: [f64; 2], is_cut_off: [bool; 2]) -> String {
    let decimals = (1.0 - (0.999 * (high - low)).log10().floor()).clamp(0.0, 12.0) as usize;
    let [less, more] = [(0, " or less"), (1, " or more")].map(|(side, text)| if is_cut_off[side] { text } else { "" });
    format!("{}{less} to {}{more}", end_text(low, decimals), end_text(high, decimals))
}

/// A finding often turns on whether a range holds 0, so an end that only rounds to 0 must not read as 0.
pub fn end_text(end: f64, decimals: usize) -> String {
    let size = format!("{:.decimals$}", end.abs());
    match (size.trim_matches(['0', '.']).is_empty(), end) {
        (true, 0.0) => size,
        (true, _) => format!("just {} 0", if end > 0.0 { "above" } else { "below" }),
        (false, _) => format!("{}{size}", if end < 0.0 { "−" } else { "" }),
    }
}

impl Range {
    /// A span of this quantity, ready for [`interval`].
    pub fn as_shown(&self, [low, high]: Span) -> Span {
        [if self.leaves_out_zero { low.max(f64::MIN_POSITIVE) } else { low }, high]
    }

    pub fn span_text(&self) -> String {
        match self.span {
            None => "none".into(),
            Some([low, _]) if low.is_infinite() => "unbounded".into(),
            Some([low, high]) if high.is_infinite() => format!("{} to unbounded", significant(low, 2)),
            Some(span) => interval(self.as_shown(span), self.is_cut_off),
        }
    }

    fn estimate_text(&self) -> String {
        let error = self.std_error.map_or_else(String::new, |error| format!(" ± {}", significant(error, 2)));
        if self.estimate.is_finite() { signed(self.estimate, 3) + &error } else { "unbounded".into() }
    }
}
