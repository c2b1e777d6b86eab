//! Which promise holds for a picture. No sentence here quotes a measured coverage, as none holds for every series. Some give
//! what a step cost in simulations.

use super::symbols::Symbols;
use crate::analysis::{Conclusion, Data, Limitation, Options, Promise};
use crate::field::{MapAxes, Plane, Space, Summary};
use crate::garch::{Coordinate, Start};
use crate::support::text::percent;

/// A promise, as it must stand beside a check that fails.
pub fn in_doubt_if(has_failed_check: bool, promise: String) -> String {
    if has_failed_check { format!("In doubt, because a check fails. {promise}") } else { promise }
}

/// A clause such as "the AR(1) mean is estimated". None without an adjustment.
fn estimated(data: &Data) -> Option<String> {
    match &data.adjustments().names()[..] {
        [] => None,
        [one] => Some(format!("the {one} is estimated")),
        several => Some(format!("the {} are estimated", several.join(" and the "))),
    }
}

/// Why a fitted plane's region falls short of its promise, as a clause.
pub(super) fn reason(limitation: Limitation, options: &Options, space: &Space, data: &Data) -> String {
    let Symbols { alpha, asymmetry, persistence } = Symbols::of(options);
    match limitation {
        Limitation::RivalMethod => "the region is not ScoPe's".into(),
        Limitation::PoorStart => format!("the {} start is far from the true one", space.start),
        Limitation::GuessedStart => "it rests on the start that you gave".into(),
        Limitation::UnknownVariance => "the variance is not known to be 1".into(),
        Limitation::StopsAtOne if space.start == Start::Unconditional => {
            format!("the unconditional start ends the search at {persistence} = 1")
        }
        Limitation::StopsAtOne => format!("the search stops at {persistence} = 1"),
        Limitation::SpentBudget => "the search used up its budget".into(),
        Limitation::CutOff(Coordinate::Alpha, end) => {
            format!("the search stops at {alpha} = {end}, and the region goes on")
        }
        Limitation::CutOff(_, end) => format!("the search stops at {asymmetry} = ±{end}, and the region goes on"),
        Limitation::Adjusted => {
            format!("{}: its coverage is measured in simulations, not proved", estimated(data).unwrap_or_default())
        }
    }
}

/// What the level of a finished region holds for. It is in doubt while a check fails.
pub fn promise(conclusion @ Conclusion { options, data, search, summary, .. }: Conclusion) -> String {
    let promise = match options.method {
        rival if rival.is_rival() => {
            format!("{}: the level is approximate. {}.", rival.title(), search.failures().describe())
        }
        _ => promise_so_far(options, conclusion.space(), data, Some(summary)),
    };
    in_doubt_if(conclusion.is_doubted(), promise)
}

/// The same for ScoPe's own region, which need not be known yet, and apart from the checks.
pub fn promise_so_far(options: &Options, space: &Space, data: &Data, summary: Option<&Summary>) -> String {
    let (level, Promise { limitation, is_start_known, .. }) =
        (percent(options.level()), Promise::of(options, space, data, summary));
    match (space.plane, limitation) {
        (Plane::Drift, _) => format!(
            "Sign-Perturbed Sums: the {level} is exact if the returns follow an AR(1) whose noise is symmetric about zero. Skewed returns break that."
        ),
        (_, Some(Limitation::PoorStart)) => format!(
            "The {level} does not hold here: the {} start is far from the true one, and can cost most of the coverage. The data start costs little.",
            space.start
        ),
        (Plane::Fitted(_), Some(limitation)) => {
            format!("The {level} is approximate here, because {}.", reason(limitation, options, space, data))
        }
        (Plane::Fitted(MapAxes { is_profiled: false, .. }), None) => format!(
            "If the model is right, the {level} is exact for the pair: β, and α as it showed in this sample. The long-run α and how long a shock lasts are approximate."
        ),
        (Plane::Fitted(MapAxes { model, .. }), None) if model.persists_by_beta_alone() => format!(
            "If the model is right, at least {level} holds for the half-life, for β and for the sign of γ. α and γ are as they showed in this sample.{}",
            if data.is_raw { "" } else { " Estimating the mean can take up to about one point off that level." }
        ),
        (Plane::Fitted(MapAxes { model, .. }), None) => format!(
            "If the model is right, at least {level} holds for the {}, for β, and for {} as it showed in this sample. How long a shock lasts is approximate.",
            model.axis(Coordinate::Asymmetry).symbol,
            model.axis(Coordinate::Alpha).symbol
        ),
        (_, Some(Limitation::UnknownVariance)) => format!(
            "The {level} does not hold here: this plane takes the variance as known to be 1, and coverage falls well short when it is not."
        ),
        (_, Some(Limitation::Adjusted)) => format!(
            "The test of each θ is approximate here, because {}.{}",
            estimated(data).unwrap_or_default(),
            caution_on_slice(space)
        ),
        (Plane::UnitVariance, None) => {
            format!("The {level} is exact for (α, β), for any noise: the variance and the start are known.")
        }
        (Plane::UnitVariance, _) => format!(
            "The {level} would be exact for (α, β) with the true start. The variance is known, but the {} start is a guess.",
            space.start
        ),
        (Plane::Slice { .. }, _) => format!(
            "Each cell tests that one θ, exactly {}.{}",
            if is_start_known { "as the start is known" } else { "if the start is right and the noise i.i.d" },
            caution_on_slice(space)
        ),
    }
}

