"""The value at risk and the expected shortfall."""

from __future__ import annotations

from dataclasses import dataclass
from math import inf, isinf, isnan, nan
from typing import TYPE_CHECKING, Any

from ._analysis import Analysis
from ._checks import Check, checks_of, first_failure
from ._display import Display
from ._options import Guarantee
from ._progress import Progress, watching
from ._result import Result, fields_of
from ._warnings import CheckWarning, warn

if TYPE_CHECKING:
    import pandas as pd

LABELS = {
    "quantile": "Value at risk",
    "expected_shortfall": "Expected shortfall",
    "quantile_in_money": "Value at risk, in money",
    "expected_shortfall_in_money": "Expected shortfall, in money",
}


@dataclass(frozen=True)
class Figure:
    """An estimate with its confidence interval. A loss is negative."""

    estimate: float
    """By the QMLE. It is NaN if the tail is so rare that the data hold no such return."""
    low: float
    """An end is infinite if the data set no bound, and NaN if the region is empty."""
    high: float


@dataclass(frozen=True, repr=False, eq=False)
class Forecast(Result):
    """The risk figures for the total of the next returns, in the returns' own unit and with the mean added back.

    The level is proved only for the range of a one-step value at risk. The other ranges are approximate.
    """

    quantile: Figure
    """The value at risk."""
    expected_shortfall: Figure
    """The mean beyond it."""
    quantile_in_money: Figure | None
    """With an amount, the change in its value."""
    expected_shortfall_in_money: Figure | None
    mean: float
    volatility: float
    """The standard deviation of the sum."""
    gaussian_quantile: float
    """The textbook's value at risk, with normal noise."""
    findings: list[str]
    """The other figures in words."""
    promise: str
    """What the range of the value at risk holds for."""
    notes: str
    """What the figures are for, or how the simulated ranges are made."""
    checks: tuple[Check, ...]
    _doubts: list[str]
    _description: list[str]
    doubt: str | None = None
    """If the fit may have failed, the sentences that say so and give EWMA's figure. The answer begins with them."""
    moved: tuple[str, ...] = ()
    """The names of the figures whose estimate lay outside its range, and was moved into it."""
    guarantees: dict[str, Guarantee | None] | None = None
    """How sure each figure's interval is, by its name. An empty interval has None. So has a result that an earlier
    release pickled, in place of the dict."""

    def _figures(self) -> dict[str, Figure]:
        return {name: figure for name in LABELS if (figure := getattr(self, name))}

    def _display(self) -> Display:
        rows = [[LABELS[name], *map(_rounded, vars(figure).values())] for name, figure in self._figures().items()]
        # That the checks pass would only mislead beside a fit that may have failed.
        doubts = self._doubts[:-1] if self.doubt and not first_failure(self.checks) else self._doubts
        sentences = [*self._warning_lines(), *self.findings, *doubts, self.promise]
        table = [["A loss is negative", "Estimate", "Low", "High"], *rows]
        return Display(self.answer, sentences, table, [self.notes, *self._description])

    def _frame(self) -> pd.DataFrame:
        import pandas as pd

        rows = {name: vars(figure) for name, figure in self._figures().items()}
        return pd.DataFrame.from_dict(rows, "index").rename_axis("figure")


def forecast_of(analysis: Analysis, doubts: list[str], description: list[str], progress: Progress) -> Forecast:
    with watching(progress, "Simulating") as callback:
        found = analysis.region().forecast(callback)
    if found["doubt"]:
        warn(found["doubt"], CheckWarning)
    intervals = dict(
        zip(LABELS, [found["quantile"], found["expected_shortfall"], *(found["in_money"] or [])], strict=False)
    )
    own = {
        **{name: _figure(intervals[name]) if name in intervals else None for name in LABELS},
        "moved": tuple(name for name in ("quantile", "expected_shortfall") if found[name]["moved"]),
        "guarantees": {name: interval["guarantee"] for name, interval in intervals.items()},
        "checks": checks_of(found["checks"]),
    }
    return Forecast(analysis, _doubts=doubts, _description=description, **fields_of(Forecast, found | own))


def _figure(found: dict[str, Any]) -> Figure:
    estimate = nan if found["beyond_data"] else found["estimate"]
    if found["empty"]:
        return Figure(estimate, nan, nan)
    low, high = found["low"], found["high"]
    return Figure(estimate, -inf if low is None else low, inf if high is None else high)


def _rounded(value: float) -> str:
    """To three digits, as in the sentences."""
    if isnan(value):
        return "none"
    if isinf(value):
        return "unbounded"
    text = f"{value:#.3g}" if abs(value) < 99.95 else f"{float(f'{value:.3g}'):,.0f}"
    return text.replace("-", "−", 1) if value < 0 else text
