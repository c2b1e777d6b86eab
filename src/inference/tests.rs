use serde_json::Value;

use super::design::Design;
use super::kernel::cascade::{Cascade, Kernel};
use super::kernel::fitted_omega;
use super::permutations::Permutations;
use super::rank::TieBreak;
use super::*;
use crate::garch::filter::Sample;
use crate::garch::simulation::extend;
use crate::garch::{Model, ModelKind, Noise, Order, Params, Start, fit, simulate};
use crate::numeric::lanes::Instructions;
use crate::numeric::linalg::Vector;
use crate::numeric::moments::standardised;
use crate::numeric::random::{Purpose, generator};
use crate::support::testing::{egarch, egarch_cases, get, gjr, is_uniform, params, reference_vectors, sharp_cases};

const NOISES: [&str; 4] = ["gaussian", "student-t:3", "skewed", "discrete"];

fn fitted_omegas(sample: &Sample, start: Start, points: &[[f64; 2]]) -> Vec<Option<f64>> {
    let thetas: Vec<Params> = points.iter().map(|&[alpha, beta]| Params::garch11(1.0, alpha, beta)).collect();
    fitted_omega::fitted_omegas(sample, start, &thetas)
}

fn simulated(theta: &Params, n: usize, seed: u64) -> Sample {
    Sample::new(&standardised(&simulate(theta, &Noise::LOGISTIC, n, 1000, seed).unwrap().returns)).unwrap()
}

#[test]
fn the_reference_vectors_are_matched() {
    let (vectors, sample) = reference_vectors();
    for case in get::<Vec<Value>>(&vectors, "cases") {
        let start = case["start"].as_str().map_or_else(
            || Start::Known { x2: get(&case["start"], "x2"), variance: get(&case["start"], "variance") },
            |name| name.parse().unwrap(),
        );
        let design = Design {
            permutations: Permutations::from_rows(&get::<Vec<_>>(&vectors, "permutations")),
            tie_break: TieBreak(get(&vectors, "tie_break")),
            start,
            ..Design::new(60, 12, get(&case, "statistic"), 0)
        };
        let found =
            Scope { design }.explain(&sample, &params(get(&case, "p"), &get::<Vec<_>>(&case, "theta"))).unwrap();
        assert_eq!(found.verdict.rank, get::<usize>(&case, "rank"), "{case}");
        for (z, expected) in found.statistics.iter().zip(get::<Vec<f64>>(&case, "z")) {
            assert!((z / expected - 1.0).abs() < 1e-8, "{z} in {case}");
        }
    }
    for case in get::<Vec<Value>>(&vectors, "fitted_omega") {
        let omega = fitted_omegas(&sample, Start::Data, &[[get(&case, "alpha"), get(&case, "beta")]])[0];
        match (omega, get::<Option<f64>>(&case, "omega")) {
            (Some(found), Some(expected)) => assert!((found / expected - 1.0).abs() < 1e-8, "{found} in {case}"),
            (found, expected) => assert_eq!(found, expected),
        }
    }
}

#[test]
fn the_likelihood_vectors_are_matched_for_every_model() {
    let (vectors, sample) = reference_vectors();
    let design = Design {
        permutations: Permutations::from_rows(&get::<Vec<_>>(&vectors, "permutations")),
        tie_break: TieBreak(get(&vectors, "tie_break")),
        ..Design::new(60, 12, Statistic::Likelihood, 0)
    };
    let scope = Scope { design };
    for (theta, case) in [sharp_cases(), egarch_cases()].concat() {
        let (found, expected) = (scope.explain(&sample, &theta).unwrap(), get::<Vec<f64>>(&case, "z"));
        assert_eq!(found.verdict.rank, get::<usize>(&case, "rank"), "{case}");
        assert!(
            found.statistics.iter().zip(&expected).all(|(z, expected)| (z / expected - 1.0).abs() < 1e-8),
            "{case}"
        );
        // The kernel gives Z₀ over the largest other Z.
        let excess = expected[0] / expected[1..].iter().copied().fold(0.0, f64::max);
        let tuned = scope.outcomes(&sample, &[theta], StoppingRule::Never)[0];
        assert!((f64::from(tuned.excess) / excess - 1.0).abs() < 1e-4, "{tuned:?} in {case}");
    }
}

