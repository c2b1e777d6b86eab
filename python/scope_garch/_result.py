"""What every result can do."""

from __future__ import annotations

import os
from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, overload

from ._analysis import Analysis
from ._display import Display
from ._optional import needing
from ._options import given, require
from ._progress import Progress, watching

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False, eq=False)
class Result(ABC):
    _analysis: Analysis
    answer: str
    """The result in a sentence or two."""

    @property
    def warnings(self) -> list[str]:
        """What in the data may distort the result."""
        return self._analysis.sample.warnings()

    def to_frame(self) -> pd.DataFrame:
        """The figures as a DataFrame, unrounded."""
        with needing("pandas", "to_frame()"):
            return self._frame()

    @overload
    def report(self, *, page: str | None = ..., embed: bool = ..., progress: Progress = ...) -> str: ...
    @overload
    def report(
        self, path: str | os.PathLike[str], *, page: str | None = ..., embed: bool = ..., progress: Progress = ...
    ) -> None: ...
    def report(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        page: str | None = None,
        embed: bool = False,
        progress: Progress = False,
    ) -> str | None:
        """Writes the report as one HTML file, or returns its text if there is no path.

        Args:
            page: The address of a ScoPe page, for the link that reproduces the report.
            embed: Whether that link holds the data.
        """
        require(str, **given(page=page))
        region = self._analysis.region(progress)
        with watching(progress, "Writing the report") as callback:
            return _delivered(region.report(page, embed, callback), path)

    @overload
    def to_json(self, *, progress: Progress = ...) -> str: ...
    @overload
    def to_json(self, path: str | os.PathLike[str], *, progress: Progress = ...) -> None: ...
    def to_json(self, path: str | os.PathLike[str] | None = None, *, progress: Progress = False) -> str | None:
        """Writes the analysis file that the page opens, or returns its text if there is no path. It holds the data."""
        return _delivered(self._analysis.region(progress).to_json(), path)

    def __repr__(self) -> str:
        return self._display().text()

    def _repr_html_(self) -> str:
        return self._display().html()

    def _warning_lines(self) -> list[str]:
        """A Python warning is shown only once, and these belong beside the answer that they put in doubt."""
        return [f"Warning: {warning}" for warning in self.warnings]

    @abstractmethod
    def _frame(self) -> pd.DataFrame: ...

    @abstractmethod
    def _display(self) -> Display: ...


def fields_of(result: type, found: dict[str, Any]) -> dict[str, Any]:
    """Those of the library's values that a dataclass has under the same name."""
    return {field.name: found[field.name] for field in fields(result) if field.name in found}


def _delivered(text: str, path: str | os.PathLike[str] | None) -> str | None:
    if path is None:
        return text
    Path(path).expanduser().write_bytes(text.encode())
    return None
