"""A result of the `arch` package, in our terms. A misread fit would get a confident, wrong verdict, so a model is
known by its own class and never by a class that it derives from."""

from __future__ import annotations

import sys
from dataclasses import replace
from math import pi, sqrt
from typing import TYPE_CHECKING

import numpy as np

from . import _native
from ._column import IF_RETURNS, Column, name_of
from ._options import Kind, Theta
from ._sample import Sample

if TYPE_CHECKING:
    from arch.univariate.base import ARCHModel, ARCHModelFixedResult

# `arch`'s optimiser can overstep a bound by about this much.
BOUND_TOLERANCE = 1e-7
# `arch` itself calls data poorly scaled unless their variance is in this span.
WELL_SCALED = (0.1, 10_000)


def converted(result: ARCHModelFixedResult, kind: Kind | None) -> tuple[Sample, Theta]:
    """The returns less the fit's own mean, and its θ. Both are in the unit that `arch` was given."""
    base = sys.modules.get("arch.univariate.base")
    if base is None or not isinstance(result, base.ARCHModelFixedResult):
        raise TypeError(f"Pass the result of arch_model(…).fit(); found {type(result).__name__}.")
    _require_known_mean(result.model)
    theta = _theta(result)
    # With rescale=True, both the residuals and ω are for the returns times this.
    scale = result.model.scale
    try:
        values = _native.for_returns_times(theta, 1 / scale)
    except ValueError as cause:
        raise ValueError(f"This fit is outside the model that can be tested. {cause}") from None
    residuals = _residuals(result, scale)
    if kind is None:
        _require_returns(result.model)
    sample = Sample.warned_of(residuals.checked(kind, None), residuals.name, residuals.labels)
    return sample, replace(theta, values=values)


def doubts(result: ARCHModelFixedResult, is_inside: bool) -> list[str]:
    """Why θ may not be the estimate that `arch` was asked for. One from fix() is no estimate, and has no flag."""
    flag = getattr(result, "convergence_flag", None)
    if flag is None:
        return []
    is_poorly_scaled = not WELL_SCALED[0] <= np.nanvar(result.resid) < WELL_SCALED[1]
    advice = " Fit again with rescale=True." if is_poorly_scaled else ""
    if flag != 0:
        return [f"The optimiser of arch did not converge, so this θ may be far from the best fit.{advice}"]
    if is_poorly_scaled and not is_inside:
        return [f"On returns of this size, the optimiser of arch often stops far from the best fit.{advice}"]
    return []


def _require_known_mean(model: ARCHModel) -> None:
    from arch.univariate import ARX, HARX, LS, ConstantMean, ZeroMean

    if isinstance(model, HARX) and type(model) in (ZeroMean, ConstantMean, ARX, HARX, LS):
        lags = np.ravel(0 if model.lags is None else model.lags)
        if model.x is None and lags.max(initial=0) <= 1:
            return
    terms = ", ".join(model.parameter_names())
    raise ValueError(
        f"The mean must be zero, constant or AR(1); this fit has {model.name}, with the terms {terms}. "
        'To test its variance alone, fit result.resid.dropna() with mean="Zero".'
    )


def _theta(result: ARCHModelFixedResult) -> Theta:
    from arch.univariate import ARCH, EGARCH, GARCH

    process = result.model.volatility
    # The mean's parameters come first, and the noise law's last.
    own = np.asarray(result.params)[result.model.num_params :].tolist()
    terms: dict[str, float] = dict(zip(process.parameter_names(), own, strict=False))
    omega, alpha, gamma, beta = (terms.get(name, 0.0) for name in ["omega", "alpha[1]", "gamma[1]", "beta[1]"])

    if isinstance(process, EGARCH) and type(process) is EGARCH and max(process.p, process.o, process.q) == 1:
        # `arch` writes α·(|ε| − √(2/π)) where we write α·|ε|, whatever its noise law.
        return Theta("egarch", (1, 1), [omega - alpha * sqrt(2 / pi), _at_least(0, alpha), gamma, beta])
    if isinstance(process, GARCH) and type(process) in (GARCH, ARCH) and process.power == 2:
        if process.o == 0:
            weights = [_at_least(0, weight) for weight in list(terms.values())[1:]]
            return Theta("garch", (process.p, process.q), [omega, *weights])
        if max(process.p, process.o, process.q) == 1:
            alpha = _at_least(0, alpha)
            return Theta("gjr", (1, 1), [omega, alpha, _at_least(-alpha, gamma), _at_least(0, beta)])
    raise ValueError(
        f"This is a fit of {process}, which cannot be tested. "
        "The models are GARCH with up to five lags of each kind, and GJR and EGARCH with one."
    )


def _at_least(bound: float, value: float) -> float:
    """A value that is truly beyond its bound is left for the library to refuse."""
    return float(bound) if bound - BOUND_TOLERANCE < value < bound else value


def _require_returns(model: ARCHModel) -> None:
    """The residuals cannot tell, since a wrong mean makes them look like prices and an AR(1) hides prices."""
    values = np.asarray(model.y, dtype=float).ravel()
    # A fit can allow for a large mean, so values that are seldom negative are no sign of prices here.
    if _native.guess_kind((values - values.mean()).tolist()) == "prices":
        raise ValueError(
            "This fit's data look like prices, not returns. Fit np.log(prices).diff().dropna() instead. " + IF_RETURNS
        )


def _residuals(result: ARCHModelFixedResult, scale: float) -> Column:
    # They are NaN outside the fit's own sample, which first_obs, last_obs, hold_back and a lag can shorten.
    residuals = result.resid / scale
    column = Column.of(residuals[~np.isnan(residuals)])
    # A report shows this name, and its reader must not take the residuals for the returns.
    mean = "AR(1) mean" if np.any(getattr(result.model, "lags", None)) else "mean"
    name = name_of(getattr(result.model.y, "name", None))
    return replace(column, name=f"{name} less the fit's {mean}" if result.model.num_params else name)