#[test]
fn a_fitted_omega_gives_unit_residuals_or_does_not_exist() {
    let sample = simulated(&params(1, &[0.05, 0.15, 0.8]), 301, 1);
    let points: Vec<[f64; 2]> = (0..400).map(|i| [f64::from(i % 20) / 20.0, f64::from(i / 20) / 20.0]).collect();
    for start in [Start::Data, Start::SampleVariance, Start::Zero, Start::Omega] {
        for (&[alpha, beta], omega) in points.iter().zip(fitted_omegas(&sample, start, &points)) {
            let residuals = sample.residuals(&Params::garch11(omega.unwrap_or(2e-9), alpha, beta), start);
            let surplus = residuals.iter().map(|e| e * e).sum::<f64>() / 301.0 - 1.0;
            assert!(if omega.is_some() { surplus.abs() < 1e-8 } else { surplus < 0.0 }, "{start} {alpha} {beta}");
        }
    }
}

#[test]
fn a_fitted_omega_follows_the_unit_however_odd() {
    let sample = simulated(&params(1, &[0.05, 0.15, 0.8]), 101, 1);
    for (start, unit) in
        [Start::Data, Start::SampleVariance].into_iter().flat_map(|start| [(start, 1e-90), (start, 1e90)])
    {
        let scaled = Sample::new(&sample.returns.iter().map(|x| x * unit).collect::<Vec<_>>()).unwrap();
        let [plain, odd] = [&sample, &scaled].map(|sample| fitted_omegas(sample, start, &[[0.3, 0.4]])[0].unwrap());
        assert!((odd / (plain * unit * unit) - 1.0).abs() < 1e-8, "{start} {unit}");
    }
}

/// Ranks of the true θ over fresh samples and permutations. The process starts where `start` says for s² = 1, and
/// the test is told that s², so even the `data` start, and with it the single-precision kernel, is a known start.
fn true_ranks(theta: &Params, noise: &str, n: usize, start: Start, rank: impl Fn(&Sample, u64) -> u16) -> Vec<usize> {
    let (noise, unit) = (noise.parse().unwrap(), Sample::new(&[1.0; 20]).unwrap());
    let trial = |seed| {
        let returns = extend(unit.recursion(theta, start), &noise, n, &mut generator(seed, Purpose::Noise, 0));
        rank(&Sample { mean_square: 1.0, ..Sample::new(&returns).unwrap() }, seed).into()
    };
    // Whether a filter runs away is settled before any rank is. It is rare, and has a test of its own.
    let ranks: Vec<usize> = (0..4000).map(trial).filter(|&rank| rank > 0).collect();
    assert!(ranks.len() >= 3990, "{theta:?}");
    ranks
}

#[test]
fn the_true_rank_is_uniform() {
    let known = Start::Known { x2: 0.8, variance: 1.3 };
    let cases = [
        (params(1, &[0.23, 0.44, 0.33]), 20, known, false),
        (params(1, &[0.23, 0.44, 0.33]), 20, Start::Data, false),
        (params(1, &[0.02, 0.08, 0.9]), 100, Start::Data, false),
        (params(1, &[0.23, 0.44, 0.33]), 30, Start::Data, true),
        (params(2, &[0.2, 0.2, 0.1, 0.3, 0.1]), 25, known, false),
        (params(1, &[0.5, 0.5]), 20, known, true),
        (params(1, &[0.5, 0.0, 0.5]), 20, Start::Data, false),
        (params(1, &[0.1, 0.7, 0.6]), 40, known, false),
        (params(1, &[0.1, 2.0, 0.9]), 120, Start::Data, false),
        (gjr([0.1, 0.0, 0.4, 0.7]), 40, Start::Data, false),
        (gjr([0.3, 0.5, -0.4, 0.4]), 30, Start::Data, false),
        (gjr([0.2, 0.1, 0.3, 0.5]), 20, known, true),
        (egarch([-0.26, 0.3, -0.15, 0.85]), 20, known, false),
        (egarch([-0.07, 0.08, -0.12, 0.95]), 60, Start::Data, false),
        (egarch([-0.2, 0.2, 0.1, 0.5]), 25, known, true),
    ];
    for (theta, n, start, standardise) in cases {
        for (statistic, noise) in
            Statistic::ALL.iter().copied().flat_map(|statistic| NOISES.map(|noise| (statistic, noise)))
        {
            let ranks = true_ranks(&theta, noise, n, start, |sample, seed| {
                let scope = Scope::new(n, 10, statistic, seed).unwrap().with_start(start);
                scope.with_standardised_residuals(standardise).outcomes(sample, &[theta], StoppingRule::Never)[0].rank
            });
            assert!(is_uniform(ranks, 10), "{:?} {start} {statistic} {noise} {standardise}", theta.theta());
        }
    }
}

