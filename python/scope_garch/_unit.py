"""Are returns fractions or per cent? A wrong guess would put every loss in the sentences off by a factor of 100."""

import numpy as np

from . import _native

YEAR_MS = 365.25 * 86_400_000
# Few assets have a yearly volatility above 150 % or below 1.5 %. So a figure above this is in per cent, and one below
# it is a fraction.
YEARLY_BORDER = 1.5
# Without dates, a standard deviation in this span is common in both units.
UNCLEAR_SPAN = (0.06, 0.3)


def doubts_about_guess(series: _native.Series) -> list[str]:
    """The library guesses by the returns' size alone, and their dates can speak against that."""
    returns, dates, is_in_percent = series.returns(), series.dates(), series.kind() == "returns-percent"
    deviation = float(np.std(returns))
    if dates and dates[-1] > dates[0]:
        yearly = deviation * np.sqrt((len(dates) - 1) * YEAR_MS / (dates[-1] - dates[0]))
        is_clear = (yearly > YEARLY_BORDER) == is_in_percent
    else:
        is_clear = not UNCLEAR_SPAN[0] < deviation < UNCLEAR_SPAN[1]
    if is_clear:
        return []
    taken, other = ("in per cent", "fractions") if is_in_percent else ("fractions", "in per cent")
    return [
        f"These returns are taken to be {taken}, but with a standard deviation of {deviation:.2g} they may be {other}. "
        'Give kind="returns" for fractions, or kind="returns-percent".'
    ]
