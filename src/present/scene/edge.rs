//! The smooth curve at which the model ends. A grid can only show it as a staircase.

use serde::{Deserialize, Serialize};

use crate::field::{Picture, Point, Problem, Space, outline};
use crate::garch::filter::Sample;
use crate::garch::{Coordinate, Model, Params, Start};

/// The curve is computed at so many values of β. They crowd towards 1, where it bends most.
const POINTS: i32 = 64;
/// The `data` start needs one round for each point, and the others a few.
const MOST_ROUNDS: usize = 8;
/// Beyond any map.
const MOST_ALPHA: f64 = 20.0;

/// The model lies below it and to its left.
#[derive(Clone, Serialize, Deserialize)]
pub struct Edge {
    /// From left to right, and never rising.
    pub points: Vec<Point>,
    /// Whether no ω fits beyond it. Otherwise it is the line at which the persistence is 1.
    pub is_of_omega: bool,
}

impl Edge {
    /// None where the edge runs along an axis, or has no simple shape.
    pub fn of(Problem { space, returns, .. }: &Problem) -> Option<Self> {
        let (plane, model) = (&space.plane, space.plane.model()?);
        if space.is_stationary() {
            let (constant, [across, up]) =
                plane.persistence_form().filter(|(_, slopes)| slopes[0] * slopes[1] > 0.0)?;
            let on_line = |x: f64| [x, (1.0 - constant - across * x) / up];
            return Some(Self { points: vec![on_line(space.whole.low[0]), on_line(MOST_ALPHA)], is_of_omega: false });
        }
        let axis_of_alpha = plane.axis_of(Coordinate::Beta).and(plane.axis_of(Coordinate::Alpha))?;
        // With a start that shrinks with ω, a small enough ω always fits.
        if !model.specification().needs_positive_omega() || matches!(space.start, Start::Zero | Start::Omega) {
            return None;
        }
        let sample = Sample::new(returns).ok()?;
        let mut points = vec![[0.0, 1.0]];
        for step in 1..=POINTS {
            let ([last_alpha, _], beta) =
                (points[points.len() - 1], 1.0 - (f64::from(step) / f64::from(POINTS)).powi(2));
            points.push([most_alpha(&sample, model, space.start, beta).max(last_alpha), beta]);
        }
        if axis_of_alpha == 1 {
            points = points.into_iter().rev().map(|[alpha, beta]| [beta, alpha]).collect();
        }
        Some(Self { points, is_of_omega: true })
    }

    /// Its height at `x`.
    pub fn top(&self, x: f64) -> f64 {
        let after = self.points.partition_point(|point| point[0] <= x).clamp(1, self.points.len() - 1);
        let ([left, high], [right, low]) = (self.points[after - 1], self.points[after]);
        if x < right { high + (low - high) * (x - left).max(0.0) / (right - left) } else { low }
    }

    /// Whether a point is in the model, and stays so when it is moved by `depth` towards the edge.
    pub fn is_deeper(&self, [x, y]: Point, depth: [f64; 2]) -> bool {
        y + depth[1] <= self.top(x + depth[0])
    }

    /// Carries the top rank of each column on past the edge. Cut off along the curve, the picture then has no steps.
    pub fn filled_up_to(&self, mut picture: Picture) -> Picture {
        let [columns, rows] = picture.size;
        for column in 0..columns {
            let Some(last) = (0..rows).rfind(|&row| picture.rank([column, row]) > 0) else { continue };
            let (rank, top) = (picture.rank([column, last]), self.top(picture.point([column as f64 - 2.0, 0.0])[0]));
            for row in last + 1..rows {
                if picture.point([0.0, row as f64 - 2.0])[1] > top {
                    break;
                }
                picture.ranks[row * columns + column] = rank;
            }
        }
        picture
    }
}

/// The α at which even the least ω leaves the residuals a mean square of just 1. That mean is convex in GJR's tilt, so
/// it is greatest at one of the tilt's ends.
fn most_alpha(sample: &Sample, model: Model, start: Start, beta: f64) -> f64 {
    let omega = model.specification().omega_bracket(&model.specification().example(), sample.mean_square)[0];
    let at_asymmetry = |&asymmetry: &f64| {
        let mut alpha = 1.0 - beta;
        for _ in 0..MOST_ROUNDS {
            let mean_square = sample.residual_mean_square(&Params::at(model, omega, [alpha, asymmetry, beta]), start);
            alpha = f64::min(alpha * mean_square, MOST_ALPHA);
            if start == Start::Data || (mean_square - 1.0).abs() < 1e-4 {
                break;
            }
        }
        alpha
    };
    let asymmetries = if model.is_asymmetric() { &model.axis(Coordinate::Asymmetry).ends[..] } else { &[0.0] };
    asymmetries.iter().map(at_asymmetry).fold(0.0, f64::max)
}

/// The outline of a picture that is [filled up to](Edge::filled_up_to) the edge, if there is one. It ends there.
pub fn outline_within(picture: &Picture, cut: usize, space: &Space, edge: Option<&Edge>) -> Vec<Vec<Point>> {
    outline(picture, cut, &|point| space.admits(point) && edge.is_none_or(|edge| edge.is_deeper(point, [0.0; 2])))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::field::Site;
    use crate::field::testing::{garch_map, gjr_map, problem, sample};
    use crate::inference::Statistic;

    /// The test itself says where an ω fits, by a solver of its own.
    #[test]
    fn an_omega_fits_just_inside_the_curve_and_none_just_outside() {
        let swapped = gjr_map([Coordinate::Beta, Coordinate::Alpha]);
        for (plane, start) in [(garch_map(), Start::Data), (garch_map(), Start::SampleVariance), (swapped, Start::Data)]
        {
            let evaluator = problem(&sample("sp500-2007-2008"), Space::map(plane, true, start), Statistic::Paper, 10);
            let edge = Edge::of(&evaluator.problem).unwrap();
            let fits = |point: Point| {
                let sites = [-1.0, 0.0, 1.0].map(|tilt| Site { point, hints: [tilt; 2] });
                evaluator.at_given_hidden(&evaluator.problem.space, &sites).iter().any(|cell| cell.rank > 0)
            };
            for x in if plane == swapped { [0.75, 0.85, 0.97] } else { [0.05, 0.2, 0.7] } {
                assert!(fits([x, edge.top(x) - 0.002]) && !fits([x, edge.top(x) + 0.002]), "{plane:?}, {start}, {x}");
            }
        }
    }
}
