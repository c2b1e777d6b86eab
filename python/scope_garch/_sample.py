"""The series under analysis, from values or from a file."""

from __future__ import annotations

import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from numpy.typing import ArrayLike

from . import _dates, _native
from ._column import Column, Labels
from ._options import Kind, ReadOptions, ReturnType, given, require
from ._warnings import in_python_terms, warn_of_data

if TYPE_CHECKING:
    import pandas as pd

Returns: TypeAlias = "ArrayLike | str | os.PathLike[str]"

# This is past the reader's limit, so a larger file is refused without being held in memory.
MOST_BYTES = 64 << 20


@dataclass(frozen=True)
class Sample:
    series: _native.Series
    name: str
    labels: Labels | None
    """The user's own for each value: an index, or positions. A file has none."""
    doubts: list[str]
    """What the library cannot warn of, since it does not know where the values came from."""

    @classmethod
    def of(cls, data: Returns, kind: Kind | None, return_type: ReturnType | None, since: _dates.Day | None) -> Sample:
        """Warns of all that may distort a result."""
        require(str, **given(kind=kind, return_type=return_type))
        if isinstance(data, str | os.PathLike):
            options = ReadOptions(kind=kind, return_type=return_type, since=_dates.iso_day("since", since))
            return cls.warned_of(_native.Series.read(file_contents(data), options), Path(data).name, None)
        column = Column.of(data).without_leading_gap().since(since)
        if kind is None:
            column.require_returns()
        return cls.warned_of(column.checked(kind, return_type), column.name, column.labels)

    @classmethod
    def warned_of(cls, series: _native.Series, name: str, labels: Labels | None) -> Sample:
        sample = cls(series, name, labels, [])
        warn_of_data(sample.warnings())
        return sample

    def doubted(self, doubts: list[str]) -> Sample:
        warn_of_data(doubts)
        return replace(self, doubts=self.doubts + doubts)

    def warnings(self) -> list[str]:
        return in_python_terms(self.series.warnings()) + self.doubts

    def last_labels(self, count: int) -> pd.Index:
        import pandas as pd

        if self.labels is not None:
            return pd.Index(self.labels[-count:])
        if dates := self.series.dates():
            return _dates.as_index(dates[-count:])
        return pd.RangeIndex(len(self.series.returns()))[-count:]


def file_contents(path: str | os.PathLike[str]) -> bytes:
    with open(os.path.expanduser(path), "rb") as file:
        return file.read(MOST_BYTES)
