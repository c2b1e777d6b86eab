//! The rivals whose region for (α, β) is an ellipse around the QMLE.

use serde::{Deserialize, Serialize};

use super::failures::FitFailures;
use super::refits::{Refits, alpha_and_beta};
use crate::garch::estimator::{Estimator, Family};
use crate::garch::filter::Sample;
use crate::garch::{Model, Params, Start};
use crate::inference::method::Covariance;
use crate::inference::rank::Outcome;
use crate::numeric::sorting::sort_by;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Ellipse {
    centre: [f64; 2],
    /// Var α, Cov(α, β), Var β.
    covariance: [f64; 3],
    law: DistanceLaw,
}

/// The law of the truth's squared distance from the centre.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
enum DistanceLaw {
    ChiSquare2,
    ChiSquare3,
    /// The refits' own, ascending.
    Empirical(Vec<f64>),
}

fn chi_square_3_cdf(x: f64) -> f64 {
    libm::erf((x / 2.0).sqrt()) - (2.0 * x / std::f64::consts::PI).sqrt() * libm::exp(-x / 2.0)
}

fn chi_square_3_quantile(probability: f64) -> f64 {
    let (mut low, mut high) = (0.0, 100.0);
    for _ in 0..60 {
        let middle = (low + high) / 2.0;
        if chi_square_3_cdf(middle) < probability { low = middle } else { high = middle }
    }
    low
}

impl Ellipse {
    fn new(centre: [f64; 2], covariance: [f64; 3]) -> Option<Self> {
        let [aa, ab, bb] = covariance;
        (aa > 0.0 && aa * bb - ab * ab > 1e-12 * aa * bb).then_some(Self {
            centre,
            covariance,
            law: DistanceLaw::ChiSquare2,
        })
    }

    /// From the (α, β) marginal of an asymptotic covariance.
    pub fn asymptotic(
        sample: &Sample,
        family: Family,
        start: Start,
        kind: Covariance,
        failures: &mut FitFailures,
    ) -> Option<Self> {
        let (family, law) = match kind {
            Covariance::Sandwich => (family, DistanceLaw::ChiSquare2),
            Covariance::Paper => (Family::All(Model::GARCH11), DistanceLaw::ChiSquare3),
        };
        let estimator = Estimator::new(sample, family, start);
        let minimum = estimator.minimum();
        let covariance = match kind {
            Covariance::Sandwich => estimator.covariance(&minimum),
            Covariance::Paper => estimator.information_covariance(&minimum),
        };
        let ellipse = covariance.and_then(|covariance| {
            let (alpha, beta) = (covariance.dim - 2, covariance.dim - 1);
            let marginal = [covariance[alpha][alpha], covariance[alpha][beta], covariance[beta][beta]];
            Some(Self { law, ..Self::new(alpha_and_beta(&estimator.params(&minimum)), marginal)? })
        });
        failures.count_fit(minimum.converged);
        failures.singular_covariances += usize::from(ellipse.is_none());
        ellipse
    }

