"""How far can a GARCH volatility fit be trusted? Confidence regions by score permutation (Csáji 2016).

import scope_garch as scope

returns = scope.read("prices.csv")
scope.region(returns, model="egarch")   # all the parameters that the data allow
scope.test(arch_result)                 # is a fit from `arch` among them?
scope.forecast(returns, tail=0.01)      # tomorrow's value at risk, with its range
scope.backtest(returns, tail=0.01)      # has that figure been right before?
"""

from ._backtest import Backtest, Standing, backtest
from ._checks import Check
from ._fit_test import FitTest, test
from ._forecast import Figure, Forecast
from ._native import VERSION
from ._reading import read
from ._region import Region, forecast, region
from ._warnings import CheckWarning, DataWarning

__version__ = VERSION
__all__ = [
    "Backtest",
    "Check",
    "CheckWarning",
    "DataWarning",
    "Figure",
    "FitTest",
    "Forecast",
    "Region",
    "Standing",
    "backtest",
    "forecast",
    "read",
    "region",
    "test",
]
