//! What was learnt.

use super::ranges::{as_shown, end_text, interval, span_text};
use super::symbols::Symbols;
use super::verdict::p_value;
use crate::analysis::{Conclusion, Data, Options, Range, Step};
use crate::field::{Emptiness, MOST_ALPHA, Plane, Space, Span, Summary, Window, half_life};
use crate::garch::{Coordinate, Model, Start};
use crate::support::text::{counted, percent};

/// A region that spans this much of β, and this much of α, says little.
const WIDE: f64 = 0.6;
const WIDE_IN_ALPHA: f64 = 0.1;
/// A range is also given without its specks if it is then under this share of its length.
const STRETCHED: f64 = 0.8;

pub fn answer(conclusion @ Conclusion { options, data, summary, .. }: Conclusion) -> String {
    let found = what_was_found(options, conclusion.space(), data, summary, &conclusion.ranges());
    if summary.has_spent_budget {
        found + " The search used up its budget, and may have missed some θ."
    } else {
        found
    }
}

fn what_was_found(options: &Options, space: &Space, data: &Data, summary: &Summary, ranges: &[Range]) -> String {
    let level = percent(options.level());
    if let Some(emptiness) = summary.emptiness {
        return of_empty_region(options, space, emptiness, summary.best_rank);
    }
    let [x, y] = space.plane.symbols();
    let [x_span, y_span] = [0, 1].map(|axis| span_of_axis(summary, &ranges[axis], axis));
    let spans = format!("the {level} region has {x} from {x_span} and {y} from {y_span}");
    match space.plane {
        Plane::Drift => {
            let finding = |axis: usize, what: &str| {
                let holds_zero = summary.range(axis).is_some_and(|[low, high]| low <= 0.0 && 0.0 <= high);
                format!("{} evidence of {what}", if holds_zero { "no" } else { "some" })
            };
            let (drift, autocorrelation) = (finding(0, "drift"), finding(1, "autocorrelation"));
            format!("At {level} there is {drift} and {autocorrelation}: c runs from {x_span} and φ from {y_span}.")
        }
        Plane::Slice { .. } => {
            format!("On this slice {spans}. It covers {} of the slice.", percent(summary.relative_area))
        }
        Plane::Fitted(_) | Plane::UnitVariance => {
            format!("{} T{}.{}", lead(options, space, data, summary), &spans[1..], advice(options, space, summary))
        }
    }
}

fn span_of_axis(summary: &Summary, range: &Range, axis: usize) -> String {
    let is_stretched =
        |main: &Window| summary.bounds.is_some_and(|all| main.size()[axis] < STRETCHED * all.size()[axis]);
    match summary.bounds_without_specks.filter(is_stretched) {
        Some(main) => format!(
            "{} ({} but for specks)",
            span_text(range),
            interval(as_shown(range, [main.low[axis], main.high[axis]]), [false; 2])
        ),
        None => span_text(range),
    }
}

/// Is there clustering, do falls count for more, and how long does a shock last?
fn lead(options: &Options, space: &Space, data: &Data, summary: &Summary) -> String {
    let (model, axis) = (options.model, options.model.axis(Coordinate::Asymmetry));
    let persistence = summary.long_run.map(|long_run| long_run.persistence).or(summary.persistence);
    let is_rough = !model.persists_by_beta_alone();
    let lasting = persistence
        .and_then(|persistence| how_long(persistence.map(half_life), &Step::of(&data.series.dates), is_rough));
    let finding = match (summary.rules_out_no_clustering, summary.asymmetry) {
        (Some(false), Some(_)) if !model.has_signed_asymmetry() => {
            let [least, most] = axis.ends.map(|end| end_text(end, 0));
            return format!(
                "The data do not rule out constant volatility, and so allow any {} from {least} to {most}.",
                axis.symbol
            );
        }
        (Some(false), _) => return "The data do not rule out constant volatility.".into(),
        // The next sentence gives the ranges of the map's own axes.
        (_, Some(span)) if space.plane.axis_of(Coordinate::Asymmetry).is_some() => {
            asymmetry(model, summary, span).into()
        }
        (_, Some(span @ [low, high])) => {
            format!(
                "{} ({} {} to {})",
                asymmetry(model, summary, span),
                axis.symbol,
                end_text(low, 2),
                end_text(high, 2)
            )
        }
        (Some(true), None) => "Volatility clusters".into(),
        (None, None) => {
            return lasting
                .map_or("The data cannot say how long a shock lasts.".into(), |time| format!("A shock {time}."));
        }
    };
    match lasting {
        Some(time) if !is_rough => format!("A shock {time}. {finding}."),
        Some(time) => format!("{finding}, and a shock {time}."),
        None => format!("{finding}; how long a shock lasts is left open."),
    }
}

