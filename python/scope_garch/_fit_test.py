"""Is a fit from `arch` in the region?"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal

from . import _arch, _native
from ._analysis import Analysis
from ._checks import Check, checks_of, first_failure, warn_of_failures
from ._display import Display
from ._options import Options, Statistic, Theta, m_and_r
from ._result import Result, fields_of

if TYPE_CHECKING:
    import pandas as pd
    from arch.univariate.base import ARCHModelFixedResult

NOTE = "The fit's own mean was taken off the returns, and is taken as known. Its noise law plays no part in the test."


@dataclass(frozen=True, repr=False, eq=False)
class FitTest(Result):
    """The test of one fit's θ."""

    inside: bool
    """Whether θ is in the region."""
    rank: int
    """From 1, the most plausible, to m."""
    p_value: float
    theta: dict[str, float]
    """In our terms, with ω for the unit that `arch` was given."""
    equation: str
    """The variance equation that was tested."""
    checks: tuple[Check, ...]
    """Of the fit's model. They have no remedies, since those are arguments of `region`."""

    def _display(self) -> Display:
        failure = first_failure(self.checks)
        sentences = [*self._warning_lines(), failure and f"In doubt, because a check fails. {failure}", self.equation]
        table = [["Parameter", "Value"], *([name, f"{value:.4g}"] for name, value in self.theta.items())]
        return Display(self.answer, sentences, table, [NOTE, self._analysis.sample.series.describe()])

    def _frame(self) -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame([{**self.theta, "rank": self.rank, "p_value": self.p_value, "inside": self.inside}])


def test(
    result: ARCHModelFixedResult,
    *,
    level: float = 0.9,
    m: int | None = None,
    seed: int = 1,
    statistic: Statistic = "likelihood",
    kind: Literal["returns", "returns-percent", "amounts"] | None = None,
) -> FitTest:
    """Tests the θ of a fit from `arch`, on that fit's own data and with its own mean and scale.

    The model may be GARCH(p, q), GJR or EGARCH, with a mean that is zero, constant or AR(1). Any other gives a
    ValueError. The other arguments are those of `region`.
    """
    if kind not in (None, "returns", "returns-percent", "amounts"):
        raise ValueError(f'kind must be "returns" or "returns-percent", or else "amounts"; found {kind!r}.')
    sample, theta = _arch.converted(result, kind)
    options = Options(theta.model, *m_and_r(level, m), seed, statistic, raw=True, own_fit=theta)
    found = _native.test_fit(sample.series, theta, options)
    sample = sample.doubted(_arch.doubts(result, found["is_inside"]))
    checks = tuple(replace(check, remedy=None) for check in checks_of(found["checks"]))
    warn_of_failures(checks)
    own = {"inside": found["is_inside"], "theta": _named(theta), "checks": checks}
    return FitTest(Analysis(sample, options), **fields_of(FitTest, found | own))


# Otherwise pytest takes it for a test wherever it is imported by name.
test.__test__ = False  # type: ignore[attr-defined]


def _named(theta: Theta) -> dict[str, float]:
    def lags(name: str, count: int) -> list[str]:
        return [name if lag == 1 else f"{name}{lag}" for lag in range(1, count + 1)]

    p, q = theta.order
    names = ["omega", *lags("alpha", p), *lags("gamma", int(theta.model != "garch")), *lags("beta", q)]
    return dict(zip(names, theta.values, strict=True))
