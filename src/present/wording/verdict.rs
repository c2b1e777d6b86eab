//! One θ.

use crate::analysis::{Analysis, Assessment, Data, LargeMoves, Options, Unit};
use crate::garch::{Model, Params};
use crate::inference::Verdict;
use crate::printed_fits::{IF_EGARCH, PrintedFit};
use crate::support::text::{counted, grouped, joined, percent, signed, significant};

/// A sentence to follow another, or nothing if the returns were not scaled.
pub fn omega_in_own_unit(data: &Data, theta: &Params) -> String {
    if data.transform.scale == 1.0 {
        return String::new();
    }
    format!(" In the data's unit ω is {}.", signed(data.omega_in_own_unit(theta), 3))
}

/// With as many digits as m resolves.
pub fn p_value(m: usize, rank: usize) -> String {
    significant(Verdict::p_value_of(rank, m), m.ilog10().max(2) as usize)
}

pub fn verdict(options: &Options, verdict: &Verdict) -> String {
    format!(
        "Rank {} of {}, p = {}: {} the {} region.",
        verdict.rank,
        verdict.m,
        p_value(verdict.m, verdict.rank),
        if verdict.is_inside(options.r) { "inside" } else { "outside" },
        percent(options.level())
    )
}

fn unit_name(unit: Unit) -> String {
    match unit {
        Unit::DATA => "returns as fractions".into(),
        Unit::PERCENT => "returns in per cent".into(),
        Unit::PowerOfTen(power @ 1..=9) => {
            format!("returns as fractions times {}", grouped(10_usize.pow(power as u32)))
        }
        Unit::PowerOfTen(_) => format!("returns as fractions times {unit}"),
        Unit::Scaled => "the returns as analysed".into(),
    }
}

fn scale_warning(found: &Assessment) -> Option<String> {
    let cause = match found.likelier_unit {
        // A wrong θ and a wrong unit can look alike.
        Some(unit) => {
            format!("It would be nearer 1 if ω were for {}. If ω is, choose the unit \"{unit}\"", unit_name(unit))
        }
        None => "Check the unit of ω, and that θ is for these data".into(),
    };
    let mean_square = significant(found.mean_square, 3);
    found.is_off_scale().then(|| format!("The residuals have mean square {mean_square}, not about 1. {cause}."))
}

fn rounding_warning(options: &Options, found: &Assessment) -> Option<String> {
    let [least, most] = found.ranks_within_rounding;
    (least..most).contains(&options.cut()).then(|| {
        format!(
            "Rounding could change this verdict: numbers that round to these get ranks from {least} to {most}. Give more digits if there are any, as R's coef(fit) does."
        )
    })
}

/// Why the verdict on the user's θ may mislead.
pub fn fit_warnings(options: &Options, found: &Assessment) -> Vec<String> {
    scale_warning(found).into_iter().chain(rounding_warning(options, found)).collect()
}

/// Why the Gaussian fit is outside the region, if the experiment has shown it.
fn pull_of_large_moves(options: &Options, moves: Option<LargeMoves>) -> Option<String> {
    let count = moves.filter(|moves| moves.are_the_cause(options.cut()))?.count;
    let (pull, them, their) = if count == 1 { ("pulls", "it", "its") } else { ("pull", "them", "their") };
    let moves = counted(count, "large move");
    Some(format!(
        "Here {moves} {pull} a Gaussian fit, and the test weighs {them} down: with {their} pull capped, the fit is inside."
    ))
}

/// Why the QMLE lies outside the region, where it does.
pub fn note_on_qmle(options: &Options, moves: Option<LargeMoves>) -> String {
    let cause = pull_of_large_moves(options, moves)
        .unwrap_or_else(|| format!("The {} region is not centred on it.", options.statistic));
    format!("The Gaussian QMLE lies outside the region. {cause}")
}

/// What to bear in mind about the estimates.
pub fn caveats(analysis: &Analysis) -> Vec<String> {
    let conclusion = analysis.conclusion();
    let on_qmle = conclusion.leaves_out_qmle().then(|| note_on_qmle(&analysis.options, analysis.large_moves()));
    conclusion.fit().caveats().into_iter().chain(on_qmle).collect()
}

/// Why the user's θ is rejected, where that is known.
pub fn cause_of_rejection(options: &Options, found: &Assessment) -> Option<String> {
    pull_of_large_moves(options, found.large_moves).filter(|_| !found.verdict.is_inside(options.r))
}

/// The equation that was understood, its verdict or why it has none, and how it was read.
pub fn printed_fit(options: &Options, fit: &PrintedFit, found: Result<&Assessment, &String>) -> String {
    let equation = fit.theta.equation(4);
    let lead = match found {
        Ok(found) => format!("{equation}, taken to be for {}. {}", unit_name(found.unit), assessment(options, found)),
        Err(cause) => format!("{equation}. {cause}"),
    };
    let hint = match fit.theta.model {
        Model::Gjr if options.model == Model::Egarch => Some(IF_EGARCH),
        Model::Egarch if !options.raw && found.is_ok_and(|found| !found.verdict.is_inside(options.r)) => Some(
            "EGARCH is sensitive to the mean. If this fit had a mean of its own, fit the centred returns with none, and test that.",
        ),
        _ => None,
    };
    joined([lead.as_str()].into_iter().chain(fit.conversion().as_deref()).chain(fit.doubt()).chain(hint), " ")
}

/// The verdict on the user's θ, and on the map's θ at the same point.
pub fn assessment(options: &Options, found: &Assessment) -> String {
    let mut sentences = vec![verdict(options, &found.verdict)];
    sentences.extend(found.other_model.map(|of_map| {
        format!(
            "That is the region of {}, this fit's own model, and not of the map's {}.",
            found.theta.model.title(),
            of_map.title()
        )
    }));
    sentences.extend(cause_of_rejection(options, found));
    sentences.extend(fit_warnings(options, found));
    sentences.extend(found.on_map.as_ref().map(|(other, theirs)| {
        let (rank, is_inside) = (theirs.rank, theirs.is_inside(options.r));
        let place = if is_inside { "inside" } else { "outside" };
        if let Some(of_map) = found.other_model {
            return format!("Under {}, with ω fitted and γ = 0, this point has rank {rank}: {place}.", of_map.title());
        }
        if is_inside == found.verdict.is_inside(options.r) {
            return format!("The map's own θ at this point is {place} too, with rank {rank}.");
        }
        let [own, mapped] = [found.theta, *other].map(|theta| significant(theta.omega(), 3));
        let difference = match other.with_omega(found.theta.omega()) == found.theta {
            true => format!("its own ω, {mapped} where this θ has {own} (both for the returns as analysed)"),
            false => other.describe(3),
        };
        format!("The map tests this point with {difference}, and finds rank {rank}: {place}.")
    }));
    sentences.join(" ")
}
