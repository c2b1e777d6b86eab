//! From a series to a finished region, and all that is read off it.

use std::ops::ControlFlow;

use super::input::prepared;
use crate::analysis::{Analysis, Conclusion, Data, Estimate, Options, Remedy, RiskOptions, ranges};
use crate::field::band::VolatilityBand;
use crate::field::{Emptiness, Picture, PlaneKind, Summary, TestedCell, half_life, outline};
use crate::formats::{Settings, document};
use crate::garch::{Fit, Params};
use crate::inference::{Guarantee, Interval};
use crate::present::wording::checks::{self, Check};
use crate::present::wording::{self, RiskText, remedy};
use crate::risk::check_tail;
use crate::series::Series;
use crate::support::error::{Result, error};
use crate::support::progress::{Progress, Watcher};

/// A confidence region for (α, β), with ω fitted in each cell, unless the [options](Options::plane) name another
/// plane. A range is none if the region is empty, or if its plane lacks that quantity.
///
/// Its α is as it showed in this sample: if the sample's noise has mean square 1.1, a long-run 0.10 shows as 0.11. In
/// GJR it stands for α + γ/2. For that α and for β, with i.i.d. noise, the level is exact but for the unknown start and
/// mean; in GJR and EGARCH it is a lower bound.
pub struct Region {
    pub(crate) analysis: Analysis,
    /// What its report and its file record. Their options are those of the analysis.
    pub(super) settings: Settings,
}

/// One tested point of the map, which stands for the rectangle around it.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct MapCell {
    /// Its α and β, or whatever else is on the axes.
    pub centre: [f64; 2],
    /// Its width and height.
    pub size: [f64; 2],
    /// The θ that was tested there, for the centred and scaled returns.
    pub theta: Params,
    /// From 1, the most plausible, to m.
    pub rank: usize,
    /// Whether it is in the region.
    pub is_inside: bool,
}

/// The region for a series, whose returns are first centred and scaled.
///
/// `progress` is called on the calling thread, every few milliseconds of work. It cancels the work by breaking.
///
/// # Errors
/// Unless 0 < r < m ≤ 10,000, m·n is at most 20 million, the grid is from 2 to 1024 and the threads from 1 to 64; if the
/// model does not have the plane, or the plane not the method; if the series does not allow an adjustment; or if the work
/// is [cancelled](crate::ErrorKind::Cancelled).
pub fn analyse(
    series: &Series,
    options: &Options,
    mut progress: impl FnMut(Progress) -> ControlFlow<()>,
) -> Result<Region> {
    let (options, data) = prepared(series, options)?;
    let title = options.model.title();
    match options.plane {
        plane if plane == options.plane_in_use() => {}
        PlaneKind::Fitted => return Err(error!("A map needs one lag of each kind, which {title} does not have.")),
        plane => return Err(error!("{title} has no {plane} plane.")),
    }
    let estimate = options.estimate(&data)?;
    Region::search(Settings::of(options), data, estimate, &mut progress)
}

/// The same for bare returns, with no report of progress.
///
/// # Errors
/// As for [`Series::from_returns`] and [`analyse`].
pub fn region(returns: &[f64], options: &Options) -> Result<Region> {
    analyse(&Series::from_returns(returns)?, options, |_| ControlFlow::Continue(()))
}

/// The ranges.
impl Region {
    pub(crate) fn search(settings: Settings, data: Data, estimate: Estimate, watcher: Watcher) -> Result<Self> {
        Ok(Self { analysis: Analysis::run(settings.options.clone(), data, estimate, watcher)?, settings })
    }

    fn summary(&self) -> &Summary {
        self.analysis.summary()
    }

    fn range(&self, name: &str) -> Option<[f64; 2]> {
        let ranges = ranges(
            &self.analysis.search.problem.space,
            Some(self.summary()),
            self.estimate(),
            &self.analysis.estimate.drift,
        );
        ranges.iter().find(|range| range.name == name)?.interval.span()
    }