#[test]
fn uniformity_fails_when_only_the_permuted_residuals_are_standardised() {
    let (theta, start) = (params(1, &[0.23, 0.44, 0.33]), Start::Known { x2: 0.8, variance: 1.3 });
    let ranks = true_ranks(&theta, "gaussian", 100, start, |sample, seed| {
        let scope = Scope::new(100, 10, Statistic::Paper, seed).unwrap().with_start(start);
        let standardising = scope.clone().with_standardised_residuals(true);
        let mut mixed: Vec<f64> = plain::statistics(&standardising.design, sample, &theta).collect();
        mixed[0] = plain::statistics(&scope.design, sample, &theta).next().unwrap();
        scope.design.tie_break.outcome(mixed).rank
    });
    assert!(!is_uniform(ranks, 10));
}

#[test]
fn an_interior_qmle_has_rank_one() {
    let sample = simulated(&params(1, &[0.1, 0.2, 0.7]), 1000, 2);
    for start in [Start::Data, Start::SampleVariance, Start::Unconditional] {
        let estimate = fit(&sample.returns, Order::GARCH11, start).unwrap().params;
        let verdict =
            Scope::new(1000, 100, Statistic::Paper, 1).unwrap().with_start(start).test(&sample.returns, &estimate);
        assert_eq!(verdict.unwrap().rank, 1);
    }
}

