"""A list, an array or a Series, to values that the library can check."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _dates, _native
from ._options import Kind, ReturnType
from ._warnings import DataWarning, warn

if TYPE_CHECKING:
    import pandas as pd

Labels: TypeAlias = "pd.Index | Sequence[int]"

IF_RETURNS = 'If they are returns after all, give kind="returns" or kind="returns-percent".'
LOOK_LIKE_PRICES = (
    "These values look like prices, not returns: they are seldom negative, or each follows the one before. "
    f'Pass np.log(prices).diff(), or give kind="prices". {IF_RETURNS}'
)


@dataclass(frozen=True)
class Column:
    """Values as they were passed, with NaN for each gap."""

    name: str
    values: NDArray[np.float64]
    labels: Labels
    dates: list[float]

    @classmethod
    def of(cls, data: ArrayLike) -> Column:
        # Data cannot be of pandas unless the caller has imported it.
        pandas = sys.modules.get("pandas")
        if pandas and isinstance(data, pandas.DataFrame):
            if data.shape[1] != 1:
                raise ValueError(f"Pass one column of the DataFrame; it has {data.shape[1]}.")
            data = data.iloc[:, 0]
        if pandas and isinstance(data, pandas.Series):
            # Objects are checked one by one, so only a Series that is not of numbers becomes them.
            values = _numbers(data.to_numpy(dtype=float if data.dtype.kind in "fiu" else object, na_value=np.nan))
            return cls(name_of(data.name), values, data.index, _dates.of_index(data.index))
        values = _numbers(data)
        return cls(name_of(None), values, range(len(values)), [])

    def without_leading_gap(self) -> Column:
        """`diff` and `pct_change` leave one NaN first. No other gap is closed, since the model needs each step."""
        first = int(np.isnan(self.values).argmin()) if len(self.values) else 0
        if first > 1:
            warn(f"The first {first:,} values are missing, so the series begins at {self._place(first)}.", DataWarning)
        return self._from(first)

    def since(self, day: _dates.Day | None) -> Column:
        if day is None:
            return self
        if not self.dates:
            raise ValueError("since needs a Series with dates. Without them, cut off the earlier part yourself.")
        return self._from(int(np.sum(np.array(self.dates) < _dates.start_of("since", day))))

    def require_returns(self) -> None:
        self._require_finite()
        if _native.guess_kind(self.values.tolist()) == "prices":
            # Too few values, or equal ones, get the library's own error before they are called prices.
            self.checked("returns", None)
            raise ValueError(LOOK_LIKE_PRICES)

    def checked(self, kind: Kind | None, return_type: ReturnType | None) -> _native.Series:
        """Without a kind they are returns or amounts, and the library tells their unit."""
        self._require_finite()
        return _native.Series.from_values(self.name, kind, self.values.tolist(), self.dates, return_type)

    def _require_finite(self) -> None:
        faults = np.flatnonzero(~np.isfinite(self.values))
        if faults.size == 0:
            return
        first = int(faults[0])
        others = f" So {'is' if faults.size == 2 else 'are'} {faults.size - 1:,} more." if faults.size > 1 else ""
        raise ValueError(
            f"The value at {self._place(first)} is {self.values[first]}, not a finite number.{others} "
            "Drop the missing or zero prices before taking returns, as in np.log(prices.dropna()).diff()."
        )

    def _from(self, first: int) -> Column:
        return Column(self.name, self.values[first:], self.labels[first:], self.dates[first:])

    def _place(self, position: int) -> str:
        label = _dates.place(self.labels[position])
        return label if self.dates else f"index {label}"


def name_of(name: object) -> str:
    """A column of several levels has a tuple for its name."""
    if isinstance(name, tuple):
        return " ".join(map(str, name))
    return "returns" if name is None else str(name)


def _numbers(data: ArrayLike) -> NDArray[np.float64]:
    array = np.ma.filled(data.astype(float), np.nan) if isinstance(data, np.ma.MaskedArray) else np.asarray(data)
    if array.ndim == 0:
        raise TypeError(f"Pass a list, an array or a Series of returns, or a file's path; found {type(data).__name__}.")
    if array.ndim > 1 and array.shape[1:] != (1,):
        raise ValueError(f"Pass one column of returns; found the shape {array.shape}.")
    array = array.ravel()
    if array.dtype.kind not in "fiu":
        for position, value in enumerate(array):
            if value is not None and not _is_number(value):
                raise TypeError(f"The value at position {position} is {value!r}, not a number.")
    return array.astype(np.float64)


def _is_number(value: object) -> bool:
    return isinstance(value, Real | Decimal) and not isinstance(value, bool | np.timedelta64)
