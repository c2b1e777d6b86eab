"""How far long work has come."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

Callback: TypeAlias = Callable[[int, int], object]
Progress: TypeAlias = bool | Callback

LINE_WIDTH = 60


@contextmanager
def watching(progress: Progress, work: str) -> Iterator[Callback | None]:
    """Gives the callback for one piece of work. For True it writes a line, which is wiped at the end."""
    if callable(progress):
        yield progress
    elif not progress:
        yield None
    else:
        try:
            yield lambda finished, total: _rewrite_line(f"{work}: {finished:,} of about {total:,}")
        finally:
            _rewrite_line("")


def _rewrite_line(text: str) -> None:
    print(text.ljust(LINE_WIDTH), end="\r", file=sys.stderr, flush=True)