    /// The least and greatest α.
    pub fn alpha(&self) -> Option<[f64; 2]> {
        self.range("alpha")
    }

    /// The least and greatest β.
    pub fn beta(&self) -> Option<[f64; 2]> {
        self.range("beta")
    }

    /// How far the level can be relied on, for the pair on the two axes. None if it does not hold with these options.
    pub fn guarantee(&self) -> Option<Guarantee> {
        self.analysis.conclusion().promise().guarantee
    }

    /// In GJR, the least and greatest γ/(2α + γ): from −1, where only rises move volatility, to 1, where only falls do.
    pub fn tilt(&self) -> Option<[f64; 2]> {
        self.summary().asymmetry.filter(|_| !self.analysis.options.model.has_signed_asymmetry())
    }

    /// In EGARCH, the least and greatest γ. It is below 0 where falls raise volatility more than rises do.
    pub fn gamma(&self) -> Option<[f64; 2]> {
        self.summary().asymmetry.filter(|_| self.analysis.options.model.has_signed_asymmetry())
    }

    /// The least and greatest long-run α + β, with an approximate allowance for the size of this sample's shocks. In
    /// EGARCH it is β, which needs none. In GJR, γ counts with the share of the residuals' squares that comes from falls.
    pub fn persistence(&self) -> Option<[f64; 2]> {
        self.summary().long_run.map(|long_run| long_run.persistence)
    }

    /// The steps in which a shock's effect halves, over that range. Infinite from a persistence of 1.
    pub fn half_life(&self) -> Option<[f64; 2]> {
        self.persistence().map(|ends| ends.map(half_life))
    }

    /// The value at risk: the return that the next one falls below with the chance `tail`, in the returns' own unit.
    /// The estimate is by filtered historical simulation.
    ///
    /// Its confidence interval holds the truth with at least the region's level, if the mean and the start are known; here both are
    /// estimated. See [`Interval::empty`] and [`Interval::beyond_data`] for the cases in which it says less.
    ///
    /// # Errors
    /// Unless `tail` is between 0 and 1, and the region is ScoPe's in the fitted plane.
    pub fn quantile(&self, tail: f64) -> Result<Interval> {
        check_tail(tail)?;
        Ok(self.analysis.one_step(tail)?.quantile)
    }

    /// The share of the triangle α + β < 1 that the region covers, or in EGARCH of the unit square.
    pub fn relative_area(&self) -> f64 {
        self.summary().relative_area
    }

    /// Whether the region stays clear of α = 0, or in EGARCH of α = γ = 0.
    pub fn rules_out_no_clustering(&self) -> Option<bool> {
        self.summary().rules_out_no_clustering
    }

    /// Why the region is empty, if it is.
    pub fn emptiness(&self) -> Option<Emptiness> {
        self.summary().emptiness
    }

    /// The p-value of the most plausible θ that was tested. For an empty region it tells how near the miss was.
    pub fn best_p_value(&self) -> Option<f64> {
        self.analysis.conclusion().best_p_value()
    }
}

/// The map.
impl Region {
    /// Whether the cell that holds this point is in the region.
    pub fn contains(&self, alpha: f64, beta: f64) -> bool {
        self.analysis.search.at([alpha, beta]).is_some_and(|tested| tested.cell.is_inside(self.analysis.search.cut()))
    }

    /// The cells that were tested, with each split one replaced by its quarters. Those that are inside tile the region.
    /// Without a [grid](Options::grid), cells far from the region may go untested. The drift plane has no θ, and gives none.
    pub fn cells(&self) -> Vec<MapCell> {
        let search = &self.analysis.search;
        let public = |tested: TestedCell| {
            let (theta, rank) = (tested.theta(&search.problem.space.plane)?, tested.cell.rank as usize);
            Some(MapCell { centre: tested.point, size: tested.size, theta, rank, is_inside: rank <= search.cut() })
        };
        search.cells().into_iter().filter_map(public).collect()
    }

