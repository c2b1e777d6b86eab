"""Tries a fresh install, in an environment with nothing else in it. The argument is a file of daily prices."""

import sys
import warnings
from importlib.metadata import distributions
from pathlib import Path

import numpy as np

import scope_garch as scope

installed = {distribution.name.replace("_", "-") for distribution in distributions()}
assert installed - {"pip", "setuptools"} == {"numpy", "scope-garch"}, installed
for name in ["py.typed", "_native.pyi"]:
    assert Path(scope.__file__).with_name(name).exists()

warnings.simplefilter("ignore", scope.CheckWarning)
returns = scope.read(sys.argv[1])
assert isinstance(returns, np.ndarray)
region = scope.region(returns, m=20, grid=16)
assert 0 <= region.beta[0] < region.beta[1] <= 1
assert "The 90 % region" in str(region)
assert "<svg" in region.report()
assert region.forecast().quantile.estimate < 0
assert scope.backtest(sys.argv[1]).answer.startswith("Over 126 days")

for feature, package in [(region.to_frame, "pandas"), (region.plot, "matplotlib")]:
    try:
        feature()
    except ImportError as error:
        assert f"pip install {package}" in str(error)
    else:
        raise AssertionError(f"{package} is installed")
