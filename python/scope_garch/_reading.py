"""Reading a file of prices."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import NDArray

from . import _dates, _native
from ._options import Kind, ReadOptions
from ._sample import file_contents
from ._warnings import DataWarning, in_python_terms, warn, warn_of_data

if TYPE_CHECKING:
    import pandas as pd


def read(
    path: str | os.PathLike[str],
    *,
    column: str | int | None = None,
    kind: Kind | None = None,
    ticker: str | None = None,
    sheet: str | int | None = None,
    since: _dates.Day | None = None,
    until: _dates.Day | None = None,
    dates: Literal["day-first", "month-first", "year-first"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    repeats: Literal["first", "last"] | None = None,
    rows: Literal["oldest-first", "newest-first", "by-date"] | None = None,
) -> pd.Series[float] | NDArray[np.float64]:
    """The returns in a CSV, a workbook or any other file that the page reads, oldest first.

    Prices become log returns, and returns keep their unit. They come as a Series with the file's dates, or as an array
    if pandas is not installed. The reader decides each option for itself, and raises ValueError where it must ask.

    Args:
        column: A header, or a column's number from 1.
        kind: What the column holds.
        ticker: The one to keep where several are stacked.
        sheet: A workbook's sheet or an archive's file, by name or by number from 1.
        since, until: The first and the last day to keep, as "2014-01-31".
        dates: The order of day, month and year.
        decimal: The decimal mark.
        repeats: Which value to keep where a date has several.
        rows: The order of the rows, where their dates leave it in doubt.
    """
    options = ReadOptions(
        column=None if column is None else str(column),
        kind=kind,
        ticker=ticker,
        dates=dates,
        decimal=decimal,
        sheet=None if sheet is None else str(sheet),
        since=_dates.iso_day("since", since),
        until=_dates.iso_day("until", until),
        repeats=repeats,
        rows=rows,
    )
    series = _native.Series.read(file_contents(path), options)
    warn_of_data(in_python_terms(series.warnings()))
    _warn_of_skipped_rows(series)
    returns = np.array(series.returns())
    days = series.dates()[-len(returns) :]
    try:
        import pandas as pd
    except ImportError:
        _warn_of_unit(series, "", [])
        return returns
    _warn_of_unit(series, series.column(), days)
    index = _dates.as_index(days) if days else None
    return pd.Series(returns, index=index, name=series.column())


def _warn_of_skipped_rows(series: _native.Series) -> None:
    if series.skipped_rows():
        warn(series.describe(), DataWarning)


def _warn_of_unit(series: _native.Series, name: str, days: list[float]) -> None:
    """The other functions will tell the unit from what `read` returns: the values, and any name and dates."""
    kind = "returns" if series.kind() == "prices" else series.kind()
    if kind == "differences":
        advice = 'pass the prices or the file itself, with kind="differences"'
        warn(f"Differences of prices would be taken for returns. To analyse them, {advice}.", DataWarning)
    elif _native.Series.from_values(name, None, series.returns(), days).kind() != kind:
        warn(f'These returns do not show their own unit. To analyse them, give kind="{kind}".', DataWarning)
