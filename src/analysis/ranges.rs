//! Each quantity's range over the region, beside its usual estimate and standard error.

use crate::field::{Plane, Space, Span, Summary, half_life};
use crate::garch::{Coordinate, Fit, Model};
use crate::inference::drift::DriftFit;
use crate::inference::{Guarantee, Interval};

/// What a range is of.
#[derive(Clone, Copy, PartialEq)]
pub enum Parameter {
    /// Of θ, by its index.
    Entry(usize),
    Coordinate(Coordinate),
    /// Of the drift plane, by its axis.
    Drift(usize),
    Persistence,
    HalfLife,
}

pub struct Range {
    pub parameter: Parameter,
    /// Its key in JSON.
    pub name: String,
    /// Whether it has the approximate allowance for the size of this sample's shocks.
    pub is_long_run: bool,
    pub interval: Interval,
    /// Whether each end is only where the search stopped.
    pub is_cut_off: [bool; 2],
    /// Whether 0 was tested and rejected, although the cells that begin there were accepted.
    pub leaves_out_zero: bool,
    /// Whether it only repeats another range, as the persistence does where that is β. A table leaves it out.
    pub is_repeat: bool,
    pub std_error: Option<f64>,
}

impl Range {
    fn new(parameter: Parameter, name: &str, span: Option<Span>, estimate: f64, std_error: Option<f64>) -> Self {
        let (name, interval, is_cut_off) = (name.into(), Interval::new(estimate, span), [false; 2]);
        Self {
            parameter,
            name,
            is_long_run: false,
            interval,
            is_cut_off,
            leaves_out_zero: false,
            is_repeat: false,
            std_error,
        }
    }

    fn of_entry(fit: &Fit, index: usize, span: Option<Span>) -> Self {
        let (theta, error) = (&fit.params, fit.std_errors.as_ref().ok().map(|errors| errors[index]));
        Self::new(Parameter::Entry(index), &theta.model.layout().name(index), span, theta.values[index], error)
    }

    /// Of its own method. The range of one coordinate holds the truth whenever the region does, and at times besides.
    pub fn guarantee(&self, model: Model) -> Guarantee {
        match self.parameter {
            Parameter::Persistence | Parameter::HalfLife if model.persists_by_beta_alone() => Guarantee::AtLeast,
            Parameter::Persistence | Parameter::HalfLife => Guarantee::Approximate,
            _ if self.is_long_run => Guarantee::Approximate,
            Parameter::Entry(_) | Parameter::Coordinate(_) | Parameter::Drift(_) => Guarantee::AtLeast,
        }
    }
}

/// The two axes first. Without a `summary` they have only their estimates.
pub fn ranges(space: &Space, summary: Option<&Summary>, fit: &Fit, drift: &DriftFit) -> Vec<Range> {
    let along = |axis: usize| summary?.range(axis);
    let reaches = |axis: usize, side: usize| {
        let searched = summary.map_or(space.whole, |summary| summary.searched);
        let end = [searched.low, searched.high][side][axis];
        along(axis).is_some_and(|span| (span[side] - end).abs() < 1e-9 * searched.size()[axis])
    };
    let (theta, std_error) = (&fit.params, |index: usize| fit.std_errors.as_ref().ok().map(|errors| errors[index]));
    let of_entry = |axis: usize, index: usize| {
        // EGARCH's ω and γ have no bound on either side.
        let is_free = theta.model.has_signed_asymmetry() && (index == 0 || theta.model.may_be_negative(index));
        let is_unbounded_above = space.beyond || theta.model.persists_by_beta_alone();
        let goes_on = index == 0 || (is_unbounded_above && index < theta.model.layout().betas().start);
        Range {
            is_cut_off: [is_free && reaches(axis, 0), goes_on && reaches(axis, 1)],
            ..Range::of_entry(fit, index, along(axis))
        }
    };
    let mut ranges = match space.plane {
        Plane::Drift => {
            let row = |axis: usize, name| Range {
                is_cut_off: [reaches(axis, 0), reaches(axis, 1)],
                ..Range::new(
                    Parameter::Drift(axis),
                    name,
                    along(axis),
                    drift.estimate[axis],
                    Some(drift.std_errors[axis]),
                )
            };
            return vec![row(0, "constant"), row(1, "ar1")];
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
                        Parameter::Coordinate(coordinate),
                        axis.name,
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
    let [persistence, half_life] = lasting(fit, summary.and_then(|summary| summary.persistence), is_cut_off);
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
    let row = |index: usize| Range::of_entry(fit, index, None);
    let count = if space.plane.profiled().is_some() { model.dim() } else { 0 };
    (0..count).rev().filter(|&index| !is_coordinate(index)).map(row).collect()
}

/// With the approximate allowance for the size of this sample's shocks. Empty where there is none.
/// `own` are the [`ranges`] without it.
pub fn long_run_ranges(own: &[Range], summary: &Summary, fit: &Fit) -> Vec<Range> {
    let Some(long_run) = summary.long_run else { return Vec::new() };
    let of_alpha = own.iter().find(|range| range.name == "alpha").map(|alpha| {
        let interval = Interval::new(alpha.interval.estimate, Some(long_run.alpha));
        Range { name: alpha.name.clone(), interval, ..*alpha }
    });
    let is_repeat = fit.params.model.persists_by_beta_alone();
    let lasting = lasting(fit, Some(long_run.persistence), is_persistence_cut_off(own, fit));
    let all = of_alpha.into_iter().chain(lasting.map(|range| Range { is_repeat, ..range }));
    all.map(|range| Range { is_long_run: true, ..range }).collect()
}

/// The persistence and the half-life.
fn lasting(fit: &Fit, span: Option<Span>, is_cut_off: bool) -> [Range; 2] {
    let persistence = fit.persistence();
    // The delta method.
    let slope = half_life(persistence) / (persistence * libm::log(persistence)).abs();
    let half_life_error = fit.persistence_error.map(|error| error * slope);
    let half_lives = span.map(|span| span.map(half_life));
    let of_persistence = Range::new(Parameter::Persistence, "persistence", span, persistence, fit.persistence_error);
    [
        Range { is_cut_off: [false, is_cut_off], ..of_persistence },
        Range::new(Parameter::HalfLife, "half_life", half_lives, half_life(persistence), half_life_error),
    ]
}