    /// The region's boundary, as paths of (α, β) with the region on their left. A path is closed unless the region
    /// reaches the end of the search.
    pub fn outline(&self) -> Vec<Vec<[f64; 2]>> {
        let (search, Summary { bounds, searched, .. }) = (&self.analysis.search, self.summary());
        let Some(bounds) = bounds else { return Vec::new() };
        let picture = Picture::of_search(search, None, bounds.padded().within(searched));
        outline(&picture, search.cut(), &|point| search.problem.space.admits(point))
    }
}

/// The estimate, and how well the model fits.
impl Region {
    /// The Gaussian quasi-maximum likelihood estimate, for the centred and scaled returns.
    pub fn estimate(&self) -> &Fit {
        &self.analysis.estimate.fit
    }

    /// The estimate that weighs large moves down as the `likelihood` statistic does, and on which its region is centred.
    /// It maximises a Student-t(7) likelihood, and is then scaled so that its residuals have mean square 1.
    pub fn t_estimate(&self) -> &Fit {
        &self.analysis.estimate.t_fit
    }

    /// The five checks of the t estimate's residuals, in the order of repair. If one fails, the promise may not hold.
    pub fn checks(&self) -> Vec<Check> {
        checks::checks(&self.analysis.data, self.analysis.diagnosis())
    }

    /// The first failure among them in one line, or else what their passing is worth.
    pub fn check_line(&self) -> Option<String> {
        self.analysis.diagnosis().map(|diagnosis| checks::line(&self.analysis.data, diagnosis))
    }

    /// For an empty region, the change to a model that may have one, unless a [check](Check::changes) already gives it.
    pub fn changes(&self) -> Option<Remedy> {
        self.analysis.conclusion().remedy()
    }

    /// The same as flags of the `scope` command.
    pub fn remedy(&self) -> Option<Vec<String>> {
        self.changes().as_ref().map(remedy::flags)
    }

    /// The fitted volatility and its forecast, with the band that the region spans.
    pub fn volatility_band(&self) -> VolatilityBand {
        self.analysis.volatility_band()
    }
}

/// The page's sentences, and its file. The wording may change from one release to the next.
impl Region {
    /// What was analysed, in two lines: the series with its adjustments, and then the model and the test.
    pub fn description(&self) -> String {
        let conclusion @ Conclusion { data, .. } = self.analysis.conclusion();
        format!("{}{}\n{}.", data.series.describe(), wording::adjustments(data), wording::design(conclusion))
    }

    /// What was learnt.
    pub fn answer(&self) -> String {
        wording::answer(self.analysis.conclusion())
    }

    /// What the level holds for, with these options.
    pub fn promise(&self) -> String {
        wording::promise(self.analysis.conclusion())
    }

    /// What else the region says: its pieces, its area, and what it rules out.
    pub fn findings(&self) -> Vec<String> {
        wording::findings(self.analysis.conclusion())
    }

    /// What to bear in mind about the estimates, such as why the QMLE lies outside the region.
    pub fn caveats(&self) -> Vec<String> {
        wording::caveats(&self.analysis)
    }

    /// The [quantile](Self::quantile) in words, with its promise.
    ///
    /// # Errors
    /// Unless `tail` is between 0 and 1, and at least 10⁻⁹ from both.
    pub fn describe_quantile(&self, tail: f64) -> Result<String> {
        // As in `quantile`, the tail is the chance of a return below it, for one step, whatever the risk options say.
        let options =
            &Options { risk: RiskOptions { tail, ..RiskOptions::default() }, ..self.analysis.options.clone() };
        options.validate()?;
        let text = RiskText::of_next_return(
            Conclusion { options, ..self.analysis.conclusion() },
            &self.analysis.one_step(tail)?,
        );
        Ok(format!("{} {}", text.answer, text.sentences.notes))
    }

    /// The whole analysis as `scope region --json` prints it. The page and `scope` can open it.
    pub fn to_json(&self) -> String {
        document::json(self.analysis.conclusion(), &self.settings)
    }
}

impl std::fmt::Debug for Region {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Region").field("alpha", &self.alpha()).field("beta", &self.beta()).finish_non_exhaustive()
    }
}
