"""The dates of a pandas index, and the library's own: milliseconds since 1970 on the data's own clock."""

from __future__ import annotations

import datetime
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from ._warnings import DataWarning, warn

if TYPE_CHECKING:
    import pandas as pd

Day: TypeAlias = str | datetime.date | np.datetime64


def iso_day(setting: str, day: Day | None) -> str | None:
    if day is None or isinstance(day, str):
        return day
    if isinstance(day, np.datetime64):
        return str(day.astype("datetime64[D]"))
    if isinstance(day, datetime.date):
        return f"{day:%Y-%m-%d}"
    raise TypeError(_not_a_day(setting, day))


def start_of(setting: str, day: Day) -> float:
    try:
        parsed = datetime.date.fromisoformat(iso_day(setting, day) or "")
    except ValueError:
        raise ValueError(_not_a_day(setting, day)) from None
    return float(np.datetime64(parsed, "ms").astype(np.int64))


def as_index(dates: list[float]) -> pd.DatetimeIndex:
    import pandas as pd

    return pd.DatetimeIndex(np.array(dates, dtype=np.int64).astype("datetime64[ms]"), name="date")


def of_index(index: pd.Index) -> list[float]:
    """Empty if the index holds no dates."""
    import pandas as pd

    if isinstance(index, pd.MultiIndex):
        raise ValueError("The index has several levels. Select one series, as with returns.xs(ticker, level=…).")
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    index = _spelled_dates(index)
    instants = _instants(index)
    if instants is None:
        return []
    _require_order(instants, index)
    # The time of day that matters is the market's own, so a zone or an offset is dropped and not converted.
    if isinstance(index, pd.DatetimeIndex):
        local = index.tz_localize(None)
    else:
        local = pd.DatetimeIndex([pd.Timestamp(label).tz_localize(None) for label in index])
    dates: list[float] = local.to_numpy().astype("datetime64[ms]").astype(np.int64).astype(float).tolist()
    return dates


def place(label: object) -> str:
    """A label for a message, without the time of a plain day."""
    is_day = isinstance(label, datetime.datetime) and label.time() == datetime.time()
    return f"{label:%Y-%m-%d}" if is_day else str(label)


def _not_a_day(setting: str, day: object) -> str:
    return f'{setting} must be a day, such as "2014-01-31"; found {day!r}.'


def _spelled_dates(index: pd.Index) -> pd.Index:
    """Whole numbers such as 20140131, or 201401 for a month, as dates. Any other index stays as it is."""
    import pandas as pd

    if index.dtype.kind not in "iuf" or isinstance(index, pd.RangeIndex) or len(index) == 0:
        return index
    numbers = index.to_numpy(dtype=float, na_value=np.nan)
    for form, year in [("%Y%m%d", 10_000), ("%Y%m", 100)]:
        if np.all((1800 * year < numbers) & (numbers < 2200 * year) & (numbers == np.floor(numbers))):
            dates = pd.to_datetime(pd.Index(numbers.astype(np.int64).astype(str)), format=form, errors="coerce")
            return index if dates.hasnans else dates
    return index


def _instants(index: pd.Index) -> pd.DatetimeIndex | None:
    """In UTC, where no hour comes twice."""
    import pandas as pd

    if index.inferred_type not in ("datetime64", "datetime", "date", "string"):
        return None
    # Any other text could have its day and month either way round.
    form = "ISO8601" if index.inferred_type == "string" else None
    try:
        return pd.DatetimeIndex(pd.to_datetime(index, format=form, utc=True))
    except ValueError:
        warn("The index was not understood as dates, and is not used. Convert it with pd.to_datetime.", DataWarning)
        return None


def _require_order(instants: pd.DatetimeIndex, labels: pd.Index) -> None:
    """Sorting would hide the fault: returns that were taken between rows out of order are wrong themselves."""
    if instants.hasnans:
        raise ValueError(f"The date at position {instants.isna().argmax()} is missing.")
    faults = np.flatnonzero(instants[1:] <= instants[:-1])
    if faults.size == 0:
        return
    first = int(faults[0])
    before, after = place(labels[first]), place(labels[first + 1])
    if instants[first] == instants[first + 1]:
        raise ValueError(f"The date {after} comes twice. Keep one price for each date, and then take returns.")
    raise ValueError(
        f"The dates must rise, but {after} follows {before}. Sort the prices with sort_index(), and then take returns."
    )
