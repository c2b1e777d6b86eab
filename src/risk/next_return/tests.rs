use super::Forecaster;
use super::filtered::allowed_quantiles;
use super::rule::{Rule, binomial_p_values};
use crate::field::testing::*;
use crate::field::{Criterion, Emptiness, Site, Summary, TestedCell, Window, scale_allowance};
use crate::garch::{Coordinate, Params, Start};
use crate::inference::{Scope, Statistic, StoppingRule};
use crate::support::testing::{get, reference_vectors, sharp_cases};

#[test]
fn both_allowances_match_the_reference_vectors() {
    let (_, sample) = reference_vectors();
    for (theta, case) in sharp_cases() {
        // Rank 41 of 100 has the p-value 0.6, and r = 10 the cut 0.105.
        let outcome =
            Scope::new(60, 100, Statistic::Likelihood, 1).unwrap().outcomes(&sample, &[theta], StoppingRule::Never)[0];
        let factor = scale_allowance(outcome.scale_error.into(), 41, 100, 10);
        assert!((factor / get::<f64>(&case["scale_allowance"], "factor") - 1.0).abs() < 1e-6, "{case}");

        let found =
            allowed_quantiles(&sample, &theta, Start::Data, &binomial_p_values(60, 0.2), 0.02045 / 0.6, None).unwrap();
        let expected: [f64; 2] = get(&case["quantile_allowance"], "range");
        assert!((0..2).all(|end| (found[end] / expected[end] - 1.0).abs() < 1e-10), "{found:?} in {case}");
    }
}

/// Each rank has the chance 1/m, and loses the true quantile with a chance of at most its need.
#[test]
fn the_quantile_rule_spends_exactly_r_over_m() {
    for (m, r) in [(100, 10), (100, 5), (20, 2), (100, 1), (1000, 100), (10, 9)] {
        let lost: f64 = (1..=m).map(|rank| Rule::new(m, r).need(rank).min(1.0)).sum();
        assert!((lost - r as f64).abs() < 1e-9, "{m}, {r}: {lost}");
    }
    // Fisher's own rule asks for 0.02045 beside a p-value of 1.
    assert!(Rule::new(100, 10).need(1) > 0.02045);
}

/// The rank is jagged in θ, so a finer search can always find a little more. Half a per cent is what the docs promise.
#[test]
fn under_gjr_the_value_at_risk_reaches_the_ends_of_a_dense_grid() {
    for returns in [sample("sp500-2014"), sample("eurusd-2020-2024")[..300].to_vec()] {
        let plane = gjr_map(Coordinate::USUAL_AXES);
        let (evaluator, rule) = (sharp(&returns, plane, 100), Rule::new(100, 10));
        let search = search(&evaluator, None, 1);
        let around = Summary::of(&search).bounds.unwrap().padded().within(&Window::UNIT);
        let site = |k: usize| Site {
            point: around.cell_centre(32, [k % 32, k / 32 % 32]),
            hints: [(k / 1024) as f32 / 10.0 - 1.0; 2],
        };
        let sites: Vec<Site> = (0..21 * 1024).map(site).collect();
        let cells = sites.iter().zip(own_cells(&evaluator, &Criterion::AtGivenHidden, &sites));
        let mut kept: Vec<TestedCell> =
            cells.map(|(site, cell)| TestedCell { point: site.point, size: [0.0; 2], cell }).collect();
        kept.retain(|tested| tested.cell.is_inside(rule.greatest_rank()));
        assert!(rule.greatest_rank() > 90 && kept.iter().any(|tested| tested.cell.rank > 90));

        let forecaster = Forecaster::new(&search, kept[0].theta(&plane).unwrap());
        for tail in [0.05, 0.95] {
            let p_values = binomial_p_values(returns.len(), tail);
            let widened = |so_far, tested: &TestedCell| {
                let (theta, need) = (tested.theta(&plane).unwrap(), rule.need(tested.cell.rank as usize));
                allowed_quantiles(&evaluator.sample, &theta, Start::Data, &p_values, need, so_far)
            };
            let [low, high] = kept.iter().fold(None, widened).unwrap();
            let found = forecaster.forecast(&evaluator, tail).quantile;
            let is_reached =
                found.low.unwrap() < low + 0.005 * low.abs() && found.high.unwrap() > high - 0.005 * high.abs();
            assert!(is_reached, "{found:?} is short of {low} to {high}");
        }
    }
}

#[test]
fn an_empty_region_knows_its_best_rank_and_an_empty_range_says_so() {
    let evaluator = sharp(&sample("sp500-2014"), garch_map(), 100);
    for (best, is_empty) in [(91, false), (100, true)] {
        let (search, _) = made_up_search(garch_map(), |theta| if theta.persistence() < 0.2 { best } else { 100 });
        let summary = Summary::of(&search);
        assert_eq!((summary.emptiness, summary.best_rank), (Some(Emptiness::AllRejected), Some(best)));
        let quantile = Forecaster::new(&search, Params::garch11(0.1, 0.1, 0.8)).forecast(&evaluator, 0.05).quantile;
        assert_eq!((quantile.empty, quantile.low.is_none()), (is_empty, is_empty));
    }
}
