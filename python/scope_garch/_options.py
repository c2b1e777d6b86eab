"""The settings, as the compiled module takes them. Their types are checked here, and their values by the library."""

from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import Literal, TypeAlias

from . import _native
from ._warnings import warn

Model: TypeAlias = Literal["garch", "gjr", "egarch"]
Statistic: TypeAlias = Literal["likelihood", "robust", "whitened", "paper"]
Mean: TypeAlias = Literal["constant", "ar1"]
Clock: TypeAlias = Literal["none", "time-of-day", "weekday"]
Kind: TypeAlias = Literal["returns", "returns-percent", "prices", "differences", "amounts"]
ReturnType: TypeAlias = Literal["log", "simple"]
Side: TypeAlias = Literal["loss", "gain"]
Guarantee: TypeAlias = Literal["exact", "at-least", "measured", "approximate"]

# The options that Python names otherwise than a link does, because from is a keyword.
KEYS = {"since": "from", "until": "to"}


@dataclass(frozen=True)
class Theta:
    model: Model
    order: tuple[int, int]
    values: list[float]


@dataclass(frozen=True)
class RiskOptions:
    tail: float = 0.05
    side: Side = "loss"
    horizon: int = 1
    amount: float | None = None
    window: int | None = None
    refit: int = 20

    def __post_init__(self) -> None:
        require(Real, tail=self.tail, **given(amount=self.amount))
        require(Integral, horizon=self.horizon, refit=self.refit, **given(window=self.window))
        require(str, side=self.side)
        if 0.5 < self.tail < 1:
            meant = f"For the {100 * self.tail:g} % value at risk, give tail={1 - self.tail:g}."
            other = "losses" if self.side == "gain" else "gains"
            warn(f"With a tail above 0.5, the figures are for {other}. {meant}", UserWarning)


@dataclass(frozen=True)
class Options:
    model: Model = "garch"
    m: int = 100
    r: int = 10
    seed: int = 1
    statistic: Statistic = "likelihood"
    mean: Mean = "constant"
    clock: Clock = "none"
    beyond: bool = True
    grid: int | None = None
    threads: int | None = None
    raw: bool = False
    name: str | None = None
    own_fit: Theta | None = None
    risk: RiskOptions = field(default_factory=RiskOptions)

    def __post_init__(self) -> None:
        require(Integral, seed=self.seed, **given(grid=self.grid, threads=self.threads))
        require(str, model=self.model, statistic=self.statistic, mean=self.mean, clock=self.clock)
        require(bool, beyond=self.beyond)

    @property
    def pairs(self) -> list[tuple[str, str]]:
        keyless = dict.fromkeys(["threads", "name", "own_fit", "risk"])
        return _pairs(**{**vars(self), **vars(self.risk), **keyless})


@dataclass(frozen=True)
class ReadOptions:
    column: str | None = None
    kind: str | None = None
    return_type: str | None = None
    ticker: str | None = None
    dates: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    since: str | None = None
    until: str | None = None
    repeats: str | None = None
    rows: str | None = None

    def __post_init__(self) -> None:
        require(str, **given(**vars(self)))

    @property
    def pairs(self) -> list[tuple[str, str]]:
        return _pairs(**vars(self))


def _pairs(**options: object) -> list[tuple[str, str]]:
    """Each option that is given, by its key in a link and as the text that it has there."""
    return [(KEYS.get(name, name.replace("_", "-")), _text(value)) for name, value in given(**options).items()]


def _text(value: object) -> str:
    if isinstance(value, Integral):
        return str(int(value))
    return repr(float(value)) if isinstance(value, Real) else str(value)


def given(**settings: object) -> dict[str, object]:
    return {name: value for name, value in settings.items() if value is not None}


def require(expected: type, /, **settings: object) -> None:
    noun = {Real: "a number", Integral: "a whole number", str: "a string", bool: "True or False"}[expected]
    for name, value in settings.items():
        if not isinstance(value, expected):
            raise TypeError(f"{name} must be {noun}; found {value!r}.")
        if expected is Integral and isinstance(value, Integral) and not 0 <= int(value) < 2**64:
            raise ValueError(f"{name} must not be negative, and must be below 2**64; found {value}.")


def m_and_r(level: float, m: int | None, least_r: int = 1) -> tuple[int, int]:
    """The test rejects r of m ranks, so its level is 1 − r/m. A level is never rounded to fit.

    An m that is not given is large enough for `least_r`, if the limit on m allows.
    """
    require(Real, level=level)
    require(Integral, **given(m=m))
    return _native.m_and_r(float(level), m, least_r)
