//! Is a fit from elsewhere in the region?

use serde::Serialize;

use super::options::{Options, own_unit};
use crate::analysis::checks::{Check, Diagnosis};
use crate::analysis::own_fit::{Assessment, OwnFit};
use crate::garch::Params;
use crate::garch::filter::Sample;
use crate::garch::t_estimate::t_estimate;
use crate::present::wording;
use crate::series::Series;
use crate::support::error::Result;

/// The test of one θ, with the checks of its model.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FitTest {
    /// From 1, the most plausible, to m.
    pub rank: usize,
    /// The share of the m statistics that are at least as large as the data's.
    pub p_value: f64,
    /// Whether θ is in the region of level 1 − r/m.
    pub is_inside: bool,
    /// The variance equation that was tested.
    pub equation: String,
    /// The verdict in words, with the cause of a rejection where that is known.
    pub answer: String,
    /// As in [`Region::checks`](super::Region::checks). If one fails, the level may not hold.
    pub checks: Vec<Check>,
}

/// Tests a θ of any model and order, with ω for the returns in their own unit. θ's model stands in for
/// [`Options::model`].
///
/// # Errors
/// If an option is out of its range, if the series does not allow an adjustment, or if θ gives it no finite variances.
pub fn test_fit(series: &Series, theta: &Params, options: &Options) -> Result<FitTest> {
    let (settings, data) = Options { model: theta.model, ..options.clone() }.applied_to(series)?;
    let fit = OwnFit { theta: *theta, unit: Some(own_unit(series)), lookalikes: Vec::new() };
    // The caller knows the unit, so no other is suggested.
    let found = Assessment { likelier_unit: None, ..settings.assess(&data, &fit)? };
    let t_fit = t_estimate(&Sample::new(&data.returns)?, theta.model, options.start)?;
    Ok(FitTest {
        rank: found.verdict.rank,
        p_value: found.verdict.p_value(),
        is_inside: found.verdict.is_inside(settings.r),
        equation: theta.equation(4),
        answer: wording::assessment(&settings, &found),
        checks: Diagnosis::of(&data, &t_fit.params, options.start, settings.seed)?.checks(),
    })
}
