"""The interface that every layout implements."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np
import pandas as pd

from densitypaths.arrays import Floats, Ints
from densitypaths.errors import InputError
from densitypaths.files.table import Table
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.report import Findings
from densitypaths.marginals.base import Marginals


class Cells(NamedTuple):
    """The numbers in a table's rows. An entry is one quantile, draw or bin, and a wide table has several in a row."""

    keys: Floats  # (row, entry): the levels, draw numbers or lower edges that tell a forecast's entries apart
    numbers: list[Floats]  # each shaped like the keys


@dataclass(frozen=True)
class Forecasts:
    """A table's rows, gathered into forecasts that run by origin and then by horizon.

    Forecast i has the rows `order[starts[i] : starts[i] + sizes[i]]`, sorted by their keys.
    """

    table: Table
    cells: Cells
    order: Ints
    starts: Ints
    sizes: Ints
    origin_of: Ints
    error: Callable[[int, str], InputError]  # names the row, origin and horizon of a forecast
    findings: Findings
    scipy_distributions: np.ndarray | None  # the objects of a data frame's column `distribution`

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def first_rows(self) -> Ints:
        return self.order[self.starts]


@dataclass(frozen=True, kw_only=True)
class Layout(ABC):
    """The columns that hold a table's densities, and the way to turn them into distributions.

    A subclass has a class method `find(table)`, which returns the layout, or None if the table lacks its columns.
    """

    description: ClassVar[str]  # what the columns hold, such as "quantiles"
    takes_fit: ClassVar[bool] = False  # whether the options `fit` and `tails` apply
    has_distinctive_names: ClassVar[bool] = True  # False if the names could also be those of several series

    value_columns: list[str]
    key_column: str | None = None  # in a table with a row for each entry, the column that tells them apart
    type_column: str | None = None  # a column that says which layout this is
    point_column: str | None = None  # a point forecast beside the density
    # Columns that must hold a single label. Two labels there would not show up as duplicate rows.
    series_columns: tuple[str, ...] = ()

    @property
    def columns(self) -> list[str]:
        return [self.key_column, *self.value_columns] if self.key_column else self.value_columns

    def check(self, table: Table) -> None:  # noqa: B027
        """Raise or warn if the names of the columns leave their meaning in doubt."""

    def value_range(self, table: Table) -> tuple[Floats, Floats]:
        """Return a low and a high value for each row, which are equal if it shows no spread and NaN if it is empty."""
        return np.full(len(table), -np.inf), np.full(len(table), np.inf)

    @abstractmethod
    def read(self, table: Table, options: Options) -> Cells:
        """Parse the numbers, and check them one row at a time."""

    @abstractmethod
    def build(self, forecasts: Forecasts, options: Options) -> Marginals:
        """Check each forecast as a whole, and make its distribution."""


def has_spread(low: Floats, high: Floats, forecast_of: Ints) -> np.ndarray:
    """Given each row's `value_range`, return whether the rows of its forecast together show more than one value."""
    lowest = pd.Series(low).groupby(forecast_of).transform("min")
    highest = pd.Series(high).groupby(forecast_of).transform("max")
    return (lowest < highest).to_numpy()
