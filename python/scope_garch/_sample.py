"""The series under analysis, from values or from a file."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from numpy.typing import ArrayLike

from . import _dates, _native
from ._column import Column, Labels
from ._options import Kind, ReadOptions, given, require
from ._warnings import DataWarning, warn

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

    @classmethod
    def of(cls, data: Returns, kind: Kind | None, since: _dates.Day | None) -> Sample:
        """Warns of all that may distort a result."""
        require(str, **given(kind=kind))
        if isinstance(data, str | os.PathLike):
            options = ReadOptions(kind=kind, since=_dates.iso_day("since", since))
            sample = cls(_native.Series.read(file_contents(data), options), Path(data).name, None)
        else:
            column = Column.of(data).without_leading_gap().since(since)
            sample = cls(column.checked(kind), column.name, column.labels)
        warn_of(sample.series)
        return sample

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


def warn_of(series: _native.Series) -> None:
    for message in series.warnings():
        warn(message, DataWarning)
