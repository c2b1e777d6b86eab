"""The confidence region."""

from __future__ import annotations

from dataclasses import dataclass
from math import nan
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._analysis import Analysis
from ._checks import Check, advice, as_arguments, checks_of, first_failure, warn_of_failures
from ._dates import Day
from ._display import Display
from ._forecast import Forecast, forecast_of
from ._optional import needing
from ._options import Clock, Guarantee, Kind, Mean, Model, Options, ReturnType, RiskOptions, Side, Statistic, m_and_r
from ._progress import Progress
from ._result import Result, fields_of
from ._sample import Returns, Sample

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

Range: TypeAlias = tuple[float, float] | None

CELL = [("alpha", float), ("beta", float), ("rank", int), ("inside", bool), ("width", float), ("height", float)]


@dataclass(frozen=True, repr=False, eq=False)
class Region(Result):
    """All the parameters that the data allow. Each range is (least, greatest), or None if the region is empty."""

    alpha: Range
    """α as it showed in this sample. Under GJR it is α + γ/2."""
    beta: Range
    tilt: Range
    """Under GJR, γ/(2α + γ): from −1, where only rises move volatility, to 1, where only falls do."""
    gamma: Range
    """Under EGARCH. It is below 0 where falls raise volatility more than rises do."""
    persistence: Range
    """The long-run α + β, which is approximate. Under EGARCH it is β."""
    half_life: Range
    """The steps in which a shock's effect halves, over that range. It is infinite from a persistence of 1."""
    relative_area: float
    """The share of the triangle α + β < 1 that the region covers, or under EGARCH of the unit square."""
    best_p_value: float
    """Of the most plausible θ that was tested. For an empty region it tells how near the miss was."""
    promise: str
    """What the level holds for."""
    findings: list[str]
    """What else the region says, and what to bear in mind about the estimates."""
    checks: tuple[Check, ...]
    """All five, in the order of repair."""
    _summary: dict[str, Any]
    guarantee: Guarantee | None = None
    """How sure the level is for α and β together, if the model is right. An earlier release's pickle has None."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        """An earlier release pickled the remedy for an empty region as the flags of the `scope` command."""
        flags = state["_summary"].get("remedy") or []
        changes = [(flag.removeprefix("--"), text) for flag, text in zip(flags[::2], flags[1::2], strict=True)]
        state["_summary"].setdefault("changes", changes)
        vars(self).update(state)

    def contains(self, alpha: float, beta: float) -> bool:
        """Whether the map's cell at this point is in the region. Under GJR, alpha is α + γ/2.

        The cell has an ω of its own. To test a whole fit, use `test`.
        """
        return self._analysis.region().contains(alpha, beta)

    def cells(self) -> NDArray[np.void]:
        """The cells that were tested, as a structured array: alpha, beta, rank, inside, width and height."""
        return np.array(self._analysis.region().cells(), dtype=CELL)

    def plot(self, ax: Axes | None = None, *, colorbar: bool = True) -> Axes:
        """Draws the map on these matplotlib Axes, or on new ones, and returns them."""
        with needing("matplotlib", "plot()"):
            from ._plot import draw
        is_doubted = any(check.failed for check in self.checks)
        return draw(self._analysis.region().map(), self._analysis.options, is_doubted, ax, colorbar)

    def forecast(
        self,
        *,
        tail: float = 0.05,
        horizon: int = 1,
        side: Side = "loss",
        amount: float | None = None,
        progress: Progress = False,
    ) -> Forecast:
        """Gives what the function `forecast` does, without searching for the region again."""
        return self._forecast(self._analysis.with_risk(RiskOptions(tail, side, horizon, amount), progress), progress)

    def _forecast(self, analysis: Analysis, progress: Progress) -> Forecast:
        return forecast_of(analysis, self._doubts(), self._description(), progress)

    def _doubts(self) -> list[str]:
        on_checks = first_failure(self.checks) or self._summary["check_line"]
        return [advice(as_arguments(dict(self._summary["changes"] or ()))), on_checks]

    def _description(self) -> list[str]:
        return str(self._summary["description"]).splitlines()

    def _display(self) -> Display:
        sentences = [*self._warning_lines(), *self._doubts(), self.promise]
        return Display(self.answer, sentences, self._summary["table"], [*self.findings, *self._description()])

    def _frame(self) -> pd.DataFrame:
        import pandas as pd

        rows = {
            row["name"]: [*(row["range"] or (nan, nan)), row["estimate"], row["std_error"], row["is_cut_off"]]
            for row in self._summary["quantities"]
        }
        frame = pd.DataFrame.from_dict(rows, "index", columns=["low", "high", "estimate", "std_error", "cut_off"])
        return frame.astype({"std_error": float}).rename_axis("quantity")


def region(
    returns: Returns,
    *,
    model: Model = "garch",
    level: float = 0.9,
    m: int | None = None,
    seed: int = 1,
    mean: Mean = "constant",
    clock: Clock = "none",
    kind: Kind | None = None,
    return_type: ReturnType | None = None,
    since: Day | None = None,
    statistic: Statistic = "likelihood",
    beyond: bool = True,
    grid: int | None = None,
    threads: int | None = None,
    progress: Progress = False,
) -> Region:
    """The confidence region for α and β, with the checks of the model. A failed check gives a CheckWarning.

    Args:
        returns: A list, an array or a Series, oldest first; or the path of a file that `read` understands.
        model: GARCH(1,1), or a model in which falls and rises differ.
        level: How often the region is to hold the truth.
        m: How many orderings are compared. By default it is the least from 100 up that allows the level.
        seed: Fixes all random draws.
        mean: "ar1" takes off a mean that follows the last return.
        clock: A cycle in the returns' size to divide out. It needs dates.
        kind: What the values are. By default they are returns or amounts, and their name, size and dates tell the
            unit. A DataWarning names any other unit that is plausible.
        return_type: "simple" for returns such as those of pct_change(). By default their name tells, or else they
            are taken for log returns. It matters for the risk figures alone.
        since: The first day to keep, as "2014-01-31".
        statistic: What is ranked. The default gives the sharpest region, and "paper" that of Csáji (2016).
        beyond: Whether α + β ≥ 1 is searched too, as the promise needs.
        grid: Cells a side, all of them tested. By default the work goes where the picture changes.
        threads: By default one for each core. The result does not depend on it.
        progress: True to show it, or a function that is called with what is finished and the total.
    """
    options = Options(model, *m_and_r(level, m), seed, statistic, mean, clock, beyond, grid, threads)
    return _searched(Analysis(Sample.of(returns, kind, return_type, since), options), progress)


def forecast(
    returns: Returns,
    *,
    tail: float = 0.05,
    horizon: int = 1,
    side: Side = "loss",
    amount: float | None = None,
    model: Model = "garch",
    level: float = 0.9,
    m: int | None = None,
    seed: int = 1,
    mean: Mean = "constant",
    clock: Clock = "none",
    kind: Kind | None = None,
    return_type: ReturnType | None = None,
    since: Day | None = None,
    grid: int | None = None,
    threads: int | None = None,
    progress: Progress = False,
) -> Forecast:
    """The value at risk and the expected shortfall, each with its range over the region.

    Args:
        tail: The chance of a return beyond the value at risk.
        horizon: The figures are for the total of so many returns, from 1 to 250.
        side: "gain" for the upper tail.
        amount: What is held, to give the figures in money too.

    The other arguments are those of `region`. By default m is large enough for r to be 2, as the range needs.
    """
    risk, (m, r) = RiskOptions(tail, side, horizon, amount), m_and_r(level, m, least_r=2)
    options = Options(model, m, r, seed, mean=mean, clock=clock, grid=grid, threads=threads, risk=risk)
    analysis = Analysis(Sample.of(returns, kind, return_type, since), options)
    return _searched(analysis, progress)._forecast(analysis, progress)


def _searched(analysis: Analysis, progress: Progress) -> Region:
    summary = analysis.region(progress).summary()
    checks = checks_of(summary["checks"])
    warn_of_failures(checks)
    return Region(analysis, _summary=summary, **fields_of(Region, summary | {"checks": checks}))
