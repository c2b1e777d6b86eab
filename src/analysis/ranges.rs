//! Each quantity's range over the region, beside its usual estimate and standard error.

use super::Estimate;
use crate::field::{Plane, Space, Summary, half_life};
use crate::support::text::significant;

pub struct Range {
    /// Its key in JSON.
    pub name: String,
    pub label: String,
    /// None if the region is empty.
    pub span: Option<[f64; 2]>,
    /// Whether each end is only where the search stopped.
    pub is_cut_off: [bool; 2],
    pub estimate: f64,
    pub std_error: Option<f64>,
}

pub fn ranges(space: &Space, summary: &Summary, estimate: &Estimate) -> Vec<Range> {
    let mut ranges = spans(&space.plane, summary, estimate);
    for (axis, range) in ranges.iter_mut().take(2).enumerate() {
        let (ends, slack) = ([space.whole.low[axis], space.whole.high[axis]], 1e-9 * space.whole.size()[axis]);
        let reaches = |side: usize| range.span.is_some_and(|span| (span[side] - ends[side]).abs() < slack);
        let is_drift = space.plane == Plane::Drift;
        let goes_on = is_drift || range.name == "omega" || (space.beyond && range.name.starts_with("alpha"));
        range.is_cut_off = [is_drift && reaches(0), goes_on && reaches(1)];
    }
    if ranges[..2].iter().any(|range| range.name.starts_with("alpha") && range.is_cut_off[1]) {
        ranges[2].is_cut_off[1] = true;
    }
    ranges
}

fn spans(plane: &Plane, summary: &Summary, Estimate { fit, drift }: &Estimate) -> Vec<Range> {
    let range = |name: &str, label: &str, span, estimate, std_error| Range {
        name: name.into(),
        label: label.into(),
        span,
        is_cut_off: [false; 2],
        estimate,
        std_error,
    };
    let (model, symbols) = (fit.params.model, plane.symbols());
    let axes = match plane {
        Plane::Drift => {
            let row = |i: usize, name, label| {
                range(name, label, summary.range(i), drift.estimate[i], Some(drift.std_errors[i]))
            };
            return vec![row(0, "constant", "constant c"), row(1, "ar1", "AR(1) coefficient φ")];
        }
        Plane::Slice { axes, .. } => *axes,
        Plane::Fitted | Plane::UnitVariance => [1, 2],
    };
    let [x, y] = [0, 1].map(|i| {
        let error = fit.std_errors.as_ref().ok().map(|errors| errors[axes[i]]);
        range(&model.name(axes[i]), &symbols[i], summary.range(i), fit.params.values[axes[i]], error)
    });
    let persistence = fit.params.persistence();
    // The delta method.
    let slope = half_life(persistence) / (persistence * persistence.ln()).abs();
    vec![
        x,
        y,
        range("persistence", "persistence α + β", summary.persistence, persistence, fit.persistence_error),
        range(
            "half_life",
            "half-life (steps)",
            summary.persistence.map(|span| span.map(half_life)),
            half_life(persistence),
            fit.persistence_error.map(|error| error * slope),
        ),
    ]
}

/// "0.05 to 0.42", with enough digits to tell the ends apart.
pub fn interval([low, high]: [f64; 2], is_cut_off: [bool; 2]) -> String {
    let decimals = (1.0 - (0.999 * (high - low)).log10().floor()).clamp(0.0, 12.0) as usize;
    let [less, more] = [(0, " or less"), (1, " or more")].map(|(side, text)| if is_cut_off[side] { text } else { "" });
    format!("{low:.decimals$}{less} to {high:.decimals$}{more}").replace('-', "−")
}

impl Range {
    pub fn span_text(&self) -> String {
        match self.span {
            None => "none".into(),
            Some([low, _]) if low.is_infinite() => "unbounded".into(),
            Some([low, high]) if high.is_infinite() => format!("{} to unbounded", significant(low, 2)),
            Some(span) => interval(span, self.is_cut_off),
        }
    }

    pub fn estimate_text(&self) -> String {
        let error = self.std_error.map_or_else(String::new, |error| format!(" ± {}", significant(error, 2)));
        if self.estimate.is_finite() {
            significant(self.estimate, 3).replace('-', "−") + &error
        } else {
            "unbounded".into()
        }
    }
}
