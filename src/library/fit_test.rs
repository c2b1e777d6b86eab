//! Is a fit from elsewhere in the region?

use serde::Serialize;

use super::input::{own_unit, prepared};
use crate::analysis::{Assessment, Data, Options, OwnFit, Unit, fit_and_check};
use crate::garch::{ModelKind, Order, Params};
use crate::present::wording;
use crate::present::wording::checks::{Check, checks};
use crate::printed_fits::PrintedFit;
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
    /// What in the data or the fit may distort the verdict.
    pub warnings: Vec<String>,

    statistic: f64,
    /// With ω for the returns as analysed.
    theta: Vec<f64>,
    /// Of the residuals.
    mean_square: f64,
    likelier_unit: Option<Unit>,
    /// Of a rejection.
    cause: Option<String>,
    fit: Option<Understood>,
}

/// A printed fit as it was read, with ω in its own unit.
#[derive(Debug, Clone, PartialEq, Serialize)]
struct Understood {
    model: ModelKind,
    order: Order,
    theta: Vec<f64>,
    unit: Unit,
    equation: String,
}

/// Tests a θ of any model and order, with ω for the returns in their own unit. θ's model stands in for
/// [`Options::model`].
///
/// # Errors
/// If an option is out of its range, if the series does not allow an adjustment, or if θ gives it no finite variances.
pub fn test_fit(series: &Series, theta: &Params, options: &Options) -> Result<FitTest> {
    let (options, data) = prepared(series, &for_model_of(theta, options))?;
    let fit = OwnFit { theta: *theta, unit: Some(own_unit(series)), lookalikes: Vec::new() };
    // The caller knows the unit, so no other is suggested.
    let found = Assessment { likelier_unit: None, ..options.assess(&data, &fit)? };
    FitTest::of(&options, &data, theta, &found).with_checks(&options, &data)
}

/// The same for a fit that [`read_fits`](crate::read_fits) has read. Its ω is taken in the likeliest unit, which the
/// answer names, unless the option `unit` is [set](Options::set).
///
/// ```
/// # let file = &include_bytes!("../../www/samples/sp500-2014.csv")[..];
/// let prices = scope_garch::read(file, &Default::default())?;
/// let fits = scope_garch::read_fits("omega 0.077 alpha 0.21 beta 0.64")?;
/// let found = scope_garch::test_printed_fit(&prices, &fits[0], &Default::default())?;
/// assert!(found.is_inside && found.answer.contains("per cent"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`test_fit`].
pub fn test_printed_fit(series: &Series, fit: &PrintedFit, options: &Options) -> Result<FitTest> {
    let (options, data) = prepared(series, &for_model_of(&fit.theta, options))?;
    FitTest::of_printed(&options, &data, fit)?.with_checks(&options, &data)
}

/// One θ is tested in no plane.
fn for_model_of(theta: &Params, options: &Options) -> Options {
    let Options { plane, axes, held, own_fit, .. } = Options::default();
    Options { model: theta.model, plane, axes, held, own_fit, ..options.clone() }
}

impl FitTest {
    /// With no checks yet. `theta` is as it was given.
    pub(crate) fn of(options: &Options, data: &Data, theta: &Params, found: &Assessment) -> Self {
        Self {
            rank: found.verdict.rank,
            p_value: found.verdict.p_value(),
            is_inside: found.verdict.is_inside(options.r),
            equation: theta.equation(4),
            answer: wording::assessment(options, found),
            checks: Vec::new(),
            warnings: [data.series.warnings.clone(), wording::fit_warnings(options, found)].concat(),
            statistic: found.verdict.statistic,
            theta: found.theta.theta().to_vec(),
            mean_square: found.mean_square,
            likelier_unit: found.likelier_unit,
            cause: wording::cause_of_rejection(options, found),
            fit: None,
        }
    }

    pub(crate) fn of_printed(
        options: &Options,
        data: &Data,
        fit @ PrintedFit { theta, .. }: &PrintedFit,
    ) -> Result<Self> {
        let found = options.assess(data, &OwnFit::printed(fit, options.unit))?;
        let mut test = Self::of(options, data, theta, &found);
        let (model, order, equation) = (theta.model.kind(), theta.model.order(), theta.equation(6));
        test.fit = Some(Understood { model, order, theta: theta.theta().to_vec(), unit: found.unit, equation });
        test.answer = wording::printed_fit(options, fit, Ok(&found));
        test.warnings.extend(fit.doubt().map(String::from));
        Ok(test)
    }

    fn with_checks(self, options: &Options, data: &Data) -> Result<Self> {
        let (_, diagnosis) = fit_and_check(data, options.model, options.start_for(data)?, options.seed)?;
        Ok(Self { checks: checks(data, Some(&diagnosis)), ..self })
    }
}
