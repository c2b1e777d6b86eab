//! The paragraph on the methods. Every sentence must be true for the options in use.

use super::citations::of_model;
use crate::analysis::{Conclusion, Data, Options};
use crate::field::Plane;
use crate::garch::{Model, Start};
use crate::inference::Statistic;
use crate::series::{Kind, ReturnType};
use crate::support::text::{counted, grouped, joined, percent, signed};

pub fn methods(conclusion: Conclusion) -> String {
    let Conclusion { options, data, .. } = conclusion;
    let Some(model) = conclusion.space().plane.model() else { return of_drift(options, data) };
    let sentences = [
        of_data(data),
        format!(
            "The model is {} ({}), with independent and identically distributed noise of any law.",
            model.title(),
            of_model(model)[0]
        ),
        of_test(options),
        of_statistic(options),
        of_plane(conclusion, model),
        of_start(conclusion.space().start),
        of_estimates(conclusion),
    ];
    sentences.join(" ")
}

fn returns(data: &Data) -> String {
    let what = match data.series.kind {
        _ if data.truth.is_some() => "simulated returns",
        Kind::Prices => "log returns",
        Kind::Differences => "differences of the price",
        Kind::Amounts => "amounts",
        _ if data.series.return_type() == Some(ReturnType::Simple) => "simple returns",
        Kind::Returns | Kind::ReturnsPercent => "returns",
    };
    format!("{} {what}", grouped(data.returns.len()))
}

fn of_data(data: &Data) -> String {
    let adjusted = match &data.adjustments().names()[..] {
        [] => String::new(),
        names => format!(", adjusted for the {} as estimated from them", names.join(" and the ")),
    };
    let scaling = if data.is_raw {
        "They were not scaled, and are taken to have mean zero"
    } else {
        "They were centred and scaled to variance 1"
    };
    format!("We analysed {}{adjusted}. {scaling}.", returns(data))
}

fn of_test(&Options { m, r, seed, standardise, .. }: &Options) -> String {
    let residuals = if standardise { "residuals, once standardised," } else { "residuals" };
    format!(
        "Each parameter vector θ was tested by score permutation (Csáji, 2016). Its {residuals} were put in {}, with \
         the seed {seed}, and a series was rebuilt from each. θ was kept unless the data's own statistic was {}, \
         which gives the nominal level {}.",
        counted(m - 1, "random order"),
        top_ranks(m, r),
        percent(1.0 - r as f64 / m as f64)
    )
}

fn top_ranks(m: usize, r: usize) -> String {
    let top = if r == 1 { "the largest".into() } else { format!("among the {} largest", grouped(r)) };
    format!("{top} of all {}", grouped(m))
}

fn of_statistic(options: &Options) -> String {
    let description = match options.statistic {
        Statistic::Paper => return "The statistic is that paper's: the squared norm of the Gaussian score.".into(),
        Statistic::Whitened => "the Gaussian score, measured against its own spread",
        Statistic::Robust => {
            "a score with Student-t(7) weights from the residuals' ranks, measured against its own spread"
        }
        Statistic::Likelihood => {
            "the largest of a Student-t(7) score statistic and the log-likelihood gains of several fixed models over θ"
        }
    };
    format!(
        "The statistic, \"{}\", is not that paper's but an addition of the ScoPe software (ScoPe contributors, 2026). It is {description}.",
        options.statistic
    )
}

fn of_plane(conclusion: Conclusion, model: Model) -> String {
    let (space, [x, y]) = (conclusion.space(), conclusion.space().plane.symbols());
    let rest = match space.plane {
        Plane::Fitted(axes) => {
            let hidden = space.plane.profiled().map_or_else(String::new, |_| {
                format!(
                    ", and each point was kept if a search along {} found a θ that passed",
                    model.axis(axes.hidden()).symbol
                )
            });
            format!("with ω set so that the residuals have mean square 1{hidden}")
        }
        Plane::Slice { held, axes } if model.dim() > 2 => {
            let others = (0..model.dim()).filter(|index| !axes.contains(index));
            let entry = |index| format!("{} = {}", model.layout().symbol(index), signed(held.theta()[index], 3));
            format!("holding {}", joined(others.map(entry), ", "))
        }
        Plane::Slice { .. } | Plane::Drift => "which are all of θ".into(),
        Plane::UnitVariance => "with ω = 1 − α − β".into(),
    };
    let limit = format!(" Only θ with {} < 1 were tested.", model.specification().persistence_symbol());
    format!("The search ran over a grid of {x} and {y}, {rest}.{}", if space.is_stationary() { &limit } else { "" })
}

fn of_start(start: Start) -> String {
    let source = match start {
        Start::Data | Start::SampleVariance => "derived from the returns' mean square",
        Start::Known { .. } => "taken as known",
        Start::Zero => "set to zero",
        Start::Omega => "set to ω",
        Start::Unconditional => "set to θ's unconditional variance",
    };
    format!("The values before the first return were {source} (the start \"{start}\").")
}

fn of_estimates(conclusion: Conclusion) -> String {
    let t_estimate = "maximises a Student-t(7) likelihood and is then rescaled (Fan, Qi and Xiu, 2014)";
    let table = match conclusion.gives_t_estimate() {
        true => {
            format!("The table's point estimate is the t estimate, which {t_estimate}. The checks use its residuals.")
        }
        false => format!(
            "The table's point estimate is the Gaussian quasi-maximum likelihood estimate (QMLE). The checks use the residuals of the t estimate, which {t_estimate}."
        ),
    };
    format!("{table} Any standard errors are from the sandwich formula, and are asymptotic.")
}

fn of_drift(Options { m, r, seed, .. }: &Options, data: &Data) -> String {
    format!(
        "We analysed {}, neither centred nor scaled, with the model Xₜ = c + φ·Xₜ₋₁ + noise. Each pair (c, φ) was tested by \
         Sign-Perturbed Sums, as described in section 5 of Csáji (2016). The signs of its residuals were flipped at random {}, \
         with the seed {seed}, and the pair was kept unless the data's own statistic was {}. This assumes \
         noise that is symmetric about zero. The point estimate is by least squares.",
        returns(data),
        counted(m - 1, "time"),
        top_ranks(*m, *r)
    )
}