fn asymmetry(model: Model, summary: &Summary, [low, high]: Span) -> &'static str {
    let (falls_lead, rises_lead) =
        if model.has_signed_asymmetry() { (high < 0.0, low > 0.0) } else { (low > 0.0, high < 0.0) };
    if summary.rises_calm {
        "Falls raise volatility, and rises calm it"
    } else if falls_lead {
        "Falls raise volatility more than rises do"
    } else if rises_lead {
        "Rises raise volatility more than falls do"
    } else {
        "Volatility clusters, perhaps after falls and rises alike"
    }
}

/// None if it may be anything. A half-life that needs no allowance has the region's own promise, and so is not rough.
fn how_long([least, most]: Span, step: &Step, is_rough: bool) -> Option<String> {
    let hedge = if is_rough { "roughly " } else { "" };
    let steps = |count: f64| step.counted(count as usize);
    match (least >= 1.0, most.is_finite()) {
        _ if least.is_infinite() => Some("does not seem to fade".into()),
        (true, true) if !is_rough => {
            Some(format!("takes {} {} to halve", interval([least, most], [false; 2]), step.plural()))
        }
        (true, true) => Some(format!("takes roughly {} to {} to halve", least.floor(), steps(most.ceil()))),
        (true, false) => Some(format!("takes {hedge}{} or longer to halve", steps(least.floor()))),
        (false, true) => Some(format!("halves within {hedge}{}", steps(most.ceil()))),
        (false, false) => None,
    }
}

/// A sentence to follow another, where the picture or the data say little.
fn advice(options: &Options, space: &Space, summary: &Summary) -> &'static str {
    if summary.pieces + summary.specks == 0 {
        return " It is too thin for this grid to show.";
    }
    let width = |coordinate| summary.range_of(&space.plane, coordinate).map_or(0.0, |[low, high]| high - low);
    match (
        width(Coordinate::Beta) > WIDE && width(Coordinate::Alpha) > WIDE_IN_ALPHA,
        options.statistic.form().has_probes(),
    ) {
        (false, _) => "",
        (true, true) => " That says little: a longer series would help.",
        (true, false) => " That says little: try the sharpest statistic, or a longer series.",
    }
}

/// How near the best θ came, and what that says about the model.
fn weight_of_evidence(options: &Options, best_rank: Option<usize>) -> String {
    let Some(rank) = best_rank else { return "No θ that was tried is in the model.".into() };
    let (m, r, best) = (options.m, options.r, p_value(options.m, rank));
    // The rank m is as far out as this test can see, however near the cut that is.
    if rank < m && 2 * (m + 1 - rank) > r {
        let missed_by = counted(rank - options.cut(), "rank");
        format!(
            "The best θ found has p = {best} and misses the cut by only {missed_by}, so the evidence against the model is weak."
        )
    } else {
        format!("The best θ found has p = {best}: at this level that is evidence against the model.")
    }
}

