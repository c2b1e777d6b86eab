//! The answer and its promise, in plain words.

use super::ranges::{Range, interval};
use super::{Data, Settings};
use crate::field::{Plane, Space, Summary, Window};
use crate::garch::{Params, Start};
use crate::inference::{Statistic, Verdict};
use crate::study::Study;
use crate::support::text::{counted, percent, significant};

pub fn answer(settings: &Settings, space: &Space, summary: &Summary, ranges: &[Range]) -> String {
    let (level, [x, y]) = (percent(settings.level()), space.plane.symbols());
    if summary.bounds.is_none() {
        return match space.plane {
            Plane::Slice { .. } => format!(
                "The {level} region misses this slice: every point on it is rejected. Move the held parameters nearer the estimate."
            ),
            _ => format!(
                "The {level} region is empty: every point tested is rejected. That is evidence against the model, as a correct one seldom gives this."
            ),
        };
    }
    let [x_span, y_span] = [0, 1].map(|axis| {
        let is_stretched = |main: &Window| summary.bounds.is_some_and(|all| main.size()[axis] < 0.8 * all.size()[axis]);
        let main = summary.bounds_without_specks.filter(is_stretched).map(|main| [main.low[axis], main.high[axis]]);
        ranges[axis].span_text()
            + &main.map_or_else(String::new, |span| format!(" ({} but for specks)", interval(span, [false; 2])))
    });
    let area = percent(summary.relative_area);
    match space.plane {
        Plane::Drift => {
            let finding = |axis: usize, what: &str| {
                let holds_zero = summary.range(axis).is_some_and(|[low, high]| low <= 0.0 && 0.0 <= high);
                format!("{} evidence of {what}", if holds_zero { "no" } else { "some" })
            };
            format!(
                "At {level} there is {} and {}: c runs from {x_span} and φ from {y_span}.",
                finding(0, "drift"),
                finding(1, "autocorrelation")
            )
        }
        Plane::Slice { .. } => format!(
            "On this slice the {level} region has {x} from {x_span} and {y} from {y_span}. It covers {area} of the slice."
        ),
        _ => format!(
            "The best fit is α\u{a0}=\u{a0}{:.2}, β\u{a0}=\u{a0}{:.2}. The {level} region covers {area} of the triangle: the data allow α from {x_span} and β from {y_span}.",
            ranges[0].estimate, ranges[1].estimate
        ),
    }
}

/// Which promise holds for this picture. The figures are those of `docs/reproduction.md`.
pub fn promise(settings: &Settings, space: &Space, data: &Data) -> String {
    let level = percent(settings.level());
    let truth = data.truth.filter(|truth| truth.theta.model == settings.model());
    let start_is_known = truth.is_some_and(|truth| truth.start == Some(space.start));
    match space.plane {
        Plane::Drift => format!(
            "Sign-Perturbed Sums: the {level} is exact if the returns follow an AR(1) whose noise is symmetric about zero. Skewed returns break that."
        ),
        _ if matches!(space.start, Start::Zero | Start::Omega) => format!(
            "The {level} does not hold here: the {} start is far from the true one, and can cost most of the coverage. The data start costs little.",
            space.start
        ),
        Plane::Fitted | Plane::UnitVariance if matches!(space.start, Start::Known { .. }) && !start_is_known => {
            format!("The {level} is approximate, and only as good as the start that you gave.")
        }
        Plane::Fitted => {
            let lowest = match settings.statistic {
                Statistic::Robust => "about 89\u{a0}% of the time, but only 78–84\u{a0}% under heavy tails",
                Statistic::Paper | Statistic::Whitened => "86–90\u{a0}% of the time",
            };
            format!(
                "The {level} is approximate, because each cell's ω is fitted. In simulations a 90\u{a0}% region held the truth {lowest}."
            )
        }
        Plane::UnitVariance if truth.is_some_and(|truth| Study::has_unit_variance(&truth.theta)) => {
            match start_is_known {
                true => format!("The {level} is exact, for any noise: the variance and the start are known."),
                false => format!(
                    "The {level} would be exact with a known start. The variance is known, and the {} start usually costs little.",
                    space.start
                ),
            }
        }
        Plane::UnitVariance => format!(
            "The {level} does not hold here: this plane takes the variance as known to be 1. With it estimated, 90\u{a0}% regions held the truth only 66–87\u{a0}% of the time."
        ),
        Plane::Slice { held, .. } => format!(
            "Each cell tests that one θ, exactly {}.{}",
            if start_is_known { "as the start is known" } else { "if the start is right and the noise i.i.d" },
            if held.model.dim() > 2 {
                " The slice makes no promise for the pair, as the held values are not known."
            } else {
                ""
            }
        ),
    }
}

/// What else the region says: its pieces, and whether there is clustering at all.
pub fn findings(settings: &Settings, summary: &Summary) -> Vec<String> {
    let mut findings = Vec::new();
    if summary.bounds.is_some() {
        let specks = match summary.specks {
            0 => String::new(),
            specks => format!(", apart from {} of under 1\u{a0}% of its area", counted(specks, "speck")),
        };
        findings.push(match summary.pieces {
            1 => format!("The region is one piece{specks}."),
            pieces => format!("The region is {pieces} separate pieces{specks}."),
        });
    }
    findings.extend(summary.rules_out_no_clustering.map(|ruled_out| {
        let (verb, reason) = if ruled_out { ("rule out", "stays clear of") } else { ("do not rule out", "touches") };
        format!(
            "At {} the data {verb} \"no volatility clustering\": the region {reason} α = 0.",
            percent(settings.level())
        )
    }));
    findings
}

/// A sentence to follow another, or nothing if the returns were not scaled.
pub fn omega_in_own_unit(data: &Data, theta: &Params) -> String {
    if data.scale == 1.0 {
        return String::new();
    }
    format!(" In the data's unit ω is {}.", significant(data.omega_in_own_unit(theta), 3))
}

pub fn verdict(settings: &Settings, verdict: &Verdict) -> String {
    format!(
        "Rank {} of {}, p = {}: {} the {} region.",
        verdict.rank,
        verdict.m,
        significant(verdict.p_value(), verdict.m.ilog10().max(2) as usize),
        if verdict.is_inside(settings.r) { "inside" } else { "outside" },
        percent(settings.level())
    )
}
