"""What every layout offers, and what it is given, to turn a table's rows into distributions."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Protocol, Self

import numpy as np

from densitypaths.arguments import argument
from densitypaths.arrays import Floats, Ints
from densitypaths.errors import InputError
from densitypaths.files.table import Table
from densitypaths.marginals.base import Marginals
from densitypaths.marginals.censored import Censored

FITS, TAILS = ("interpolate", "skew-t"), ("normal", "linear")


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
        if self.lower_bound is not None and not np.isfinite(self.lower_bound):
            raise InputError("The lower bound must be finite.")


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
    found = layout.with_objects(frozen).build(forecasts, shape)
    return found if shape.lower_bound is None else Censored(found, shape.lower_bound)
