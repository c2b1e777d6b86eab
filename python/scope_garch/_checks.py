"""The five checks of the model."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ._options import KEYS
from ._result import fields_of
from ._warnings import CheckWarning, warn


@dataclass(frozen=True)
class Check:
    """A test of whether the model's residuals are independent and all of one law, as the promise needs."""

    name: str
    """One of "clock", "autocorrelation", "leverage", "clustering" or "shift"."""
    checked: bool
    """Whether the data allow it. "clock" needs dates that are at most a day apart."""
    p_value: float
    """It is 1 if nothing was checked."""
    failed: bool
    """Whether the p-value is 0.01 or less."""
    finding: str
    """The result in words."""
    remedy: dict[str, Any] | None
    """The arguments that answer a failure, such as {"model": "gjr"}, if there are any."""


def checks_of(found: list[dict[str, Any]]) -> tuple[Check, ...]:
    return tuple(Check(**{**fields_of(Check, check), "remedy": as_arguments(check["changes"])}) for check in found)


def as_arguments(changes: Mapping[str, str] | None) -> dict[str, Any] | None:
    names = {key: name for name, key in KEYS.items()}
    return {names.get(key, key): text for key, text in changes.items()} if changes else None


def advice(remedy: dict[str, Any] | None) -> str:
    if remedy is None:
        return ""
    return "Try " + ", ".join(f'{name}="{value}"' for name, value in remedy.items()) + "."


def first_failure(checks: Sequence[Check]) -> str:
    """With its remedy, or nothing. The first is the one to mend, as it can cause the others."""
    first = next((check for check in checks if check.failed), None)
    return "" if first is None else f"{first.finding} {advice(first.remedy)}".strip()


def warn_of_failures(checks: Sequence[Check]) -> None:
    failed = [check.name for check in checks if check.failed]
    if failed:
        others = f" Mend that first, as it can be why other checks fail: {', '.join(failed[1:])}." if failed[1:] else ""
        warn(f"The {failed[0]} check fails, so the level is in doubt. {first_failure(checks)}{others}", CheckWarning)