fn caution_on_slice(space: &Space) -> &'static str {
    match space.plane {
        Plane::Slice { held, .. } if held.model.dim() > 2 => {
            " The slice makes no promise for the pair, as the held values are not known."
        }
        _ => "",
    }
}

/// What the promise of a fitted plane rests on. Empty in other planes.
pub fn small_print(options: &Options, space: &Space, data: &Data) -> Vec<String> {
    if !space.plane.fits_omega() {
        return Vec::new();
    }
    let start = match space.start {
        Start::Data => "It is taken from the data, which cost nothing measurable in simulations.".into(),
        other => format!("Here it is set by the {other} start."),
    };
    let centring = match estimated(data) {
        Some(estimated) => format!("The proof takes all that is done to the returns as known, but {estimated} from them. In most simulations that cost less than three points of coverage. With only 20 returns a slot and very heavy tails it cost six."),
        None if data.is_raw => "The returns are taken to have mean zero.".into(),
        None if options.model.has_signed_asymmetry() => "The returns were centred on their own mean, which the proof takes as known. Under this model the sign of a small return counts, so in simulations at 90\u{a0}% that cost up to one point of coverage.".into(),
        None => "The returns were centred on their own mean, which the proof takes as known. That too cost nothing measurable.".into(),
    };
    let mut items = vec![
        "The noise must be independent and identically distributed. Its law can be anything. Five checks look for signs that it is not.".into(),
        format!("The proof needs the volatility before the first return. {start}"),
        centring,
    ];
    items.extend(size_of_shocks(options));
    if space.plane.profiled().is_some() {
        items.push("Each cell shows the lowest rank that a search along the hidden coordinate finds. Such a shadow of the region covers at least as often as the region.".into());
    }
    items
}

/// What follows from not knowing the mean square v of this sample's shocks.
fn size_of_shocks(options: &Options) -> [String; 3] {
    let (level, Symbols { alpha, asymmetry, persistence }) = (percent(options.level()), Symbols::of(options));
    let cause = format!(
        "Shocks have mean square 1 in the long run, but some v near 1 in any one sample, and the data cannot tell a larger v from a larger {alpha}."
    );
    let holds = format!("do not involve v. Wherever the region's {level} holds, they hold with at least that.");
    let allowance = "an approximate allowance for v, which can fall short under very heavy tails. On the page, \"Check this for a series like mine\" measures it.";
    match options.model.persists_by_beta_alone() {
        true => [
            format!(
                "{cause} So the map's {alpha} and {asymmetry} are √v times their long-run values: with v = 1.21, a long-run 0.10 shows as 0.11."
            ),
            format!(
                "β, the half-life and the verdicts on clustering and on falls and rises {holds} The half-life is that of a shock to ln σ²."
            ),
            format!("The long-run {alpha} gets {allowance}"),
        ],
        false => [
            format!(
                "{cause} So the map's {alpha} is v times the long-run {alpha}: with v = 1.1, a long-run 0.10 shows as 0.11. That is why the search must go beyond {persistence} = 1."
            ),
            format!("β's range and the verdict on clustering {holds}"),
            format!("The long-run {alpha}, the persistence and the half-life get {allowance}"),
        ],
    }
}