fn of_empty_region(options: &Options, space: &Space, emptiness: Emptiness, best_rank: Option<usize>) -> String {
    let level = percent(options.level());
    let rejected = match best_rank {
        Some(rank) => format!("every point tested is rejected, the best with p = {}", p_value(options.m, rank)),
        None => "no point tested is in the model".into(),
    };
    let Symbols { alpha, persistence, .. } = Symbols::of(options);
    let has_sum = !options.model.persists_by_beta_alone();
    let has_poor_start = !matches!(space.start, Start::Data | Start::SampleVariance);
    match emptiness {
        Emptiness::AllRejected if has_poor_start => format!(
            "The {level} region is empty: {rejected}. The {} start may be at fault, so try the data start.",
            space.start
        ),
        Emptiness::AllRejected => format!(
            "The {level} region is empty, {}as far as {alpha} = {MOST_ALPHA}. {}",
            if has_sum { format!("beyond {persistence} = 1 too, ") } else { String::new() },
            weight_of_evidence(options, best_rank)
        ),
        Emptiness::Elsewhere([across, up]) => format!(
            "The {level} region lies beyond this picture, near {alpha} = {across:.2} and β = {up:.2}{}. {}",
            if has_sum { ", where the sum exceeds 1" } else { "" },
            if space.beyond && space.plane.profiled().is_some() {
                format!("A map with {alpha} across follows it there.")
            } else if space.beyond {
                "The sharpest statistic's map follows it there.".into()
            } else {
                format!("Search beyond {persistence} = 1 to see it.")
            }
        ),
        Emptiness::TooThin => format!("The {level} region is too thin for this grid to show. Choose a finer grid."),
        Emptiness::NoEllipse => {
            "This method gives no region here: its covariance is singular. That says nothing about the model.".into()
        }
        Emptiness::NotAllSearched => match space.plane {
            Plane::Slice { .. } => format!(
                "The {level} region misses this slice: {rejected}. Move the held parameters nearer the estimate."
            ),
            Plane::UnitVariance => format!(
                "The {level} region misses this plane: {rejected}. Try the fitted plane, which leaves the variance free."
            ),
            Plane::Fitted(_) | Plane::Drift => {
                format!("No {level} region was found: {rejected}. A thin region could lie between or beyond them.")
            }
        },
    }
}

/// What else the region says: its area and pieces, and what it rules out.
pub fn findings(conclusion @ Conclusion { options, summary, .. }: Conclusion) -> Vec<String> {
    let space = conclusion.space();
    let (mut findings, level, model) = (Vec::new(), percent(options.level()), options.model);
    if summary.bounds.is_some() {
        let specks = match summary.specks {
            0 => String::new(),
            specks => format!(", apart from {} of under 1\u{a0}% of its area", counted(specks, "speck")),
        };
        findings.push(match summary.pieces {
            0 => "The region is only specks.".into(),
            1 => format!("The region is one piece{specks}."),
            pieces => format!("The region is {pieces} separate pieces{specks}."),
        });
        if space.plane.axis_of(Coordinate::Beta).and(space.plane.persistence_form()).is_some() {
            let whole = if model.persists_by_beta_alone() { "the plane that is mapped" } else { "the triangle" };
            let beyond = match summary.area_beyond {
                0.0 => String::new(),
                area => format!(" Its part beyond that is as large as another {}.", percent(area)),
            };
            findings.push(format!("It covers {} of {whole}.{beyond}", percent(summary.relative_area)));
        }
    }
    let Symbols { alpha, asymmetry, .. } = Symbols::of(options);
    let weights = if model.has_signed_asymmetry() { format!("{alpha} = {asymmetry}") } else { alpha.into() };
    for (is_ruled_out, what, symbol) in [
        (summary.rules_out_no_clustering, "no volatility clustering", weights.as_str()),
        (summary.rules_out_symmetry(), "falls and rises count alike", asymmetry),
    ] {
        findings.extend(is_ruled_out.map(|is_ruled_out| match is_ruled_out {
            true => format!("At {level} the data rule out \"{what}\": every point tested on {symbol} = 0 is rejected."),
            false => format!("At {level} the data do not rule out \"{what}\": the region reaches {symbol} = 0."),
        }));
    }
    if summary.rises_calm {
        findings
            .push(format!("At {level} a rise calms the market: {alpha} + {asymmetry} is below 0 all over the region."));
    }
    findings
}
