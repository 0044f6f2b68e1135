"""What every layout offers, and what it is given, to turn a table's rows into distributions."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from numbers import Real
from typing import Protocol, Self

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Floats, Ints
from densitypaths.errors import InputError, warn
from densitypaths.files.table import Table
from densitypaths.forecaster.time.releases import Actuals
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.censored import Censored, Rounded

FITS, TAILS = ("interpolate", "skew-t"), ("normal", "linear")
_NEARLY_ALL = 0.999


@dataclass(frozen=True)
class Shape:
    """What the forecasts leave open about their distributions."""

    fit: str = FITS[0]
    tails: str = TAILS[0]
    lower_bound: float | None = None
    upper_bound: float | None = None
    whole_numbers: bool | None = None  # None where the user has not said

    def __post_init__(self) -> None:
        for name, allowed in (("fit", FITS), ("tails", TAILS)):
            if getattr(self, name) not in allowed:
                raise InputError(f"The {name} must be {' or '.join(allowed)}, not {getattr(self, name)!r}.")
        for name in ("lower_bound", "upper_bound"):
            bound = getattr(self, name)
            if bound is not None and not (isinstance(bound, Real) and np.isfinite(float(bound))):
                raise InputError(f"The {name.replace('_', ' ')} must be finite, and a number, not {bound!r}.")
        if self.whole_numbers not in (None, True, False):
            raise InputError(
                f"{argument('whole_numbers')} must be True or False, not {self.whole_numbers!r}."
            )
        if self.bounds[0] >= self.bounds[1]:
            room = ", with two or more whole numbers from one to the other" if self.whole_numbers else ""
            raise InputError(f"{argument('lower_bound')} must be less than {argument('upper_bound')}{room}.")

    @property
    def bounds(self) -> tuple[float, float]:
        """The least and the most that the series can be."""
        lower = -np.inf if self.lower_bound is None else self.lower_bound
        upper = np.inf if self.upper_bound is None else self.upper_bound
        return (np.ceil(lower), np.floor(upper)) if self.whole_numbers else (lower, upper)

    def restrict(self, free: Marginals) -> Marginals:
        bounded = Censored(free, *self.bounds) if np.isfinite(self.bounds).any() else free
        return Rounded(bounded) if self.whole_numbers else bounded

    def doubt_the_actuals(self, actuals: Actuals) -> None:
        """An outcome that the series is said never to take contradicts the user."""
        values, (lower, upper) = actuals.at(actuals.periods), self.bounds
        impossible = {
            f"lies below {argument('lower_bound', self.lower_bound)}": values < lower,
            f"lies above {argument('upper_bound', self.upper_bound)}": values > upper,
            "is not whole, though the series is said to be": (values % 1 != 0) & bool(self.whole_numbers),
        }
        for cause, wrong in impossible.items():
            if wrong.any():
                period = actuals.calendar.label(actuals.periods[wrong][-1])
                warn(
                    f"{actuals.name}: the actual {values[wrong][-1]:.10g} for {period} {cause}, so no forecast "
                    f"allows for it. This holds for {wrong.sum()} of {len(values)} actuals."
                )


class Forecasts(Protocol):
    """A forecast has the table's rows `order[start : start + size]`, sorted by their keys.

    `starts`, `sizes` and `origin_of` share one shape, and run by origin and then by horizon.
    """

    @property
    def table(self) -> Table: ...
    @property
    def order(self) -> Ints: ...
    @property
    def starts(self) -> Ints: ...
    @property
    def sizes(self) -> Ints: ...
    @property
    def origin_of(self) -> Ints: ...
    def error(self, forecast: int | np.integer, cause: str) -> InputError: ...


@dataclass(frozen=True)
class Layout(ABC):
    """The numbers of a table's rows, checked one row at a time."""

    keys: Floats  # (row, entry): the levels, draws or lower edges that tell one forecast's entries apart
    numbers: list[Floats]  # each shaped like the keys
    read: list[str]  # the columns that these came from

    @abstractmethod
    def build(self, forecasts: Forecasts, shape: Shape) -> Marginals:
        """Check each forecast as a whole, and make its distribution."""

    def with_objects(self, objects: np.ndarray | None) -> Self:
        """For a layout whose numbers stand for a data frame's objects."""
        return self

    def check_shape(self, table: Table, shape: Shape) -> None:
        """Refuse a choice that would have no effect."""
        if (shape.fit, shape.tails) != (FITS[0], TAILS[0]):
            raise table.error(
                f"{argument('fit')} and {argument('tails')} apply to quantiles, and this holds none."
            )


def distributions(forecasts: Forecasts, layout: Layout, shape: Shape, frozen: np.ndarray | None) -> Marginals:
    """One for each forecast. `frozen` holds the objects that a column `distribution` numbers."""
    layout.check_shape(forecasts.table, shape)
    free = layout.with_objects(frozen).build(forecasts, shape)
    _doubt_the_bounds(forecasts.table, free, shape)
    return shape.restrict(free)


def _doubt_the_bounds(table: Table, free: Marginals, shape: Shape) -> None:
    """A bound in other units than the forecasts, as 1 for a share in per cent, would leave nothing of them."""
    lower, upper = shape.bounds
    for name, is_beyond in (
        ("lower_bound", np.isfinite(lower) and (free.ppf(_NEARLY_ALL) < lower).all()),
        ("upper_bound", np.isfinite(upper) and (free.ppf(1 - _NEARLY_ALL) > upper).all()),
    ):
        if is_beyond:
            warn(
                f"{table.source}: every forecast lies beyond {argument(name, getattr(shape, name))}, and becomes "
                "that one value. Is the bound in other units?"
            )