/// Kernels to try, and the vectors to run them on.
type Route = (&'static [Kernel], Instructions);

const FASTEST: Route = (&Kernel::ALL, Instructions::Widest);
const PORTABLE: Route = (&Kernel::ALL, Instructions::Portable);
const DOUBLE: Route = (&[Kernel::OneLagDouble, Kernel::General, Kernel::EgarchDouble], Instructions::Widest);

fn outcomes_in(scope: &Scope, sample: &Sample, thetas: &[Params], (kernels, instructions): Route) -> Vec<Outcome> {
    Cascade { design: &scope.design, sample, thetas, stopping: StoppingRule::Never, instructions }.outcomes(kernels)
}

/// Each kernel runs alone, so that no other can make up for it.
#[test]
fn every_kernel_matches_the_plain_form_for_every_model_start_and_statistic() {
    let sample = simulated(&params(1, &[0.1, 0.2, 0.7]), 101, 3);
    let orders =
        [(1, 0), (1, 1), (3, 0), (5, 0), (2, 1), (1, 2), (2, 2), (3, 3)].map(|(p, q)| Order::new(p, q).unwrap());
    let mut models: Vec<Model> =
        ModelKind::ALL.iter().flat_map(|kind| orders.map(|order| kind.with_order(order))).collect();
    models.dedup();
    let starts = [Start::Data, Start::Known { x2: 9.0, variance: 0.2 }, Start::Omega, Start::Unconditional];
    for (model, start) in models.iter().flat_map(|&model| starts.map(|start| (model, start))) {
        if model.check_start(start).is_err() {
            continue;
        }
        // The model's own starting values, moved off their bounds and their ties.
        let guesses = model.specification().starting_values(Start::Data).concat().into_iter().step_by(2);
        let moved = |guess: Vector| {
            std::array::from_fn(|i| if i < model.dim() { 0.8 * guess[i] + 0.005 * (1 + i) as f64 } else { 0.0 })
        };
        let thetas: Vec<Params> = guesses.map(|guess| Params { model, values: moved(guess) }).collect();
        for (&statistic, stopping) in
            Statistic::ALL.iter().flat_map(|all| [(all, StoppingRule::Never), (all, StoppingRule::Screen)])
        {
            let design = &Design { start, ..Design::new(101, 20, statistic, 1) };
            let cascade =
                Cascade { design, sample: &sample, thetas: &thetas, stopping, instructions: Instructions::Widest };
            let wanted = cascade.outcomes(&[]);
            for kernel in Kernel::ALL.into_iter().filter(|kernel| kernel.serves(model, start)) {
                let (case, mut found) = (format!("{kernel:?} {model:?} {start} {statistic}"), vec![None; thetas.len()]);
                cascade.run(kernel, &mut found);
                // Single precision has seven digits, and whitening may cost it four.
                let is_single = matches!(kernel, Kernel::OneLagSingle | Kernel::Lagged | Kernel::EgarchSingle);
                let tolerance = if is_single { 1e-3 } else { 1e-6 };
                let pairs = || found.iter().zip(&wanted).filter_map(|(found, wanted)| Some(((*found)?, wanted)));
                assert!(2 * pairs().count() > thetas.len(), "{case} left most θ to others");
                for (found, wanted) in pairs() {
                    let is_close = |found: f32, wanted: f32| (found - wanted).abs() <= tolerance * (1.0 + wanted);
                    assert!(
                        is_close(found.excess, wanted.excess) && is_close(found.scale_error, wanted.scale_error),
                        "{case}"
                    );
                    assert!(found.rank.abs_diff(wanted.rank) <= u16::from(is_single), "{case}");
                }
            }
        }
    }
}

#[test]
fn the_kernels_fitted_omega_is_that_of_plain_bisection() {
    let sample = simulated(&params(1, &[0.05, 0.15, 0.8]), 101, 1);
    let symmetric = lattice(&sample, 7, [0.0, 1.0], [0.0, 1.0]);
    for thetas in [tilted(&symmetric), symmetric] {
        for start in [Start::Data, Start::SampleVariance, Start::Omega] {
            let found = fitted_omega::fitted_omegas(&sample, start, &thetas);
            // From the omega start a small enough ω always makes the first residual large enough.
            assert!(found.iter().any(Option::is_some) && (start == Start::Omega || found.contains(&None)));
            for (theta, found) in thetas.iter().zip(found) {
                let wanted = plain::fitted_omega::fitted_omega(&sample, start, theta);
                assert!((found.unwrap_or(-1.0) / wanted.unwrap_or(-1.0) - 1.0).abs() < 1e-7, "{start} {theta:?}");
            }
        }
    }
}

fn lattice(sample: &Sample, side: usize, alphas: [f64; 2], betas: [f64; 2]) -> Vec<Params> {
    let at = |[low, high]: [f64; 2], i: usize| low + (high - low) * (i as f64 + 0.5) / side as f64;
    let points: Vec<[f64; 2]> = (0..side * side).map(|i| [at(alphas, i % side), at(betas, i / side)]).collect();
    let omegas = fitted_omegas(sample, Start::Data, &points);
    points
        .iter()
        .zip(omegas)
        .map(|(&[alpha, beta], omega)| Params::garch11(omega.unwrap_or(0.01), alpha, beta))
        .collect()
}

/// With tilts from −1 to 1 in turn.
fn tilted(thetas: &[Params]) -> Vec<Params> {
    let tilts = [-1.0, -0.6, 0.0, 0.3, 0.8, 1.0, 0.999].into_iter().cycle();
    thetas
        .iter()
        .zip(tilts)
        .map(|(theta, tilt)| Params::at(Model::Gjr, theta.omega(), [theta.shock_weight(), tilt, theta.beta_sum()]))
        .collect()
}

#[test]
fn the_one_lag_kernel_matches_the_plain_form_on_any_lanes_and_in_any_batch() {
    let sample = simulated(&params(1, &[0.1, 0.2, 0.7]), 103, 3);
    let symmetric = lattice(&sample, 15, [0.0, 1.0], [0.0, 1.0]);
    let asymmetric = tilted(&symmetric);
    let variants = |&statistic| {
        [
            (statistic, false, &symmetric),
            (statistic, true, &symmetric),
            (statistic, false, &asymmetric),
            (statistic, true, &asymmetric),
        ]
    };
    for (statistic, standardise, thetas) in Statistic::ALL.iter().flat_map(variants) {
        let scope = Scope::new(103, 51, statistic, 1).unwrap().with_standardised_residuals(standardise);
        let fastest = scope.outcomes(&sample, thetas, StoppingRule::Never);
        assert_eq!(outcomes_in(&scope, &sample, thetas, PORTABLE), fastest);
        for ((theta, double), fastest) in thetas.iter().zip(outcomes_in(&scope, &sample, thetas, DOUBLE)).zip(fastest) {
            assert_eq!(
                double.rank,
                scope.design.tie_break.outcome(plain::statistics(&scope.design, &sample, theta)).rank
            );
            assert_eq!(scope.outcomes(&sample, &[*theta], StoppingRule::Never), [fastest]);
        }
    }
}

#[test]
fn the_lagged_kernel_matches_the_general_one_for_every_order_and_start() {
    let sample = simulated(&params(1, &[0.1, 0.2, 0.7]), 101, 3);
    let known = Start::Known { x2: 9.0, variance: 0.2 };
    let starts = [Start::Data, Start::SampleVariance, known, Start::Zero, Start::Omega, Start::Unconditional];
    let (mut cells, mut same_ranks, mut same_verdicts) = (0, 0, 0);
    for (p, q) in [(1, 0), (1, 1), (2, 0), (3, 0), (4, 0), (5, 0), (2, 1), (1, 2), (2, 2)] {
        // Terms of unequal size, so that no two lags can be mistaken for each other.
        let spread =
            |sum: f64, lags: usize| (1..=lags).map(move |lag| sum * (2 * lag) as f64 / (lags * (lags + 1)) as f64);
        let theta = |cell: usize| {
            let (alpha, beta) = (0.06 * (cell % 8) as f64, 0.06 * (cell / 8) as f64 * q.min(1) as f64);
            let omega = sample.mean_square * (1.0 - alpha - beta) * (0.8 + 0.005 * cell as f64);
            params(p, &[omega].into_iter().chain(spread(alpha, p)).chain(spread(beta, q)).collect::<Vec<_>>())
        };
        let thetas: Vec<Params> = (0..75).map(theta).collect();
        for (start, &statistic) in starts.iter().flat_map(|&start| Statistic::ALL.iter().map(move |all| (start, all))) {
            let scope = Scope::new(101, 50, statistic, 1).unwrap().with_start(start);
            let scope = scope.with_standardised_residuals(start == Start::Zero);
            let [single, portable, double] =
                [FASTEST, PORTABLE, DOUBLE].map(|route| outcomes_in(&scope, &sample, &thetas, route));
            let case = format!("({p},{q}) {start} {statistic}");
            assert!(
                single == portable && single[37] == scope.outcomes(&sample, &thetas[37..38], StoppingRule::Never)[0],
                "{case}"
            );
            assert!(single != double, "{case} never ran in single precision");
            for (single, double) in single.iter().zip(double) {
                assert!((single.excess - double.excess).abs() < 1e-4 * (1.0 + double.excess), "{case}");
                cells += 1;
                same_ranks += usize::from(single.rank == double.rank);
                same_verdicts += usize::from((single.rank <= 45) == (double.rank <= 45));
            }
        }
    }
    assert!(100 * same_ranks >= 99 * cells && 1000 * same_verdicts >= 999 * cells, "{same_ranks} of {cells}");
}

#[test]
fn an_omega_far_from_the_data_is_ranked_as_in_double_precision() {
    let sample = simulated(&params(1, &[0.1, 0.2, 0.7]), 252, 3);
    let models = [(1, vec![0.1], Start::Data), (1, vec![0.1, 0.6], Start::Data), (1, vec![0.1, 0.6], Start::Zero)];
    for (p, rest, start) in models {
        let thetas: Vec<Params> =
            (-30..=30).map(|power| params(p, &[&[10f64.powi(power)], &rest[..]].concat())).collect();
        for &statistic in Statistic::ALL {
            let scope = Scope::new(252, 50, statistic, 1).unwrap().with_start(start);
            let [single, double] = [FASTEST, DOUBLE].map(|route| outcomes_in(&scope, &sample, &thetas, route));
            for ((theta, single), double) in thetas.iter().zip(single).zip(double) {
                assert!(single.rank.abs_diff(double.rank) <= 1, "{:?} {start} {statistic}", theta.theta());
            }
        }
    }
}

/// A name, a sample, and a lattice's side and ranges.
type HardCase = (&'static str, Sample, usize, [f64; 2], [f64; 2]);

fn hard_cases() -> [HardCase; 7] {
    let usual = params(1, &[0.05, 0.1, 0.85]);
    let mut spiked = simulated(&usual, 252, 4).returns;
    spiked[100] = 20.0;
    [
        ("a year", simulated(&usual, 252, 4), 64, [0.0, 1.0], [0.0, 1.0]),
        ("n = 25,000", simulated(&usual, 25_000, 4), 20, [0.085, 0.115], [0.83, 0.87]),
        ("α near 0", simulated(&params(1, &[1.0, 0.0, 0.0]), 252, 4), 48, [0.0, 0.01], [0.0, 1.0]),
        // From the least α that single precision is given at this length.
        ("α near 0, long", simulated(&params(1, &[0.5, 0.02, 0.5]), 25_000, 4), 20, [0.0159, 0.03], [0.0, 0.9]),
        ("α + β near 1", simulated(&params(1, &[0.001, 0.03, 0.969]), 2500, 4), 32, [0.0, 0.05], [0.95, 1.0]),
        ("a 20-sigma outlier", Sample::new(&standardised(&spiked)).unwrap(), 48, [0.0, 1.0], [0.0, 1.0]),
        (
            "explosive",
            Sample::new(&simulate(&params(1, &[0.1, 0.7, 0.6]), &Noise::GAUSSIAN, 252, 0, 4).unwrap().returns).unwrap(),
            48,
            [0.3, 3.0],
            [0.3, 1.0],
        ),
    ]
}

fn assert_precisions_agree(scope: &Scope, sample: &Sample, thetas: &[Params], case: &str) {
    let [single, double] = [FASTEST, DOUBLE].map(|route| outcomes_in(scope, sample, thetas, route));
    let rounded = single.iter().zip(&double).filter(|(single, double)| single.excess != double.excess).count();
    let share = |same: fn(u16, u16) -> bool| {
        single.iter().zip(&double).filter(|(a, b)| same(a.rank, b.rank)).count() as f64 / thetas.len() as f64
    };
    let (ranks, verdicts) = (share(|a, b| a == b), share(|a, b| (a <= 90) == (b <= 90)));
    println!("{case}: {rounded} of {} rounded, same rank {ranks:.4}, same verdict {verdicts:.4}", thetas.len());
    assert!(rounded > 0 && double.iter().any(|outcome| outcome.rank < 100), "{case} tests nothing");
    assert!(ranks >= 0.99 && verdicts >= 0.999, "{case}");
}

#[test]
fn single_precision_agrees_with_double() {
    for (name, sample, side, alphas, betas) in hard_cases() {
        let symmetric = lattice(&sample, side, alphas, betas);
        let asymmetric = tilted(&symmetric);
        // The long series would take too long for both models.
        for thetas in [&symmetric, &asymmetric].into_iter().take(if sample.len() < 10_000 { 2 } else { 1 }) {
            for &statistic in Statistic::ALL {
                let scope = Scope::new(sample.len(), 100, statistic, 1).unwrap();
                assert_precisions_agree(&scope, &sample, thetas, &format!("{name}, {statistic}"));
            }
        }
    }
}

#[test]
fn single_precision_agrees_with_double_for_another_start() {
    for (name, sample, side, alphas, betas) in hard_cases() {
        let thetas = lattice(&sample, side / 2, alphas, betas);
        for statistic in [Statistic::Paper, Statistic::Whitened] {
            let scope = Scope::new(sample.len(), 100, statistic, 1).unwrap().with_start(Start::SampleVariance);
            assert_precisions_agree(&scope, &sample, &thetas, &format!("{name}, {statistic}"));
        }
    }
}

#[test]
fn single_precision_agrees_with_double_for_more_lags() {
    let truths = [
        params(2, &[0.1, 0.05, 0.15, 0.2, 0.5]),
        // Nearly GARCH(1,1), where G is nearly singular.
        params(2, &[0.05, 0.1, 0.02, 0.7, 0.13]),
        params(5, &[0.4, 0.1, 0.0, 0.2, 0.1, 0.2]),
    ];
    for (truth, (n, side)) in truths.iter().flat_map(|truth| [(truth, (252, 32)), (truth, (5000, 8))]) {
        let sample = Sample::new(&simulate(truth, &Noise::LOGISTIC, n, 1000, 4).unwrap().returns).unwrap();
        // A few standard errors either way, along α₁ and the last parameter.
        let near = |index: usize, step: usize| {
            (truth.values[index] + (step as f64 / side as f64 - 0.5) * 3.0 / (n as f64).sqrt()).max(0.0)
        };
        let last = truth.model.dim() - 1;
        let theta = |cell: usize| truth.with(1, near(1, cell % side)).with(last, near(last, cell / side));
        let thetas: Vec<Params> = (0..side * side).map(theta).collect();
        for statistic in [Statistic::Paper, Statistic::Whitened, Statistic::Likelihood] {
            let scope = Scope::new(n, 100, statistic, 1).unwrap();
            assert_precisions_agree(&scope, &sample, &thetas, &format!("{:?}, n = {n}, {statistic}", truth.theta()));
        }
    }
}

/// Over a box of α, γ and β, with any ω.
fn egarch_lattice(side: usize, low: [f64; 3], high: [f64; 3]) -> Vec<Params> {
    let at = |axis: usize, i: usize| low[axis] + (high[axis] - low[axis]) * ((i % side) as f64 + 0.5) / side as f64;
    (0..side.pow(3)).map(|i| egarch([0.0, at(0, i), at(1, i / side), at(2, i / side / side)])).collect()
}

fn with_fitted_omegas(sample: &Sample, thetas: &[Params]) -> Vec<Params> {
    let omegas = fitted_omega::fitted_omegas(sample, Start::Data, thetas);
    thetas.iter().zip(omegas).filter_map(|(theta, omega)| Some(theta.with_omega(omega?))).collect()
}

#[test]
fn egarchs_fitted_omega_is_that_of_plain_bisection() {
    let sample = simulated(&egarch([-0.12, 0.15, -0.1, 0.95]), 500, 1);
    let thetas = egarch_lattice(7, [0.0, -0.5, 0.0], [0.7, 0.5, 1.0]);
    let (mut both, mut by_bisection) = (0, 0);
    for (theta, found) in thetas.iter().zip(fitted_omega::fitted_omegas(&sample, Start::Data, &thetas)) {
        let in_model = |&omega: &f64| !sample.runs_away(&theta.with_omega(omega), Start::Data);
        let wanted = plain::fitted_omega::fitted_omega(&sample, Start::Data, theta).filter(in_model);
        both += usize::from(found.zip(wanted).is_some_and(|(found, wanted)| (found - wanted).abs() < 1e-6));
        by_bisection += usize::from(wanted.is_some());
        let mean_square = found.map(|omega| sample.residual_mean_square(&theta.with_omega(omega), Start::Data));
        assert!(mean_square.is_none_or(|mean_square| (mean_square - 1.0).abs() < 1e-6), "{theta:?}");
    }
    assert!(both > 250 && both == by_bisection, "{both} of {by_bisection}");
}

#[test]
fn egarch_gets_the_same_outcomes_on_any_lanes_and_in_any_batch() {
    let sample = simulated(&egarch([-0.12, 0.15, -0.1, 0.95]), 103, 3);
    // Some of these run away.
    let thetas: Vec<Params> = egarch_lattice(5, [0.0, -1.0, 0.0], [1.0, 1.0, 1.0]);
    let thetas: Vec<Params> = thetas.iter().map(|theta| theta.with_omega(-0.8 * theta.shock_weight())).collect();
    for &statistic in Statistic::ALL {
        let scope = Scope::new(103, 51, statistic, 1).unwrap();
        let fastest = outcomes_in(&scope, &sample, &thetas, FASTEST);
        assert!(fastest.contains(&Outcome::OUTSIDE) && outcomes_in(&scope, &sample, &thetas, PORTABLE) == fastest);
        for (theta, fastest) in thetas.iter().zip(fastest) {
            assert_eq!(scope.outcomes(&sample, &[*theta], StoppingRule::Never), [fastest]);
            assert_eq!(fastest == Outcome::OUTSIDE, sample.runs_away(theta, Start::Data), "{theta:?}");
        }
    }
}

#[test]
fn single_precision_agrees_with_double_for_egarch() {
    let truth = egarch([-0.12, 0.15, -0.1, 0.97]);
    let mut spiked = simulated(&truth, 252, 4).returns;
    spiked[100] = -20.0;
    let whole = ([0.0, -0.5, 0.0], [0.6, 0.3, 1.0]);
    for (name, sample, side, (low, high)) in [
        ("a year", simulated(&truth, 252, 4), 14, whole),
        ("a 20-sigma outlier", Sample::new(&standardised(&spiked)).unwrap(), 14, whole),
        ("no clustering", simulated(&params(1, &[1.0, 0.0, 0.0]), 252, 4), 12, ([0.0, -0.01, 0.0], [0.01, 0.01, 1.0])),
        ("n = 25,000", simulated(&truth, 25_000, 4), 6, ([0.135, -0.11, 0.965], [0.165, -0.09, 0.975])),
    ] {
        let thetas = with_fitted_omegas(&sample, &egarch_lattice(side, low, high));
        for &statistic in Statistic::ALL {
            let scope = Scope::new(sample.len(), 100, statistic, 1).unwrap();
            assert_precisions_agree(&scope, &sample, &thetas, &format!("{name}, {statistic}"));
        }
    }
}

#[test]
fn an_overflow_ties_and_is_settled_by_the_tie_break() {
    let tie_break = TieBreak(vec![2, 0, 3, 1]);
    assert_eq!(tie_break.outcome([f64::NAN, f64::INFINITY, f64::NAN, 1.0]).rank, 3);
    assert_eq!(tie_break.outcome([1.0, f64::NAN, 1.0, 1.0]).rank, 2);
}

#[test]
fn stopping_early_changes_no_rank_and_needs_no_help_from_the_batch() {
    let sample = simulated(&params(1, &[0.05, 0.1, 0.85]), 2000, 5);
    let (scope, thetas) =
        (Scope::new(2000, 100, Statistic::Likelihood, 1).unwrap(), lattice(&sample, 16, [0.0, 0.4], [0.4, 1.0]));
    let [full, quick] =
        [StoppingRule::Never, StoppingRule::WhenFar].map(|stopping| scope.outcomes(&sample, &thetas, stopping));
    let stopped = full.iter().zip(&quick).filter(|(full, quick)| full.excess != quick.excess).count();
    assert!(
        stopped > thetas.len() / 4 && full.iter().zip(&quick).all(|(full, quick)| full.rank == quick.rank),
        "{stopped}"
    );
    assert!(
        thetas
            .iter()
            .zip(&quick)
            .all(|(theta, quick)| scope.outcomes(&sample, &[*theta], StoppingRule::WhenFar) == [*quick])
    );
}
