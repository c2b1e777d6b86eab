//! A quantity's name, its range and its estimate.

use crate::analysis::{Data, Parameter, Range, Step};
use crate::field::Span;
use crate::garch::Model;
use crate::support::text::{signed, significant};

pub fn label(range: &Range, model: Model, data: &Data) -> String {
    let label = match range.parameter {
        Parameter::Entry(index) => model.layout().symbol(index),
        Parameter::Coordinate(coordinate) => model.axis(coordinate).label.into(),
        Parameter::Drift(0) => "constant c".into(),
        Parameter::Drift(_) => "AR(1) coefficient φ".into(),
        Parameter::Persistence => "persistence".into(),
        Parameter::HalfLife => format!("half-life ({})", Step::of(&data.series.dates).plural()),
    };
    if range.is_long_run { format!("long-run {label}") } else { label }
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

/// A span of this quantity, ready for [`interval`].
pub fn as_shown(range: &Range, [low, high]: Span) -> Span {
    [if range.leaves_out_zero { low.max(f64::MIN_POSITIVE) } else { low }, high]
}

pub fn span_text(range: &Range) -> String {
    match range.interval.span() {
        None => "none".into(),
        Some([low, _]) if low.is_infinite() => "unbounded".into(),
        Some([low, high]) if high.is_infinite() => format!("{} to unbounded", significant(low, 2)),
        Some(span) => interval(as_shown(range, span), range.is_cut_off),
    }
}

pub fn estimate_text(&Range { interval, std_error, .. }: &Range) -> String {
    let error = std_error.map_or_else(String::new, |error| format!(" ± {}", significant(error, 2)));
    if interval.estimate.is_finite() { signed(interval.estimate, 3) + &error } else { "unbounded".into() }
}
