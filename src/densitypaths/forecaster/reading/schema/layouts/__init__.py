"""The ways in which a table can describe its densities. To add one, subclass `Layout` and list it in `_FINDERS`."""

from collections.abc import Callable
from typing import NoReturn

from densitypaths.arguments import argument
from densitypaths.files.table import Table
from densitypaths.forecaster.reading.options import Options
from densitypaths.forecaster.reading.schema.layouts import (
    draws,
    histogram,
    hub,
    intervals,
    parametric,
    quantiles,
)
from densitypaths.forecaster.reading.schema.layouts.base import Forecasts, Layout
from densitypaths.forecaster.reading.schema.names import columns_of

__all__ = ["Layout", "Unrecognised", "find_layout", "has_densities"]

# If a table has the columns of several layouts, the first one wins.
_FINDERS: tuple[Callable[[Table], Layout | None], ...] = (
    hub.find,
    quantiles.LongQuantiles.find,
    draws.LongDraws.find,
    histogram.Bins.find,
    quantiles.WideQuantiles.find,
    draws.WideDraws.find,
    parametric.Parameters.find,
    parametric.ScipyDistributions.find,
    intervals.Intervals.find,
    draws.Ensemble.find,
    parametric.StandardErrors.find,
    quantiles.Percentiles.find,
)


class Unrecognised(Layout):
    """Stands in where no layout fits, so that the reader can look for the table's other problems too."""

    description = "no densities"
    has_distinctive_names = False

    def check(self, table: Table) -> NoReturn:
        parametric.refuse_other_families(table)
        intervals.refuse_without_coverage(table)
        raise table.error(
            f"found no densities; {columns_of(table)}. Give one of: quantile,value; "
            f"q05,q50,...; lo80,hi80,...; draw,value; lower,upper,probability; {parametric.USUAL_NAMES}. "
            f"Or say which column is which, as in {argument('columns', {'mean': ..., 'sd': ...})}."
        )

    def read(self, table: Table, options: Options) -> NoReturn:
        self.check(table)

    def build(self, forecasts: Forecasts, options: Options) -> NoReturn:
        self.check(forecasts.table)


def find_layout(table: Table) -> Layout:
    """Return the first layout whose columns the table has. This neither warns nor raises: `Layout.check` does."""
    found = (layout for find in _FINDERS if (layout := find(table)))
    return next(found, Unrecognised(value_columns=[]))


def has_densities(table: Table) -> bool:
    """Return whether the names plainly describe densities, so that the table needs no reshaping."""
    return find_layout(table).has_distinctive_names
