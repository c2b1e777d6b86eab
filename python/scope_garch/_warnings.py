"""The package's warnings."""

import inspect
import warnings


class CheckWarning(UserWarning):
    """A check of the model fails or the fit may have failed, so the result is in doubt."""


class DataWarning(UserWarning):
    """Something in the data may distort the result."""


def warn(message: str, category: type[UserWarning]) -> None:
    """Points to the caller's own line, however deep in the package the cause was found."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def warn_of_data(messages: list[str]) -> None:
    for message in messages:
        warn(message, DataWarning)


def in_python_terms(sentences: list[str]) -> list[str]:
    """The library says 'choose the kind "prices"', and here that is a keyword argument."""
    return [sentence.replace('choose the kind "', 'give kind="') for sentence in sentences]
