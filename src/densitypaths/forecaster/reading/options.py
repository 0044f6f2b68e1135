"""What the user has stated about her input: the keywords of `read_history`, checked once."""

import operator
from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import Any

import numpy as np

from densitypaths.arguments import argument
from densitypaths.errors import InputError
from densitypaths.files.calendars import WEEKDAYS
from densitypaths.forecaster.limits import MAX_HORIZONS

FITS = ("interpolate", "skew-t")
TAILS = ("normal", "linear")
AGGREGATES = ("mean", "sum", "last", "compound")
WEEK_ENDS = tuple(day.lower() for day in WEEKDAYS)
_CHOICES = {
    "fit": FITS,
    "tails": TAILS,
    "whole_numbers": (True, False),
    "aggregate_actuals": AGGREGATES,
    "week_ends": WEEK_ENDS,
}


@dataclass(kw_only=True)
class Options:
    """The keywords of `read_history`, which describes each of them."""

    by: tuple[str, ...] = ()  # the columns by which `read_histories` splits the table into series
    select: Mapping[str, str] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)
    horizons: tuple[int, int] | None = None
    since: str | None = None
    until: str | None = None
    fit: str = FITS[0]
    tails: str = TAILS[0]
    lower_bound: float | None = None
    upper_bound: float | None = None
    whole_numbers: bool | None = None  # None if the user has not said
    frequency: str | None = None
    week_ends: str | None = None
    nowcast_horizon: int | None = None
    last_observed: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    actuals_sheet: str | None = None
    actuals_column: str | None = None
    aggregate_actuals: str | None = None
    actuals_are_levels: bool = False
    release: int | str | None = None

    def __post_init__(self) -> None:
        self.select = _mapping_of_text("select", self.select or None, {"location": "06"})
        self.columns = _mapping_of_text("columns", self.columns, {"origin": "made_on"})
        if self.horizons is not None:
            self.horizons = _first_and_last(self.horizons)
        if self.actuals_column is not None:
            self.actuals_column = str(self.actuals_column)  # a data frame's column may be named by a number
        if self.week_ends is not None:
            self.week_ends = str(self.week_ends).lower()
        self._check_values()
        if self.week_ends:
            pandas_code = f"W-{self.week_ends.upper()}"
            if self.frequency not in (None, "weekly", pandas_code):
                raise InputError(
                    f"{argument('week_ends')} is for weekly forecasts, not {self.frequency} ones."
                )
            self.frequency = pandas_code

    @property
    def bounds(self) -> tuple[float, float]:
        """The lowest and the highest value that the series can take."""
        lower = -np.inf if self.lower_bound is None else self.lower_bound
        upper = np.inf if self.upper_bound is None else self.upper_bound
        return (np.ceil(lower), np.floor(upper)) if self.whole_numbers else (lower, upper)

    @property
    def has_default_fit(self) -> bool:
        return (self.fit, self.tails) == (FITS[0], TAILS[0])

    def _check_values(self) -> None:
        for name, allowed in _CHOICES.items():
            if (value := getattr(self, name)) not in (None, *allowed):
                choices = (
                    "{} or {}".format(*allowed)
                    if len(allowed) == 2
                    else f"one of {', '.join(map(str, allowed))}"
                )
                raise InputError(f"{argument(name)} must be {choices}, not {value!r}.")
        for name in ("frequency", "date_order", "decimal", "encoding"):
            if not isinstance(getattr(self, name), str | None):
                raise InputError(f"{argument(name)} must be a string, not {getattr(self, name)!r}.")
        for name, bound in (("lower", self.lower_bound), ("upper", self.upper_bound)):
            if bound is not None and not (isinstance(bound, Real) and np.isfinite(float(bound))):
                raise InputError(f"The {name} bound must be finite, and a number, not {bound!r}.")
        if self.bounds[0] >= self.bounds[1]:
            room = ", with two or more whole numbers from one to the other" if self.whole_numbers else ""
            raise InputError(f"{argument('lower_bound')} must be less than {argument('upper_bound')}{room}.")
        nowcast = self.nowcast_horizon
        if nowcast is not None and not (isinstance(nowcast, Integral) and abs(nowcast) <= MAX_HORIZONS):
            raise InputError(f"{argument('nowcast_horizon')} must be a whole number, up to {MAX_HORIZONS}.")


def _mapping_of_text(name: str, given: object, example: dict[str, str]) -> dict[str, str]:
    if not isinstance(given, Mapping | None):
        raise InputError(f"Give {argument(name)} like {argument(name, example)}.")
    return {str(key): str(value) for key, value in (given or {}).items()}


def _first_and_last(horizons: Any) -> tuple[int, int] | None:
    """Return the ends of a range of horizons, given as a pair, as one number or as a run such as `range(1, 5)`."""
    try:
        given = [horizons] if isinstance(horizons, Integral) else horizons
        numbers = [operator.index(int(h) if isinstance(h, float) and h.is_integer() else h) for h in given]
    except TypeError:
        numbers = []
    if isinstance(horizons, tuple | list) and not horizons:
        return None
    if len(numbers) == 2 or (numbers and (np.diff(numbers) == 1).all()):
        return numbers[0], numbers[-1]
    raise InputError(
        f"Give the first and the last horizon, as in {argument('horizons', (1, 4))}, not {horizons!r}."
    )
