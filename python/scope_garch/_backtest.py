"""How past forecasts of the value at risk would have fared."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._analysis import Analysis
from ._dates import Day
from ._display import Display
from ._options import Clock, Kind, Mean, Model, Options, ReturnType, RiskOptions, Side
from ._progress import Progress, watching
from ._result import Result, fields_of
from ._sample import Returns, Sample

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Standing:
    """How one way to forecast the value at risk fared."""

    breaches: int
    count_p_value: float
    """Of that count, by Kupiec's test in its exact binomial form."""
    bunching_p_value: float
    """Of the independence test. It is small if the breaches came in bunches."""
    loss: float
    """The mean pinball loss. A lower one is better."""
    traffic_light: str | None
    """Basel's "green", "yellow" or "red" for the last 250 days. It needs so many daily returns, and tail=0.01."""
    quantiles: NDArray[np.float64] = field(repr=False)
    """Its figure for each day."""
    is_breached: NDArray[np.bool_] = field(repr=False)


@dataclass(frozen=True, repr=False, eq=False)
class Backtest(Result):
    """Each day's value at risk from earlier days alone. A day is one step of the series, however long that is."""

    methods: dict[str, Standing]
    """Ours is "filtered" historical simulation. The textbook's are "gaussian", "ewma" and "historical"."""
    returns: NDArray[np.float64]
    """The returns of the days that were tested, which are all those after the first window."""
    window: int
    expected: float
    """How many breaches a right figure has on average."""
    expected_band: tuple[int, int]
    """The least and the greatest count that passes."""
    too_few_days: bool
    """Whether a figure that is breached twice as often as it should be would usually pass."""
    notes: list[str]
    _table: list[list[str]]
    doubt: str | None = None
    """If the fit may have failed on some days, the sentences that say so. The answer begins with them."""

    def _display(self) -> Display:
        notes = [*self.notes, self._analysis.sample.series.describe()]
        return Display(self.answer, self._warning_lines(), self._table, notes)

    def _frame(self) -> pd.DataFrame:
        import pandas as pd

        quantiles = {name: method.quantiles for name, method in self.methods.items()}
        breaches = {f"{name}_breach": method.is_breached for name, method in self.methods.items()}
        index = self._analysis.sample.last_labels(len(self.returns))
        return pd.DataFrame({"return": self.returns, **quantiles, **breaches}, index=index)


def backtest(
    returns: Returns,
    *,
    tail: float = 0.05,
    side: Side = "loss",
    window: int | None = None,
    refit: int = 20,
    model: Model = "garch",
    seed: int = 1,
    mean: Mean = "constant",
    clock: Clock = "none",
    kind: Kind | None = None,
    return_type: ReturnType | None = None,
    since: Day | None = None,
    threads: int | None = None,
    progress: Progress = False,
) -> Backtest:
    """Counts how often past returns went beyond their own one-step value at risk. `to_frame()` has a row for each day.

    Args:
        window: How many returns each fit uses. By default it is 1,000, or half the series if that is less.
        refit: That fit is renewed after so many steps.

    The other arguments are those of `forecast` and `region`.
    """
    risk = RiskOptions(tail, side, window=window, refit=refit)
    options = Options(model, seed=seed, mean=mean, clock=clock, threads=threads, risk=risk)
    sample = Sample.of(returns, kind, return_type, since)
    with watching(progress, "Backtesting") as callback:
        found = _native.backtest(sample.series, options, callback)
    return Backtest(
        Analysis(sample, options),
        methods={method["name"]: _standing(method) for method in found.pop("methods")},
        returns=np.array(found.pop("returns")),
        _table=found.pop("table"),
        **fields_of(Backtest, found),
    )


def _standing(found: dict[str, Any]) -> Standing:
    quantiles = np.array(found.pop("quantiles"))
    is_breached = np.isin(np.arange(len(quantiles)), found["breach_days"])
    return Standing(quantiles=quantiles, is_breached=is_breached, **fields_of(Standing, found))
