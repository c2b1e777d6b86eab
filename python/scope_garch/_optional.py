"""The packages that only some features need."""

from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def needing(package: str, feature: str) -> Iterator[None]:
    """Goes around the import, to say what to install."""
    try:
        yield
    except ImportError as cause:
        raise ImportError(f"{feature} needs {package}. Install it with: pip install {package}") from cause