    /// The shape of the refits' covariance, around the data's own estimate.
    pub fn of_refits(refits: &Refits, failures: &mut FitFailures) -> Option<Self> {
        let (points, count) = (&refits.points, refits.points.len() as f64);
        let middle = [0, 1].map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / count);
        let covariance_of = |i: usize, j: usize| {
            points.iter().map(|point| (point[i] - middle[i]) * (point[j] - middle[j])).sum::<f64>() / count
        };
        let covariance = [covariance_of(0, 0), covariance_of(0, 1), covariance_of(1, 1)];
        let ellipse = Self::new(refits.estimate, covariance);
        failures.singular_covariances += usize::from(ellipse.is_none());
        ellipse.map(|ellipse| {
            let mut distances: Vec<f64> = refits.points.iter().map(|&refit| ellipse.distance(refit)).collect();
            sort_by(&mut distances, f64::total_cmp);
            Self { law: DistanceLaw::Empirical(distances), ..ellipse }
        })
    }

    fn distance(&self, [alpha, beta]: [f64; 2]) -> f64 {
        let ([aa, ab, bb], a, b) = (self.covariance, alpha - self.centre[0], beta - self.centre[1]);
        (bb * a * a - 2.0 * ab * a * b + aa * b * b) / (aa * bb - ab * ab)
    }

    /// The squared distance out to which points have rank m − r or less.
    fn reach(&self, m: usize, r: usize) -> f64 {
        match &self.law {
            DistanceLaw::ChiSquare2 => -2.0 * libm::log(r as f64 / m as f64),
            DistanceLaw::ChiSquare3 => chi_square_3_quantile(1.0 - r as f64 / m as f64),
            DistanceLaw::Empirical(distances) => {
                distances[((m - r) * (distances.len() + 1)).div_ceil(m).clamp(1, distances.len()) - 1]
            }
        }
    }

    fn rank(&self, distance: f64, m: usize) -> usize {
        let of_probability = |probability: f64| ((probability * m as f64).ceil() as usize).clamp(1, m);
        match &self.law {
            DistanceLaw::ChiSquare2 => of_probability(1.0 - libm::exp(-distance / 2.0)),
            DistanceLaw::ChiSquare3 => of_probability(chi_square_3_cdf(distance)),
            DistanceLaw::Empirical(distances) => match distances.partition_point(|&refit| refit < distance) {
                all if all == distances.len() => m,
                nearer => 1 + nearer * m / (distances.len() + 1),
            },
        }
    }

    /// A closed polygon around the region, cut to the triangle α, β ≥ 0, α + β ≤ 1. Going `beyond` that, β ≤ 1 is the limit.
    pub fn outline(&self, m: usize, r: usize, beyond: bool) -> Vec<[f64; 2]> {
        let ([aa, ab, bb], radius) = (self.covariance, self.reach(m, r).sqrt());
        let corner = |step: u32| {
            let (sin, cos) = libm::sincos(f64::from(step) * std::f64::consts::TAU / 360.0);
            let offset = [aa.sqrt() * cos, ab / aa.sqrt() * cos + (bb - ab * ab / aa).sqrt() * sin];
            [0, 1].map(|i| self.centre[i] + radius * offset[i])
        };
        let top: fn([f64; 2]) -> f64 = if beyond { |p| 1.0 - p[1] } else { |p| 1.0 - p[0] - p[1] };
        let sides = [|p: [f64; 2]| p[0], |p: [f64; 2]| p[1], top];
        sides.into_iter().fold((0..=360).map(corner).collect(), clipped)
    }

    /// The area within its [outline](Self::outline), as a share of the triangle's.
    pub fn relative_area(&self, m: usize, r: usize, beyond: bool) -> f64 {
        let twice_the_area = |edge: &[[f64; 2]]| edge[0][0] * edge[1][1] - edge[1][0] * edge[0][1];
        self.outline(m, r, beyond).windows(2).map(twice_the_area).sum::<f64>().abs()
    }
}

/// The part of a closed convex polygon where `depth` is not negative (Sutherland–Hodgman).
fn clipped(polygon: Vec<[f64; 2]>, depth: fn([f64; 2]) -> f64) -> Vec<[f64; 2]> {
    let mut kept = Vec::new();
    for edge in polygon.windows(2) {
        let (from, to) = (depth(edge[0]), depth(edge[1]));
        kept.extend((from >= 0.0).then_some(edge[0]));
        kept.extend(
            (from * to < 0.0).then(|| [0, 1].map(|i| edge[0][i] + (edge[1][i] - edge[0][i]) * from / (from - to))),
        );
    }
    kept.extend(kept.first().copied());
    kept
}

/// θ's rank on the scale 1..=m. Without an ellipse everything is rejected.
pub fn outcome(ellipse: Option<&Ellipse>, theta: &Params, m: usize) -> Outcome {
    let Some(ellipse) = ellipse else { return Outcome::new(m, f64::INFINITY) };
    let distance = ellipse.distance(alpha_and_beta(theta));
    Outcome::new(ellipse.rank(distance, m), distance)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::inference::rivals::refits::REFITS;

    #[test]
    fn the_outline_the_area_and_the_ranks_describe_one_region() {
        let circle = Ellipse::new([0.0, 0.3], [0.0025, 0.0, 0.0025]).unwrap();
        let chi_square_90 = 4.60517;
        let half_disc = std::f64::consts::PI * 0.0025 * chi_square_90 / 2.0;
        assert!((circle.relative_area(100, 10, false) / (half_disc / 0.5) - 1.0).abs() < 1e-3);

        let points = (0..REFITS).map(|i| [0.3 + 0.1 * (i as f64).sin(), 0.3 + 0.05 * (i as f64 * 0.7).cos()]).collect();
        let refits = Refits { estimate: [0.3, 0.3], points, ..Default::default() };
        let bootstrap = Ellipse::of_refits(&refits, &mut FitFailures::default()).unwrap();
        assert_eq!(refits.points.iter().filter(|&&p| bootstrap.rank(bootstrap.distance(p), 100) <= 90).count(), 450);
        let shadow = Ellipse { law: DistanceLaw::ChiSquare3, ..circle.clone() };
        assert!((shadow.reach(100, 10) - 6.251389).abs() < 1e-6);
        for ellipse in [circle, shadow, bootstrap] {
            let reach = ellipse.reach(100, 10);
            assert!(ellipse.rank(reach * 0.999_999, 100) <= 90 && ellipse.rank(reach * 1.000_001, 100) > 90);
        }
    }

    #[test]
    fn a_singular_covariance_is_counted() {
        let (refits, mut failures) =
            (Refits { points: vec![[0.1, 0.0], [0.2, 0.0]], ..Default::default() }, FitFailures::default());
        assert_eq!(Ellipse::of_refits(&refits, &mut failures), None);
        assert_eq!(failures.singular_covariances, 1);
    }
}
